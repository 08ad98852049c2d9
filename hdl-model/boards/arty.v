`default_nettype none

// Arty A7-35. Its headers have room for the selects of an 8-port switch and for 16 ingress pins.
module arty #(
    parameter integer PORTS = 8,
    parameter integer CLOCK_HZ = 48000000,  // must be what the three PLL parameters make
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer INGRESS_CLOCKS = 4,
    parameter integer SHIFT_CLOCKS = 3,
    parameter integer PLL_DIVIDE = 5,
    parameter integer PLL_MULTIPLY = 48,
    parameter integer PLL_OUTPUT_DIVIDE = 20,
    parameter integer TABLES = 0
) (
    input  wire oscillator,
    input  wire reset_n,
    input  wire uart_rx,
    output wire uart_tx,
    output wire led_link,
    output wire led_running,

    output wire [23:0] select,  // three pins for each output
    output wire [ 7:0] enable,

    output wire strobe,
    output wire shift_data,
    output wire shift_clock,
    output wire shift_latch,
    output wire shift_enable_n,

    input  wire [15:0] ingress_n,
    output wire [ 4:0] ingress_output,
    output wire        ingress_take,
    output wire        ingress_restart,
    output wire        ingress_clock
);
  wire clk, locked;

  xilinx_clock #(
      .OSCILLATOR_NS(10), .CLOCK_HZ(CLOCK_HZ),
      .DIVIDE(PLL_DIVIDE), .MULTIPLY(PLL_MULTIPLY), .OUTPUT_DIVIDE(PLL_OUTPUT_DIVIDE)
  ) clock (
      .oscillator_i(oscillator), .clk_o(clk), .locked_o(locked)
  );

  board_core #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL),
      .TABLES(TABLES), .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS),
      .PINNED_OUTPUTS(8), .SELECT_PINS(3), .PINNED_INPUTS(16)
  ) core (
      .clk(clk), .ready_i(locked && reset_n), .uart_rx_i(uart_rx), .uart_tx_o(uart_tx),
      .link_light_o(led_link), .running_o(led_running),
      .select_o(select), .enable_o(enable), .strobe_o(strobe),
      .shift_data_o(shift_data), .shift_clock_o(shift_clock), .shift_latch_o(shift_latch),
      .shift_enable_n_o(shift_enable_n),
      .ingress_n_i(ingress_n), .ingress_take_o(ingress_take), .ingress_restart_o(ingress_restart),
      .ingress_output_o(ingress_output)
  );

  // Through an output register, so that the clock stays on its own network.
  ODDR forward (.C(clk), .CE(1'b1), .D1(1'b1), .D2(1'b0), .R(1'b0), .S(1'b0), .Q(ingress_clock));
endmodule

`default_nettype wire
