`timescale 1ns / 1ps

// An HX8K board from power-up, with a host on its UART and on its shift pins three 74HC595s that drive slow
// multiplexers. It prints the pins on every clock.
module bench;
  parameter integer PORTS = 5;
  parameter integer CLOCK_HZ = 12000000;
  parameter integer BAUD = CLOCK_HZ / 4;
  parameter integer HOST_BAUD = BAUD;
  parameter integer WATCHDOG_CLOCKS = 12000000;
  parameter integer SNAPSHOTS = 0;
  parameter integer DEVICE_FILL = 0;
  parameter integer INGRESS_CLOCKS = 1;
  parameter integer SHIFT_CLOCKS = 1;
  parameter integer PLL_MULTIPLY = 1;
  parameter integer PLL_OUTPUT_DIVIDE = 1;
  parameter integer BYTE_TIMES = 1;
  parameter integer WIRED = 0;  // whether input 1 offers output 3 a cell in every slot
  parameter integer ANSWER_NS = 0;  // how long it takes to answer

  reg oscillator = 1'b0;
  always #(1e9 / 24e6) oscillator = !oscillator;

  wire uart_rx, uart_tx, led_link, led_running, strobe, shift_data, shift_clock, shift_latch, shift_enable_n;
  wire ingress_take, ingress_restart, ingress_clock;
  wire [47:0] select;
  wire [11:0] enable;
  wire [3:0] ingress_output;
  tri1 [15:0] ingress_n;  // the pull-ups of hx8k.pcf
  reg [3:0] asked = 0;
  always @(ingress_output) asked <= #ANSWER_NS ingress_output;
  assign ingress_n[1] = WIRED && asked == 3 ? 1'b0 : 1'bz;

  hx8k #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS),
      .DEVICE_FILL(DEVICE_FILL), .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS),
      .PLL_MULTIPLY(PLL_MULTIPLY), .PLL_OUTPUT_DIVIDE(PLL_OUTPUT_DIVIDE)
  ) board (.*);

  wire [23:0] chain, joins;
  wire [3:0] serial;
  assign serial[0] = shift_data;
  hc595 registers[2:0] (
      .ser(serial[2:0]), .srclk(shift_clock), .rclk(shift_latch), .oe_n(shift_enable_n),
      .q(chain), .qh_serial(serial[3:1])
  );

  slow_mux #(.PINS(24)) multiplexers (.pins(chain), .joins(joins));

  // Printed first before any rising edge, and then in the middle of every clock.
  task print_pins;
    $display("pins select=%b enable=%b strobe=%b shiftEnableN=%b", select, enable, strobe, shift_enable_n,
             " take=%b output=%b restart=%b", ingress_take, ingress_output, ingress_restart,
             " link=%b running=%b", led_link, led_running,
             " others=%b", {uart_tx, shift_data, shift_clock, shift_latch, ingress_clock},
             " chain=%b joins=%b", chain, joins);
  endtask
  initial #1 print_pins;
  always @(negedge ingress_clock) if ($time > 0) print_pins;

  host #(.BAUD(HOST_BAUD), .BYTE_TIMES(BYTE_TIMES)) host (.tx(uart_rx), .rx(uart_tx));
endmodule
