`default_nettype none

// The words that wait to run. A word keeps its place, and so its page of cells, until its last slot ends.
// With tables, plays wait among the words, and table_loop finds the matching of each slot.
module schedule_fifo #(
    parameter integer PORTS = 8,
    parameter integer WORD_BITS = PORTS * ($clog2(PORTS) + 1),
    parameter integer PAGE_BITS = 8,  // the FIFO holds 2^PAGE_BITS words
    parameter integer TABLES = 0
) (
    input wire clk,
    input wire rst,

    input  wire                 push_i,        // never while full_o, or without in_order_o
    input  wire                 table_word_i,  // what is pushed; an ordinary word is neither
    input  wire                 play_i,
    output wire                 in_order_o,
    input  wire [WORD_BITS-1:0] word_i,
    input  wire                 marked_i,      // a snapshot follows its last slot
    input  wire                 rotate_i,
    input  wire [         15:0] repeats_i,     // slots after the first

    input  wire                 start_i,    // a slot starts; the outputs below are for it from the next clock on
    input  wire                 first_i,    // it is the first of its word or play
    /* verilator lint_off UNUSED */
    input  wire                 step_i,     // it ends
    /* verilator lint_on UNUSED */
    input  wire                 pop_i,      // with step_i
    output wire [WORD_BITS-1:0] word_o,
    output wire                 plays_o,
    output wire                 marked_o,
    output wire                 rotate_o,
    output wire [         15:0] repeats_o,

    output wire [PAGE_BITS-1:0] write_page_o,
    output wire [PAGE_BITS-1:0] read_page_o,
    output wire [  PAGE_BITS:0] level_o,
    output wire                 empty_o,        // no word or play waits
    output wire                 holds_table_o,  // with empty_o: the last one was a play
    output wire                 full_o
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (PAGE_BITS < 1) PAGE_BITS_must_be_at_least_1 error ();
  endgenerate

  localparam integer COUNT_BITS = TABLES != 0 ? 21 + PAGE_BITS : 18;

  reg [PAGE_BITS:0] write_q, read_q;

  wire queue = push_i && !table_word_i;
  wire [PAGE_BITS:0] next_read = read_q + {{PAGE_BITS{1'b0}}, pop_i};

  always @(posedge clk) begin
    if (queue) write_q <= write_q + 1'b1;
    read_q <= next_read;
    if (rst) {write_q, read_q} <= 0;
  end

  wire read_word, read_count;
  wire [PAGE_BITS-1:0] word_write_page, word_read_page, count_read_page;
  wire [COUNT_BITS-1:0] pushed, count;

  generate
    if (TABLES != 0) begin : with_tables
      wire pushed_begins, begins;
      wire [PAGE_BITS:0] pushed_end, end_;

      // The count says where a slot's matching is, so it is read before the slot starts.
      reg shown_q;
      always @(posedge clk) shown_q <= write_q != next_read && !rst;
      assign {read_count, count_read_page, empty_o} = {1'b1, next_read[PAGE_BITS-1:0], !shown_q};
      assign read_word = start_i;
      assign pushed[COUNT_BITS-1:18] = {pushed_end, pushed_begins, play_i};
      assign {end_, begins, plays_o} = count[COUNT_BITS-1:18];

      table_loop #(.PAGE_BITS(PAGE_BITS)) table_loop (
          .clk(clk), .rst(rst),
          .push_i(push_i), .table_word_i(table_word_i), .play_i(play_i), .in_order_o(in_order_o),
          .begins_o(pushed_begins), .end_o(pushed_end), .write_page_o(word_write_page),
          .begin_i(start_i && first_i && shown_q && begins), .end_i(end_), .read_page_o(word_read_page),
          .step_i(step_i), .pop_word_i(pop_i && !plays_o), .pop_play_i(pop_i && plays_o),
          .holds_table_o(holds_table_o), .level_o(level_o)
      );
    end else begin : without_tables
      assign {read_word, read_count} = {2{start_i && first_i}};
      assign {word_write_page, word_read_page, count_read_page} = {write_page_o, read_page_o, read_page_o};
      assign {in_order_o, plays_o, holds_table_o} = 3'b100;
      assign level_o = write_q - read_q;
      assign empty_o = write_q == read_q;
    end
  endgenerate

  block_ram #(.WIDTH(WORD_BITS), .ADDRESS_BITS(PAGE_BITS)) words (
      .clk(clk),
      .write_i(push_i && !play_i), .write_address_i(word_write_page), .write_data_i(word_i),
      .read_i(read_word), .read_address_i(word_read_page), .read_data_o(word_o)
  );

  block_ram #(.WIDTH(COUNT_BITS), .ADDRESS_BITS(PAGE_BITS)) counts (
      .clk(clk),
      .write_i(queue), .write_address_i(write_page_o), .write_data_i(pushed),
      .read_i(read_count), .read_address_i(count_read_page), .read_data_o(count)
  );

  assign pushed[17:0] = {marked_i, rotate_i, repeats_i};
  assign {marked_o, rotate_o, repeats_o} = count[17:0];
  assign write_page_o = write_q[PAGE_BITS-1:0];
  assign read_page_o = read_q[PAGE_BITS-1:0];
  assign full_o = level_o[PAGE_BITS];

`ifdef FORMAL
  // It never overflows, and the pages that wait hold matchings. The others may hold anything.
  always @* if (!$initstate) assert (level_o <= 1 << PAGE_BITS);

  (* hierconn *) wire [(WORD_BITS<<PAGE_BITS)-1:0] \words.f_contents ;
  (* hierconn *) wire [(COUNT_BITS<<PAGE_BITS)-1:0] \counts.f_contents ;
  (* hierconn *) wire [5*PAGE_BITS+5:0] \with_tables.table_loop.f_registers ;
  wire [PAGE_BITS:0] f_first, f_end, f_tail, f_plays;
  wire [PAGE_BITS-1:0] f_place;
  wire f_loading, f_playable;
  assign {f_first, f_end, f_tail, f_plays, f_place, f_loading, f_playable} = \with_tables.table_loop.f_registers ;

  wire [PAGE_BITS:0] f_oldest = TABLES != 0 ? f_first : read_q;
  wire [PAGE_BITS:0] f_held = (TABLES != 0 ? f_tail : write_q) - f_oldest;
  for (genvar page = 0; page < 1 << PAGE_BITS; page = page + 1) begin : f_pages
    wire [PAGE_BITS-1:0] place = page - f_oldest;
    assert_matching #(.PORTS(PORTS)) waiting (
        .when_i(!$initstate && place < f_held), .word_i(\words.f_contents [page*WORD_BITS+:WORD_BITS])
    );
  end

  reg f_begun_q;
  wire f_begun = f_begun_q;  // the oldest word or play has had a slot
  always @(posedge clk) f_begun_q <= (f_begun_q || (start_i && !empty_o)) && !pop_i && !rst;

  if (TABLES != 0) begin : f_tables
    wire [COUNT_BITS-1:0] oldest = \counts.f_contents [read_page_o*COUNT_BITS+:COUNT_BITS];
    always @* if (!$initstate && !empty_o) assert (write_q != read_q && count == oldest);
    assert_tables #(.PAGE_BITS(PAGE_BITS)) queue (
        .when_i(!$initstate), .counts_i(\counts.f_contents ), .read_i(read_q), .write_i(write_q), .begun_i(f_begun_q),
        .first_i(f_first), .end_i(f_end), .tail_i(f_tail), .plays_i(f_plays), .place_i(f_place),
        .loading_i(f_loading), .playable_i(f_playable)
    );
  end
`endif
endmodule

`default_nettype wire
