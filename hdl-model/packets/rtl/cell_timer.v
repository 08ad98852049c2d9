`default_nettype none

// Times the cells of a slot, which all cross in step. Counting clocks from the strobe:
//
//   1   each input looks its cell up, and each output sets a place aside for it
//   2   the cell's number goes into a register
//   3   its first beat is read from the buffer,
//   4   goes into a register,
//   5   crosses,
//   6   and is written to the output's ring
//
// The other beats follow, one a clock. Every cell takes the same time, full or not.
module cell_timer #(
    parameter integer BEAT_BITS = 3
) (
    input wire clk,
    input wire rst,

    input  wire start_i,  // clock 1 of a slot in which a cell moves
    output wire ready_o,  // a strobe may move cells

    output wire [          5:2] step_o,  // bit k is high in clock k
    output wire [BEAT_BITS-1:0] read_place_o,
    output wire                 read_ends_o,
    output wire                 cross_ends_o,
    output wire [BEAT_BITS-1:0] write_place_o
);
  // What is set in clock 1 is needed until clock 5.
  localparam integer SPACING = BEAT_BITS > 2 ? 1 << BEAT_BITS : 5;
  localparam integer WAIT = SPACING - 2;
  localparam integer WAIT_BITS = $clog2(SPACING);

  reg [3:0] steps_q;
  reg [WAIT_BITS-1:0] wait_q;
  reg [4*BEAT_BITS-1:0] places_q;  // of the beats at steps 6 to 3

  wire [BEAT_BITS-1:0] place = places_q[BEAT_BITS-1:0];

  always @(posedge clk) begin
    steps_q  <= {steps_q[2:0], start_i};
    places_q <= {places_q[3*BEAT_BITS-1:0], step_o[3] || place != 0 ? place + 1'b1 : place};
    if (start_i) wait_q <= WAIT[WAIT_BITS-1:0];
    else if (wait_q != 0) wait_q <= wait_q - 1'b1;
    if (rst) {steps_q, wait_q, places_q} <= 0;
  end

  assign ready_o = !start_i && wait_q == 0;
  assign step_o = steps_q;
  assign read_place_o = place;
  assign read_ends_o = &place;
  assign cross_ends_o = &places_q[2*BEAT_BITS+:BEAT_BITS];
  assign write_place_o = places_q[3*BEAT_BITS+:BEAT_BITS];

`ifdef FORMAL
  // However close the strobes come, no cell starts before the last is out of its way.
  always @* if (!rst && start_i) assert (steps_q == 0 && wait_q == 0);
`endif
endmodule

`default_nettype wire
