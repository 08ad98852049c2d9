`timescale 1ns / 1ps

// Any board's top from power-up, with noise on its ingress pins. On every clock it prints the pins, and beside them
// the ports of the device inside. The reset button is pressed as the run ends.
module bench;
  parameter integer OSCILLATOR_HZ = 12000000;
  parameter integer BAUD = 3000000;
  parameter integer SELECT_PINS = 1;
  parameter integer ENABLE_PINS = 1;
  parameter integer INGRESS_PINS = 1;
  parameter integer OUTPUT_PINS = 1;
  parameter integer BYTE_TIMES = 1;

  reg oscillator = 1'b0, reset_n = 1'b1;
  always #(0.5e9 / OSCILLATOR_HZ) oscillator = !oscillator;
  initial #(1e10 / BAUD * (BYTE_TIMES - 1)) reset_n = 1'b0;

  wire oscillator_p = oscillator, oscillator_n = !oscillator;
  wire uart_rx, uart_tx, led_link, led_running, led_link_n, led_running_n;
  wire strobe, shift_data, shift_clock, shift_latch, shift_enable_n;
  wire ingress_take, ingress_restart, ingress_clock, pmod_enable_n;
  wire [SELECT_PINS-1:0] select;
  wire [ENABLE_PINS-1:0] enable;
  wire [OUTPUT_PINS-1:0] ingress_output;
  wire [7:0] pmod_direction;
  wire [2:0] pmod_spare;
  reg [INGRESS_PINS-1:0] ingress_n = 0;

  `TOP top (.*);

  `define DEVICE top.core.device
  reg clock_was_high = 1'b0;
  always @(posedge `DEVICE.clk) #1 {clock_was_high, ingress_n} = {ingress_clock, INGRESS_PINS'($random)};
  always @(negedge `DEVICE.clk) #1 begin
    $display("pins select=%b enable=%b strobe=%b", select, enable, strobe,
             " shift=%b", {shift_data, shift_clock, shift_latch, shift_enable_n},
             " ingress=%b output=%b events=%b", ~ingress_n, ingress_output, {ingress_take, ingress_restart},
             " clock=%b", {clock_was_high, ingress_clock},
             " lights=%b lightsN=%b", {led_link, led_running}, {led_link_n, led_running_n},
             " pmod=%b", {pmod_enable_n, pmod_direction, pmod_spare},
             " device select=%b enable=%b strobe=%b", `DEVICE.select_o, `DEVICE.enable_o, `DEVICE.strobe_o,
             " shift=%b", {`DEVICE.shift_data_o, `DEVICE.shift_clock_o, `DEVICE.shift_latch_o, `DEVICE.shift_enable_n_o},
             " ingress=%b output=%b", `DEVICE.ingress_i, `DEVICE.ingress_output_o,
             " events=%b", {`DEVICE.ingress_take_o, `DEVICE.ingress_restart_o},
             " lights=%b reset=%b", {top.core.link_light_o, `DEVICE.running_o}, `DEVICE.rst);
  end

  host #(.BAUD(BAUD), .BYTE_TIMES(BYTE_TIMES)) host (.tx(uart_rx), .rx(uart_tx));
endmodule
