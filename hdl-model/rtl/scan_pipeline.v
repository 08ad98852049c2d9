`default_nettype none

// In a pipelined build, scans the VOQs for one slot while the sequencer decides the next. Clocks count from the strobe:
//
//   before       the slot's arrivals are collected, one output a clock, while the filler visits
//   1            the tags cross, and the banks foresee which VOQs will be occupied, so that the next fill can begin
//   0 to n - 1   one output a clock, the banks are read
//   2 to n + 1   and written
//   n + 2        the counters catch up
//
// So the counters run n + 2 clocks behind the sequencer. Its events are held back as long, and a status
// shows the device as it was then.
module scan_pipeline #(
    parameter integer PORTS = 8,
    parameter integer EVENTS = 9,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input  wire                   take_i,
    input  wire [  PORT_BITS-1:0] take_column_i,
    input  wire [      PORTS-1:0] cells_i,        // the clock after take_i
    output wire [PORTS*PORTS-1:0] collected_o,    // with cross_o: for each input, the outputs that get a cell

    input  wire                 strobe_i,
    output wire                 cross_o,
    output wire                 fetch_o,
    output wire [PORT_BITS-1:0] fetch_column_o,
    output wire                 scan_o,
    output wire [PORT_BITS-1:0] column_o,
    output wire [    PORTS-1:0] offered_o,       // with scan_o

    input  wire [EVENTS-1:0] events_i,
    output wire [EVENTS-1:0] events_o
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (EVENTS < 1) EVENTS_must_be_at_least_1 error ();
  endgenerate

  localparam integer LAST = PORTS - 1;
  localparam integer DELAY = PORTS + 2;

  reg [PORTS*PORTS-1:0] collected_q;  // by output. The scan is done with each before the next slot's cells come.
  reg [PORTS-1:0] offered_q;
  reg [PORT_BITS-1:0] take_column_q, fetch_column_q, read_column_q, column_q;
  reg take_q, cross_q, read_q, scan_q;
  reg [DELAY*EVENTS-1:0] events_q;  // the newest lowest
  integer k;

  always @(posedge clk) begin
    {take_q, take_column_q} <= {take_i, take_column_i};
    for (k = 0; k < PORTS; k = k + 1) begin
      if (take_q && take_column_q == k[PORT_BITS-1:0]) collected_q[k*PORTS+:PORTS] <= cells_i;
    end

    cross_q <= strobe_i;
    if (fetch_o) fetch_column_q <= fetch_column_q == LAST[PORT_BITS-1:0] ? {PORT_BITS{1'b0}} : fetch_column_q + 1'b1;
    {read_q, read_column_q} <= {fetch_o, fetch_column_q};
    {scan_q, column_q} <= {read_q, read_column_q};
    if (read_q) offered_q <= collected_q[read_column_q*PORTS+:PORTS];

    events_q <= {events_q[(DELAY-1)*EVENTS-1:0], events_i};
    if (rst) {cross_q, fetch_column_q, read_q, scan_q, events_q} <= 0;
  end

  genvar i, j;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      for (j = 0; j < PORTS; j = j + 1) begin : outputs
        assign collected_o[i*PORTS+j] = collected_q[j*PORTS+i];
      end
    end
  endgenerate

  assign cross_o = cross_q;
  assign fetch_o = strobe_i || fetch_column_q != 0;
  assign fetch_column_o = fetch_column_q;
  assign scan_o = scan_q;
  assign column_o = column_q;
  assign offered_o = offered_q;
  assign events_o = events_q[(DELAY-1)*EVENTS+:EVENTS];
endmodule

`default_nettype wire
