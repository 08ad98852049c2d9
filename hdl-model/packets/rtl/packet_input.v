`default_nettype none

// One input: frames are cut into cells, wait in a shared buffer, and leave when the device serves them.
module packet_input #(
    parameter integer PORTS = 4,
    parameter integer WIDTH = 256,
    parameter integer USER_BITS = 32,
    parameter integer USER_PER_CELL = 0,
    parameter integer BEAT_BITS = 3,
    parameter integer CELL_BITS = 9,
    parameter integer MAX_FRAME_BYTES = 9018,
    parameter integer RESERVE = 256,
    parameter integer BEAT_WIDTH = USER_BITS + 1 + WIDTH / 8 + WIDTH,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input  wire                  valid_i,
    output wire                  ready_o,
    input  wire [BEAT_WIDTH-1:0] beat_i,  // {user, last, keep, data}
    input  wire [     PORTS-1:0] destinations_i,

    // The device and the outputs, as for cell_announcer.
    input  wire                 take_i,
    input  wire [PORT_BITS-1:0] take_output_i,
    output wire                 announce_o,
    input  wire                 restart_i,
    input  wire                 strobe_i,
    input  wire [    PORTS-1:0] joined_i,
    input  wire [    PORTS-1:0] slow_i,
    input  wire [    PORTS-1:0] room_i,
    input  wire [    PORTS-1:0] spare_i,

    // A cell's crossing, by cell_timer's steps.
    input  wire                  timer_ready_i,
    input  wire [           5:2] step_i,
    input  wire [ BEAT_BITS-1:0] place_i,
    input  wire                  read_ends_i,
    output wire [     PORTS-1:0] send_o,  // at step 1
    output wire                  last_o,  // at step 5: the cell ends its frame
    output wire [BEAT_WIDTH-1:0] beat_o,  // from step 5

    // One clock each, for the counters.
    output wire       entered_o,
    output wire       copied_o,
    output wire [2:0] dropped_o,
    output wire       retry_o
);
  localparam integer BYTES = WIDTH / 8;

  // A beat is written two clocks after it came, when the number of its cell is at hand.
  reg [BEAT_WIDTH-1:0] came_q, written_q;
  reg [BEAT_BITS-1:0] place_q;
  reg write_q;

  reg sending_q;  // steps 2 to 5
  reg reading_q;

  wire filled, queued, any_free, cut, drop, store, cut_last, refused;
  wire [2:0] dropped;
  wire [CELL_BITS-1:0] free_cell, number, sent_cell;
  wire [CELL_BITS:0] limit;
  wire [PORTS*(CELL_BITS+1)-1:0] lengths;
  wire [BEAT_BITS-1:0] place;
  wire [PORTS-1:0] destinations, admitted, crowded;
  wire [PORT_BITS-1:0] copies;
  wire unused_step = step_i[4];

  wire last = beat_i[WIDTH+BYTES];
  wire moves = valid_i && ready_o;

  always @(posedge clk) begin
    {written_q, came_q} <= {came_q, beat_i};
    {write_q, place_q} <= {store, place};
    sending_q <= send_o != 0 || (sending_q && !step_i[5]);
    reading_q <= step_i[2] ? sending_q : reading_q && !read_ends_i;
    if (rst) {sending_q, reading_q} <= 0;
  end

  frame_cutter #(
      .PORTS(PORTS), .BYTES(BYTES), .BEAT_BITS(BEAT_BITS), .CELL_BITS(CELL_BITS), .MAX_FRAME_BYTES(MAX_FRAME_BYTES)
  ) frame_cutter (
      .clk(clk), .rst(rst),
      .beat_i(moves), .last_i(last), .keep_i(beat_i[WIDTH+:BYTES]), .destinations_i(destinations_i),
      .crowded_i(crowded), .room_i(any_free), .cut_o(cut), .drop_o(drop), .destinations_o(destinations),
      .store_o(store), .dropped_o(dropped), .place_o(place), .number_o(number), .last_o(cut_last),
      .admitted_o(admitted)
  );

  free_cells #(.CELL_BITS(CELL_BITS), .PORT_BITS(PORT_BITS), .RESERVE(RESERVE)) free_cells (
      .clk(clk), .rst(rst),
      .ready_o(filled), .any_o(any_free), .limit_o(limit), .show_i(moves), .cell_o(free_cell),
      .take_i(cut), .keep_i(cut_last), .undo_i(drop),
      .sending_i(sending_q && step_i[3]), .sent_i(sending_q && step_i[5]), .sent_cell_i(sent_cell), .copies_i(copies)
  );

  cell_queues #(.PORTS(PORTS), .CELL_BITS(CELL_BITS)) cell_queues (
      .clk(clk), .rst(rst),
      .ready_o(queued), .cut_i(cut), .destinations_i(destinations), .number_i(number), .last_i(cut_last),
      .admitted_i(admitted), .cell_i(free_cell), .copied_o(copied_o), .refused_o(refused),
      .lengths_o(lengths), .limit_i(limit), .crowded_o(crowded),
      .send_i(send_o), .cell_o(sent_cell), .copies_o(copies), .last_o(last_o)
  );

  cell_announcer #(.PORTS(PORTS), .CELL_BITS(CELL_BITS)) cell_announcer (
      .clk(clk), .rst(rst), .lengths_i(lengths), .slow_i(slow_i), .room_i(room_i), .spare_i(spare_i),
      .take_i(take_i), .take_output_i(take_output_i), .announce_o(announce_o), .restart_i(restart_i),
      .strobe_i(strobe_i), .joined_i(joined_i), .ready_i(timer_ready_i), .send_o(send_o), .retry_o(retry_o)
  );

  // A cell is free again before its last beats are read, but its next frame's beats cannot overtake them.
  cell_ram #(
      .CELLS(1 << CELL_BITS), .BEAT_BITS(BEAT_BITS), .BEAT_WIDTH(BEAT_WIDTH), .USER_BITS(USER_BITS),
      .USER_PER_CELL(USER_PER_CELL)
  ) buffer (
      .clk(clk), .write_i(write_q), .write_address_i({free_cell, place_q}), .beat_i(written_q),
      .read_i(reading_q), .read_address_i({sent_cell, place_i}), .show_i(1'b1), .beat_o(beat_o)
  );

  assign ready_o = filled && queued && !rst;
  assign entered_o = moves && last;
  assign dropped_o = dropped | {refused, 2'b00};
endmodule

`default_nettype wire
