`default_nettype none

// Takes snapshots, and sums the total queue. Each slot rewrites every VOQ length, so sending the next slot's
// writes to a fresh page of the banks freezes the last one. The counts are copied to a page of a RAM here.
module snapshot_store #(
    parameter integer QUEUE_BITS = 22,  // enough for the cells of all VOQs
    parameter integer TABLES = 0
) (
    input wire clk,
    input wire rst,
    input wire strobe_i,
    input wire tally_i,
    input wire freeze_i,  // with tally_i

    input wire [31:0] slot_i,
    input wire [31:0] arrived_i,
    input wire [31:0] served_i,
    input wire [31:0] dropped_i,
    input wire [31:0] coasted_i,

    output wire [15:0] taken_o,      // its low bits are the page that a slot writes
    output wire [ 3:0] live_page_o,  // the page that the last slot wrote
    output wire [63:0] sum_o,        // over the slots, the cells queued at the start of each

    input  wire        read_i,
    input  wire [ 3:0] read_page_i,
    input  wire [ 2:0] read_count_i,  // a place in `counts`, from the top
    output wire [31:0] count_o        // from the next clock
);
  generate
    if (QUEUE_BITS < 1 || QUEUE_BITS > 32) QUEUE_BITS_must_be_1_to_32 error ();
  endgenerate

  localparam [2:0] COUNTS = TABLES != 0 ? 3'd7 : 3'd6;

  reg [15:0] taken_q;
  reg [3:0] live_page_q;
  reg [QUEUE_BITS-1:0] queued_q;
  reg [63:0] sum_q;
  reg [2:0] copied_q;

  // One count is copied a clock. The next slot changes none of them before its turn.
  wire [223:0] counts = {slot_i, arrived_i, served_i, dropped_i, sum_q, TABLES != 0 ? coasted_i : 32'd0};
  wire copying = copied_q != COUNTS;
  wire [2:0] place = 3'd6 - copied_q;

  always @(posedge clk) begin
    if (strobe_i) queued_q <= arrived_i[QUEUE_BITS-1:0] - served_i[QUEUE_BITS-1:0] - dropped_i[QUEUE_BITS-1:0];
    if (copying) copied_q <= copied_q + 3'd1;
    if (tally_i) begin
      sum_q <= sum_q + {{(64 - QUEUE_BITS) {1'b0}}, queued_q};
      live_page_q <= taken_q[3:0];
    end
    if (freeze_i) {taken_q, copied_q} <= {taken_q + 16'd1, 3'd0};
    if (rst) {taken_q, live_page_q, sum_q, copied_q} <= {84'd0, COUNTS};
  end

  block_ram #(.WIDTH(32), .ADDRESS_BITS(7)) pages (
      .clk(clk),
      .write_i(copying), .write_address_i({live_page_q, copied_q}), .write_data_i(counts[32*place+:32]),
      .read_i(read_i), .read_address_i({read_page_i, read_count_i}), .read_data_o(count_o)
  );

  assign taken_o = taken_q;
  assign live_page_o = live_page_q;
  assign sum_o = sum_q;
endmodule

`default_nettype wire
