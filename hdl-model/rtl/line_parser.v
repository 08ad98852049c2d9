`default_nettype none

// Checks the envelope of each line, `<type><seq><body>*<crc>`, and gathers the number in its body.
// It keeps no line buffer, so a line may be endless. The columns of a word go to word_builder.
module line_parser (
    input wire       clk,
    input wire       rst,
    input wire       valid_i,
    input wire [7:0] char_i,

    output wire begin_o,   // with the type character of a line
    output wire column_o,  // with each character in the columns of a word

    output wire        line_o,       // one clock: a line ended with a good CRC
    output wire        bad_o,        // one clock: something else came
    output wire [ 7:0] type_o,       // these hold from the line's star until the character after its end
    output wire [11:0] seq_o,
    output wire [31:0] value_o,
    output wire        rotate_o,
    output wire        malformed_o   // the number had a stray character, or too many digits
);
  localparam [2:0] TYPE = 3'd0, SEQ = 3'd1, COLUMNS = 3'd2, VALUE = 3'd3, CRC = 3'd4, SKIP = 3'd5;
  localparam [127:0] DIGITS = "0123456789ABCDEF";

  reg [2:0] state_q;
  reg [3:0] digits_q;  // left in this field
  reg [7:0] type_q;
  reg [11:0] seq_q;
  reg [31:0] value_q;
  reg [31:0] crc_q;
  reg rotate_q, malformed_q, line_q, bad_q;

  wire taken = valid_i && char_i != 8'h0D;  // a terminal's carriage return is ignored
  wire printable = char_i >= " " && char_i <= "~";
  wire is_decimal = char_i >= "0" && char_i <= "9";
  wire is_hex = is_decimal || (char_i >= "A" && char_i <= "F");
  wire [3:0] digit = char_i[6] ? char_i[3:0] + 4'd9 : char_i[3:0];  // if is_hex
  wire starts_count = char_i == "+" || char_i == "/";
  wire complete = state_q == CRC && digits_q == 4'd0;
  wire [3:0] crc_place = crc_q[31:28];  // a line has the CRC's inverse, so 0 stands for F
  wire broken = !printable || (state_q == SEQ && !is_hex) ||
      (state_q == CRC && (complete || char_i != DIGITS[8*crc_place+:8]));
  wire ends_body = char_i == "*" && (state_q == COLUMNS || state_q == VALUE);
  reg [2:0] next_state;

  always @* begin
    case (state_q)
      TYPE: next_state = SEQ;
      SEQ: next_state = digits_q != 4'd1 ? SEQ : type_q == "W" ? COLUMNS : VALUE;
      COLUMNS: next_state = ends_body ? CRC : starts_count ? VALUE : COLUMNS;
      VALUE: next_state = ends_body ? CRC : VALUE;
      CRC: next_state = CRC;
      default: next_state = SKIP;
    endcase
  end

  wire [31:0] crc_next;
  crc32_byte checksum (.crc_i(state_q == TYPE ? ~32'd0 : crc_q), .data_i(char_i), .crc_o(crc_next));

  always @(posedge clk) begin
    line_q <= 1'b0;
    bad_q  <= 1'b0;
    if (rst) begin
      state_q <= TYPE;
    end else if (taken && char_i == "\n") begin
      state_q <= TYPE;
      line_q  <= complete;
      bad_q   <= !complete && state_q != TYPE;
    end else if (taken) begin
      state_q <= broken ? SKIP : next_state;
      bad_q   <= broken;
    end
  end

  // The fields take a broken line's characters too. Nothing comes of them, and it keeps `broken` off their paths.
  always @(posedge clk) begin
    if (taken && ends_body) begin
      digits_q <= 4'd8;
    end else if (taken) begin
      crc_q <= state_q == CRC ? crc_q << 4 : crc_next;
      case (state_q)
        TYPE: {digits_q, type_q, value_q, rotate_q, malformed_q} <= {4'd3, char_i, 34'd0};
        SEQ: {seq_q, digits_q} <= {seq_q[7:0], digit, digits_q == 4'd1 ? 4'd8 : digits_q - 4'd1};
        COLUMNS: if (starts_count) {digits_q, rotate_q} <= {4'd4, char_i == "/"};
        VALUE: begin
          if (!is_hex || digits_q == 4'd0) malformed_q <= 1'b1;
          else {value_q, digits_q} <= {value_q[27:0], digit, digits_q - 4'd1};
        end
        default: digits_q <= digits_q - 4'd1;
      endcase
    end
  end

  assign begin_o = taken && state_q == TYPE;
  assign column_o = taken && state_q == COLUMNS && !starts_count && char_i != "*";
  assign line_o = line_q;
  assign bad_o = bad_q;
  assign type_o = type_q;
  assign seq_o = seq_q;
  assign value_o = value_q;
  assign rotate_o = rotate_q;
  assign malformed_o = malformed_q;

`ifdef FORMAL
  // From the clock after begin_o, for as long as the line may still take effect.
  wire f_in_line = line_q || (state_q != TYPE && state_q != SKIP);
`endif
endmodule

`default_nettype wire
