`default_nettype none

// Receives 8N1 bytes. Each bit is sampled once, near its middle, which leaves room for 2% of baud error.
module uart_rx #(
    parameter integer DIVISOR = 12  // clocks a bit, at least 4
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       rx_i,     // asynchronous
    output wire       valid_o,  // one clock, in the middle of the stop bit
    output wire [7:0] data_o    // with valid_o; zero after a framing error, which no line contains
);
  generate
    if (DIVISOR < 4) DIVISOR_must_be_at_least_4 error ();
  endgenerate

  localparam integer WIDTH = $clog2(DIVISOR);
  localparam integer TO_MIDDLE = (DIVISOR - 1) / 2 - 1;
  localparam integer TO_NEXT = DIVISOR - 1;

  (* ASYNC_REG = "TRUE" *) reg [1:0] sync_q;  // Vivado places the pair side by side
  reg [3:0] bits_q;  // left to sample: 10 is the start bit, 1 the stop bit, 0 idle
  reg [WIDTH-1:0] wait_q;
  reg [7:0] data_q;
  reg valid_q;

  wire level = sync_q[1];

  always @(posedge clk) begin
    sync_q  <= {sync_q[0], rx_i};
    valid_q <= 1'b0;
    if (rst) begin
      sync_q <= 2'b11;
      bits_q <= 4'd0;
    end else if (bits_q == 4'd0) begin
      if (!level) begin
        bits_q <= 4'd10;
        wait_q <= TO_MIDDLE[WIDTH-1:0];
      end
    end else if (wait_q != 0) begin
      wait_q <= wait_q - 1'b1;
    end else begin
      wait_q <= TO_NEXT[WIDTH-1:0];
      bits_q <= bits_q - 4'd1;
      if (bits_q == 4'd10) begin
        if (level) bits_q <= 4'd0;  // a glitch, not a start bit
      end else if (bits_q == 4'd1) begin
        valid_q <= 1'b1;
        if (!level) data_q <= 8'd0;
      end else begin
        data_q <= {level, data_q[7:1]};
      end
    end
  end

  assign valid_o = valid_q;
  assign data_o  = data_q;
endmodule

`default_nettype wire
