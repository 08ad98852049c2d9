`default_nettype none

// The configuration on four pins, for a chain of 74HC595-like registers. It takes 2 * BITS + 1 steps.
// Their outputs are enabled once a whole word is latched, and settle for the rest of the guard time.
// So too short a guard time never shows half a word.
module shift_out #(
    parameter integer BITS = 32,
    parameter integer STEP_CLOCKS = 1
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            load_i,     // word_i is new from the next clock
    input  wire [BITS-1:0] word_i,
    input  wire            final_i,    // word_i will not change before its cells have crossed
    output wire            data_o,     // highest bit first; changes as clock_o falls
    output wire            clock_o,    // low for one step, and high for the next
    output wire            latch_o,    // one step, after the last bit
    output wire            enable_n_o
);
  generate
    if (BITS < 1) BITS_must_be_at_least_1 error ();
    if (STEP_CLOCKS < 1 || STEP_CLOCKS > 32) STEP_CLOCKS_must_be_1_to_32 error ();
  endgenerate

  localparam integer STEPS = 2 * BITS + 1;
  localparam integer PAUSE = STEP_CLOCKS - 1;
  localparam integer WIDTH = $clog2(BITS + 1) + 1;

  reg [WIDTH-1:0] left_q = 0;
  reg [4:0] pause_q;  // clocks until the next step
  reg data_q = 1'b0, clock_q = 1'b0, latch_q = 1'b0, enable_q = 1'b0;

  wire [BITS:0] stream = {word_i, 1'b0};
  wire pausing = PAUSE != 0 && left_q != 0 && pause_q != 5'd0;

  always @(posedge clk) begin
    if (rst) left_q <= 0;
    else if (load_i) left_q <= STEPS[WIDTH-1:0];
    else if (left_q != 0 && !pausing) left_q <= left_q - 1'b1;
    pause_q  <= pausing && !load_i ? pause_q - 5'd1 : PAUSE[4:0];
    data_q   <= stream[left_q[WIDTH-1:1]];
    clock_q  <= left_q != 0 && !left_q[0];
    latch_q  <= left_q == 1;
    enable_q <= left_q == 0 && final_i;
  end

  assign data_o = data_q;
  assign clock_o = clock_q;
  assign latch_o = latch_q;
  assign enable_n_o = !enable_q;
endmodule

`default_nettype wire
