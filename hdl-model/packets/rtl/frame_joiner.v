`default_nettype none

// Puts frames together again at an output. Cells of different inputs come interleaved, so each input has
// a ring of cells to itself:
//
//   read - 1          the cell that frame_sender may still be reading
//   read ... whole    whole frames
//   whole ... write   the frame that is coming in
//
// A full ring holds its cells back in their VOQ, unless the output has stalled. Then they come anyway,
// and a frame that does not fit is dropped.
module frame_joiner #(
    parameter integer PORTS = 4,
    parameter integer RING_CELLS = 48,
    parameter integer CELL_BITS = $clog2(PORTS * RING_CELLS)  // of a cell's number among all the rings
) (
    input wire clk,
    input wire rst,

    output wire [PORTS-1:0] room_o,   // for a cell
    output wire [PORTS-1:0] spare_o,  // and for another
    input  wire             stalled_i,

    input  wire [    PORTS-1:0] from_i,    // the input that sends a cell, if any
    output wire [    PORTS-1:0] kept_o,    // the same, unless it is dropped; from the next clock until commit_i
    output wire [CELL_BITS-1:0] cell_o,    // where it goes
    input  wire                 commit_i,  // four clocks after from_i
    input  wire [    PORTS-1:0] last_i,    // with commit_i: the inputs whose cell ends its frame
    output wire                 dropped_o,

    output wire [          PORTS-1:0] waiting_o,  // the rings that hold a whole frame
    output wire [PORTS*CELL_BITS-1:0] heads_o,
    input  wire [          PORTS-1:0] read_i
);
  localparam integer BITS = $clog2(RING_CELLS);
  localparam integer LAST = RING_CELLS - 1;
  // Gaps of one cell and of two, across the ring's end.
  localparam integer ONE_AROUND = 1 - RING_CELLS, TWO_AROUND = 2 - RING_CELLS;

  reg [PORTS*BITS-1:0] read_q, whole_q, write_q;
  reg [PORTS-1:0] from_q, dropping_q;
  reg [CELL_BITS-1:0] cell_q;

  function automatic [BITS-1:0] following(input [BITS-1:0] place);
    following = RING_CELLS != 1 << BITS && place == LAST[BITS-1:0] ? {BITS{1'b0}} : place + 1'b1;
  endfunction

  wire [PORTS-1:0] ends = from_q & last_i & {PORTS{commit_i}};
  wire [PORTS*CELL_BITS-1:0] tails;
  wire [CELL_BITS-1:0] tail;
  wire [$clog2(PORTS)-1:0] unused_index;

  one_hot_mux #(.COUNT(PORTS), .WIDTH(CELL_BITS)) writes (
      .choice_i(from_i), .values_i(tails), .value_o(tail), .index_o(unused_index)
  );

  always @(posedge clk) begin
    from_q <= rst || commit_i ? {PORTS{1'b0}} : from_q | from_i;
    if (from_i != 0) cell_q <= tail;
  end

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      localparam integer FIRST = i * RING_CELLS;

      wire [BITS-1:0] read = read_q[i*BITS+:BITS], whole = whole_q[i*BITS+:BITS], write = write_q[i*BITS+:BITS];
      wire [BITS:0] gap = {1'b0, read} - {1'b0, write};
      wire full = gap == 1 || gap == ONE_AROUND[BITS:0];
      wire nearly_full = gap == 2 || gap == TWO_AROUND[BITS:0];
      wire refuses = dropping_q[i] || full;

      always @(posedge clk) begin
        if (read_i[i]) read_q[i*BITS+:BITS] <= following(read);
        if (from_i[i]) {dropping_q[i], write_q[i*BITS+:BITS]} <= {refuses, refuses ? whole : following(write)};
        if (ends[i]) {dropping_q[i], whole_q[i*BITS+:BITS]} <= {1'b0, write};
        if (rst) {read_q[i*BITS+:BITS], whole_q[i*BITS+:BITS], write_q[i*BITS+:BITS], dropping_q[i]} <= 0;
      end

      assign room_o[i] = stalled_i || !full;
      assign spare_o[i] = stalled_i || !(full || nearly_full);
      assign waiting_o[i] = whole != read;
      assign tails[i*CELL_BITS+:CELL_BITS] = FIRST[CELL_BITS-1:0] + {{(CELL_BITS - BITS) {1'b0}}, write};
      assign heads_o[i*CELL_BITS+:CELL_BITS] = FIRST[CELL_BITS-1:0] + {{(CELL_BITS - BITS) {1'b0}}, read};
    end
  endgenerate

  assign kept_o = from_q & ~dropping_q;
  assign cell_o = cell_q;
  assign dropped_o = (ends & dropping_q) != 0;
endmodule

`default_nettype wire
