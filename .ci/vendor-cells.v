// The vendor cells that the board tops use. Lint sees only their ports, and Icarus also the clocks that they make.
// Yosys checks the tops against its own libraries of the real cells.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
/* verilator lint_off UNDRIVEN */

// Times one period of the reference, and then runs TIMES / OVER as fast.
module ideal_pll #(parameter TIMES = 1, OVER = 1) (input wire reference, on, output reg clock, locked);
`ifdef __ICARUS__
  realtime first, half;
  initial begin
    {clock, locked} = 0;
    @(posedge reference) first = $realtime;
    @(posedge reference) half = ($realtime - first) * OVER / TIMES / 2;
    locked = on;
    while (on) #half clock = !clock;
  end
`endif
endmodule

module SB_PLL40_PAD #(parameter [3:0] DIVR = 0, parameter [6:0] DIVF = 0, parameter [2:0] DIVQ = 0, FILTER_RANGE = 0) (
    input wire PACKAGEPIN, RESETB, BYPASS,
    output wire PLLOUTGLOBAL, LOCK
);
  SB_PLL40_CORE #(DIVR, DIVF, DIVQ, FILTER_RANGE) core (PACKAGEPIN, RESETB, BYPASS, PLLOUTGLOBAL, LOCK);
endmodule

module SB_PLL40_CORE #(parameter [3:0] DIVR = 0, parameter [6:0] DIVF = 0, parameter [2:0] DIVQ = 0, FILTER_RANGE = 0) (
    input wire REFERENCECLK, RESETB, BYPASS,
    output wire PLLOUTGLOBAL, LOCK
);
  wire on = RESETB && !BYPASS && FILTER_RANGE == 1;
  ideal_pll #(DIVF + 1, (DIVR + 1) << DIVQ) pll (REFERENCECLK, on, PLLOUTGLOBAL, LOCK);
endmodule

module MMCME2_BASE #(parameter CLKIN1_PERIOD = 0.0, DIVCLK_DIVIDE = 1, CLKFBOUT_MULT_F = 0.0, CLKOUT1_DIVIDE = 1) (
    input wire CLKIN1, CLKFBIN, RST, PWRDWN,
    output wire CLKFBOUT, CLKOUT1, LOCKED
);
  ideal_pll #(CLKFBOUT_MULT_F, DIVCLK_DIVIDE * CLKOUT1_DIVIDE) pll (CLKIN1, !RST && !PWRDWN, CLKOUT1, LOCKED);
endmodule

module BUFG (input wire I, output wire O);
  assign O = I;
endmodule

module IBUFDS (input wire I, IB, output wire O);
  assign O = I && !IB;
endmodule

module ODDR (input wire C, CE, D1, D2, R, S, output wire Q);
  assign Q = !R && (S || (CE && (C ? D1 : D2)));
endmodule
