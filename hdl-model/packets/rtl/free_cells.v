`default_nettype none

// The unused cells of an input's buffer, as a FIFO of their numbers.
//
// A frame takes cells on trial, and gives them all back at once if it is dropped. A frame for several
// outputs is stored once, so a cell comes back only when it has been sent to each.
module free_cells #(
    parameter integer CELL_BITS = 9,
    parameter integer PORT_BITS = 2,
    parameter integer RESERVE = 256  // with this many cells free, a VOQ may have any length
) (
    input wire clk,
    input wire rst,

    output wire                 ready_o,  // low after a reset, while the FIFO fills at a cell a clock
    output wire                 any_o,
    output wire [  CELL_BITS:0] limit_o,  // the longest VOQ that may take another frame
    input  wire                 show_i,
    output wire [CELL_BITS-1:0] cell_o,   // two clocks after show_i: the cell that was next
    input  wire                 take_i,
    input  wire                 keep_i,   // between frames: what was taken is kept
    input  wire                 undo_i,   // give back what was taken since keep_i

    input wire                 sending_i,
    input wire                 sent_i,       // two clocks later
    input wire [CELL_BITS-1:0] sent_cell_i,  // with both
    input wire [PORT_BITS-1:0] copies_i      // its outputs, less one
);
  reg [CELL_BITS:0] put_q, take_q, kept_q, limit_q;
  reg [CELL_BITS-1:0] cell_q;
  reg [PORT_BITS-1:0] earlier_sends_q;
  reg filling_q;

  wire [CELL_BITS-1:0] next_cell;
  wire [PORT_BITS-1:0] earlier_sends;
  wire put = filling_q || (sent_i && earlier_sends_q == copies_i);
  wire [CELL_BITS-1:0] put_cell = filling_q ? put_q[CELL_BITS-1:0] : sent_cell_i;
  wire [CELL_BITS:0] free = put_q - take_q;
  wire plenty = RESERVE <= 1 << CELL_BITS && free >= RESERVE[CELL_BITS:0];

  always @(posedge clk) begin
    {cell_q, earlier_sends_q} <= {next_cell, earlier_sends};
    limit_q <= plenty ? {(CELL_BITS + 1) {1'b1}} : free;
    if (put) put_q <= put_q + 1'b1;
    if (&put_q[CELL_BITS-1:0]) filling_q <= 1'b0;
    if (take_i) take_q <= take_q + 1'b1;
    if (keep_i) kept_q <= take_q;
    if (undo_i) take_q <= kept_q;
    if (rst) begin
      {put_q, take_q, kept_q} <= 0;
      filling_q <= 1'b1;
    end
  end

  block_ram #(.WIDTH(CELL_BITS), .ADDRESS_BITS(CELL_BITS)) numbers (
      .clk(clk), .write_i(put), .write_address_i(put_q[CELL_BITS-1:0]), .write_data_i(put_cell),
      .read_i(show_i), .read_address_i(take_q[CELL_BITS-1:0]), .read_data_o(next_cell)
  );

  block_ram #(.WIDTH(PORT_BITS), .ADDRESS_BITS(CELL_BITS)) sends (
      .clk(clk), .write_i(filling_q || sent_i), .write_address_i(put_cell),
      .write_data_i(put ? {PORT_BITS{1'b0}} : earlier_sends_q + 1'b1),
      .read_i(sending_i), .read_address_i(sent_cell_i), .read_data_o(earlier_sends)
  );

  assign ready_o = !filling_q;
  assign any_o = take_q != put_q;
  assign limit_o = limit_q;
  assign cell_o = cell_q;
endmodule

`default_nettype wire
