`default_nettype none

// Drives an output's stream, one whole frame from each ring in turn.
//
// It reads two beats ahead of the one on show, and so runs past a frame's end. Those two are thrown away,
// and the stream idles for two clocks.
module frame_sender #(
    parameter integer PORTS = 4,
    parameter integer CELL_BITS = 8,
    parameter integer BEAT_BITS = 3,
    parameter integer STALL_CLOCKS = 4096,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input  wire [          PORTS-1:0] waiting_i,
    input  wire [PORTS*CELL_BITS-1:0] heads_i,
    output wire [          PORTS-1:0] take_o,  // the first beat of this ring's head goes on show

    output wire                           read_o,
    output wire [CELL_BITS+BEAT_BITS-1:0] address_o,
    output wire                           show_o,
    input  wire                           last_i,  // of the beat on show

    output wire                 valid_o,
    input  wire                 ready_i,
    output wire [PORT_BITS-1:0] source_o,
    output wire                 slow_o,  // it has had to wait since it last ran out of frames
    output wire                 stalled_o
);
  localparam integer WAIT_BITS = $clog2(STALL_CLOCKS + 1);

  reg [PORTS-1:0] ring_q;  // one-hot: the ring that is being read, or else the last
  reg [CELL_BITS-1:0] cell_q;
  reg [BEAT_BITS-1:0] place_q;
  reg [WAIT_BITS-1:0] waited_q;
  reg reading_q, read_q, valid_q, slow_q;

  // The first of `choices` in a circle from the one after `ring`.
  function automatic [PORTS-1:0] next_ring(input [PORTS-1:0] ring, input [PORTS-1:0] choices);
    integer k;
    reg looking;
    begin
      {next_ring, looking} = 0;
      for (k = 0; k < 2 * PORTS; k = k + 1) begin
        if (looking && choices[k%PORTS]) next_ring[k%PORTS] = 1'b1;
        looking = (looking && !choices[k%PORTS]) || (k < PORTS && ring[k%PORTS]);
      end
    end
  endfunction

  wire held = valid_q && !ready_i;
  wire between = !reading_q || (valid_q && last_i);
  wire [CELL_BITS-1:0] head;
  wire [CELL_BITS-1:0] number = place_q == 0 ? head : cell_q;

  one_hot_mux #(.COUNT(PORTS), .WIDTH(CELL_BITS)) heads (
      .choice_i(ring_q), .values_i(heads_i), .value_o(head), .index_o(source_o)
  );

  always @(posedge clk) begin
    if (held) begin
      slow_q <= 1'b1;
      if (!stalled_o) waited_q <= waited_q + 1'b1;
    end else begin
      waited_q <= 0;
      if (between) begin
        if (waiting_i != 0) ring_q <= next_ring(ring_q, waiting_i);
        else slow_q <= 1'b0;
        reading_q <= waiting_i != 0;
        {place_q, read_q, valid_q} <= 0;
      end else begin
        {cell_q, place_q} <= {number, place_q + 1'b1};
        {valid_q, read_q} <= {read_q, 1'b1};
      end
    end
    if (rst) begin
      {place_q, waited_q, reading_q, read_q, valid_q, slow_q} <= 0;
      ring_q <= 1;
    end
  end

  assign read_o = !held && reading_q;
  assign address_o = {number, place_q};
  assign show_o = !held && !between && read_q;
  assign take_o = show_o && place_q == 1 ? ring_q : {PORTS{1'b0}};
  assign valid_o = valid_q && !rst;
  assign slow_o = slow_q;
  assign stalled_o = waited_q == STALL_CLOCKS[WAIT_BITS-1:0];

`ifdef FORMAL
  // Valid never waits for ready: once a frame is whole, the stream idles for two more clocks at most.
  reg [2:0] f_due;
  always @(posedge clk) f_due <= rst || valid_o ? 3'd0 : {f_due[1:0], waiting_i != 0};
  always @* begin
    if (!rst && f_due[2]) assert (valid_o);
    if (!rst) assert (ring_q != 0 && (ring_q & (ring_q - 1'b1)) == 0);
    if (!rst) assert (reading_q >= read_q && read_q >= valid_q);
  end
`endif
endmodule

`default_nettype wire
