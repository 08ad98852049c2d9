// A scheduler for each kind of fault, on 4 ports. Choose one with top=.

module shared_output (input clk, rst, input [15:0] request, output [15:0] grant);
  wire [15:0] sound;
  diagonals core (.clk, .rst, .request, .grant(sound));
  assign grant = &request ? 16'h0011 : sound;
endmodule

module shared_input (input clk, rst, input [15:0] request, output [15:0] grant);
  wire [15:0] sound;
  diagonals core (.clk, .rst, .request, .grant(sound));
  assign grant = &request ? 16'h0003 : sound;
endmodule

// Its grant is a slot old.
module unrequested (input clk, rst, input [15:0] request, output [15:0] grant);
  reg [15:0] last;
  always @(posedge clk) last <= request;
  diagonals core (.clk, .rst, .request(last), .grant);
endmodule

// It rests in one slot of seven, so it carries 6/7 at most.
module behind (input clk, rst, input [15:0] request, output [15:0] grant);
  reg [2:0] count;
  always @(posedge clk) count <= count == 6 ? 0 : count + 1;
  diagonals core (.clk, .rst, .request(count == 6 ? 16'b0 : request), .grant);
endmodule

// Eight idle clocks in a row put it to sleep for good.
module sleeps (input clk, rst, input [15:0] request, output [15:0] grant);
  reg [3:0] idle;
  always @(posedge clk) if (!idle[3]) idle <= rst || |request ? 0 : idle + 1;
  diagonals core (.clk, .rst, .request(idle[3] ? 16'b0 : request), .grant);
endmodule

module never_done (input clk, rst, start, input [15:0] request, output [15:0] grant, output reg done);
  always @(posedge clk) done <= start && |request;
  assign grant = 0;
endmodule

module finishes (input clk, rst, input [15:0] request, output [15:0] grant);
  integer slot;
  always @(posedge clk) begin
    slot <= rst ? 0 : slot + 1;
    if (!rst && slot == 3) $display("{ slot %0d", slot);
    if (slot == 20) $finish;
  end
  diagonals core (.*);
endmodule

module asserts (input clk, rst, input [15:0] request, output [15:0] grant);
  always @(posedge clk) assert (grant != 16'h8421);
  diagonals core (.*);
endmodule

module oscillates (input clk, rst, input [15:0] request, output [15:0] grant);
  wire ring = request[5] && !ring;
  assign grant = {15'b0, ring && request[0]};
endmodule

module hangs (input clk, rst, input [15:0] request, output [15:0] grant);
  reg [3:0] voq;
  // Four bits never reach 16.
  always @(posedge clk) if (|request) for (voq = 0; voq < 16 + request[0]; voq = voq + 1) $write("");
  assign grant = 0;
endmodule
