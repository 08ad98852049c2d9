`default_nettype none

// Tells the device of an input's cells, one for each output in a slot, and sends those that it serves.
//
// The device forgets a cell once it has served it. If the output had no room, the cell must be announced
// again, and is counted twice. So an output that pushes back is promised no more cells than it has room for.
module cell_announcer #(
    parameter integer PORTS = 4,
    parameter integer CELL_BITS = 9,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input wire [PORTS*(CELL_BITS+1)-1:0] lengths_i,

    // For each output.
    input wire [PORTS-1:0] slow_i,
    input wire [PORTS-1:0] room_i,   // for a cell
    input wire [PORTS-1:0] spare_i,  // and for another

    input  wire                 take_i,
    input  wire [PORT_BITS-1:0] take_output_i,
    output wire                 announce_o,
    input  wire                 restart_i,

    input  wire             strobe_i,
    input  wire [PORTS-1:0] joined_i,  // the output that the crossbar joins this input to, if any
    input  wire             ready_i,   // the last slot's cells are out of the way
    output wire [PORTS-1:0] send_o,    // the clock after strobe_i
    output wire             retry_o    // the device served a cell that cannot go
);
  localparam integer BITS = CELL_BITS + 1;

  reg [PORTS*BITS-1:0] told_q;  // the cells that the device counts in its own VOQs
  reg [PORTS-1:0] announce_q, served_q, send_q;

  genvar j;
  generate
    for (j = 0; j < PORTS; j = j + 1) begin : outputs
      wire [BITS-1:0] told = told_q[j*BITS+:BITS];
      wire announced = take_i && take_output_i == j && announce_q[j];
      wire served = strobe_i && joined_i[j] && told != 0 && !restart_i;
      // Two promised cells are enough for one to cross in every slot.
      wire fits = told[BITS-1:1] == 0 && (told[0] ? spare_i[j] : room_i[j]);

      always @(posedge clk) begin
        told_q[j*BITS+:BITS] <= told + {{CELL_BITS{served_q[j] && !announced}}, served_q[j] != announced};
        announce_q[j] <= told != lengths_i[j*BITS+:BITS] && (fits || !slow_i[j]);
        served_q[j] <= served;
        send_q[j] <= served && room_i[j] && ready_i;
        if (rst || restart_i) told_q[j*BITS+:BITS] <= 0;
        if (rst) {announce_q[j], served_q[j], send_q[j]} <= 0;
      end
    end
  endgenerate

  assign announce_o = announce_q[take_output_i];
  assign send_o = send_q;
  assign retry_o = served_q != send_q;
endmodule

`default_nettype wire
