`default_nettype none

// Block RAM for cells, written and read a beat at a time. A read takes two steps, so that the RAM's slow
// output goes straight into a register.
module cell_ram #(
    parameter integer CELLS = 512,
    parameter integer BEAT_BITS = 3,
    parameter integer BEAT_WIDTH = 321,
    parameter integer USER_BITS = 32,  // a beat's highest
    parameter integer USER_PER_CELL = 0,  // 1: every beat of a cell gets the user bits of its first
    parameter integer ADDRESS_BITS = $clog2(CELLS) + BEAT_BITS
) (
    input wire clk,

    input wire                    write_i,
    input wire [ADDRESS_BITS-1:0] write_address_i,  // {cell, place}
    input wire [  BEAT_WIDTH-1:0] beat_i,

    input  wire                    read_i,
    input  wire [ADDRESS_BITS-1:0] read_address_i,
    input  wire                    show_i,  // what was last read moves to beat_o
    output wire [  BEAT_WIDTH-1:0] beat_o
);
  localparam integer BODY_BITS = BEAT_WIDTH - USER_BITS;
  localparam integer SHARED_BITS = USER_PER_CELL != 0 ? BEAT_BITS : 0;  // of an address

  // No result is used from a read of the address being written, so synthesis need not add a bypass.
  (* no_rw_check, ram_style = "block" *)
  reg [BODY_BITS-1:0] bodies_q[0:(CELLS<<BEAT_BITS)-1];
  (* no_rw_check, ram_style = "block" *)
  reg [USER_BITS-1:0] users_q[0:(CELLS<<(BEAT_BITS-SHARED_BITS))-1];
  reg [BEAT_WIDTH-1:0] read_q, shown_q;

  wire with_user = USER_PER_CELL == 0 || write_address_i[BEAT_BITS-1:0] == 0;

  always @(posedge clk) begin
    if (write_i) bodies_q[write_address_i] <= beat_i[BODY_BITS-1:0];
    if (write_i && with_user) users_q[write_address_i[ADDRESS_BITS-1:SHARED_BITS]] <= beat_i[BODY_BITS+:USER_BITS];
    if (read_i) read_q <= {users_q[read_address_i[ADDRESS_BITS-1:SHARED_BITS]], bodies_q[read_address_i]};
    if (show_i) shown_q <= read_q;
  end

  assign beat_o = shown_q;
endmodule

`default_nettype wire
