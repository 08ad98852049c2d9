`default_nettype none

// iCE40-HX8K breakout as a switch for frames: up to four AXI4-Stream ports of 8 bits, on stream_clock.
// The headers have no room for tdest, so bit k of a frame's first byte sends it to output k.
module hx8k_packets #(
    parameter integer PORTS = 4,
    parameter integer CLOCK_HZ = 12000000,  // must be what the three PLL parameters make
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer CELL_BYTES = 8,
    parameter integer BUFFER_CELLS = 32,
    parameter integer MAX_FRAME_BYTES = 116,
    parameter integer PLL_DIVIDE = 1,
    parameter integer PLL_MULTIPLY = 1,
    parameter integer PLL_OUTPUT_DIVIDE = 1,
    parameter integer TABLES = 0
) (
    input  wire oscillator,
    input  wire uart_rx,
    output wire uart_tx,
    output wire led_link,
    output wire led_running,
    output wire stream_clock,

    // An iCE40 can only pull a pin up. So an unwired input is idle, and an unwired output takes its frames.
    input  wire [31:0] in_data,
    input  wire [ 3:0] in_last,
    input  wire [ 3:0] in_valid_n,
    output wire [ 3:0] in_ready,

    output wire [31:0] out_data,
    output wire [ 3:0] out_last,
    output wire [ 3:0] out_valid,
    input  wire [ 3:0] out_ready
);
  wire clk, locked, rst, unused_strobe, unused_restart;
  wire [PORTS*PORTS-1:0] destinations;
  wire [PORTS-1:0] unused_keep, unused_user;
  wire [PORTS*$clog2(PORTS)-1:0] unused_id;
  wire [255:0] unused_counts;
  wire unused_spare_ports = &{in_data, in_last, in_valid_n, out_ready};

  genvar port;
  generate
    if (PORTS > 4) PORTS_must_be_at_most_4 error ();

    for (port = 0; port < 4; port = port + 1) begin : ports
      if (port < PORTS) begin : built
        assign destinations[port*PORTS+:PORTS] = in_data[port*8+:PORTS];
      end else begin : spare
        assign {in_ready[port], out_data[port*8+:8], out_last[port], out_valid[port]} = 0;
      end
    end
  endgenerate

  ice40_clock #(
      .CLOCK_HZ(CLOCK_HZ), .DIVIDE(PLL_DIVIDE), .MULTIPLY(PLL_MULTIPLY), .OUTPUT_DIVIDE(PLL_OUTPUT_DIVIDE)
  ) clock (
      .oscillator_i(oscillator), .clk_o(clk), .locked_o(locked)
  );

  power_on_reset power_on_reset (.clk(clk), .ready_i(locked), .rst_o(rst));

  link_light #(.CLOCK_HZ(CLOCK_HZ)) link_light (.clk(clk), .rst(rst), .rx_i(uart_rx), .lit_o(led_link));

  packet_switch #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL), .TABLES(TABLES),
      .WIDTH(8), .CELL_BYTES(CELL_BYTES), .BUFFER_CELLS(BUFFER_CELLS), .MAX_FRAME_BYTES(MAX_FRAME_BYTES),
      .USER_BITS(1)
  ) packet_switch (
      .clk(clk), .rst(rst), .uart_rx_i(uart_rx), .uart_tx_o(uart_tx), .running_o(led_running),
      .strobe_o(unused_strobe), .restart_o(unused_restart),
      .s_tdata_i(in_data[PORTS*8-1:0]), .s_tkeep_i({PORTS{1'b1}}), .s_tuser_i({PORTS{1'b0}}),
      .s_tdest_i(destinations), .s_tlast_i(in_last[PORTS-1:0]), .s_tvalid_i(~in_valid_n[PORTS-1:0]),
      .s_tready_o(in_ready[PORTS-1:0]),
      .m_tdata_o(out_data[PORTS*8-1:0]), .m_tkeep_o(unused_keep), .m_tuser_o(unused_user), .m_tid_o(unused_id),
      .m_tlast_o(out_last[PORTS-1:0]), .m_tvalid_o(out_valid[PORTS-1:0]), .m_tready_i(out_ready[PORTS-1:0]),
      .counts_o(unused_counts)
  );

  assign stream_clock = clk;
endmodule

`default_nettype wire
