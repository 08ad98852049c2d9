`default_nettype none

// For the invariants in rtl/schedule_fifo.v: the words and plays that wait lead table_loop only to matchings
// that were pushed, and its level counts them all.
module assert_tables #(
    parameter integer PAGE_BITS = 2,
    parameter integer COUNT_BITS = 21 + PAGE_BITS
) (
    input wire                               when_i,
    input wire [(COUNT_BITS<<PAGE_BITS)-1:0] counts_i,
    input wire [                PAGE_BITS:0] read_i,
    input wire [                PAGE_BITS:0] write_i,
    input wire                               begun_i,  // the oldest has had a slot

    // table_loop's registers.
    input wire [  PAGE_BITS:0] first_i,
    input wire [  PAGE_BITS:0] end_i,
    input wire [  PAGE_BITS:0] tail_i,
    input wire [  PAGE_BITS:0] plays_i,
    input wire [PAGE_BITS-1:0] place_i,
    input wire                 loading_i,
    input wire                 playable_i
);
  localparam integer PAGES = 1 << PAGE_BITS;

  wire [PAGE_BITS:0] waiting = write_i - read_i;
  wire [PAGE_BITS:0] held = tail_i - first_i;
  wire [PAGE_BITS:0] present = end_i - first_i;
  wire [PAGE_BITS-1:0] place = place_i - first_i[PAGE_BITS-1:0];

  // Walks the queue. Places in the ring are counted from first_i.
  reg [PAGE_BITS:0] reached, its_end, plays_seen;
  reg [PAGE_BITS-1:0] page;
  reg begins, plays, has_table, sound;
  integer k;

  always @* begin
    {reached, plays_seen, has_table, sound} = {present, {(PAGE_BITS + 1) {1'b0}}, present != 0, 1'b1};
    for (k = 0; k < PAGES; k = k + 1) begin
      page = read_i + k;
      {its_end, begins, plays} = counts_i[page*COUNT_BITS+18+:PAGE_BITS+3];
      its_end = its_end - first_i;
      if (k < waiting) begin
        if (k == 0 && begun_i) sound = present != 0;
        else if (begins) {sound, reached} = {sound && reached < its_end, its_end};
        else sound = sound && plays && has_table;
        has_table  = plays;
        plays_seen = plays_seen + plays;
      end
    end
    if (when_i) begin
      assert (sound && plays_seen == plays_i && waiting <= PAGES && held + plays_i <= PAGES);
      assert (loading_i ? reached < held : reached == held && (has_table || !playable_i));
      assert (present == 0 || place < present);
    end
  end
endmodule

`default_nettype wire
