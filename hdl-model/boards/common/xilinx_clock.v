`default_nettype none

// The oscillator of a 7-series board, times MULTIPLY and divided by DIVIDE and OUTPUT_DIVIDE.
module xilinx_clock #(
    parameter integer OSCILLATOR_NS = 10,
    parameter integer CLOCK_HZ = 48000000,
    parameter integer DIVIDE = 5,
    parameter integer MULTIPLY = 48,
    parameter integer OUTPUT_DIVIDE = 20
) (
    input  wire oscillator_i,
    output wire clk_o,
    output wire locked_o
);
  wire feedback, unbuffered;

  // Vivado checks the setting against the MMCM's limits.
  generate
    if (64'd1000000000 * MULTIPLY != 64'd1 * CLOCK_HZ * OSCILLATOR_NS * DIVIDE * OUTPUT_DIVIDE) begin : refuse
      CLOCK_HZ_must_be_what_the_PLL_makes error ();
    end
  endgenerate

  MMCME2_BASE #(
      .CLKIN1_PERIOD(1.0 * OSCILLATOR_NS), .DIVCLK_DIVIDE(DIVIDE), .CLKFBOUT_MULT_F(1.0 * MULTIPLY),
      .CLKOUT1_DIVIDE(OUTPUT_DIVIDE)
  ) mmcm (
      .CLKIN1(oscillator_i), .CLKFBOUT(feedback), .CLKFBIN(feedback), .CLKOUT1(unbuffered),
      .LOCKED(locked_o), .RST(1'b0), .PWRDWN(1'b0)
  );

  BUFG buffer (.I(unbuffered), .O(clk_o));
endmodule

`default_nettype wire
