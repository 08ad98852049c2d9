`default_nettype none

// What an outside crossbar may rely on, stated on the pins of the whole device.
// Its inputs are free on every clock. The one assumption is a reset in the first.
module safety #(
    parameter integer PORTS = 4,
    parameter integer CLOCK_HZ = 12000000,
    parameter integer FIFO_WORDS = 4,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer SHIFT_CLOCKS = 1,
    parameter integer CELL_CLOCKS = 0,
    parameter integer TABLES = 0,
    parameter integer EXCLUSIVE = 1,  // each claim can be proved alone
    parameter integer STEADY = 1
) (
    input wire             clk,
    input wire             rst,
    input wire             uart_rx,
    input wire [PORTS-1:0] ingress
);
  localparam integer PORT_BITS = $clog2(PORTS);

  wire [PORTS*PORT_BITS-1:0] select;
  wire [PORTS-1:0] enable;

  xbar_device #(
      .PORTS(PORTS), .FIFO_WORDS(FIFO_WORDS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL), .TABLES(TABLES),
      .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS), .CELL_CLOCKS(CELL_CLOCKS), .CLOCK_HZ(CLOCK_HZ)
  ) device (
      .clk(clk), .rst(rst || $initstate), .uart_rx_i(uart_rx), .ingress_i(ingress),
      .select_o(select), .enable_o(enable)
  );

  // No input ever drives two outputs.
  for (genvar j = 0; j < PORTS; j = j + 1) begin : outputs
    for (genvar k = 0; k < j; k = k + 1) begin : others
      wire share = select[j*PORT_BITS+:PORT_BITS] == select[k*PORT_BITS+:PORT_BITS];
      always @* if (EXCLUSIVE) assert (!(enable[j] && enable[k] && share));
    end
  end

  // Selects never change while enabled: every enable is low on both sides of the edge at which they do.
  reg [PORTS*PORT_BITS-1:0] past_select_q;
  reg [PORTS-1:0] past_enable_q;

  always @(posedge clk) {past_select_q, past_enable_q} <= {select, enable};
  always @* if (STEADY && !$initstate && select != past_select_q) assert (enable == 0 && past_enable_q == 0);
endmodule

`default_nettype wire
