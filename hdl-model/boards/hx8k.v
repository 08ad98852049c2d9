`default_nettype none

// iCE40-HX8K breakout. Its headers have room for the selects of 12 outputs and for 16 ingress pins.
module hx8k #(
    parameter integer PORTS = 8,
    parameter integer CLOCK_HZ = 12000000,  // must be what the three PLL parameters make
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer SHIFT_CLOCKS = 1,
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

    output wire [47:0] select,  // four pins for each output
    output wire [11:0] enable,

    output wire strobe,
    output wire shift_data,
    output wire shift_clock,
    output wire shift_latch,
    output wire shift_enable_n,

    input  wire [15:0] ingress_n,
    output wire [ 3:0] ingress_output,
    output wire        ingress_take,
    output wire        ingress_restart,
    output wire        ingress_clock
);
  wire clk, locked, unused_output;

  ice40_clock #(
      .CLOCK_HZ(CLOCK_HZ), .DIVIDE(PLL_DIVIDE), .MULTIPLY(PLL_MULTIPLY), .OUTPUT_DIVIDE(PLL_OUTPUT_DIVIDE)
  ) clock (
      .oscillator_i(oscillator), .clk_o(clk), .locked_o(locked)
  );

  board_core #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL),
      .TABLES(TABLES), .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS),
      .PINNED_OUTPUTS(12), .SELECT_PINS(4), .PINNED_INPUTS(16)
  ) core (
      .clk(clk), .ready_i(locked), .uart_rx_i(uart_rx), .uart_tx_o(uart_tx),
      .link_light_o(led_link), .running_o(led_running),
      .select_o(select), .enable_o(enable), .strobe_o(strobe),
      .shift_data_o(shift_data), .shift_clock_o(shift_clock), .shift_latch_o(shift_latch),
      .shift_enable_n_o(shift_enable_n),
      .ingress_n_i(ingress_n), .ingress_take_o(ingress_take), .ingress_restart_o(ingress_restart),
      .ingress_output_o({unused_output, ingress_output})
  );

  assign ingress_clock = clk;
endmodule

`default_nettype wire
