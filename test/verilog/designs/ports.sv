// Modules whose ports are wrong. Choose one with top=.

module no_reset (input clk, reset, input [15:0] request, output [15:0] grant);
endmodule

module narrow (input clk, rst, input [15:0] request, output [3:0] grant);
endmodule

module unpacked (input clk, rst, input [3:0] request[4], output [15:0] grant);
endmodule

module backward (input clk, rst, input [15:0] request, grant);
endmodule

module half_handshake (input clk, rst, start, input [15:0] request, output [15:0] grant);
endmodule

module short_lengths (input clk, rst, input [15:0] request, input [127:0] lengths, output [15:0] grant);
endmodule

module refuses #(parameter PORTS = 8) (input clk, rst, input [15:0] request, output [15:0] grant);
  if (PORTS < 8) $error("too few ports");
endmodule
