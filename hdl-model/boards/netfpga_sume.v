`default_nettype none

// NetFPGA-SUME. Its one Pmod has room for the shift-register form and the strobe.
module netfpga_sume #(
    parameter integer PORTS = 8,
    parameter integer CLOCK_HZ = 48000000,  // must be what the three PLL parameters make
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer SHIFT_CLOCKS = 3,
    parameter integer PLL_DIVIDE = 5,
    parameter integer PLL_MULTIPLY = 24,
    parameter integer PLL_OUTPUT_DIVIDE = 20,
    parameter integer TABLES = 0
) (
    input  wire oscillator_p,
    input  wire oscillator_n,
    input  wire uart_rx,
    output wire uart_tx,
    output wire led_link,
    output wire led_running,

    output wire       strobe,
    output wire       shift_data,
    output wire       shift_clock,
    output wire       shift_latch,
    output wire       shift_enable_n,
    output wire [2:0] pmod_spare,

    // The level shifters between the FPGA and the Pmod.
    output wire [7:0] pmod_direction,  // 1: the FPGA drives this pin
    output wire       pmod_enable_n
);
  wire oscillator, clk, locked;
  wire unused_select, unused_enable, unused_take, unused_restart;
  wire [4:0] unused_output;

  IBUFDS receiver (.I(oscillator_p), .IB(oscillator_n), .O(oscillator));

  xilinx_clock #(
      .OSCILLATOR_NS(5), .CLOCK_HZ(CLOCK_HZ),
      .DIVIDE(PLL_DIVIDE), .MULTIPLY(PLL_MULTIPLY), .OUTPUT_DIVIDE(PLL_OUTPUT_DIVIDE)
  ) clock (
      .oscillator_i(oscillator), .clk_o(clk), .locked_o(locked)
  );

  board_core #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL),
      .TABLES(TABLES), .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS)
  ) core (
      .clk(clk), .ready_i(locked), .uart_rx_i(uart_rx), .uart_tx_o(uart_tx),
      .link_light_o(led_link), .running_o(led_running),
      .select_o(unused_select), .enable_o(unused_enable), .strobe_o(strobe),
      .shift_data_o(shift_data), .shift_clock_o(shift_clock), .shift_latch_o(shift_latch),
      .shift_enable_n_o(shift_enable_n),
      .ingress_n_i(1'b1), .ingress_take_o(unused_take), .ingress_restart_o(unused_restart),
      .ingress_output_o(unused_output)
  );

  assign pmod_spare = 3'b000;
  assign pmod_direction = 8'hFF;
  assign pmod_enable_n = 1'b0;
endmodule

`default_nettype wire
