`default_nettype none

// Holds the reset from configuration, and whenever ready_i is low, until 1,024 clocks have passed.
// The wait also outlasts the microseconds after configuration in which iCE40 block RAM does not answer.
module power_on_reset (
    input  wire clk,
    input  wire ready_i,  // asynchronous: the clock is locked and no button is pressed
    output wire rst_o
);
  (* ASYNC_REG = "TRUE" *) reg [1:0] sync_q = 2'b00;
  reg [10:0] waited_q = 11'd0;

  always @(posedge clk) begin
    sync_q <= {sync_q[0], ready_i};
    if (!sync_q[1]) waited_q <= 11'd0;
    else if (rst_o) waited_q <= waited_q + 11'd1;
  end

  assign rst_o = !waited_q[10];
endmodule

`default_nettype wire
