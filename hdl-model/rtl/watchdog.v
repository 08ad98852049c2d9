`default_nettype none

// Notices a host that has gone silent. Only a line with a good CRC counts as a sign of life.
module watchdog #(
    parameter integer CLOCKS = 12000000
) (
    input  wire clk,
    input  wire rst,
    input  wire line_i,
    output wire silent_o  // from CLOCKS clocks after the last line until the next
);
  generate
    if (CLOCKS < 1) CLOCKS_must_be_at_least_1 error ();
  endgenerate

  localparam integer WIDTH = $clog2(CLOCKS + 1);

  reg [WIDTH-1:0] left_q;
  reg silent_q;  // left_q is zero

  always @(posedge clk) begin
    if (rst || line_i) left_q <= CLOCKS[WIDTH-1:0];
    else if (!silent_o) left_q <= left_q - 1'b1;
    silent_q <= !(rst || line_i) && left_q >> 1 == 0;
  end

  assign silent_o = silent_q;
endmodule

`default_nettype wire
