`default_nettype none

// Sends 8N1 bytes.
module uart_tx #(
    parameter integer DIVISOR = 12  // clocks a bit
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       valid_i,  // only while ready_o
    input  wire [7:0] data_i,
    output wire       ready_o,
    output wire       tx_o
);
  generate
    if (DIVISOR < 2) DIVISOR_must_be_at_least_2 error ();
  endgenerate

  localparam integer WIDTH = $clog2(DIVISOR);
  localparam integer TO_NEXT = DIVISOR - 1;

  // Kept inverted, so that flip-flops that power up at zero hold the line idle.
  reg [8:0] inverted_q = 9'd0;
  reg [3:0] bits_q;
  reg [WIDTH-1:0] wait_q;

  always @(posedge clk) begin
    if (rst) begin
      inverted_q <= 9'd0;
      bits_q <= 4'd0;
    end else if (valid_i) begin
      inverted_q <= {~data_i, 1'b1};
      bits_q <= 4'd10;
      wait_q <= TO_NEXT[WIDTH-1:0];
    end else if (bits_q != 4'd0) begin
      if (wait_q != 0) begin
        wait_q <= wait_q - 1'b1;
      end else begin
        inverted_q <= inverted_q >> 1;
        bits_q <= bits_q - 4'd1;
        wait_q <= TO_NEXT[WIDTH-1:0];
      end
    end
  end

  assign ready_o = bits_q == 4'd0;
  assign tx_o = !inverted_q[0];
endmodule

`default_nettype wire
