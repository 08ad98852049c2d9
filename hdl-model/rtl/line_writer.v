`default_nettype none

// Writes a line, `<type> <field> <field>...*<crc>`, asking for its hexadecimal fields one at a time.
module line_writer (
    input wire clk,
    input wire rst,

    output wire       idle_o,
    input  wire       start_i,  // only while idle_o
    input  wire [7:0] type_i,   // from the clock after start_i

    output wire        next_o,    // one clock: the field below is taken
    input  wire        more_i,    // there is one
    input  wire [31:0] field_i,   // its digits, from the top
    input  wire [ 3:0] digits_i,
    input  wire        spaced_i,

    input  wire       ready_i,
    output wire       valid_o,
    output reg  [7:0] char_o
);
  localparam [2:0] IDLE = 3'd0, TYPE = 3'd1, FIELD = 3'd2, DIGIT = 3'd3, CRC = 3'd4, NEWLINE = 3'd5;

  reg [2:0] state_q;
  reg [3:0] digits_q;
  reg [31:0] field_q, crc_q;

  wire [3:0] digit = field_q[31:28];
  wire acts = ready_i && !idle_o;

  always @* begin
    case (state_q)
      TYPE: char_o = type_i;
      FIELD: char_o = more_i ? " " : "*";
      NEWLINE: char_o = "\n";
      default: char_o = {4'd0, digit} + (digit < 4'd10 ? "0" : "A" - 8'd10);
    endcase
  end

  wire [31:0] crc_next;
  crc32_byte checksum (.crc_i(crc_q), .data_i(char_o), .crc_o(crc_next));

  always @(posedge clk) begin
    if (valid_o) crc_q <= crc_next;
    if (rst || (acts && state_q == NEWLINE)) crc_q <= ~32'd0;
    if (rst) begin
      state_q <= IDLE;
    end else if (idle_o) begin
      if (start_i) state_q <= TYPE;
    end else if (acts) begin
      case (state_q)
        TYPE: state_q <= FIELD;
        FIELD: begin
          state_q  <= more_i ? DIGIT : CRC;
          field_q  <= more_i ? field_i : ~crc_q;
          digits_q <= more_i ? digits_i : 4'd8;
        end
        NEWLINE: state_q <= IDLE;
        default: begin
          if (digits_q == 4'd1) state_q <= state_q == DIGIT ? FIELD : NEWLINE;
          field_q  <= field_q << 4;
          digits_q <= digits_q - 4'd1;
        end
      endcase
    end
  end

  assign idle_o  = state_q == IDLE;
  assign next_o  = acts && state_q == FIELD && more_i;
  assign valid_o = acts && !(next_o && !spaced_i);
endmodule

`default_nettype wire
