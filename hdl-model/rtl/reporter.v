`default_nettype none

// Chooses the next line to the host and supplies its fields.
// In order of priority: identity (I), queue lengths (Q), packet counts (N), status (S), snapshots (C and V),
// logged arrivals (A).
module reporter #(
    parameter integer PORTS = 8,
    parameter integer PORT_BITS = $clog2(PORTS),
    parameter integer PAGE_BITS = 8,
    parameter integer VOQ_BITS = 16,
    parameter integer STATUS_BITS = 320,  // 64 more with the queue sum, and 32 more with slots coasted
    parameter integer STATUS_GAP = 30720  // clocks after a status in which no other starts
) (
    input wire clk,
    input wire rst,
    input wire clear_i,

    input wire        identify_i,
    input wire [ 3:0] identity_fields_i,
    input wire [31:0] identity_field_i,   // at index_o

    input  wire                   news_i,
    input  wire                   between_slots_i,
    input  wire [            3:0] status_fields_i,
    input  wire [STATUS_BITS-1:0] status_i,
    output wire                   reported_o,       // status_i is taken

    input  wire                      dump_i,
    output wire                      peek_o,
    output wire [     PORT_BITS-1:0] peek_output_o,
    input  wire [PORTS*VOQ_BITS-1:0] lengths_i,
    output reg  [              15:0] length_o,       // of the input whose field is next

    input wire         count_packets_i,
    input wire [255:0] packet_counts_i,  // the first field on top

    input  wire        snapshot_pending_i,
    input  wire [ 6:0] snapshot_fields_i,
    output wire        snapshot_start_o,
    output wire        snapshot_next_o,
    input  wire [ 7:0] snapshot_type_i,
    input  wire [31:0] snapshot_field_i,
    input  wire [ 3:0] snapshot_digits_i,

    input  wire                           logging_i,
    input  wire [                   15:0] slot_i,
    input  wire                           resend_i,
    input  wire [                   15:0] resend_slot_i,
    output wire                           log_read_o,
    output wire [PAGE_BITS+PORT_BITS-1:0] log_address_o,
    input  wire [              PORTS-1:0] logged_i,

    input  wire        writer_idle_i,
    output wire        start_o,
    output reg  [ 7:0] type_o,
    input  wire        next_i,
    output wire [ 6:0] index_o,
    output wire        more_o,
    output reg  [31:0] field_o,
    output reg  [ 3:0] digits_o,
    output wire        spaced_o
);
  generate
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
    if (PAGE_BITS < 1 || PAGE_BITS > 10) PAGE_BITS_must_be_1_to_10 error ();
    if (VOQ_BITS < 2 || VOQ_BITS > 16) VOQ_BITS_must_be_2_to_16 error ();
    if (STATUS_BITS < 320) STATUS_BITS_must_be_at_least_320 error ();
    if (STATUS_GAP < 1) STATUS_GAP_must_be_at_least_1 error ();
  endgenerate

  localparam [2:0] IDENTITY = 3'd0, QUEUES = 3'd1, STATUS = 3'd2, ARRIVALS = 3'd3, SNAPSHOT = 3'd4, PACKETS = 3'd5;
  localparam integer GAP_BITS = $clog2(STATUS_GAP + 1);
  localparam integer MAP_DIGITS = (PORTS + 3) / 4;

  reg [2:0] kind_q;
  reg [6:0] index_q, fields_q;  // the next field, and how many the line has
  reg [15:0] row_q;  // the output of a Q line, or the slot of an A line
  reg [STATUS_BITS-1:0] status_q;  // the fields left in an S or N line
  reg [GAP_BITS-1:0] gap_q;
  reg rested_q;  // gap_q is 0
  reg [5:0] dump_q;  // the next output to dump; PORTS for none
  reg [15:0] unsent_q;  // the next slot whose arrivals go out
  reg more_q, joined_q;  // the field at index_q exists; no space comes before it
  reg identify_q, packets_q, news_q;

  wire status_due = news_q && rested_q;
  wire wants_queues = dump_q != PORTS[5:0];
  wire wants_status = status_due && between_slots_i;
  wire wants_snapshot = snapshot_pending_i && !status_due;  // or a busy fabric would starve the host of credit
  wire wants_arrivals = logging_i && unsent_q != slot_i;
  wire [2:0] kind = identify_q ? IDENTITY : wants_queues ? QUEUES : packets_q ? PACKETS :
      wants_status ? STATUS : wants_snapshot ? SNAPSHOT : ARRIVALS;
  wire [PORT_BITS-1:0] port = kind_q == SNAPSHOT ? index_q[PORT_BITS-1:0] - 1'b1 - 1'b1 : index_q[PORT_BITS-1:0] - 1'b1;

  always @(posedge clk) begin
    if (kind_q == STATUS && !writer_idle_i) {gap_q, rested_q} <= {STATUS_GAP[GAP_BITS-1:0], 1'b0};
    else if (!rested_q) {gap_q, rested_q} <= {gap_q - 1'b1, gap_q == 1};

    if (next_i) {index_q, status_q} <= {index_q + 7'd1, status_q << 32};
    if (next_i) {more_q, joined_q} <= {index_q + 7'd1 != fields_q, kind_q == ARRIVALS && index_q != 7'd0};
    if (start_o) begin
      {kind_q, index_q, fields_q} <= {kind, 7'd0, PORTS[6:0] + 7'd1};
      {more_q, joined_q} <= 2'b10;
    end
    if (writer_idle_i) begin
      case (kind)
        IDENTITY: {fields_q, identify_q} <= {3'd0, identity_fields_i, 1'b0};
        QUEUES: {row_q, dump_q} <= {10'd0, dump_q, dump_q + 6'd1};
        PACKETS: {fields_q, status_q, packets_q} <= {7'd8, packet_counts_i, {(STATUS_BITS - 256) {1'b0}}, 1'b0};
        STATUS: {fields_q, status_q, news_q} <= {3'd0, status_fields_i, status_i, 1'b0};
        SNAPSHOT: fields_q <= snapshot_fields_i;
        default: if (wants_arrivals) {row_q, unsent_q} <= {unsent_q, unsent_q + 16'd1};
      endcase
    end

    if (identify_i) identify_q <= 1'b1;
    if (count_packets_i) packets_q <= 1'b1;
    if (news_i) news_q <= 1'b1;
    if (dump_i) dump_q <= 6'd0;
    if (resend_i) unsent_q <= resend_slot_i;
    if (rst || clear_i) {dump_q, unsent_q, packets_q} <= {PORTS[5:0], 17'd0};
    if (rst) {identify_q, news_q, gap_q, rested_q} <= 1;
  end

  always @* begin
    length_o = 16'd0;
    length_o[VOQ_BITS-1:0] = lengths_i[port*VOQ_BITS+:VOQ_BITS];
  end

  always @* begin
    case (kind_q)
      IDENTITY: {type_o, digits_o, field_o} = {"I", 4'd8, identity_field_i};
      STATUS, PACKETS: {type_o, digits_o, field_o} = {kind_q == STATUS ? "S" : "N", 4'd8, status_q[STATUS_BITS-1-:32]};
      QUEUES: {type_o, digits_o, field_o} = {"Q", 4'd4, length_o, 16'd0};
      SNAPSHOT: {type_o, digits_o, field_o} = {snapshot_type_i, snapshot_digits_i, snapshot_field_i};
      default: begin
        {type_o, digits_o, field_o} = {"A", MAP_DIGITS[3:0], 32'd0};
        field_o[32-4*MAP_DIGITS+:PORTS] = logged_i;
      end
    endcase
    if ((kind_q == QUEUES || kind_q == ARRIVALS) && index_q == 7'd0) {digits_o, field_o} = {4'd4, row_q, 16'd0};
  end

  assign start_o = writer_idle_i && (kind != ARRIVALS || wants_arrivals);
  assign reported_o = writer_idle_i && kind == STATUS;
  assign snapshot_start_o = writer_idle_i && kind == SNAPSHOT;
  assign index_o = index_q;
  assign more_o = more_q;
  assign spaced_o = !joined_q;

  // Taking one field reads the memory for the next.
  assign snapshot_next_o = next_i && kind_q == SNAPSHOT;
  assign peek_o = next_i && kind_q == QUEUES;
  assign peek_output_o = row_q[PORT_BITS-1:0];
  assign log_read_o = next_i && kind_q == ARRIVALS;
  assign log_address_o = {row_q[PAGE_BITS-1:0], index_q[PORT_BITS-1:0]};
endmodule

`default_nettype wire
