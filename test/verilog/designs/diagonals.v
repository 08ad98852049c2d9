// A sound scheduler, which the faulty ones wrap. It sweeps the diagonals, from one that moves on every clock.
module diagonals #(
    parameter PORTS = 4,
    parameter STEP  = 1
) (
    input clk, rst,
    input [PORTS*PORTS-1:0] request,
    output reg [PORTS*PORTS-1:0] grant
);
  integer first, sweep, i, o;
  reg [PORTS-1:0] inputs, outputs;

  always @(posedge clk) first <= rst ? 0 : (first + STEP) % PORTS;

  always @* begin
    {grant, inputs, outputs} = 0;
    for (sweep = 0; sweep < PORTS; sweep = sweep + 1)
      for (i = 0; i < PORTS; i = i + 1) begin
        o = (i + first + sweep) % PORTS;
        if (request[i*PORTS+o] && !inputs[i] && !outputs[o]) {grant[i*PORTS+o], inputs[i], outputs[o]} = 3'b111;
      end
  end
endmodule
