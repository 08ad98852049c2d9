`default_nettype none

// The VOQ counters of one input, in a block RAM of their own, so that all inputs work at once.
module voq_bank #(
    parameter integer INPUT = 0,
    parameter integer PORTS = 8,
    parameter integer VOQ_BITS = 16,
    parameter integer SNAPSHOTS = 0,  // 16 pages of counters in place of one
    parameter integer PIPELINED = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,

    input  wire                 read_i,
    input  wire [          3:0] read_page_i,
    input  wire [PORT_BITS-1:0] read_output_i,
    output wire [ VOQ_BITS-1:0] length_o,       // from the next clock, or if PIPELINED the one after
    output wire [PORT_BITS+1:0] tag_o,          // for that VOQ's head cell; zero if it is empty

    input wire                 wipe_i,
    input wire                 scan_i,       // length_o is the VOQ of column_i
    input wire [          3:0] write_page_i,
    input wire [PORT_BITS-1:0] column_i,
    input wire                 delivered_i,  // that output received a tag
    input wire [PORT_BITS-1:0] sender_i,     // from this input
    input wire                 offered_i,    // a cell arrives for it

    // If PIPELINED: while tag_o crosses, all that this slot does to the VOQs.
    input wire             cross_i,
    input wire [PORTS-1:0] joined_i,
    input wire [PORTS-1:0] collected_i,

    output wire             arrived_o,  // the clock after scan_i
    output wire             dropped_o,
    output wire [PORTS-1:0] occupied_o  // the outputs whose VOQ is not empty
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (VOQ_BITS < 2) VOQ_BITS_must_be_at_least_2 error ();
    if (INPUT < 0 || INPUT >= PORTS) INPUT_must_be_a_port error ();
  endgenerate

  localparam integer ADDRESS_BITS = PORT_BITS + (SNAPSHOTS != 0 ? 4 : 0);

  reg [PORTS-1:0] occupied_q;
  reg arrived_q, dropped_q;

  wire waiting = length_o != 0;
  wire leaves = delivered_i && sender_i == INPUT[PORT_BITS-1:0] && waiting;
  wire enters = offered_i && (leaves || !(&length_o));
  wire [VOQ_BITS-1:0] change = {{(VOQ_BITS - 1) {leaves && !enters}}, leaves != enters};
  // The same sum, but it need not wait for `leaves` and `enters`. That costs a LUT for each bit.
  wire [VOQ_BITS-1:0] stepped = length_o + {{(VOQ_BITS - 1) {!offered_i}}, 1'b1};
  wire [VOQ_BITS-1:0] changed = PIPELINED == 0 ? length_o + change : leaves != enters ? stepped : length_o;
  wire several = |length_o[VOQ_BITS-1:1];
  wire remains = enters || (leaves ? several : waiting);
  /* verilator lint_off UNUSED */
  wire [PORT_BITS+3:0] read_address = {read_page_i, read_output_i}, write_address = {write_page_i, column_i};
  /* verilator lint_on UNUSED */

  block_ram #(.WIDTH(VOQ_BITS), .ADDRESS_BITS(ADDRESS_BITS), .REGISTERED(PIPELINED)) lengths (
      .clk(clk),
      .write_i(scan_i || wipe_i), .write_address_i(write_address[ADDRESS_BITS-1:0]),
      .write_data_i(wipe_i ? {VOQ_BITS{1'b0}} : changed),
      .read_i(read_i), .read_address_i(read_address[ADDRESS_BITS-1:0]), .read_data_o(length_o)
  );

  always @(posedge clk) begin
    arrived_q <= scan_i && offered_i;
    dropped_q <= scan_i && offered_i && !enters;
    if (PIPELINED == 0) begin
      if (scan_i || wipe_i) occupied_q[column_i] <= scan_i && remains;
    end else begin
      if (cross_i) occupied_q <= collected_i | (several ? occupied_q : occupied_q & ~joined_i);
      if (wipe_i) occupied_q <= 0;
    end
  end

  assign tag_o = {waiting, ^length_o, waiting ? INPUT[PORT_BITS-1:0] : {PORT_BITS{1'b0}}};
  assign arrived_o = arrived_q;
  assign dropped_o = dropped_q;
  assign occupied_o = occupied_q;
endmodule

`default_nettype wire
