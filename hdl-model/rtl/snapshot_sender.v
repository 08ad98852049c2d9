`default_nettype none

// Supplies the lines of each snapshot to the reporter: its counts (C), then the VOQ lengths of each output (V),
// with their arrivals if tables are on. The slots have the first claim on the banks, so each of these is fetched
// between them while the line waits.
module snapshot_sender #(
    parameter integer PORTS = 8,
    parameter integer TABLES = 0,
    parameter integer ARRIVAL_BITS = 24,
    parameter integer PIPELINED = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,
    input wire clear_i,

    input wire        tables_on_i,
    input wire [15:0] taken_i,
    input wire        freeze_i,  // taken_i is about to rise
    input wire        resend_i,
    input wire [15:0] resend_number_i,
    input wire [11:0] resend_line_i,

    output wire        pending_o,
    output wire [ 6:0] fields_o,   // in the line that is pending
    input  wire        start_i,
    input  wire        next_i,     // the field at index_i is taken
    input  wire [ 6:0] index_i,
    output wire        waits_o,    // the field is not there yet
    output wire [ 7:0] type_o,
    output wire [31:0] field_o,
    output wire [ 3:0] digits_o,

    output wire [          3:0] page_o,
    input  wire [         31:0] count_i,        // read with next_i
    input  wire                 banks_free_i,
    output wire                 peek_o,
    output wire [PORT_BITS-1:0] peek_output_o,
    input  wire [         15:0] length_i,       // of the input at index_i, a clock after peek_o, or two if PIPELINED

    input wire [PORTS*ARRIVAL_BITS-1:0] arrivals_i  // of every input, likewise
);
  generate
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
    if (ARRIVAL_BITS < 2 || ARRIVAL_BITS > 24) ARRIVAL_BITS_must_be_2_to_24 error ();
  endgenerate

  localparam [15:0] KEPT = 16'd15;
  localparam [5:0] LAST_LINE = PORTS[5:0];
  localparam [6:0] FIRST_ARRIVALS = PORTS[6:0] + 7'd2;  // a V line's field
  localparam [6:0] V_FIELDS = TABLES != 0 ? FIRST_ARRIVALS + PORTS[6:0] : FIRST_ARRIVALS;

  reg [15:0] unsent_q, number_q;  // the snapshot of the next line, and of this one
  reg [5:0] unsent_line_q, line_q;
  reg [23:0] value_q;  // a V line's output, and then each of its counts
  reg pending_q;  // it falls a clock late, while the line that was the last is under way
  reg wanted_q, reading_q, landing_q;

  wire [15:0] newer = taken_i + ~resend_number_i;  // snapshots since the one asked for
  wire is_counts = line_q == 6'd0;
  wire [PORT_BITS-1:0] arrivals_input = index_i[PORT_BITS-1:0] - FIRST_ARRIVALS[PORT_BITS-1:0];
  wire [ARRIVAL_BITS-1:0] arrivals[0:PORTS-1];
  reg [23:0] landed, value_on_top;
  reg [3:0] value_digits;
  integer k;

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      assign arrivals[i] = arrivals_i[i*ARRIVAL_BITS+:ARRIVAL_BITS];
    end
  endgenerate

  wire [ARRIVAL_BITS-1:0] arrived = arrivals[arrivals_input];

  always @* begin
    landed = 24'd0;
    if (TABLES != 0 && index_i >= FIRST_ARRIVALS) landed[ARRIVAL_BITS-1:0] = arrived;
    else landed[15:0] = length_i;
  end

  // Leading zeros are left out.
  always @* begin
    {value_digits, value_on_top} = {4'd1, value_q << 20};
    for (k = 1; k < 6; k = k + 1) begin
      if (value_q[4*k+:4] != 4'd0) {value_digits, value_on_top} = {k[3:0] + 4'd1, value_q << 20 - 4 * k};
    end
  end

  always @(posedge clk) begin
    pending_q <= unsent_q != taken_i || freeze_i;
    if (start_i) begin
      {number_q, line_q} <= {unsent_q, unsent_line_q};
      value_q <= {18'd0, unsent_line_q - 6'd1};
      unsent_line_q <= unsent_line_q + 6'd1;
      if (unsent_line_q == LAST_LINE) {unsent_q, unsent_line_q} <= {unsent_q + 16'd1, 6'd0};
    end
    if (resend_i && newer < KEPT && resend_line_i <= {6'd0, LAST_LINE}) begin
      {unsent_q, unsent_line_q, pending_q} <= {resend_number_i, resend_line_i[5:0], 1'b1};
    end
    if (rst || clear_i) {unsent_q, unsent_line_q, pending_q} <= 0;

    if (next_i) wanted_q <= !is_counts && index_i != 7'd0 && index_i < V_FIELDS - 7'd1;
    if (peek_o || rst) wanted_q <= 1'b0;
    reading_q <= PIPELINED != 0 && peek_o && !rst;
    landing_q <= (PIPELINED != 0 ? reading_q : peek_o) && !rst;
    if (landing_q) value_q <= landed;
  end

  assign pending_o = pending_q;
  assign fields_o = unsent_line_q == 6'd0 ? (tables_on_i ? 7'd8 : 7'd7) : tables_on_i ? V_FIELDS : FIRST_ARRIVALS;
  assign waits_o = wanted_q || reading_q || landing_q;
  assign type_o = is_counts ? "C" : "V";
  assign field_o = index_i == 7'd0 ? {number_q, 16'd0} : is_counts ? count_i : {value_on_top, 8'd0};
  assign digits_o = index_i == 7'd0 ? 4'd4 : is_counts ? 4'd8 : value_digits;

  assign page_o = number_q[3:0];
  assign peek_o = wanted_q && banks_free_i;
  assign peek_output_o = line_q[PORT_BITS-1:0] - 1'b1;
endmodule

`default_nettype wire
