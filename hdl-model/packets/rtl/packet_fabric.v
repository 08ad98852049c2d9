`default_nettype none

// Moves frames as an xbar_device says. It announces their cells on the device's ingress pins, and sends
// one through each closed crosspoint at the strobe. docs/packet-fabric.md describes it.
module packet_fabric #(
    parameter integer PORTS = 4,  // 2 to 32
    parameter integer WIDTH = 256,  // bits of tdata: whole bytes, 8 to 1024
    parameter integer CELL_BYTES = WIDTH,  // 2, 4, 8 and up to 256 beats
    parameter integer BUFFER_CELLS = 512,  // at each input; a power of two
    parameter integer MAX_FRAME_BYTES = BUFFER_CELLS * CELL_BYTES < 9018 ? BUFFER_CELLS * CELL_BYTES : 9018,
    parameter integer USER_BITS = 32,
    parameter integer STALL_CLOCKS = 4096,  // without tready, before an output loses frames
    parameter integer USER_PER_CELL = 0,  // 1: each beat leaves with the tuser of its cell's first, which saves RAM
    parameter integer PORT_BITS = $clog2(PORTS)  // derived: leave it
) (
    input wire clk,
    input wire rst,  // synchronous; it loses every frame

    // AXI4-Stream, port 0 lowest. tkeep and tuser come out as they went in, beat for beat.
    input  wire [    PORTS*WIDTH-1:0] s_tdata_i,
    input  wire [  PORTS*WIDTH/8-1:0] s_tkeep_i,
    input  wire [PORTS*USER_BITS-1:0] s_tuser_i,
    input  wire [    PORTS*PORTS-1:0] s_tdest_i,  // on the first beat: a bit for each output
    input  wire [          PORTS-1:0] s_tlast_i,
    input  wire [          PORTS-1:0] s_tvalid_i,
    output wire [          PORTS-1:0] s_tready_o,

    output wire [    PORTS*WIDTH-1:0] m_tdata_o,
    output wire [  PORTS*WIDTH/8-1:0] m_tkeep_o,
    output wire [PORTS*USER_BITS-1:0] m_tuser_o,
    output wire [PORTS*PORT_BITS-1:0] m_tid_o,  // the input
    output wire [          PORTS-1:0] m_tlast_o,
    output wire [          PORTS-1:0] m_tvalid_o,
    input  wire [          PORTS-1:0] m_tready_i,

    // The device's pins. A strobe moves no cell if it follows one that did by less than a cell's beats, or 5 clocks.
    input  wire [PORTS*PORT_BITS-1:0] select_i,
    input  wire [          PORTS-1:0] enable_i,
    input  wire                       strobe_i,
    output wire [          PORTS-1:0] ingress_o,
    input  wire                       ingress_take_i,
    input  wire [      PORT_BITS-1:0] ingress_output_i,
    input  wire                       ingress_restart_i,

    output wire [255:0] counts_o
);
  localparam integer BYTES = WIDTH / 8;
  localparam integer BEAT_WIDTH = USER_BITS + 1 + BYTES + WIDTH;
  localparam integer BEAT_BITS = $clog2(CELL_BYTES / BYTES);
  localparam integer CELL_BITS = $clog2(BUFFER_CELLS);
  localparam integer FRAME_CELLS = (MAX_FRAME_BYTES + CELL_BYTES - 1) / CELL_BYTES;
  // The longest frame and the cell that is being read. Rounding up leaves room for frames to wait their turn.
  localparam integer RING_CELLS = (FRAME_CELLS / 16 + 1) * 16;
  localparam integer RESERVE = PORTS * (FRAME_CELLS < 64 ? 64 : FRAME_CELLS);

  wire timer_ready, read_ends, cross_ends;
  wire [5:2] step;
  wire [BEAT_BITS-1:0] read_place, write_place;
  wire [PORTS*BEAT_WIDTH-1:0] beats;
  wire [PORTS-1:0] slow, last, entered, copied, left, nowhere, too_long, no_room, stalled, retried;

  // For input i and output j, a row has its bit at i * PORTS + j, and a column at j * PORTS + i.
  wire [PORTS*PORTS-1:0] joined_rows, room_rows, room_columns, spare_rows, spare_columns, send_rows, send_columns;

  cell_timer #(.BEAT_BITS(BEAT_BITS)) cell_timer (
      .clk(clk), .rst(rst), .start_i(send_rows != 0), .ready_o(timer_ready), .step_o(step),
      .read_place_o(read_place), .read_ends_o(read_ends), .cross_ends_o(cross_ends), .write_place_o(write_place)
  );

  genvar i, j;
  generate
    // Verilog-2005 has no other way to refuse a parameter than a module that does not exist.
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
    if (PORT_BITS != $clog2(PORTS)) PORT_BITS_must_be_left_alone error ();
    if (WIDTH % 8 != 0 || WIDTH < 8 || WIDTH > 1024) WIDTH_must_be_1_to_128_whole_bytes error ();
    if (BEAT_BITS < 1 || BEAT_BITS > 8 || CELL_BYTES != BYTES << BEAT_BITS) begin : cells
      CELL_BYTES_must_be_2_to_256_beats_and_a_power_of_two_of_them error ();
    end
    if (CELL_BITS < 1 || BUFFER_CELLS != 1 << CELL_BITS) BUFFER_CELLS_must_be_a_power_of_two error ();
    if (MAX_FRAME_BYTES < 1 || FRAME_CELLS > BUFFER_CELLS) MAX_FRAME_BYTES_must_fit_the_buffer error ();
    if (USER_BITS < 1) USER_BITS_must_be_positive error ();
    if (USER_PER_CELL != 0 && USER_PER_CELL != 1) USER_PER_CELL_must_be_0_or_1 error ();
    if (STALL_CLOCKS < 1) STALL_CLOCKS_must_be_positive error ();

    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      for (j = 0; j < PORTS; j = j + 1) begin : crosspoints
        assign joined_rows[i*PORTS+j] = enable_i[j] && select_i[j*PORT_BITS+:PORT_BITS] == i;
        assign room_rows[i*PORTS+j] = room_columns[j*PORTS+i];
        assign spare_rows[i*PORTS+j] = spare_columns[j*PORTS+i];
        assign send_columns[j*PORTS+i] = send_rows[i*PORTS+j];
      end

      packet_input #(
          .PORTS(PORTS), .WIDTH(WIDTH), .USER_BITS(USER_BITS), .USER_PER_CELL(USER_PER_CELL), .BEAT_BITS(BEAT_BITS),
          .CELL_BITS(CELL_BITS), .MAX_FRAME_BYTES(MAX_FRAME_BYTES), .RESERVE(RESERVE)
      ) packet_input (
          .clk(clk), .rst(rst),
          .valid_i(s_tvalid_i[i]), .ready_o(s_tready_o[i]), .destinations_i(s_tdest_i[i*PORTS+:PORTS]),
          .beat_i({s_tuser_i[i*USER_BITS+:USER_BITS], s_tlast_i[i], s_tkeep_i[i*BYTES+:BYTES],
                   s_tdata_i[i*WIDTH+:WIDTH]}),
          .take_i(ingress_take_i), .take_output_i(ingress_output_i), .announce_o(ingress_o[i]),
          .restart_i(ingress_restart_i), .strobe_i(strobe_i), .joined_i(joined_rows[i*PORTS+:PORTS]),
          .slow_i(slow), .room_i(room_rows[i*PORTS+:PORTS]), .spare_i(spare_rows[i*PORTS+:PORTS]),
          .timer_ready_i(timer_ready), .step_i(step), .place_i(read_place), .read_ends_i(read_ends),
          .send_o(send_rows[i*PORTS+:PORTS]), .last_o(last[i]), .beat_o(beats[i*BEAT_WIDTH+:BEAT_WIDTH]),
          .entered_o(entered[i]), .copied_o(copied[i]), .dropped_o({no_room[i], too_long[i], nowhere[i]}),
          .retry_o(retried[i])
      );
    end

    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      packet_output #(
          .PORTS(PORTS), .BEAT_WIDTH(BEAT_WIDTH), .USER_BITS(USER_BITS), .USER_PER_CELL(USER_PER_CELL),
          .BEAT_BITS(BEAT_BITS), .RING_CELLS(RING_CELLS), .STALL_CLOCKS(STALL_CLOCKS)
      ) packet_output (
          .clk(clk), .rst(rst),
          .slow_o(slow[j]), .room_o(room_columns[j*PORTS+:PORTS]), .spare_o(spare_columns[j*PORTS+:PORTS]),
          .step_i(step[5:4]), .cross_ends_i(cross_ends), .place_i(write_place),
          .from_i(send_columns[j*PORTS+:PORTS]), .last_i(last), .beats_i(beats),
          .valid_o(m_tvalid_o[j]), .ready_i(m_tready_i[j]), .source_o(m_tid_o[j*PORT_BITS+:PORT_BITS]),
          .beat_o({m_tuser_o[j*USER_BITS+:USER_BITS], m_tlast_o[j], m_tkeep_o[j*BYTES+:BYTES],
                   m_tdata_o[j*WIDTH+:WIDTH]}),
          .left_o(left[j]), .dropped_o(stalled[j])
      );
    end
  endgenerate

  frame_counters #(.PORTS(PORTS)) frame_counters (
      .clk(clk), .rst(rst),
      .events_i({retried, stalled, no_room, too_long, nowhere, left, copied, entered}), .counts_o(counts_o)
  );
endmodule

`default_nettype wire
