`default_nettype none

// The fields of the I line. A build with no option set ends after the eighth, and only one with tables has the last.
module identity #(
    parameter integer PORTS = 8,
    parameter integer CLOCK_HZ = 12000000,
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer SNAPSHOTS = 0,
    parameter integer ARRIVAL_BITS = 0,  // 0 without tables
    parameter integer DEVICE_FILL = 0,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer SHIFT_CLOCKS = 1,
    parameter integer CELL_CLOCKS = 0,
    parameter integer SLOT_CLOCKS = 14,
    parameter integer FILL_SLOT_CLOCKS = 23
) (
    input  wire [31:0] nonce_i,
    input  wire [ 3:0] index_i,
    output wire [ 3:0] fields_o,
    output wire [31:0] field_o
);
  generate
    if (VOQ_BITS < 2 || VOQ_BITS > 16) VOQ_BITS_must_be_2_to_16 error ();
  endgenerate

  localparam integer PROTOCOL_VERSION = 1;
  localparam PLAIN = SNAPSHOTS == 0 && DEVICE_FILL == 0 && INGRESS_CLOCKS == 1 && SHIFT_CLOCKS == 1 && CELL_CLOCKS == 0;

  function automatic [31:0] field(input [3:0] index, input [31:0] nonce);
    case (index)
      4'd0: field = PROTOCOL_VERSION;
      4'd1: field = nonce;
      4'd2: field = PORTS;
      4'd3: field = CLOCK_HZ;
      4'd4: field = BAUD;
      4'd5: field = FIFO_WORDS;
      4'd6: field = (1 << VOQ_BITS) - 1;
      4'd7: field = SLOT_CLOCKS;
      4'd8: field = SNAPSHOTS != 0 ? 15 : 0;  // snapshots kept
      4'd9: field = DEVICE_FILL != 0 ? FILL_SLOT_CLOCKS : 0;
      4'd10: field = INGRESS_CLOCKS;
      4'd11: field = SHIFT_CLOCKS;
      4'd12: field = CELL_CLOCKS;
      default: field = ARRIVAL_BITS;
    endcase
  endfunction

  assign fields_o = PLAIN ? 4'd8 : ARRIVAL_BITS == 0 ? 4'd13 : 4'd14;
  assign field_o  = field(index_i, nonce_i);
endmodule

`default_nettype wire
