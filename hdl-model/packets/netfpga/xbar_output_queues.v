`default_nettype none

// packet_switch behind NetFPGA's one stream of looked-up frames. The boards' wrappers name its outputs.
//
// On a frame's first beat, tuser[23:16] is its source and tuser[31:24] its destinations. Bit 2k of each is
// physical port k, and every odd bit means the DMA stream, which is the last port of the switch.
module xbar_output_queues #(
    parameter integer PORTS = 5,  // with the DMA stream; 2 to 5
    parameter integer WIDTH = 256,
    parameter integer USER_BITS = 128,
    parameter integer CLOCK_HZ = 200000000,
    parameter integer BAUD = 3000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer SNAPSHOTS = 1,
    parameter integer DEVICE_FILL = 1,
    parameter integer CELL_BYTES = 256,
    parameter integer BUFFER_CELLS = 512,
    parameter integer MAX_FRAME_BYTES = 9018,
    parameter integer STALL_CLOCKS = 4096,
    parameter integer TABLES = 0,
    parameter integer USER_PER_CELL = 1  // NetFPGA reads tuser only on a frame's first beat
) (
    input wire clk,
    input wire rst,

    input  wire [    WIDTH-1:0] s_tdata_i,
    input  wire [  WIDTH/8-1:0] s_tkeep_i,
    input  wire [USER_BITS-1:0] s_tuser_i,
    input  wire                 s_tlast_i,
    input  wire                 s_tvalid_i,
    output wire                 s_tready_o,

    output wire [    PORTS*WIDTH-1:0] m_tdata_o,
    output wire [  PORTS*WIDTH/8-1:0] m_tkeep_o,
    output wire [PORTS*USER_BITS-1:0] m_tuser_o,
    output wire [          PORTS-1:0] m_tlast_o,
    output wire [          PORTS-1:0] m_tvalid_o,
    input  wire [          PORTS-1:0] m_tready_i,

    input  wire         uart_rx_i,
    output wire         uart_tx_o,
    output wire         running_o,
    output wire [255:0] counts_o
);
  localparam integer DMA = PORTS - 1;

  generate
    if (PORTS < 2 || PORTS > 5) PORTS_must_be_2_to_5 error ();
    if (USER_BITS < 32) USER_BITS_must_reach_the_destinations error ();
  endgenerate

  reg [PORTS-1:0] input_q;  // of the frame under way; zero between frames

  function automatic [PORTS-1:0] streams(input [7:0] bits);
    integer k;
    begin
      streams = 0;
      for (k = 0; k < DMA; k = k + 1) begin
        streams[k]   = bits[2*k];
        streams[DMA] = streams[DMA] | bits[2*k+1];
      end
    end
  endfunction

  // A frame enters at exactly one input, whatever its source bits say: the lowest, or else the DMA's.
  wire [PORTS-1:0] sources = streams(s_tuser_i[23:16]) | {1'b1, {DMA{1'b0}}};
  wire [PORTS-1:0] entrance = input_q != 0 ? input_q : sources & -sources;
  wire [PORTS-1:0] ready;
  wire moves = s_tvalid_i && s_tready_o;
  wire unused_strobe, unused_restart;
  wire [PORTS*$clog2(PORTS)-1:0] unused_tid;

  always @(posedge clk) begin
    if (rst || (moves && s_tlast_i)) input_q <= 0;
    else if (moves) input_q <= entrance;
  end

  packet_switch #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .SNAPSHOTS(SNAPSHOTS),
      .DEVICE_FILL(DEVICE_FILL), .WIDTH(WIDTH), .CELL_BYTES(CELL_BYTES), .BUFFER_CELLS(BUFFER_CELLS),
      .MAX_FRAME_BYTES(MAX_FRAME_BYTES), .USER_BITS(USER_BITS), .STALL_CLOCKS(STALL_CLOCKS), .TABLES(TABLES),
      .USER_PER_CELL(USER_PER_CELL)
  ) packet_switch (
      .clk(clk), .rst(rst), .uart_rx_i(uart_rx_i), .uart_tx_o(uart_tx_o), .running_o(running_o),
      .strobe_o(unused_strobe), .restart_o(unused_restart),
      .s_tdata_i({PORTS{s_tdata_i}}), .s_tkeep_i({PORTS{s_tkeep_i}}), .s_tuser_i({PORTS{s_tuser_i}}),
      .s_tdest_i({PORTS{streams(s_tuser_i[31:24])}}), .s_tlast_i({PORTS{s_tlast_i}}),
      .s_tvalid_i(moves ? entrance : {PORTS{1'b0}}), .s_tready_o(ready),
      .m_tdata_o(m_tdata_o), .m_tkeep_o(m_tkeep_o), .m_tuser_o(m_tuser_o), .m_tid_o(unused_tid),
      .m_tlast_o(m_tlast_o), .m_tvalid_o(m_tvalid_o), .m_tready_i(m_tready_i), .counts_o(counts_o)
  );

  assign s_tready_o = &ready;
endmodule

`default_nettype wire
