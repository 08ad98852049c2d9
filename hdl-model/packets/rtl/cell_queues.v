`default_nettype none

// An input's VOQs: for each output, a ring of the numbers of its cells.
//
//   head ... tail   cells of whole frames
//   tail ...        cells of the frame that is coming in, which count only once it is whole
module cell_queues #(
    parameter integer PORTS = 4,
    parameter integer CELL_BITS = 9,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    // A cell visits one of its destinations a clock, from the clock after cut_i.
    output wire                 ready_o,
    input  wire                 cut_i,
    input  wire [    PORTS-1:0] destinations_i,  // with cut_i
    input  wire [CELL_BITS-1:0] number_i,        // with each visit
    input  wire                 last_i,
    input  wire [    PORTS-1:0] admitted_i,      // the VOQs that it joins
    input  wire [CELL_BITS-1:0] cell_i,          // a clock after each visit
    output wire                 copied_o,        // a frame visits a destination that is not its last
    output wire                 refused_o,       // or one that it does not join

    output wire [PORTS*(CELL_BITS+1)-1:0] lengths_o,
    input  wire [            CELL_BITS:0] limit_i,
    output wire [              PORTS-1:0] crowded_o,  // the VOQs that were longer, a clock ago

    input  wire [    PORTS-1:0] send_i,  // the VOQ whose head leaves, if any
    output wire [CELL_BITS-1:0] cell_o,  // from two clocks later
    output wire [PORT_BITS-1:0] copies_o,
    output wire                 last_o   // the cell ends its frame
);
  localparam integer BITS = CELL_BITS + 1;
  localparam integer ENTRY_BITS = 1 + PORT_BITS + CELL_BITS;

  reg [PORTS*BITS-1:0] head_q, tail_q;
  reg [PORTS-1:0] todo_q, crowded_q;
  reg [ENTRY_BITS-1:0] entry_q;

  // The entry that is being written.
  reg [PORT_BITS+CELL_BITS-1:0] address_q;
  reg [PORT_BITS-1:0] copies_q;
  reg write_q, last_q;

  function automatic [PORT_BITS-1:0] ones_less_one(input [PORTS-1:0] bits);
    integer k;
    begin
      ones_less_one = {PORT_BITS{1'b1}};
      for (k = 0; k < PORTS; k = k + 1) ones_less_one = ones_less_one + {{(PORT_BITS - 1) {1'b0}}, bits[k]};
    end
  endfunction

  wire [PORTS-1:0] visited;
  wire [PORTS-1:0] later = todo_q & ~visited;
  wire [PORTS-1:0] joining = visited & admitted_i;
  wire [PORT_BITS-1:0] write_output, read_output;
  wire [ENTRY_BITS-1:0] entry;
  wire [BITS-1:0] tail, head;
  wire [BITS-1:0] place = tail + {1'b0, number_i};
  wire unused_lap = head[CELL_BITS];

  one_hot_mux #(.COUNT(PORTS), .WIDTH(BITS)) tails (
      .choice_i(visited), .values_i(tail_q), .value_o(tail), .index_o(write_output)
  );

  one_hot_mux #(.COUNT(PORTS), .WIDTH(BITS)) heads (
      .choice_i(send_i), .values_i(head_q), .value_o(head), .index_o(read_output)
  );

  always @(posedge clk) begin
    todo_q  <= rst ? {PORTS{1'b0}} : cut_i ? destinations_i : later;
    write_q <= joining != 0;
    if (todo_q != 0) begin
      {address_q, copies_q, last_q} <= {write_output, place[CELL_BITS-1:0], ones_less_one(admitted_i), last_i};
    end
    entry_q <= entry;
  end

  genvar j;
  generate
    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      assign visited[j] = todo_q[j] && (todo_q & ~({PORTS{1'b1}} << j)) == 0;
      assign lengths_o[j*BITS+:BITS] = tail_q[j*BITS+:BITS] - head_q[j*BITS+:BITS];

      always @(posedge clk) begin
        crowded_q[j] <= lengths_o[j*BITS+:BITS] > limit_i;
        if (send_i[j]) head_q[j*BITS+:BITS] <= head_q[j*BITS+:BITS] + 1'b1;
        if (joining[j] && last_i) tail_q[j*BITS+:BITS] <= place + 1'b1;
        if (rst) {head_q[j*BITS+:BITS], tail_q[j*BITS+:BITS]} <= 0;
      end
    end
  endgenerate

  block_ram #(.WIDTH(ENTRY_BITS), .ADDRESS_BITS(PORT_BITS + CELL_BITS)) rings (
      .clk(clk), .write_i(write_q), .write_address_i(address_q), .write_data_i({last_q, copies_q, cell_i}),
      .read_i(send_i != 0), .read_address_i({read_output, head[CELL_BITS-1:0]}), .read_data_o(entry)
  );

  assign ready_o = later == 0;
  assign copied_o = last_i && later != 0;
  assign refused_o = last_i && visited != joining;
  assign crowded_o = crowded_q;
  assign {last_o, copies_o, cell_o} = entry_q;
endmodule

`default_nettype wire
