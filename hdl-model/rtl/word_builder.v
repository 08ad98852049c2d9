`default_nettype none

// Builds a schedule word from its characters, and checks that it is a matching.
// A word holds one code for each output, lowest first: {closed, input}.
module word_builder #(
    parameter integer PORTS = 8,
    parameter integer SNAPSHOTS = 0,
    parameter integer TABLES = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire       clk,
    input wire       begin_i,   // a line begins
    input wire       column_i,  // char_i belongs to the columns
    input wire [7:0] char_i,
    input wire       counted_i, // the line has a count
    input wire       full_i,    // the schedule FIFO

    output wire [PORTS*(PORT_BITS+1)-1:0] word_o,
    output wire                           marked_o,      // for a snapshot
    output wire                           table_word_o,
    output wire                           play_o,
    output wire                           sound_o,       // but for a play, every output was given, and no input twice
    output wire                           room_o,        // the FIFO had room when the line began

    // The word's cells go to the FIFO's free page after each character. They count only once the word is pushed.
    output wire                 write_o,
    output wire [PORT_BITS-1:0] write_output_o,
    output wire [    PORTS-1:0] write_cells_o
);
  generate
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
  endgenerate

  localparam integer CODE_BITS = PORT_BITS + 1;

  reg [PORTS*CODE_BITS-1:0] word_q;
  reg [PORT_BITS:0] columns_q;
  reg [PORTS-1:0] used_q;
  reg [PORTS-1:0] cells_q;
  reg [1:0] entry_q;  // {play, table word}
  reg marked_q, refused_q, room_q, write_q;

  // Inputs are 0-9 A-V where they are selected, and a-z : ; < = > ? where they get a cell.
  // Each is matched by itself, which is far shallower than going by way of the input's number.
  wire [PORTS-1:0] selected, given_cell;

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      assign selected[i]   = char_i == (i < 10 ? "0" + i : "A" + i - 10);
      assign given_cell[i] = char_i == (i < 26 ? "a" + i : ":" + i - 26);
    end
  endgenerate

  reg [CODE_BITS-1:0] code;
  integer k;

  always @* begin
    code = 0;
    for (k = 0; k < PORTS; k = k + 1) code = code | ({1'b1, k[PORT_BITS-1:0]} & {CODE_BITS{selected[k]}});
  end

  wire is_open = char_i == "-";
  wire [1:0] entry = TABLES != 0 ? {char_i == "@", char_i == "#"} : 2'b00;
  wire complete = columns_q == PORTS[PORT_BITS:0];

  // A character is at most one of these.
  wire is_column = !complete && (is_open || |(selected & ~used_q));
  wire is_cell = |given_cell && columns_q != 0 && !table_word_o && !play_o;
  wire is_mark = SNAPSHOTS != 0 && char_i == "!" && columns_q == 0;
  wire is_entry = entry != 2'b00 && columns_q == 0 && entry_q == 2'b00;

  always @(posedge clk) begin
    write_q <= column_i && room_q;
    if (column_i) cells_q <= |given_cell ? cells_q | given_cell : {PORTS{1'b0}};
    if (begin_i) begin
      word_q <= 0;
      columns_q <= 0;
      used_q <= 0;
      entry_q <= 2'b00;
      marked_q <= 1'b0;
      refused_q <= 1'b0;
      room_q <= !full_i;
    end else if (column_i) begin
      if (is_column) begin
        word_q <= {code, word_q[PORTS*CODE_BITS-1:CODE_BITS]};
        columns_q <= columns_q + 1'b1;
        used_q <= used_q | selected;
      end
      if (is_mark) marked_q <= 1'b1;
      if (is_entry) entry_q <= entry;
      refused_q <= refused_q || !(is_column || is_cell || is_mark || is_entry);
    end
  end

  assign word_o = word_q;
  assign marked_o = marked_q;
  assign {play_o, table_word_o} = TABLES != 0 ? entry_q : 2'b00;
  assign sound_o = (play_o ? columns_q == 0 : complete) && !refused_q && !(table_word_o && (marked_q || counted_i));
  assign room_o = room_q;
  assign write_o = write_q;
  assign write_output_o = columns_q[PORT_BITS-1:0] - 1'b1;
  assign write_cells_o = cells_q;

`ifdef FORMAL
  // Even half built, the word is a matching, because used_q has every input in it.
  reg f_begun_q = 1'b0;
  wire f_begun = f_begun_q;  // for xbar_device: reaching in by hierconn would drop the initial value
  always @(posedge clk) if (begin_i) f_begun_q <= 1'b1;

  wire [PORTS-1:0] f_inputs;
  assert_matching #(.PORTS(PORTS)) f_built (.when_i(f_begun_q), .word_i(word_q), .inputs_o(f_inputs));
  always @* if (f_begun_q) assert ((f_inputs & ~used_q) == 0 && entry_q != 2'b11);
`endif
endmodule

`default_nettype wire
