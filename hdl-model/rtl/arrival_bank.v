`default_nettype none

// Counts the cells that arrive at each VOQ, from zero after each snapshot. It has a row for each output, in pages
// that are frozen as the VOQ banks' are.
module arrival_bank #(
    parameter integer PORTS = 8,
    parameter integer ARRIVAL_BITS = 24,
    parameter integer PIPELINED = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input  wire                          read_i,
    input  wire [                   3:0] read_page_i,
    input  wire [         PORT_BITS-1:0] read_output_i,
    output wire [PORTS*ARRIVAL_BITS-1:0] counts_o,       // for each input, as late as the VOQ banks' lengths

    input wire                 scan_i,        // counts_o is the row of column_i
    input wire [          3:0] write_page_i,
    input wire [PORT_BITS-1:0] column_i,
    input wire [    PORTS-1:0] offered_i,
    input wire                 tally_i,
    input wire                 freeze_i       // with tally_i
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (ARRIVAL_BITS < 2) ARRIVAL_BITS_must_be_at_least_2 error ();
  endgenerate

  reg fresh_q;  // this slot is the first since a snapshot or a reset

  always @(posedge clk) if (rst || tally_i) fresh_q <= rst || freeze_i;

  wire [PORTS*ARRIVAL_BITS-1:0] sums;

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      wire [ARRIVAL_BITS-1:0] arrival = {{(ARRIVAL_BITS - 1) {1'b0}}, offered_i[i]};
      wire [ARRIVAL_BITS-1:0] count = counts_o[i*ARRIVAL_BITS+:ARRIVAL_BITS];
      assign sums[i*ARRIVAL_BITS+:ARRIVAL_BITS] = fresh_q ? arrival : count + arrival;
    end
  endgenerate

  block_ram #(.WIDTH(PORTS * ARRIVAL_BITS), .ADDRESS_BITS(4 + PORT_BITS), .REGISTERED(PIPELINED)) rows (
      .clk(clk),
      .write_i(scan_i), .write_address_i({write_page_i, column_i}), .write_data_i(sums),
      .read_i(read_i), .read_address_i({read_page_i, read_output_i}), .read_data_o(counts_o)
  );
endmodule

`default_nettype wire
