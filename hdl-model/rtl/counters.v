`default_nettype none

// What the device reports of a run. Every count wraps at 2^32, and they agree with each other between slots.
module counters #(
    parameter integer PORTS = 8,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input wire                 active_i,    // this clock belongs to the run
    input wire                 stall_i,
    input wire                 underrun_i,
    input wire                 reported_i,  // a status takes the counts
    input wire                 wipe_i,
    input wire                 scan_i,
    input wire [PORT_BITS+1:0] tag_i,
    input wire [    PORTS-1:0] arrived_i,
    input wire [    PORTS-1:0] dropped_i,
    input wire                 tally_i,
    input wire                 coasting_i,

    output wire [ 31:0] slot_o,
    output wire [ 31:0] arrived_o,
    output wire [ 31:0] served_o,
    output wire [ 31:0] dropped_o,
    output wire [ 31:0] coasted_o,
    output wire [255:0] report_o
);
  generate
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
  endgenerate

  reg [31:0] slot_q, cycle_q, arrived_q, served_q, dropped_q, coasted_q;
  reg [31:0] waits_q;  // stalled clocks in lockstep, underruns in real time
  reg [31:0] late_slot_q;  // the first slot to meet an underrun since a status
  reg [31:0] digest_q;  // the CRC-32 of one byte for each output and slot
  reg late_q;

  function automatic [5:0] ones(input [PORTS-1:0] bits);
    integer k;
    begin
      ones = 6'd0;
      for (k = 0; k < PORTS; k = k + 1) ones = ones + {5'd0, bits[k]};
    end
  endfunction

  wire [31:0] digest_next;
  crc32_byte checksum (
      .crc_i (digest_q),
      .data_i({tag_i[PORT_BITS+:2], {(6 - PORT_BITS) {1'b0}}, tag_i[PORT_BITS-1:0]}),
      .crc_o (digest_next)
  );

  // The banks' last pulses of a slot that a reset cut short must not count.
  wire counting = !wipe_i;

  always @(posedge clk) begin
    if (rst) begin
      {slot_q, cycle_q, arrived_q, served_q, dropped_q, coasted_q, waits_q, late_slot_q, late_q} <= 0;
      digest_q <= ~32'd0;
    end else begin
      if (active_i) cycle_q <= cycle_q + 32'd1;
      if (stall_i || underrun_i) waits_q <= waits_q + 32'd1;
      if (underrun_i && (!late_q || reported_i)) late_slot_q <= slot_q;
      late_q <= underrun_i || (late_q && !reported_i);
      if (scan_i) digest_q <= digest_next;
      if (scan_i && tag_i[PORT_BITS+1]) served_q <= served_q + 32'd1;
      if (counting) arrived_q <= arrived_q + {26'd0, ones(arrived_i)};
      if (counting) dropped_q <= dropped_q + {26'd0, ones(dropped_i)};
      if (tally_i) slot_q <= slot_q + 32'd1;
      if (tally_i && coasting_i) coasted_q <= coasted_q + 32'd1;
    end
  end

  assign {slot_o, arrived_o, served_o, dropped_o, coasted_o} = {slot_q, arrived_q, served_q, dropped_q, coasted_q};
  assign report_o = {slot_q, cycle_q, arrived_q, served_q, dropped_q, waits_q, late_slot_q, ~digest_q};
endmodule

`default_nettype wire
