`default_nettype none

// A whole switch for frames: the device, which the controller drives, and the fabric that it drives in turn.
module packet_switch #(
    // As for xbar_device.
    parameter integer PORTS = 4,
    parameter integer CLOCK_HZ = 12000000,
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,

    parameter integer WIDTH = 256,  // bits of tdata: whole bytes, 8 to 1024
    parameter integer CELL_BYTES = WIDTH,  // 2, 4, 8 and up to 256 beats
    parameter integer BUFFER_CELLS = 512,  // at each input; a power of two
    parameter integer MAX_FRAME_BYTES = BUFFER_CELLS * CELL_BYTES < 9018 ? BUFFER_CELLS * CELL_BYTES : 9018,
    parameter integer USER_BITS = 32,
    parameter integer STALL_CLOCKS = 4096,  // without tready, before an output loses frames
    parameter integer TABLES = 0,  // as for xbar_device
    parameter integer USER_PER_CELL = 0,  // 1: each beat leaves with the tuser of its cell's first, which saves RAM
    parameter integer PORT_BITS = $clog2(PORTS)  // derived: leave it
) (
    input wire clk,
    input wire rst,  // synchronous; hold it for a clock after power-up

    input  wire uart_rx_i,
    output wire uart_tx_o,
    output wire running_o,
    output wire strobe_o,   // one clock a slot
    output wire restart_o,  // one clock: a new run is being set up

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

    output wire [255:0] counts_o  // the host can read them too
);
  wire take;
  wire [PORTS*PORT_BITS-1:0] select;
  wire [PORTS-1:0] enable, ingress;
  wire [PORT_BITS-1:0] take_output;
  wire [3:0] unused_shift;

  generate
    // The device would drop cells that the fabric keeps.
    if (BUFFER_CELLS >= 1 << VOQ_BITS) VOQ_BITS_must_count_to_BUFFER_CELLS error ();
  endgenerate

  xbar_device #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL),
      .TABLES(TABLES), .CELL_CLOCKS(8 * CELL_BYTES / WIDTH)
  ) device (
      .clk(clk), .rst(rst), .uart_rx_i(uart_rx_i), .uart_tx_o(uart_tx_o), .running_o(running_o),
      .select_o(select), .enable_o(enable), .strobe_o(strobe_o),
      .shift_data_o(unused_shift[0]), .shift_clock_o(unused_shift[1]), .shift_latch_o(unused_shift[2]),
      .shift_enable_n_o(unused_shift[3]),
      .ingress_i(ingress), .ingress_take_o(take), .ingress_output_o(take_output), .ingress_restart_o(restart_o),
      .frame_counts_i(counts_o)
  );

  packet_fabric #(
      .PORTS(PORTS), .WIDTH(WIDTH), .CELL_BYTES(CELL_BYTES), .BUFFER_CELLS(BUFFER_CELLS),
      .MAX_FRAME_BYTES(MAX_FRAME_BYTES), .USER_BITS(USER_BITS), .USER_PER_CELL(USER_PER_CELL),
      .STALL_CLOCKS(STALL_CLOCKS)
  ) fabric (
      .clk(clk), .rst(rst),
      .s_tdata_i(s_tdata_i), .s_tkeep_i(s_tkeep_i), .s_tuser_i(s_tuser_i), .s_tdest_i(s_tdest_i),
      .s_tlast_i(s_tlast_i), .s_tvalid_i(s_tvalid_i), .s_tready_o(s_tready_o),
      .m_tdata_o(m_tdata_o), .m_tkeep_o(m_tkeep_o), .m_tuser_o(m_tuser_o), .m_tid_o(m_tid_o),
      .m_tlast_o(m_tlast_o), .m_tvalid_o(m_tvalid_o), .m_tready_i(m_tready_i),
      .select_i(select), .enable_i(enable), .strobe_i(strobe_o),
      .ingress_o(ingress), .ingress_take_i(take), .ingress_output_i(take_output), .ingress_restart_i(restart_o),
      .counts_o(counts_o)
  );
endmodule

`default_nettype wire
