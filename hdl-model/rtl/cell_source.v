`default_nettype none

// Gives the arrivals of the output being scanned: from the host, the generator or the ingress pins.
//
// One RAM of pages, a row for each output, serves two ends. With host cells, the parser fills a word's page
// and the scan reads it. With ingress pins, the scan fills a slot's page and the reporter reads it.
module cell_source #(
    parameter integer PORTS = 8,
    parameter integer PORT_BITS = $clog2(PORTS),
    parameter integer PAGE_BITS = 8,
    parameter integer PIPELINED = 0
) (
    input wire       clk,
    input wire [1:0] source_i,

    input wire                 fetch_i,
    input wire [PORT_BITS-1:0] fetch_column_i,
    input wire                 scan_i,
    input wire [PORT_BITS-1:0] column_i,
    input wire [    PORTS-1:0] scanned_i,       // if PIPELINED: with scan_i, what offered_o was for column_i
    input wire                 first_i,         // a word's cells arrive in its first slot
    input wire [PAGE_BITS-1:0] word_page_i,
    input wire [PAGE_BITS-1:0] slot_page_i,

    input wire                           host_write_i,
    input wire [PAGE_BITS+PORT_BITS-1:0] host_address_i,
    input wire [              PORTS-1:0] host_cells_i,

    output wire             draw_o,
    input  wire [PORTS-1:0] drawn_i,
    output wire             take_o,
    input  wire [PORTS-1:0] ingress_i,

    output wire                           logging_o,
    input  wire                           log_read_i,
    input  wire [PAGE_BITS+PORT_BITS-1:0] log_address_i,
    output wire [              PORTS-1:0] stored_o,

    output wire [PORTS-1:0] offered_o  // the clock after fetch_i
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (PAGE_BITS < 1) PAGE_BITS_must_be_at_least_1 error ();
  endgenerate

  localparam [1:0] HOST = 2'd0, ONBOARD = 2'd1, PINS = 2'd2;

  reg [PORTS-1:0] sampled_q;

  always @(posedge clk) begin
    if (fetch_i) sampled_q <= draw_o ? drawn_i : take_o ? ingress_i : {PORTS{1'b0}};
  end

  block_ram #(.WIDTH(PORTS), .ADDRESS_BITS(PAGE_BITS + PORT_BITS)) pages (
      .clk(clk),
      .write_i(logging_o ? scan_i : host_write_i),
      .write_address_i(logging_o ? {slot_page_i, column_i} : host_address_i),
      .write_data_i(!logging_o ? host_cells_i : PIPELINED != 0 ? scanned_i : sampled_q),
      .read_i(logging_o ? log_read_i : fetch_i),
      .read_address_i(logging_o ? log_address_i : {word_page_i, fetch_column_i}),
      .read_data_o(stored_o)
  );

  assign logging_o = source_i == PINS;
  assign draw_o = fetch_i && source_i == ONBOARD;
  assign take_o = fetch_i && logging_o;
  assign offered_o = source_i == HOST && first_i ? stored_o : sampled_q;
endmodule

`default_nettype wire
