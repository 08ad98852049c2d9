`default_nettype none

// Holds the crossbar's configuration, for the crossbar inside and for one outside.
module switch_control #(
    parameter integer PORTS = 8,
    parameter integer DEVICE_FILL = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,
    input wire break_i,
    input wire load_i,   // at least a clock after break_i, and before make_i
    input wire first_i,  // load_i takes word_i; otherwise the last word, without what was filled
    input wire rotate_i, // in which every input moves on to the next output
    input wire make_i,
    input wire [PORTS*(PORT_BITS+1)-1:0] word_i,

    // The filler's changes, between load_i and make_i.
    input wire [    PORTS-1:0] opens_i,
    input wire [    PORTS-1:0] closes_i,
    input wire [PORT_BITS-1:0] input_i,

    output wire [PORTS*(PORT_BITS+1)-1:0] word_o,
    output wire                           made_o,
    output wire [    PORTS*PORT_BITS-1:0] select_o,  // for each output, its input
    output wire [              PORTS-1:0] enable_o   // for each output, whether its crosspoint is closed
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
  endgenerate

  localparam integer CODE_BITS = PORT_BITS + 1;
  localparam integer TOP = (PORTS - 1) * CODE_BITS;

  // A reset leaves the word alone: it would change on the very edge at which the crosspoints open.
  reg [PORTS*CODE_BITS-1:0] word_q = 0;
  reg [PORTS*CODE_BITS-1:0] unfilled_q = 0;
  reg made_q = 1'b0;

  // Without fill a held word is never loaded again, and word_q is its own unfilled copy.
  wire [PORTS*CODE_BITS-1:0] last = DEVICE_FILL != 0 ? unfilled_q : word_q;
  wire [PORTS*CODE_BITS-1:0] next =
      first_i ? word_i : rotate_i || DEVICE_FILL == 0 ? {last[TOP-1:0], last[TOP+:CODE_BITS]} : last;
  integer k;

  always @(posedge clk) begin
    for (k = 0; k < PORTS; k = k + 1) begin
      if (opens_i[k]) word_q[k*CODE_BITS+PORT_BITS] <= 1'b0;
      if (closes_i[k]) word_q[k*CODE_BITS+:CODE_BITS] <= {1'b1, input_i};
    end
    if (load_i) {word_q, unfilled_q} <= {next, next};
    if (rst || break_i) made_q <= 1'b0;
    else if (make_i) made_q <= 1'b1;
  end

  genvar j;
  generate
    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      assign select_o[j*PORT_BITS+:PORT_BITS] = word_q[j*CODE_BITS+:PORT_BITS];
      assign enable_o[j] = made_q && word_q[j*CODE_BITS+PORT_BITS];
    end
  endgenerate

  assign word_o = word_q;
  assign made_o = made_q;

`ifdef FORMAL
  assert_matching #(.PORTS(PORTS)) f_loaded (.when_i(1'b1), .word_i(word_q));
  assert_matching #(.PORTS(PORTS)) f_unfilled (.when_i(1'b1), .word_i(unfilled_q));
`endif
endmodule

`default_nettype wire
