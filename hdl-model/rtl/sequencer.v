`default_nettype none

// Steps through a slot, which takes PORTS + 6 clocks with no fill, guard time or slow ingress pins:
//
//   IDLE     the slot starts; the crosspoints open if the schedule is about to change
//   LOAD     the selects change
//   RELEASE  with fill: crosspoints whose VOQ is empty leave the schedule
//   VISIT    with fill, one output a clock: if it is idle, it takes an idle input
//   GUARD    guard_i clocks for an outside crossbar to settle
//   MAKE     the crosspoints close
//   READ     each input reads the VOQ of the output that it is joined to
//   CROSS    the cells cross
//   SCAN     one output at a time: its cell leaves its VOQ, and its arrivals enter theirs
//   TALLY    the counters catch up
//
// A pipelined build leaves SCAN and TALLY to scan_pipeline, and starts the next slot after CROSS. Its slots all
// go through RELEASE and VISIT, where their arrivals are taken, so they take PORTS + 6 clocks with fill too.
module sequencer #(
    parameter integer PORTS = 8,
    parameter integer INGRESS_CLOCKS = 1,
    parameter integer PADDING = 0,  // clocks added to every guard time
    parameter integer PIPELINED = 0,
    parameter integer PORT_BITS = $clog2(PORTS)
) (
    input wire clk,
    input wire rst,

    input wire        running_i,
    input wire        ending_i,
    input wire        silent_i,
    input wire        real_time_i,
    input wire        tick_i,
    input wire        fill_i,
    input wire        from_pins_i,  // each output's scan takes INGRESS_CLOCKS
    input wire [15:0] guard_i,
    input wire        empty_i,
    input wire        may_coast_i,  // with empty_i: there is a table to play on
    input wire        moves_i,      // the word's later slots have other matchings
    input wire [15:0] repeats_i,

    output wire idle_o,
    output wire start_o,
    output wire first_o,      // this is the first slot of its word, or coasts
    output wire coasting_o,
    output wire pop_o,
    output wire finished_o,
    output wire stall_o,      // lockstep: a clock without a word
    output wire underrun_o,   // real time: a tick that starts no slot

    output wire break_o,
    output wire load_o,
    output wire release_o,
    output wire visit_o,
    output wire decided_o,   // the last clock in which the schedule changes
    output wire settling_o,  // it is final, and its crosspoints are about to close
    output wire make_o,
    output wire read_o,
    output wire strobe_o,    // registered, since it goes to a pin
    output wire scan_o,
    output wire tally_o,     // the slot's last clock
    output wire wipe_o,      // after a reset: zero one column of VOQs a clock

    output wire [PORT_BITS-1:0] column_o,       // the output being scanned or wiped
    output wire                 fetch_o,        // one scan ahead, for memories and ingress pins
    output wire [PORT_BITS-1:0] fetch_column_o
);
  generate
    if (PORTS < 2) PORTS_must_be_at_least_2 error ();
    if (INGRESS_CLOCKS < 1 || INGRESS_CLOCKS > 32) INGRESS_CLOCKS_must_be_1_to_32 error ();
    if (PADDING < 0 || PADDING > 65535) PADDING_must_be_0_to_65535 error ();
  endgenerate

  localparam [3:0] IDLE = 4'd0, LOAD = 4'd1, GUARD = 4'd2, MAKE = 4'd3, READ = 4'd4, CROSS = 4'd5;
  localparam [3:0] SCAN = 4'd6, TALLY = 4'd7, WIPE = 4'd8, RELEASE = 4'd9, VISIT = 4'd10;
  localparam integer LAST = PORTS - 1;
  localparam integer PAUSE = INGRESS_CLOCKS - 1;

  reg [3:0] state_q = IDLE;
  reg [PORT_BITS-1:0] column_q, fetch_column_q = 0;
  reg [4:0] pause_q;  // clocks until this output is scanned
  reg [16:0] guard_q;
  reg [15:0] repeat_q;  // slots of this word that have run
  reg changes_q, filling_q, coasting_q;
  reg last_q;  // from CROSS on: this slot ends its word
  reg strobe_q = 1'b0;

  wire last_column = column_q == LAST[PORT_BITS-1:0];
  wire exhausted = ending_i && empty_i;
  wire due = running_i && (tick_i || !real_time_i);
  wire coasts = empty_i && may_coast_i && !ending_i;
  wire start = idle_o && due && (!empty_i || coasts) && !silent_i;
  wire changes = first_o || moves_i || fill_i || filling_q || PIPELINED != 0;
  wire visits = filling_q || PIPELINED != 0;
  wire pausing = PAUSE != 0 && state_q == SCAN && pause_q != 5'd0;

  always @(posedge clk) begin
    strobe_q <= read_o && !rst;
    pause_q  <= pausing ? pause_q - 5'd1 : from_pins_i ? PAUSE[4:0] : 5'd0;
    if (read_o) last_q <= !coasting_q && repeat_q == repeats_i;
    if (rst) begin
      state_q <= WIPE;
      {column_q, fetch_column_q, repeat_q, filling_q, coasting_q} <= 0;
    end else if (!pausing) begin
      if (fetch_o) fetch_column_q <= fetch_column_q == LAST[PORT_BITS-1:0] ? {PORT_BITS{1'b0}} : fetch_column_q + 1'b1;
      if (tally_o) repeat_q <= last_q || coasting_q ? 16'd0 : repeat_q + 16'd1;
      case (state_q)
        IDLE: if (start) {state_q, changes_q, filling_q, coasting_q} <= {LOAD, changes, fill_i, coasts};
        LOAD: begin
          state_q <= visits ? RELEASE : guard_i == 16'd0 && PADDING == 0 ? MAKE : GUARD;
          guard_q <= {1'b0, guard_i} + PADDING[16:0];
        end
        RELEASE: state_q <= VISIT;
        GUARD: begin
          if (guard_q == 17'd1) state_q <= MAKE;
          guard_q <= guard_q - 17'd1;
        end
        MAKE:  state_q <= READ;
        READ:  state_q <= CROSS;
        CROSS: state_q <= PIPELINED != 0 ? IDLE : SCAN;
        TALLY: state_q <= IDLE;
        default: begin
          column_q <= last_column ? {PORT_BITS{1'b0}} : column_q + 1'b1;
          if (last_column) state_q <= scan_o ? TALLY : wipe_o ? IDLE : guard_q == 17'd0 ? MAKE : GUARD;
        end
      endcase
    end
  end

  assign idle_o = state_q == IDLE;
  assign first_o = repeat_q == 16'd0;
  assign start_o = start;
  assign coasting_o = coasting_q;
  assign pop_o = tally_o && last_q;
  assign finished_o = idle_o && running_i && exhausted;
  assign stall_o = !real_time_i && idle_o && running_i && !start;
  assign underrun_o = real_time_i && due && !start && !exhausted;

  assign break_o = idle_o && (start ? changes : underrun_o || silent_i || !running_i);
  assign load_o = state_q == LOAD && changes_q;
  assign release_o = state_q == RELEASE;
  assign visit_o = state_q == VISIT && (filling_q || PIPELINED == 0);
  assign decided_o = visits ? state_q == VISIT && last_column : load_o;
  assign settling_o = state_q == GUARD || make_o;
  assign make_o = state_q == MAKE;
  assign read_o = state_q == READ;
  assign strobe_o = strobe_q;
  assign scan_o = state_q == SCAN && !pausing;
  assign tally_o = PIPELINED != 0 ? strobe_q : state_q == TALLY;
  assign wipe_o = state_q == WIPE;

  assign column_o = column_q;
  assign fetch_o = PIPELINED != 0 ? state_q == VISIT : strobe_q || (scan_o && !last_column);
  assign fetch_column_o = fetch_column_q;

`ifdef FORMAL
  // A slot's word stays in the FIFO until the slot ends.
  wire f_begun = !first_o || !(idle_o || wipe_o || coasting_q);
  always @* begin
    assert (state_q <= VISIT && strobe_q == (state_q == CROSS));
    if (PIPELINED != 0) assert (state_q != SCAN && state_q != TALLY);
    if (strobe_q || state_q == SCAN || state_q == TALLY) assert (last_q == (!coasting_q && repeat_q == repeats_i));
    if (!$initstate && f_begun) assert (!empty_i && !coasting_q && !wipe_o && (first_o || repeat_q <= repeats_i));
  end
`endif
endmodule

`default_nettype wire
