`default_nettype none

// Says where the schedule FIFO writes and reads its matchings, in a build with tables. They lie in a ring:
//
//   first_q ... end_q    the table being played, or the one matching of an ordinary word
//   end_q ... tail_q     those that wait
//
// A play has no matching of its own, so it takes a place in the FIFO's level but none in the ring.
module table_loop #(
    parameter integer PAGE_BITS = 8
) (
    input wire clk,
    input wire rst,

    input  wire                 push_i,
    input  wire                 table_word_i,  // what is pushed; an ordinary word is neither
    input  wire                 play_i,
    output wire                 in_order_o,    // it may follow what was pushed last
    output wire                 begins_o,      // it has matchings of its own, which reach up to end_o
    output wire [  PAGE_BITS:0] end_o,
    output wire [PAGE_BITS-1:0] write_page_o,

    input  wire                 begin_i,      // leave the present matchings for the next, which reach up to end_i
    input  wire [  PAGE_BITS:0] end_i,
    output wire [PAGE_BITS-1:0] read_page_o,  // for a slot that starts now
    input  wire                 step_i,       // a slot ends
    input  wire                 pop_word_i,   // with it, an ordinary word
    input  wire                 pop_play_i,   // or a play

    output wire               holds_table_o,  // between slots
    output wire [PAGE_BITS:0] level_o
);
  generate
    if (PAGE_BITS < 1) PAGE_BITS_must_be_at_least_1 error ();
  endgenerate

  reg [PAGE_BITS:0] first_q, end_q, tail_q, plays_q;
  reg [PAGE_BITS-1:0] place_q;
  reg loading_q;  // the last push was a table word
  reg playable_q;  // or a play

  wire [PAGE_BITS-1:0] next_place = place_q + 1'b1;
  wire push_play = push_i && play_i;

  always @(posedge clk) begin
    if (push_i) {tail_q, loading_q, playable_q} <= {end_o, table_word_i, table_word_i || play_i};
    if (push_play != pop_play_i) plays_q <= plays_q + {{PAGE_BITS{pop_play_i}}, 1'b1};
    if (begin_i || pop_word_i) first_q <= end_q;
    if (begin_i) {end_q, place_q} <= {end_i, end_q[PAGE_BITS-1:0]};
    if (step_i) place_q <= next_place == end_q[PAGE_BITS-1:0] ? first_q[PAGE_BITS-1:0] : next_place;
    if (rst) {first_q, end_q, tail_q, plays_q, place_q, loading_q, playable_q} <= 0;
  end

  assign in_order_o = play_i ? playable_q : table_word_i || !loading_q;
  assign begins_o = loading_q || !play_i;
  assign end_o = tail_q + {{PAGE_BITS{1'b0}}, !play_i};
  assign write_page_o = tail_q[PAGE_BITS-1:0];
  assign read_page_o = begin_i ? end_q[PAGE_BITS-1:0] : place_q;
  assign holds_table_o = first_q != end_q;
  assign level_o = tail_q - first_q + plays_q;

`ifdef FORMAL
  wire [5*PAGE_BITS+5:0] f_registers = {first_q, end_q, tail_q, plays_q, place_q, loading_q, playable_q};
`endif
endmodule

`default_nettype wire
