`default_nettype none

// What every board shares: the device, its reset and lights, and its ports fitted to the board's headers.
// A header pin means the same whatever PORTS is, so that wiring outlives a rebuild. Spare pins stay low.
module board_core #(
    parameter integer PORTS = 8,
    parameter integer CLOCK_HZ = 12000000,
    parameter integer BAUD = 1000000,
    parameter integer FIFO_WORDS = 256,
    parameter integer VOQ_BITS = 16,
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,
    parameter integer SNAPSHOTS = 0,
    parameter integer DEVICE_FILL = 0,
    parameter integer TABLES = 0,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer SHIFT_CLOCKS = 1,

    parameter integer PINNED_OUTPUTS = 1,  // outputs whose select and enable have pins
    parameter integer SELECT_PINS = 1,     // for each of them; if too few for PORTS, the enables stay low
    parameter integer PINNED_INPUTS = 1    // inputs that have an ingress pin
) (
    input wire clk,
    input wire ready_i,

    input  wire uart_rx_i,
    output wire uart_tx_o,
    output wire link_light_o,
    output wire running_o,

    output wire [PINNED_OUTPUTS*SELECT_PINS-1:0] select_o,
    output wire [            PINNED_OUTPUTS-1:0] enable_o,
    output wire                                  strobe_o,

    output wire shift_data_o,
    output wire shift_clock_o,
    output wire shift_latch_o,
    output wire shift_enable_n_o,

    // Active low, because an iCE40 can pull an unwired pin up but not down.
    input  wire [PINNED_INPUTS-1:0] ingress_n_i,
    output wire                     ingress_take_o,
    output wire [              4:0] ingress_output_o,
    output wire                     ingress_restart_o
);
  localparam integer PORT_BITS = $clog2(PORTS);

  wire rst;
  wire [PORTS*PORT_BITS-1:0] select;
  wire [PORTS-1:0] enable;
  wire [PORT_BITS-1:0] ingress_output;
  wire [PORTS-1:0] ingress;
  wire unused_beyond_the_headers = &{select, enable, ingress_n_i};

  genvar port;
  generate
    for (port = 0; port < PINNED_OUTPUTS; port = port + 1) begin : outputs
      if (port < PORTS && PORT_BITS <= SELECT_PINS) begin : pinned
        assign select_o[port*SELECT_PINS+:SELECT_PINS] =
            {{(SELECT_PINS - PORT_BITS) {1'b0}}, select[port*PORT_BITS+:PORT_BITS]};
        assign enable_o[port] = enable[port];
      end else begin : spare
        assign {select_o[port*SELECT_PINS+:SELECT_PINS], enable_o[port]} = 0;
      end
    end
    for (port = 0; port < PORTS; port = port + 1) begin : inputs
      if (port < PINNED_INPUTS) begin : pinned
        assign ingress[port] = !ingress_n_i[port];
      end else begin : unpinned
        assign ingress[port] = 1'b0;
      end
    end
  endgenerate

  assign ingress_output_o = {{(5 - PORT_BITS) {1'b0}}, ingress_output};

  power_on_reset power_on_reset (.clk(clk), .ready_i(ready_i), .rst_o(rst));

  link_light #(.CLOCK_HZ(CLOCK_HZ)) link_light (.clk(clk), .rst(rst), .rx_i(uart_rx_i), .lit_o(link_light_o));

  xbar_device #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS), .SNAPSHOTS(SNAPSHOTS), .DEVICE_FILL(DEVICE_FILL),
      .TABLES(TABLES), .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS)
  ) device (
      .clk(clk), .rst(rst), .uart_rx_i(uart_rx_i), .uart_tx_o(uart_tx_o), .running_o(running_o),
      .select_o(select), .enable_o(enable), .strobe_o(strobe_o),
      .shift_data_o(shift_data_o), .shift_clock_o(shift_clock_o), .shift_latch_o(shift_latch_o),
      .shift_enable_n_o(shift_enable_n_o),
      .ingress_i(ingress), .ingress_take_o(ingress_take_o), .ingress_output_o(ingress_output),
      .ingress_restart_o(ingress_restart_o), .frame_counts_i(256'd0)
  );
endmodule

`default_nettype wire
