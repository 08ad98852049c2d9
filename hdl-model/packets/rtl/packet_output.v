`default_nettype none

// One output: its column of the crossbar, the rings in which frames are put together, and its stream.
module packet_output #(
    parameter integer PORTS = 4,
    parameter integer BEAT_WIDTH = 321,
    parameter integer USER_BITS = 32,
    parameter integer USER_PER_CELL = 0,
    parameter integer BEAT_BITS = 3,
    parameter integer RING_CELLS = 48,
    parameter integer STALL_CLOCKS = 4096,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    output wire             slow_o,
    output wire [PORTS-1:0] room_o,
    output wire [PORTS-1:0] spare_o,

    // A cell's crossing, by cell_timer's steps.
    input wire [                 5:4] step_i,
    input wire                        cross_ends_i,
    input wire [       BEAT_BITS-1:0] place_i,
    input wire [           PORTS-1:0] from_i,   // at step 1: the input that sends a cell, if any
    input wire [           PORTS-1:0] last_i,   // at step 5
    input wire [PORTS*BEAT_WIDTH-1:0] beats_i,  // from step 5

    output wire                  valid_o,
    input  wire                  ready_i,
    output wire [BEAT_WIDTH-1:0] beat_o,  // {user, last, the rest}
    output wire [ PORT_BITS-1:0] source_o,

    // One clock each, for the counters.
    output wire left_o,
    output wire dropped_o
);
  localparam integer CELL_BITS = $clog2(PORTS * RING_CELLS);

  reg [PORTS-1:0] crossing_q;  // the input whose beat crosses, if any
  reg [BEAT_WIDTH-1:0] beat_q;
  reg [CELL_BITS-1:0] cell_q;
  reg write_q;

  wire stalled, read, show;
  wire [PORTS-1:0] kept, waiting, take;
  wire [CELL_BITS-1:0] free_cell;
  wire [PORTS*CELL_BITS-1:0] heads;
  wire [CELL_BITS+BEAT_BITS-1:0] read_address;
  wire [BEAT_WIDTH-1:0] crossing;
  wire [PORT_BITS-1:0] unused_index;
  wire last = beat_o[BEAT_WIDTH-USER_BITS-1];

  one_hot_mux #(.COUNT(PORTS), .WIDTH(BEAT_WIDTH)) column (
      .choice_i(crossing_q), .values_i(beats_i), .value_o(crossing), .index_o(unused_index)
  );

  always @(posedge clk) begin
    if (step_i[4]) crossing_q <= kept;
    else if (cross_ends_i) crossing_q <= 0;
    if (step_i[5]) cell_q <= free_cell;
    {write_q, beat_q} <= {crossing_q != 0, crossing};
    if (rst) crossing_q <= 0;
  end

  frame_joiner #(.PORTS(PORTS), .RING_CELLS(RING_CELLS)) frame_joiner (
      .clk(clk), .rst(rst), .room_o(room_o), .spare_o(spare_o), .stalled_i(stalled),
      .from_i(from_i), .kept_o(kept), .cell_o(free_cell), .commit_i(step_i[5]), .last_i(last_i),
      .dropped_o(dropped_o), .waiting_o(waiting), .heads_o(heads), .read_i(take)
  );

  // It may begin a frame while the last cell is being written, but cannot overtake those beats.
  frame_sender #(
      .PORTS(PORTS), .CELL_BITS(CELL_BITS), .BEAT_BITS(BEAT_BITS), .STALL_CLOCKS(STALL_CLOCKS)
  ) frame_sender (
      .clk(clk), .rst(rst), .waiting_i(waiting), .heads_i(heads), .take_o(take),
      .read_o(read), .address_o(read_address), .show_o(show), .last_i(last),
      .valid_o(valid_o), .ready_i(ready_i), .source_o(source_o), .slow_o(slow_o), .stalled_o(stalled)
  );

  cell_ram #(
      .CELLS(PORTS * RING_CELLS), .BEAT_BITS(BEAT_BITS), .BEAT_WIDTH(BEAT_WIDTH), .USER_BITS(USER_BITS),
      .USER_PER_CELL(USER_PER_CELL)
  ) rings (
      .clk(clk), .write_i(write_q), .write_address_i({cell_q, place_i}), .beat_i(beat_q),
      .read_i(read), .read_address_i(read_address), .show_i(show), .beat_o(beat_o)
  );

  assign left_o = valid_o && ready_i && last;
endmodule

`default_nettype wire
