`default_nettype none

// Gives the ports that a word leaves idle to waiting cells. In one clock it releases the crosspoints whose VOQ is
// empty. Then it visits one output a clock, and an idle one takes the next idle input that has a cell for it.
module filler #(
    parameter integer PORTS = 8,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,
    input wire load_i,
    input wire release_i,  // the clock after load_i
    input wire visit_i,    // the PORTS clocks after that

    input wire [PORTS*(PORT_BITS+1)-1:0] word_i,
    input wire [        PORTS*PORTS-1:0] occupied_i,  // for each input, the outputs that it has a cell for

    output wire [    PORTS-1:0] opens_o,   // outputs whose crosspoint opens
    output wire [    PORTS-1:0] closes_o,  // the output that takes input_o, if any
    output wire [PORT_BITS-1:0] input_o
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
  endgenerate

  localparam integer CODE_BITS = PORT_BITS + 1;
  localparam integer LAST = PORTS - 1;

  reg [PORT_BITS-1:0] start_q;
  reg [PORTS*PORT_BITS-1:0] pointers_q;  // one past each output's last input; PORTS has the effect of 0
  reg [PORTS-1:0] idle_q;  // inputs
  reg filled_q;

  // What a visit needs is looked up a clock ahead, which halves the longest path.
  reg [PORT_BITS-1:0] next_q;
  reg [PORTS-1:0] visited_q;  // one-hot
  reg [PORTS-1:0] waiting_q;  // the inputs that have a cell for it
  reg [PORTS-1:0] ahead_q;  // the inputs from its pointer on

  function automatic [PORT_BITS-1:0] following(input [PORT_BITS-1:0] port);
    following = port == LAST[PORT_BITS-1:0] ? {PORT_BITS{1'b0}} : port + 1'b1;
  endfunction

  function automatic [PORT_BITS-1:0] position(input [PORTS:0] one_hot);
    integer k;
    begin
      position = 0;
      for (k = 0; k <= PORTS; k = k + 1) position = position | (k[PORT_BITS-1:0] & {PORT_BITS{one_hot[k]}});
    end
  endfunction

  wire [PORTS-1:0] closed, busy, waiting;

  genvar i, j;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      wire [PORTS-1:0] cells = occupied_i[i*PORTS+:PORTS];
      wire [PORTS-1:0] selected;
      for (j = 0; j < PORTS; j = j + 1) begin : crosspoints
        assign selected[j] = word_i[j*CODE_BITS+:PORT_BITS] == i;
      end
      assign busy[i] = |(selected & closed & cells);
      assign waiting[i] = cells[next_q];
    end
    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      wire [PORTS-1:0] cells;
      for (i = 0; i < PORTS; i = i + 1) begin : crosspoints
        assign cells[i] = occupied_i[i*PORTS+j];
      end
      assign closed[j]  = word_i[j*CODE_BITS+PORT_BITS];
      assign opens_o[j] = release_i && !cells[word_i[j*CODE_BITS+:PORT_BITS]];
    end
  endgenerate

  wire [PORTS-1:0] requests = waiting_q & idle_q;
  wire [PORTS-1:0] preferred = |(requests & ahead_q) ? requests & ahead_q : requests;
  wire [PORTS-1:0] granted;  // the lowest of them

  // A carry chain finds it in less area, but up to six inputs fit in one LUT, which is faster.
  generate
    if (PORTS > 6) begin : by_carry
      assign granted = preferred & -preferred;
    end else begin : by_logic
      for (i = 0; i < PORTS; i = i + 1) begin : inputs
        assign granted[i] = preferred[i] && (preferred & ~({PORTS{1'b1}} << i)) == 0;
      end
    end
  endgenerate

  integer k;

  always @(posedge clk) begin
    if (load_i) {next_q, filled_q} <= {start_q, 1'b0};
    if (release_i) idle_q <= ~busy;
    if (release_i || visit_i) begin
      next_q <= following(next_q);
      visited_q <= {{LAST{1'b0}}, 1'b1} << next_q;
      waiting_q <= waiting;
      ahead_q <= {PORTS{1'b1}} << pointers_q[next_q*PORT_BITS+:PORT_BITS];
    end
    if (|closes_o) begin
      idle_q   <= idle_q & ~granted;
      filled_q <= 1'b1;
      if (!filled_q) start_q <= following(start_q);
    end
    for (k = 0; k < PORTS; k = k + 1) begin
      if (closes_o[k]) pointers_q[k*PORT_BITS+:PORT_BITS] <= position({granted, 1'b0});
    end
    if (rst) {start_q, pointers_q} <= 0;
  end

  assign closes_o = visited_q & ~closed & {PORTS{visit_i && |requests}};
  assign input_o  = position({1'b0, granted});

`ifdef FORMAL
  // An input that counts as idle is in no closed crosspoint, and one output is visited at a time.
  wire [PORTS-1:0] f_inputs;
  assert_matching #(.PORTS(PORTS)) f_filled (.when_i(visit_i), .word_i(word_i), .inputs_o(f_inputs));
  always @* if (visit_i) assert ((f_inputs & idle_q) == 0 && (visited_q & (visited_q - 1'b1)) == 0);
`endif
endmodule

`default_nettype wire
