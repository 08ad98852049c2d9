`default_nettype none

// Takes the place of output_queues in NetFPGA-SUME. Stream 4 is the DMA's.
module xbar_output_queues_sume #(
    parameter integer WIDTH = 256,
    parameter integer USER_BITS = 128,
    parameter integer CLOCK_HZ = 200000000,  // of axis_aclk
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
    input wire axis_aclk,
    input wire axis_resetn,

    input  wire [    WIDTH-1:0] s_axis_tdata,
    input  wire [  WIDTH/8-1:0] s_axis_tkeep,
    input  wire [USER_BITS-1:0] s_axis_tuser,
    input  wire                 s_axis_tlast,
    input  wire                 s_axis_tvalid,
    output wire                 s_axis_tready,

    output wire [    WIDTH-1:0] m_axis_0_tdata,
    output wire [  WIDTH/8-1:0] m_axis_0_tkeep,
    output wire [USER_BITS-1:0] m_axis_0_tuser,
    output wire                 m_axis_0_tlast,
    output wire                 m_axis_0_tvalid,
    input  wire                 m_axis_0_tready,

    output wire [    WIDTH-1:0] m_axis_1_tdata,
    output wire [  WIDTH/8-1:0] m_axis_1_tkeep,
    output wire [USER_BITS-1:0] m_axis_1_tuser,
    output wire                 m_axis_1_tlast,
    output wire                 m_axis_1_tvalid,
    input  wire                 m_axis_1_tready,

    output wire [    WIDTH-1:0] m_axis_2_tdata,
    output wire [  WIDTH/8-1:0] m_axis_2_tkeep,
    output wire [USER_BITS-1:0] m_axis_2_tuser,
    output wire                 m_axis_2_tlast,
    output wire                 m_axis_2_tvalid,
    input  wire                 m_axis_2_tready,

    output wire [    WIDTH-1:0] m_axis_3_tdata,
    output wire [  WIDTH/8-1:0] m_axis_3_tkeep,
    output wire [USER_BITS-1:0] m_axis_3_tuser,
    output wire                 m_axis_3_tlast,
    output wire                 m_axis_3_tvalid,
    input  wire                 m_axis_3_tready,

    output wire [    WIDTH-1:0] m_axis_4_tdata,
    output wire [  WIDTH/8-1:0] m_axis_4_tkeep,
    output wire [USER_BITS-1:0] m_axis_4_tuser,
    output wire                 m_axis_4_tlast,
    output wire                 m_axis_4_tvalid,
    input  wire                 m_axis_4_tready,

    // Every read gives zero, and writes have no effect.
    input  wire        S_AXI_ACLK, S_AXI_ARESETN,
    input  wire [31:0] S_AXI_AWADDR, S_AXI_WDATA, S_AXI_ARADDR,
    input  wire [ 3:0] S_AXI_WSTRB,
    input  wire        S_AXI_AWVALID, S_AXI_WVALID, S_AXI_BREADY, S_AXI_ARVALID, S_AXI_RREADY,
    output wire        S_AXI_AWREADY, S_AXI_WREADY, S_AXI_BVALID, S_AXI_ARREADY, S_AXI_RVALID,
    output wire [31:0] S_AXI_RDATA,
    output wire [ 1:0] S_AXI_BRESP, S_AXI_RRESP,

    input  wire         uart_rx,
    output wire         uart_tx,
    output wire         running,
    output wire [255:0] counts
);
  wire unused_requests = &{S_AXI_AWADDR, S_AXI_WDATA, S_AXI_WSTRB, S_AXI_ARADDR};

  xbar_output_queues #(
      .PORTS(5), .WIDTH(WIDTH), .USER_BITS(USER_BITS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS),
      .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL), .CELL_BYTES(CELL_BYTES), .BUFFER_CELLS(BUFFER_CELLS),
      .MAX_FRAME_BYTES(MAX_FRAME_BYTES), .STALL_CLOCKS(STALL_CLOCKS), .TABLES(TABLES), .USER_PER_CELL(USER_PER_CELL)
  ) queues (
      .clk(axis_aclk), .rst(!axis_resetn),
      .s_tdata_i(s_axis_tdata), .s_tkeep_i(s_axis_tkeep), .s_tuser_i(s_axis_tuser), .s_tlast_i(s_axis_tlast),
      .s_tvalid_i(s_axis_tvalid), .s_tready_o(s_axis_tready),
      .m_tdata_o({m_axis_4_tdata, m_axis_3_tdata, m_axis_2_tdata, m_axis_1_tdata, m_axis_0_tdata}),
      .m_tkeep_o({m_axis_4_tkeep, m_axis_3_tkeep, m_axis_2_tkeep, m_axis_1_tkeep, m_axis_0_tkeep}),
      .m_tuser_o({m_axis_4_tuser, m_axis_3_tuser, m_axis_2_tuser, m_axis_1_tuser, m_axis_0_tuser}),
      .m_tlast_o({m_axis_4_tlast, m_axis_3_tlast, m_axis_2_tlast, m_axis_1_tlast, m_axis_0_tlast}),
      .m_tvalid_o({m_axis_4_tvalid, m_axis_3_tvalid, m_axis_2_tvalid, m_axis_1_tvalid, m_axis_0_tvalid}),
      .m_tready_i({m_axis_4_tready, m_axis_3_tready, m_axis_2_tready, m_axis_1_tready, m_axis_0_tready}),
      .uart_rx_i(uart_rx), .uart_tx_o(uart_tx), .running_o(running), .counts_o(counts)
  );

  no_registers no_registers (
      .clk(S_AXI_ACLK), .rst(!S_AXI_ARESETN),
      .write_valid_i(S_AXI_AWVALID && S_AXI_WVALID), .write_ready_o(S_AXI_AWREADY),
      .bvalid_o(S_AXI_BVALID), .bready_i(S_AXI_BREADY),
      .arvalid_i(S_AXI_ARVALID), .arready_o(S_AXI_ARREADY), .rvalid_o(S_AXI_RVALID), .rready_i(S_AXI_RREADY)
  );

  assign S_AXI_WREADY = S_AXI_AWREADY;
  assign {S_AXI_RDATA, S_AXI_BRESP, S_AXI_RRESP} = 0;
endmodule

`default_nettype wire
