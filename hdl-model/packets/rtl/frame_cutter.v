`default_nettype none

// Cuts an input's frames into cells, and decides which frames are dropped. It takes every beat either way.
module frame_cutter #(
    parameter integer PORTS = 4,
    parameter integer BYTES = 32,     // in a beat
    parameter integer BEAT_BITS = 3,  // of a beat's place in its cell
    parameter integer CELL_BITS = 9,
    parameter integer MAX_FRAME_BYTES = 9018
) (
    input wire clk,
    input wire rst,

    input wire             beat_i,
    input wire             last_i,
    input wire [BYTES-1:0] keep_i,
    input wire [PORTS-1:0] destinations_i,  // on a frame's first beat
    input wire [PORTS-1:0] crowded_i,       // the VOQs that take no new frame
    input wire             room_i,          // there is a free cell

    // These go with beat_i.
    output wire             cut_o,   // the beat completes a cell
    output wire             drop_o,  // the cells that its frame has taken are not needed
    output wire [PORTS-1:0] destinations_o,

    // These come a clock later, and the last four stay until the next beat's.
    output wire                 store_o,
    output wire [          2:0] dropped_o,  // for the last beat: {no room, too long, no destination}
    output wire [BEAT_BITS-1:0] place_o,
    output wire [CELL_BITS-1:0] number_o,   // of the cell in its frame
    output wire                 last_o,
    output wire [    PORTS-1:0] admitted_o  // the destinations that get a copy
);
  localparam [1:0] STORED = 2'd0, NOWHERE = 2'd1, TOO_LONG = 2'd2, NO_ROOM = 2'd3;
  localparam integer INDEX_BITS = CELL_BITS + BEAT_BITS;
  localparam integer LAST_BEAT = (MAX_FRAME_BYTES - 1) / BYTES;
  localparam integer LAST_BYTES = MAX_FRAME_BYTES - LAST_BEAT * BYTES;
  localparam integer BEFORE_LAST = LAST_BEAT - 1;

  // Of the last beat that was taken.
  reg [INDEX_BITS-1:0] index_q;
  reg [PORTS-1:0] destinations_q, admitted_q;
  reg [1:0] fate_q;
  reg last_q, taken_q;

  wire first = last_q;
  wire [PORTS-1:0] admitted = destinations_i & ~crowded_i;
  wire at_limit = first ? LAST_BEAT == 0 : index_q == BEFORE_LAST[INDEX_BITS-1:0];
  wire fills_cell = !first && &(place_o ^ {{(BEAT_BITS - 1) {1'b0}}, 1'b1});
  wire too_long = at_limit && (!last_i || |(keep_i >> LAST_BYTES));
  wire wanted = first ? admitted != 0 : fate_q == STORED;
  wire stored = wanted && room_i && !too_long;
  // Length comes first: such a frame may well fill the buffer before it proves too long.
  wire [1:0] cause = too_long ? TOO_LONG : !first && !wanted ? fate_q : destinations_o == 0 ? NOWHERE : NO_ROOM;

  always @(posedge clk) begin
    taken_q <= beat_i;
    if (beat_i) begin
      index_q <= first ? {INDEX_BITS{1'b0}} : index_q + 1'b1;
      if (first) {destinations_q, admitted_q} <= {destinations_i, admitted};
      {fate_q, last_q} <= {stored ? STORED : cause, last_i};
    end
    if (rst) last_q <= 1'b1;
  end

  assign cut_o = beat_i && stored && (last_i || fills_cell);
  assign drop_o = beat_i && !first && !stored;
  assign destinations_o = first ? destinations_i : destinations_q;

  assign store_o = taken_q && fate_q == STORED;
  assign dropped_o = {3{taken_q && last_q}} & {fate_q == NO_ROOM, fate_q == TOO_LONG, fate_q == NOWHERE};
  assign {number_o, place_o} = index_q;
  assign last_o = last_q;
  assign admitted_o = admitted_q;
endmodule

`default_nettype wire
