`timescale 1ns / 1ps

// An HX8K with packet ports, from power-up. The first WIRED inputs each send FRAMES frames, whose every byte follows
// from their number, and the first WIRED outputs take bytes when they please. It prints each byte that leaves.
module bench;
  parameter integer BYTE_TIMES = 1;
  parameter integer WIRED = 4;
  parameter integer FRAMES = 1;

  reg oscillator = 1'b0;
  always #(1e9 / 24e6) oscillator = !oscillator;

  wire uart_rx, uart_tx, led_link, led_running, stream_clock;
  tri1 [31:0] in_data;  // the pull-ups of hx8k_packets.pcf
  tri1 [3:0] in_last, in_valid_n, out_ready;
  wire [31:0] out_data;
  wire [3:0] in_ready, out_last, out_valid;

  `TOP top (.*);

  for (genvar port = 0; port < WIRED; port++) begin : wired
    reg [7:0] frame = 0, sent = 0;
    reg pause = 0, ready = 0;
    wire [3:0] number = 4 * frame + port;
    wire valid = led_running && frame < FRAMES && !pause;
    assign in_data[port*8+:8] = sent == 0 ? {number, 4'(7 * number + 3)} : 8'(37 * sent + number);
    assign in_last[port] = sent == number + 3;
    assign in_valid_n[port] = !valid;
    assign out_ready[port] = ready;

    always @(posedge stream_clock) begin
      if (valid && in_ready[port]) {frame, sent} <= in_last[port] ? {frame + 8'd1, 8'd0} : {frame, sent + 8'd1};
      if (!valid || in_ready[port]) pause <= $random % 4 == 0;
      ready <= $random;
    end
  end

  always @(posedge stream_clock) begin
    for (int port = 0; port < 4; port++) begin
      if (out_valid[port] !== 1'b0 && out_ready[port]) $display("left %0d %0d %b", port, out_data[port*8+:8], out_last[port]);
    end
  end

  initial $monitor("lights %b%b", led_link, led_running);

  host #(.BYTE_TIMES(BYTE_TIMES)) host (.tx(uart_rx), .rx(uart_tx));
endmodule
