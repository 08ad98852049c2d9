`default_nettype none

// The n×n data path. A cell crosses as a tag, {valid, parity of its VOQ's length, input}.
// Everything downstream works from the tags that reach the outputs, so a faulty crosspoint shows.
module crossbar #(
    parameter integer PORTS = 8,
    parameter integer PORT_BITS = $clog2(PORTS),
    parameter integer TAG_BITS = PORT_BITS + 2
) (
    input wire                       clk,
    input wire [PORTS*PORT_BITS-1:0] select_i,
    input wire [          PORTS-1:0] enable_i,
    input wire [ PORTS*TAG_BITS-1:0] tags_i,    // from each input; zero for no cell
    input wire                       strobe_i,  // every output takes its tag
    input wire                       scan_i,    // the next output's tag moves to tag_o

    output wire [PORTS*PORT_BITS-1:0] destinations_o,  // for each input, the output that it is joined to
    output wire [    PORTS*PORTS-1:0] joined_o,        // the same, with a bit for each output
    output wire [       TAG_BITS-1:0] tag_o
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
  endgenerate

  reg [PORTS*TAG_BITS-1:0] received_q;
  wire [PORTS*TAG_BITS-1:0] received_d;

  // The crosspoint of input i and output j is rows[i * PORTS + j], and also columns[j * PORTS + i].
  wire [PORTS*PORTS-1:0] rows, columns;

  function automatic [PORT_BITS-1:0] joined_output(input [PORTS-1:0] row);
    integer k;
    begin
      joined_output = 0;
      for (k = 0; k < PORTS; k = k + 1) begin
        joined_output = joined_output | (k[PORT_BITS-1:0] & {PORT_BITS{row[k]}});
      end
    end
  endfunction

  function automatic [TAG_BITS-1:0] joined_tag(input [PORTS-1:0] column, input [PORTS*TAG_BITS-1:0] tags);
    integer k;
    begin
      joined_tag = 0;
      for (k = 0; k < PORTS; k = k + 1) begin
        joined_tag = joined_tag | (tags[k*TAG_BITS+:TAG_BITS] & {TAG_BITS{column[k]}});
      end
    end
  endfunction

  // Not `always @*`, which a simulator may leave unevaluated until a select first changes.
  genvar i, j;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      for (j = 0; j < PORTS; j = j + 1) begin : crosspoints
        wire closed = enable_i[j] && select_i[j*PORT_BITS+:PORT_BITS] == i;
        assign rows[i*PORTS+j] = closed;
        assign columns[j*PORTS+i] = closed;
      end
      assign destinations_o[i*PORT_BITS+:PORT_BITS] = joined_output(rows[i*PORTS+:PORTS]);
    end
    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      assign received_d[j*TAG_BITS+:TAG_BITS] = joined_tag(columns[j*PORTS+:PORTS], tags_i);
    end
  endgenerate

  always @(posedge clk) begin
    if (strobe_i) received_q <= received_d;
    else if (scan_i) received_q <= received_q >> TAG_BITS;
  end

  assign joined_o = rows;
  assign tag_o = received_q[TAG_BITS-1:0];
endmodule

`default_nettype wire
