`default_nettype none

// One write port and one registered read port: the form that every FPGA maps to block RAM.
module block_ram #(
    parameter integer WIDTH = 16,
    parameter integer ADDRESS_BITS = 8,
    parameter integer REGISTERED = 0  // 1: the data comes a clock later, from the RAM's output register
) (
    input  wire                    clk,
    input  wire                    write_i,
    input  wire [ADDRESS_BITS-1:0] write_address_i,
    input  wire [       WIDTH-1:0] write_data_i,
    input  wire                    read_i,
    input  wire [ADDRESS_BITS-1:0] read_address_i,
    output wire [       WIDTH-1:0] read_data_o       // from the clock after read_i until the next read
);
  generate
    if (WIDTH < 1) WIDTH_must_be_at_least_1 error ();
    if (ADDRESS_BITS < 1) ADDRESS_BITS_must_be_at_least_1 error ();
  endgenerate

  // No result is used from a read of the address being written, so synthesis need not add a bypass.
  (* no_rw_check, ram_style = "block" *)
  reg [WIDTH-1:0] memory_q[0:(1<<ADDRESS_BITS)-1];
  reg [WIDTH-1:0] data_q;

  always @(posedge clk) begin
    if (write_i) memory_q[write_address_i] <= write_data_i;
    if (read_i) data_q <= memory_q[read_address_i];
  end

  generate
    if (REGISTERED != 0) begin : registered
      reg [WIDTH-1:0] output_q;
      always @(posedge clk) output_q <= data_q;
      assign read_data_o = output_q;
    end else begin : direct
      assign read_data_o = data_q;
    end
  endgenerate

`ifdef FORMAL
  wire [(WIDTH<<ADDRESS_BITS)-1:0] f_contents;
  for (genvar row = 0; row < 1 << ADDRESS_BITS; row = row + 1) begin : f_rows
    assign f_contents[row*WIDTH+:WIDTH] = memory_q[row];
  end
`endif
endmodule

`default_nettype wire
