`timescale 1ns / 1ps

// An iCEBreaker's Verilog beside `chip`, the netlist unpacked from its bitstream, both at 3 Mbaud.
// It prints each clock on which a pin differs.
module bench;
  parameter integer BYTE_TIMES = 1;
  parameter integer PORTS = 8;

  reg oscillator = 1'b0;
  always #(1e9 / 24e6) oscillator = !oscillator;

  wire uart_rx;
  wire [13:0] expected, actual;

  `define PINS(bus) \
      .oscillator(oscillator), .reset_n(1'b1), .uart_rx(uart_rx), .ingress_n(8'hA5), .uart_tx(bus[0]), \
      .led_link_n(bus[1]), .led_running_n(bus[2]), .strobe(bus[3]), .shift_data(bus[4]), .shift_clock(bus[5]), \
      .shift_latch(bus[6]), .shift_enable_n(bus[7]), .ingress_take(bus[8]), .ingress_restart(bus[9]), \
      .ingress_output(bus[13:10]), .ingress_clock()

  icebreaker #(.PORTS(PORTS), .BAUD(3000000)) source (`PINS(expected));
  chip chip (`PINS(actual));

  always @(negedge oscillator) begin
    if ($time > 0 && actual !== expected) $display("differ at %0t: %b %b", $time, expected, actual);
  end

  host #(.BYTE_TIMES(BYTE_TIMES)) host (.tx(uart_rx), .rx(actual[0]));
endmodule
