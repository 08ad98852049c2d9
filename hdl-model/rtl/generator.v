`default_nettype none

// Bernoulli arrivals. Each input has a xorshift generator of two 32-bit words
// (Marsaglia's triple 10, 13, 10; period 2^64 - 1) and draws once for each output.
module generator #(
    parameter integer PORTS = 8
) (
    input  wire             clk,
    input  wire             seed_i,       // value_i enters a chain: y and x of input 0, of input 1, ...
    input  wire [     31:0] value_i,
    input  wire             draw_i,
    input  wire [     23:0] threshold_i,  // the probability of a cell, times 2^24
    output wire [PORTS-1:0] cells_o       // this draw, for each input
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
  endgenerate

  reg [32*PORTS-1:0] x_q, y_q;
  wire [32*PORTS-1:0] y_next;

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      wire [31:0] x = x_q[32*i+:32];
      wire [31:0] y = y_q[32*i+:32];
      wire [31:0] t = x ^ (x << 10);
      assign y_next[32*i+:32] = y ^ (y >> 10) ^ t ^ (t >> 13);
      // Given `<`, Yosys may invert each input's y where it could invert the threshold once, at 24 LUTs an input.
      wire [23:0] unused_difference;
      assign {cells_o[i], unused_difference} = {1'b0, y[31:8]} - {1'b0, threshold_i};
    end
  endgenerate

  always @(posedge clk) begin
    if (seed_i || draw_i) begin
      x_q <= y_q;
      y_q <= seed_i ? {x_q[32*(PORTS-1)-1:0], value_i} : y_next;
    end
  end
endmodule

`default_nettype wire
