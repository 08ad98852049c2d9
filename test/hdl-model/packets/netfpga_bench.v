`timescale 1ns / 1ps

// A NetFPGA wrapper, fed with frames whose every bit follows from their number. It prints each beat that
// leaves, and each answer of the register port.
module bench #(
    parameter integer PORTS = 5,  // 5 for SUME, 3 for PLUS
    parameter integer WIDTH = 256,
    parameter integer FRAMES = 1,
    parameter integer BYTE_TIMES = 1
);
  reg clk = 0, resetn = 0;
  always #41.667 clk = !clk;
  initial #500 resetn = 1;

  wire rx, tx;
  host #(.BYTE_TIMES(BYTE_TIMES)) host (.tx(rx), .rx(tx));

  reg [15:0] frame = 0, beat = 0;
  reg pause = 0;
  wire [7:0] source = 1 << frame % 9, destinations = frame * 37;
  wire [31:0] stamp = {frame, beat};
  wire [127:0] user = {{3{stamp}}, {destinations, source, 16'd0} ^ {32{beat != 0}}};
  wire valid = resetn && frame < FRAMES && !pause, last = beat == frame % 19;
  wire [WIDTH/8-1:0] keep = {WIDTH / 8{1'b1}} >> (last ? frame % 32 : 0);
  wire ready;

  always @(posedge clk) begin
    if (valid && ready) {frame, beat} <= last ? {frame + 16'd1, 16'd0} : stamp + 1;
    if (!valid || ready) pause <= $random % 4 == 0;
  end

  wire [WIDTH-1:0] m_data[0:4];
  wire [WIDTH/8-1:0] m_keep[0:4];
  wire [127:0] m_user[0:4];
  wire [4:0] m_last, m_valid;
  reg [4:0] m_ready = 0;

  // Two reads and two writes, of which one has its address first and one its data. Each answer is left waiting.
  reg awvalid = 0, wvalid = 0, bready = 0, arvalid = 0, rready = 0;
  wire awready, wready, bvalid, arready, rvalid;
  wire [31:0] rdata;
  wire [1:0] bresp, rresp;

  task idle(input integer clocks);
    repeat (clocks) @(posedge clk);
  endtask

  initial begin
    wait (resetn) idle(2);
    for (int turn = 0; turn < 2; turn++) begin
      arvalid <= 1;
      do idle(1); while (!arready);
      arvalid <= 0;
      idle(3);
      if (arready) $display("register read taken while one waits");
      rready <= 1;
      idle(4);
      {rready, awvalid, wvalid} <= {1'b0, turn == 0, turn == 1};
      idle(4);
      if (bvalid) $display("register write answered too soon");
      {awvalid, wvalid} <= 2'b11;
      do idle(1); while (!(awready && wready));
      {awvalid, wvalid} <= 0;
      idle(3);
      bready <= 1;
      idle(4);
      bready <= 0;
    end
  end

  always @(posedge clk) begin
    if (bready && bvalid) $display("register write %0d", bresp);
    if (rready && rvalid) $display("register read %0d %0d", rresp, rdata);
  end

  wire running;
  wire [255:0] counts;
  initial $monitor("status %b %h", running, counts);

`define OUTPUT(name, k) \
    .name``_tdata(m_data[k]), .name``_tkeep(m_keep[k]), .name``_tuser(m_user[k]), .name``_tlast(m_last[k]), \
    .name``_tvalid(m_valid[k]), .name``_tready(m_ready[k])
`define COMMON \
    .axis_aclk(clk), .axis_resetn(resetn), .uart_rx(rx), .uart_tx(tx), .running(running), .counts(counts), \
    .s_axis_tdata({WIDTH / 32{stamp}}), .s_axis_tkeep(keep), .s_axis_tuser(user), .s_axis_tlast(last), \
    .s_axis_tvalid(valid), .s_axis_tready(ready), \
    .S_AXI_ACLK(clk), .S_AXI_ARESETN(resetn), .S_AXI_AWVALID(awvalid), .S_AXI_WVALID(wvalid), \
    .S_AXI_AWREADY(awready), .S_AXI_WREADY(wready), .S_AXI_BVALID(bvalid), .S_AXI_BREADY(bready), \
    .S_AXI_BRESP(bresp), .S_AXI_ARVALID(arvalid), .S_AXI_ARREADY(arready), .S_AXI_RVALID(rvalid), \
    .S_AXI_RREADY(rready), .S_AXI_RDATA(rdata), .S_AXI_RRESP(rresp), \
    `OUTPUT(m_axis_0, 0), `OUTPUT(m_axis_1, 1), `OUTPUT(m_axis_2, 2)

  if (PORTS == 5) begin : board
    `TOP wrapper (`COMMON, `OUTPUT(m_axis_3, 3), `OUTPUT(m_axis_4, 4));
  end else begin : board
    `TOP wrapper (`COMMON);
  end

  always @(posedge clk) begin
    m_ready <= $random | $random;
    for (int k = 0; k < PORTS; k++) begin
      if (m_valid[k] && m_ready[k]) begin
        $display("beat %0d %0d %0d %h %h %h", k, board.wrapper.queues.unused_tid[k*$clog2(PORTS)+:$clog2(PORTS)],
                 m_last[k], m_keep[k], m_user[k], m_data[k]);
      end
    end
  end
endmodule
