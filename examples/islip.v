`default_nettype none

// McKeown's iSLIP with one iteration, equal to `islip:iterations=1`. A decision takes three clocks: the outputs
// offer, the inputs accept, and the pointers move while the grant is read.
//
//   xbarctl check examples/islip.v --against islip:iterations=1
module islip #(
    parameter integer PORTS = 8
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   start,    // the first clock of a slot
    input  wire [PORTS*PORTS-1:0] request,  // bit input * PORTS + output; steady through the slot
    output reg  [PORTS*PORTS-1:0] grant,    // in the same order; valid with done
    output reg                    done
);
  // A pointer is kept as a mask of the ports at or after it. An empty mask is a pointer at port 0.
  reg [PORTS-1:0] offer_from_q[0:PORTS-1];  // for each output
  reg [PORTS-1:0] accept_from_q[0:PORTS-1];  // for each input
  reg [PORTS*PORTS-1:0] offers_q;  // bit output * PORTS + input
  reg accepting_q;

  // One-hot: the first candidate at or after the pointer, going round.
  function automatic [PORTS-1:0] first(input [PORTS-1:0] candidates, input [PORTS-1:0] from);
    reg [PORTS-1:0] ahead;
    begin
      ahead = |(candidates & from) ? candidates & from : candidates;
      first = ahead & -ahead;
    end
  endfunction

  // The pointer one past a one-hot choice.
  function automatic [PORTS-1:0] after(input [PORTS-1:0] chosen);
    after = -chosen ^ chosen;
  endfunction

  function automatic [PORTS-1:0] column(input [PORTS*PORTS-1:0] matrix, input integer index);
    integer row;
    for (row = 0; row < PORTS; row = row + 1) column[row] = matrix[row*PORTS+index];
  endfunction

  always @(posedge clk) begin
    accepting_q <= !rst && start;
    done <= !rst && accepting_q;
  end

  genvar port;
  generate
    for (port = 0; port < PORTS; port = port + 1) begin : arbiters
      wire [PORTS-1:0] accepted = grant[port*PORTS+:PORTS];

      always @(posedge clk) begin
        if (start) offers_q[port*PORTS+:PORTS] <= first(column(request, port), offer_from_q[port]);
        if (accepting_q) grant[port*PORTS+:PORTS] <= first(column(offers_q, port), accept_from_q[port]);
      end

      // Only an offer that was accepted moves a pointer. That is what drives the outputs out of step.
      always @(posedge clk) begin
        if (rst) begin
          offer_from_q[port]  <= {PORTS{1'b0}};
          accept_from_q[port] <= {PORTS{1'b0}};
        end else if (done) begin
          if (|column(grant, port)) offer_from_q[port] <= after(offers_q[port*PORTS+:PORTS]);
          if (|accepted) accept_from_q[port] <= after(accepted);
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
