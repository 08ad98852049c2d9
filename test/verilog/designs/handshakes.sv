// One sound scheduler on 4 ports, behind each way to say that it is done. Its diagonal moves once a slot.

module paced (input clk, rst, move, input [15:0] request, output [15:0] grant);
  reg [1:0] first;
  wire [15:0] from[4];
  always @(posedge clk) first <= rst ? 0 : first + move;
  for (genvar k = 0; k < 4; k++) begin : each
    wire [15:0] turned, granted;
    for (genvar v = 0; v < 16; v++) begin : voq
      assign turned[v] = request[v/4*4+(v+k)%4];
      assign from[k][v/4*4+(v+k)%4] = granted[v];
    end
    diagonals #(.STEP(0)) core (.clk, .rst, .request(turned), .grant(granted));
  end
  assign grant = from[first];
endmodule

module at_once (input clk, rst, start, input [15:0] request, output [15:0] grant, output done);
  assign done = start;
  paced core (.*, .move(start));
endmodule

// It takes a clock more for each request of input 0, and done stays high until the next start.
module held (input clk, rst, start, spare, input [15:0] request, output reg [15:0] grant, output reg done);
  wire [15:0] next;
  reg [2:0] left;
  wire ends = !start && !done && left == 0;
  paced core (.clk, .rst, .request, .grant(next), .move(ends));
  always @(posedge clk) begin
    left <= start ? $countones(request[3:0]) : left - 1;
    done <= rst || ends || done && !start;
    if (ends) grant <= next;
  end
endmodule
