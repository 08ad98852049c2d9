`default_nettype none

// Lit once the device is out of reset, and blinking while anything at all arrives on the receive pin.
module link_light #(
    parameter integer CLOCK_HZ = 12000000
) (
    input  wire clk,
    input  wire rst,
    input  wire rx_i,  // asynchronous
    output wire lit_o
);
  localparam integer WIDTH = $clog2(CLOCK_HZ / 10);  // a blink lasts 0.1 to 0.2 s

  (* ASYNC_REG = "TRUE" *) reg [1:0] sync_q;
  reg [WIDTH-1:0] blink_q;

  always @(posedge clk) begin
    sync_q <= {sync_q[0], rx_i};
    if (rst) blink_q <= 0;
    else if (blink_q != 0 || !sync_q[1]) blink_q <= blink_q - 1'b1;
  end

  assign lit_o = !rst && !blink_q[WIDTH-1];
endmodule

`default_nettype wire
