`default_nettype none

// The 12 MHz oscillator, times MULTIPLY and divided by DIVIDE and OUTPUT_DIVIDE.
module ice40_clock #(
    parameter integer CLOCK_HZ = 12000000,
    parameter integer DIVIDE = 1,         // the PLL needs a reference of 10 MHz, so only 1
    parameter integer MULTIPLY = 1,       // 1 leaves the PLL out
    parameter integer OUTPUT_DIVIDE = 1,  // a power of two
    parameter integer ON_PLL_PAD = 0      // the oscillator is on the PLL's own pad, closed to the fabric
) (
    input  wire oscillator_i,
    output wire clk_o,
    output wire locked_o
);
  localparam integer DIVR = DIVIDE - 1;
  localparam integer DIVF = MULTIPLY - 1;
  localparam integer DIVQ = $clog2(OUTPUT_DIVIDE);
  localparam [2:0] FILTER_RANGE = 3'd1;  // for a reference under 17 MHz
  localparam integer VCO_MHZ = 12 * MULTIPLY;
  localparam IN_RANGE = VCO_MHZ >= 533 && VCO_MHZ <= 1066 && OUTPUT_DIVIDE == 1 << DIVQ && DIVQ >= 1 && DIVQ <= 6;

  generate
    if (DIVIDE != 1 || (MULTIPLY == 1 ? OUTPUT_DIVIDE != 1 : !IN_RANGE)) PLL_setting_must_be_in_range error ();
    if (64'd12000000 * MULTIPLY != 64'd1 * CLOCK_HZ * OUTPUT_DIVIDE) CLOCK_HZ_must_be_what_the_PLL_makes error ();

    if (MULTIPLY == 1) begin : direct
      assign clk_o = oscillator_i;
      assign locked_o = 1'b1;
    end else if (ON_PLL_PAD != 0) begin : from_pad
      SB_PLL40_PAD #(.DIVR(DIVR[3:0]), .DIVF(DIVF[6:0]), .DIVQ(DIVQ[2:0]), .FILTER_RANGE(FILTER_RANGE)) pll (
          .PACKAGEPIN(oscillator_i), .PLLOUTGLOBAL(clk_o), .LOCK(locked_o), .RESETB(1'b1), .BYPASS(1'b0)
      );
    end else begin : from_fabric
      SB_PLL40_CORE #(.DIVR(DIVR[3:0]), .DIVF(DIVF[6:0]), .DIVQ(DIVQ[2:0]), .FILTER_RANGE(FILTER_RANGE)) pll (
          .REFERENCECLK(oscillator_i), .PLLOUTGLOBAL(clk_o), .LOCK(locked_o), .RESETB(1'b1), .BYPASS(1'b0)
      );
    end
  endgenerate
endmodule

`default_nettype wire
