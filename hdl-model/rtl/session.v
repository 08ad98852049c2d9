`default_nettype none

// Carries out checked lines, each once and in order, and holds the settings of a run.
module session #(
    parameter [3:0] FEATURES = 4'b0000,  // that are built in: {coasting, tables, snapshots, fill}
    parameter PACKETS = 1'b0
) (
    input wire clk,
    input wire rst,

    input wire        char_i,      // a character comes; the last of a line, the clock before line_i
    input wire        line_i,
    input wire        bad_i,
    input wire [ 7:0] type_i,
    input wire [11:0] seq_i,
    input wire [31:0] value_i,
    input wire        malformed_i,
    input wire        sound_i,     // as a word
    input wire        room_i,
    input wire        finished_i,  // the last word has run
    input wire        silent_i,    // the watchdog

    // Each of these is one clock, with line_i.
    output wire push_o,
    output wire seed_o,
    output wire identify_o,
    output wire dump_o,
    output wire count_packets_o,
    output wire resend_arrivals_o,
    output wire resend_snapshot_o,

    output wire        clear_o,  // one clock, after a new hello: forget the last run
    output wire [31:0] nonce_o,
    output wire [11:0] next_seq_o,
    output wire [11:0] echo_o,
    output wire [ 4:0] flags_o,
    output wire        running_o,
    output wire        ending_o,
    output wire [ 1:0] source_o,
    output wire [ 3:0] features_o,
    output wire [15:0] guard_o,
    output wire [31:0] step_o,
    output wire [23:0] threshold_o
);
  reg [31:0] nonce_q, step_q;
  reg [23:0] threshold_q;
  reg [15:0] guard_q;
  reg [11:0] next_seq_q, echo_q;
  reg [3:0] features_q;
  reg [1:0] source_q;
  reg greeted_q, ending_q, gap_q, refused_q, tripped_q;
  reg legal_q, expected_q, same_nonce_q;  // of the line so far: judged ahead, which shortens the path to its effect
  reg clear_q = 1'b0, running_q = 1'b0;

  wire hello = line_i && type_i == "H" && !malformed_i;
  wire new_hello = hello && !(greeted_q && same_nonce_q);
  wire heard = line_i && greeted_q;
  wire asks_snapshot = FEATURES[1] && type_i == "V";
  wire asks_packets = PACKETS && type_i == "N";
  wire sets_features = FEATURES != 4'b0000 && type_i == "F" && (value_i & ~{28'd0, FEATURES}) == 32'd0;
  wire is_query = type_i == "H" || type_i == "P" || type_i == "Q" || type_i == "A" || asks_snapshot || asks_packets;
  wire is_word = type_i == "W";
  wire is_command = type_i == "M" || type_i == "G" || type_i == "T" || type_i == "L" || type_i == "K" ||
      type_i == "R" || type_i == "E" || type_i == "X" || sets_features;
  /* verilator lint_off UNUSED */
  wire [11:0] ahead = seq_i - next_seq_q;  // only its sign is used: negative for a repeat
  /* verilator lint_on UNUSED */
  wire in_turn = heard && !is_query && expected_q;
  wire accept = heard && expected_q && legal_q && (room_i || !is_word);

  always @(posedge clk) begin
    if (char_i) {legal_q, expected_q} <= {!malformed_i && (is_word ? sound_i : is_command), seq_i == next_seq_q};
    if (char_i) same_nonce_q <= value_i == nonce_q;
    clear_q <= new_hello && !rst;
    if (rst || new_hello) begin
      greeted_q <= !rst;
      nonce_q <= rst ? 32'd0 : value_i;
      {next_seq_q, echo_q} <= 0;
      {source_q, features_q, guard_q, step_q, threshold_q} <= 0;
      {running_q, ending_q, gap_q, refused_q, tripped_q} <= 0;
    end else begin
      if (finished_i) running_q <= 1'b0;
      if (running_q && silent_i) tripped_q <= 1'b1;
      if (heard && type_i == "P") echo_q <= seq_i;
      if (in_turn && !legal_q) refused_q <= 1'b1;
      if (accept) begin
        next_seq_q <= next_seq_q + 12'd1;
        gap_q <= 1'b0;
        case (type_i)
          "M": source_q <= value_i[1:0];
          "F": features_q <= value_i[3:0] & FEATURES;
          "G": guard_q <= value_i[15:0];
          "T": step_q <= value_i;
          "L": threshold_q <= value_i[23:0];
          "R": running_q <= 1'b1;
          "E": ending_q <= 1'b1;
          "X": running_q <= 1'b0;
          default: ;
        endcase
      end else if (bad_i || (heard && !is_query && !ahead[11])) begin
        gap_q <= 1'b1;
      end
    end
  end

  assign push_o = accept && is_word;
  assign seed_o = accept && type_i == "K";
  assign identify_o = hello;
  assign dump_o = heard && type_i == "Q" && !running_q;
  assign count_packets_o = heard && asks_packets;
  assign resend_arrivals_o = heard && type_i == "A";
  assign resend_snapshot_o = heard && asks_snapshot;
  assign clear_o = clear_q;
  assign nonce_o = nonce_q;
  assign next_seq_o = next_seq_q;
  assign echo_o = echo_q;
  assign flags_o = {tripped_q, refused_q, gap_q, running_q, greeted_q};
  assign running_o = running_q;
  assign ending_o = ending_q;
  assign source_o = source_q;
  assign features_o = features_q;
  assign guard_o = guard_q;
  assign step_o = step_q;
  assign threshold_o = threshold_q;
endmodule

`default_nettype wire
