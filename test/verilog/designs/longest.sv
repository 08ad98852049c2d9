// Serves the longest VOQ alone, and the first of equals.
module longest #(parameter PORTS = 3) (
    input clk, rst,
    input [PORTS*PORTS-1:0] request,
    input [PORTS*PORTS-1:0][15:0] lengths,
    output logic [PORTS*PORTS-1:0] grant
);
  always_comb begin
    automatic int best = 0;
    for (int voq = 0; voq < PORTS * PORTS; voq++) if (lengths[voq] > lengths[best]) best = voq;
    grant = request & 1 << best;
  end
endmodule
