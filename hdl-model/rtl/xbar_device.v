`default_nettype none

// The whole device: it takes schedule words over a UART, runs slots, and reports. It knows no policy.
// docs/protocol.md describes the lines, and docs/hardware.md the pins.
module xbar_device #(
    parameter integer PORTS = 8,  // 2 to 32
    parameter integer CLOCK_HZ = 12000000,
    parameter integer BAUD = 1000000,  // at most a quarter of the clock
    parameter integer FIFO_WORDS = 256,  // a power of two, 2 to 1024
    parameter integer VOQ_BITS = 16,  // 2 to 16
    parameter integer WATCHDOG_CLOCKS = CLOCK_HZ,  // of silence, before the crosspoints open
    parameter integer SNAPSHOTS = 0,  // 1: it can freeze its VOQ lengths, and send them while it runs
    parameter integer DEVICE_FILL = 0,  // 1: it can give the ports that a word leaves idle to waiting cells
    parameter integer INGRESS_CLOCKS = 1,  // 1 to 32, that the ingress pins have to answer for each output
    parameter integer SHIFT_CLOCKS = 1,  // 1 to 32, that the shift clock spends high, and then low
    parameter integer CELL_CLOCKS = 0,  // up to 256, that a packet fabric needs between strobes; 0 for no fabric
    parameter integer TABLES = 0,  // 1: it can play tables of words, and has snapshots that count arrivals
    parameter integer ARRIVAL_BITS = 24,  // 2 to 24, in each of those counts
    parameter integer PORT_BITS = $clog2(PORTS)  // derived: leave it
) (
    input wire clk,
    input wire rst,  // synchronous; hold it for a clock after power-up

    input  wire uart_rx_i,
    output wire uart_tx_o,

    // An outside crossbar. Selects change only while every enable is low, and has been for a clock.
    output wire [PORTS*PORT_BITS-1:0] select_o,  // for each output, lowest first, its input
    output wire [          PORTS-1:0] enable_o,
    output wire                       strobe_o,  // one clock a slot: the cells cross now

    // The same through shift registers.
    output wire shift_data_o,
    output wire shift_clock_o,
    output wire shift_latch_o,
    output wire shift_enable_n_o,

    // Outside arrivals, one output at a time. ingress_output_o stands for at least INGRESS_CLOCKS clocks.
    // ingress_take_o is high in the last of them, and ingress_i is sampled at its end.
    input  wire [    PORTS-1:0] ingress_i,          // the inputs that have a cell for ingress_output_o
    output wire                 ingress_take_o,
    output wire [PORT_BITS-1:0] ingress_output_o,
    output wire                 ingress_restart_o,  // one clock: a new run is being set up

    input wire [255:0] frame_counts_i,  // with CELL_CLOCKS: a packet fabric's eight counts, the first lowest

    output wire running_o
);
  localparam integer DIVISOR = (CLOCK_HZ + BAUD / 2) / BAUD;
  localparam integer PAGE_BITS = $clog2(FIFO_WORDS);
  localparam integer WORD_BITS = PORTS * (PORT_BITS + 1);
  localparam integer TAG_BITS = PORT_BITS + 2;
  localparam integer PADDING = CELL_CLOCKS > PORTS + 6 ? CELL_CLOCKS - (PORTS + 6) : 0;
  // Frames at 10 Gbit/s need short slots and short paths. That takes room which slower FPGAs lack.
  localparam integer PIPELINED =
      CELL_CLOCKS != 0 && DEVICE_FILL != 0 && INGRESS_CLOCKS == 1 && CLOCK_HZ > 100000000 ? 1 : 0;
  localparam integer SLOT_CLOCKS = PORTS + 6 + PADDING;
  localparam integer FILL_SLOT_CLOCKS = SLOT_CLOCKS + (PIPELINED != 0 ? 0 : PORTS + 1);
  localparam integer FREEZES = SNAPSHOTS != 0 || TABLES != 0 ? 1 : 0;
  localparam integer STATUS_BITS = TABLES != 0 ? 416 : SNAPSHOTS != 0 ? 384 : 320;

  generate
    // Verilog-2005 has no other way to refuse a parameter than a module that does not exist.
    if (PORTS < 2 || PORTS > 32) PORTS_must_be_2_to_32 error ();
    if (PORT_BITS != $clog2(PORTS)) PORT_BITS_must_be_left_alone error ();
    if (BAUD < 1 || BAUD > CLOCK_HZ / 4) BAUD_must_be_1_to_a_quarter_of_CLOCK_HZ error ();
    if (DIVISOR > 800000) BAUD_must_be_at_least_CLOCK_HZ_over_800000 error ();
    if (FIFO_WORDS < 2 || FIFO_WORDS > 1024 || FIFO_WORDS != 1 << PAGE_BITS)
      FIFO_WORDS_must_be_a_power_of_two_from_2_to_1024 error ();
    if (VOQ_BITS < 2 || VOQ_BITS > 16) VOQ_BITS_must_be_2_to_16 error ();
    if (WATCHDOG_CLOCKS < 1) WATCHDOG_CLOCKS_must_be_positive error ();
    if (SNAPSHOTS < 0 || SNAPSHOTS > 1) SNAPSHOTS_must_be_0_or_1 error ();
    if (DEVICE_FILL < 0 || DEVICE_FILL > 1) DEVICE_FILL_must_be_0_or_1 error ();
    if (INGRESS_CLOCKS < 1 || INGRESS_CLOCKS > 32) INGRESS_CLOCKS_must_be_1_to_32 error ();
    if (SHIFT_CLOCKS < 1 || SHIFT_CLOCKS > 32) SHIFT_CLOCKS_must_be_1_to_32 error ();
    if (CELL_CLOCKS < 0 || CELL_CLOCKS > 256) CELL_CLOCKS_must_be_0_to_256 error ();
    if (TABLES < 0 || TABLES > 1) TABLES_must_be_0_or_1 error ();
    if (ARRIVAL_BITS < 2 || ARRIVAL_BITS > 24) ARRIVAL_BITS_must_be_2_to_24 error ();
  endgenerate

  // From the host.
  wire rx_valid, line_begins, column_char, line, bad, line_marked, line_rotate, malformed;
  wire line_table_word, line_play, sound, in_order, room, host_write;
  wire [7:0] rx_char, line_type;
  wire [11:0] line_seq;
  wire [31:0] line_value;
  wire [WORD_BITS-1:0] line_word;
  wire [PORT_BITS-1:0] host_output;
  wire [PORTS-1:0] host_cells;

  // The session and its FIFO.
  wire push, seed, identify, dump, count_packets, resend_arrivals, clear, ending, fill_on, snapshots_on;
  wire tables_on, coasting_on, silent, tick, empty, holds_table, full, plays, rotate;
  wire [31:0] nonce, step;
  wire [23:0] threshold;
  wire [15:0] guard, repeats;
  wire [11:0] next_seq, echo;
  wire [4:0] flags;
  wire [1:0] source;
  wire [WORD_BITS-1:0] next_word;
  wire [PAGE_BITS-1:0] write_page, read_page;
  wire [PAGE_BITS:0] level;

  // A slot.
  wire idle, start, first, coasting, pop, finished, stall, underrun, break_, load, make, read, ends, wipe;
  wire decided, fetch, made, draw;
  wire [PORT_BITS-1:0] step_column, fill_input;
  wire [WORD_BITS-1:0] word;
  wire [PORTS*PORT_BITS-1:0] destinations;
  wire [PORTS*TAG_BITS-1:0] tags;
  wire [TAG_BITS-1:0] tag;
  wire [PORTS*VOQ_BITS-1:0] lengths;
  wire [PORTS-1:0] drawn, cells, opens, closes;

  // Its scan, and what the counters see of it. A pipelined build has these some clocks late.
  wire cross_, bank_fetch, scan, tally, between_slots, late_active, late_stall, late_underrun, late_finished;
  wire late_coasting, late_running;
  wire [PORT_BITS-1:0] bank_column, column;
  wire [PORTS-1:0] offered, arrived, dropped;
  wire [PORTS*PORTS-1:0] joined, collected;

  // To the host.
  wire reported, peek, logging, log_read, writer_idle, report_start, next_field, more, spaced;
  wire tx_ready, tx_valid;
  wire [255:0] report, packet_counts;
  wire [PORT_BITS-1:0] peek_output;
  wire [PAGE_BITS+PORT_BITS-1:0] log_address;
  wire [PORTS-1:0] logged;
  wire [7:0] report_type, tx_char;
  wire [31:0] field, identity_field;
  wire [3:0] identity_fields;
  wire [3:0] digits;

  // Snapshots.
  wire snapshot_pending, snapshot_waits, snapshot_peek;
  wire [PORT_BITS-1:0] snapshot_output;
  wire [3:0] snapshot_page, live_page, snapshot_digits;
  wire [6:0] snapshot_fields;
  wire [7:0] snapshot_type;
  wire [31:0] snapshot_field;
  wire [63:0] queue_sum;

  // Only a build with every feature uses all of these.
  /* verilator lint_off UNUSED */
  wire marked, freeze, resend_snapshot, snapshot_start, snapshot_next, release_, visit, settling, step_scan;
  wire banks_free;
  wire [6:0] field_index;
  wire [15:0] taken, peeked_length;
  wire [31:0] slot, total_arrived, total_served, total_dropped, coasted;
  wire [PORTS*PORTS-1:0] occupied;
  wire [4:0] state = flags | {3'b000, late_running, 1'b0};  // it runs until the last slot is counted
  wire [415:0] status = {
    4'd0, next_seq, {(15 - PAGE_BITS) {1'b0}}, level, 10'd0, snapshot_pending, state, 4'd0, echo, report,
    queue_sum, coasted
  };
  /* verilator lint_on UNUSED */

  wire run_rst = rst || clear;
  assign ingress_restart_o = clear;

  uart_rx #(.DIVISOR(DIVISOR)) uart_rx (
      .clk(clk), .rst(rst), .rx_i(uart_rx_i), .valid_o(rx_valid), .data_o(rx_char)
  );

  line_parser line_parser (
      .clk(clk), .rst(rst), .valid_i(rx_valid), .char_i(rx_char),
      .begin_o(line_begins), .column_o(column_char), .line_o(line), .bad_o(bad),
      .type_o(line_type), .seq_o(line_seq), .value_o(line_value), .rotate_o(line_rotate),
      .malformed_o(malformed)
  );

  word_builder #(.PORTS(PORTS), .SNAPSHOTS(FREEZES), .TABLES(TABLES)) word_builder (
      .clk(clk), .begin_i(line_begins), .column_i(column_char), .char_i(rx_char),
      .counted_i(line_value[15:0] != 16'd0), .full_i(full),
      .word_o(line_word), .marked_o(line_marked), .table_word_o(line_table_word), .play_o(line_play),
      .sound_o(sound), .room_o(room),
      .write_o(host_write), .write_output_o(host_output), .write_cells_o(host_cells)
  );

  session #(.FEATURES({{2{TABLES != 0}}, FREEZES != 0, DEVICE_FILL != 0}), .PACKETS(CELL_CLOCKS != 0)) session (
      .clk(clk), .rst(rst),
      .char_i(rx_valid), .line_i(line), .bad_i(bad), .type_i(line_type), .seq_i(line_seq), .value_i(line_value),
      .malformed_i(malformed), .sound_i(sound && in_order), .room_i(room), .finished_i(finished), .silent_i(silent),
      .push_o(push), .seed_o(seed), .identify_o(identify), .dump_o(dump),
      .count_packets_o(count_packets), .resend_arrivals_o(resend_arrivals), .resend_snapshot_o(resend_snapshot),
      .clear_o(clear), .nonce_o(nonce), .next_seq_o(next_seq), .echo_o(echo), .flags_o(flags),
      .running_o(running_o), .ending_o(ending), .source_o(source), .guard_o(guard), .step_o(step),
      .threshold_o(threshold), .features_o({coasting_on, tables_on, snapshots_on, fill_on})
  );

  watchdog #(.CLOCKS(WATCHDOG_CLOCKS)) watchdog (.clk(clk), .rst(rst), .line_i(line), .silent_o(silent));

  slot_timer slot_timer (.clk(clk), .rst(rst), .running_i(running_o), .step_i(step), .tick_o(tick));

  schedule_fifo #(.PORTS(PORTS), .PAGE_BITS(PAGE_BITS), .TABLES(TABLES)) schedule_fifo (
      .clk(clk), .rst(run_rst),
      .push_i(push), .table_word_i(line_table_word), .play_i(line_play), .in_order_o(in_order),
      .word_i(line_word), .marked_i(line_marked), .rotate_i(line_rotate), .repeats_i(line_value[15:0]),
      .start_i(start), .first_i(first), .step_i(ends), .pop_i(pop),
      .word_o(next_word), .plays_o(plays), .marked_o(marked), .rotate_o(rotate), .repeats_o(repeats),
      .write_page_o(write_page), .read_page_o(read_page), .level_o(level), .empty_o(empty),
      .holds_table_o(holds_table), .full_o(full)
  );

  sequencer #(.PORTS(PORTS), .INGRESS_CLOCKS(INGRESS_CLOCKS), .PADDING(PADDING), .PIPELINED(PIPELINED)) sequencer (
      .clk(clk), .rst(run_rst),
      .running_i(running_o), .ending_i(ending), .silent_i(silent), .real_time_i(step != 32'd0), .tick_i(tick),
      .fill_i(fill_on), .from_pins_i(logging), .guard_i(guard), .empty_i(empty),
      .may_coast_i(coasting_on && holds_table), .moves_i(rotate || plays), .repeats_i(repeats),
      .idle_o(idle), .start_o(start), .first_o(first), .coasting_o(coasting), .pop_o(pop), .finished_o(finished),
      .stall_o(stall), .underrun_o(underrun),
      .break_o(break_), .load_o(load), .release_o(release_), .visit_o(visit), .decided_o(decided),
      .settling_o(settling), .make_o(make), .read_o(read), .strobe_o(strobe_o), .scan_o(step_scan),
      .tally_o(ends), .wipe_o(wipe), .column_o(step_column), .fetch_o(fetch), .fetch_column_o(ingress_output_o)
  );

  wire active = running_o || !(idle || wipe);
  wire [8:0] events = {running_o, finished, underrun, stall, active, idle, coasting && ends, pop && marked, ends};
  wire [8:0] late_events;
  assign {late_running, late_finished, late_underrun, late_stall, late_active} = late_events[8:4];
  assign {between_slots, late_coasting, freeze, tally} = late_events[3:0];

  generate
    if (PIPELINED != 0) begin : pipelined
      wire [PORT_BITS-1:0] scan_column;

      scan_pipeline #(.PORTS(PORTS), .EVENTS(9)) scan_pipeline (
          .clk(clk), .rst(run_rst),
          .take_i(fetch), .take_column_i(ingress_output_o), .cells_i(cells), .collected_o(collected),
          .strobe_i(strobe_o), .cross_o(cross_), .fetch_o(bank_fetch), .fetch_column_o(bank_column),
          .scan_o(scan), .column_o(scan_column), .offered_o(offered), .events_i(events), .events_o(late_events)
      );
      assign column = wipe ? step_column : scan_column;
      assign banks_free = !(read || bank_fetch);
    end else begin : in_turn
      assign {cross_, bank_fetch, bank_column} = {strobe_o, fetch, ingress_output_o};
      assign {scan, column, offered, late_events} = {step_scan, step_column, cells, events};
      assign banks_free = idle || settling;
      assign collected = 0;
    end
  endgenerate

  switch_control #(.PORTS(PORTS), .DEVICE_FILL(DEVICE_FILL)) switch_control (
      .clk(clk), .rst(run_rst), .break_i(break_), .load_i(load),
      .first_i(first || plays), .rotate_i(rotate), .make_i(make),
      .word_i(next_word), .opens_i(opens), .closes_i(closes), .input_i(fill_input),
      .word_o(word), .made_o(made), .select_o(select_o), .enable_o(enable_o)
  );

  generate
    if (DEVICE_FILL != 0) begin : with_fill
      filler #(.PORTS(PORTS)) filler (
          .clk(clk), .rst(run_rst), .load_i(load), .release_i(release_), .visit_i(visit),
          .word_i(word), .occupied_i(occupied), .opens_o(opens), .closes_o(closes), .input_o(fill_input)
      );
    end else begin : without_fill
      assign {opens, closes, fill_input} = 0;
    end
  endgenerate

  shift_out #(.BITS(WORD_BITS), .STEP_CLOCKS(SHIFT_CLOCKS)) shift_out (
      .clk(clk), .rst(rst), .load_i(decided), .word_i(word), .final_i(settling || made),
      .data_o(shift_data_o), .clock_o(shift_clock_o), .latch_o(shift_latch_o), .enable_n_o(shift_enable_n_o)
  );

  crossbar #(.PORTS(PORTS)) crossbar (
      .clk(clk), .select_i(select_o), .enable_i(enable_o), .tags_i(tags), .strobe_i(cross_), .scan_i(scan),
      .destinations_o(destinations), .joined_o(joined), .tag_o(tag)
  );

  wire [3:0] bank_page = snapshot_peek ? snapshot_page : live_page;
  wire [PORT_BITS-1:0] read_output = bank_fetch ? bank_column : snapshot_peek ? snapshot_output : peek_output;

  genvar i;
  generate
    for (i = 0; i < PORTS; i = i + 1) begin : inputs
      voq_bank #(.INPUT(i), .PORTS(PORTS), .VOQ_BITS(VOQ_BITS), .SNAPSHOTS(FREEZES), .PIPELINED(PIPELINED)) voq_bank (
          .clk(clk),
          .read_i(read || bank_fetch || (peek && idle) || snapshot_peek),
          .read_page_i(bank_page),
          .read_output_i(read ? destinations[i*PORT_BITS+:PORT_BITS] : read_output),
          .length_o(lengths[i*VOQ_BITS+:VOQ_BITS]), .tag_o(tags[i*TAG_BITS+:TAG_BITS]),
          .wipe_i(wipe), .scan_i(scan), .write_page_i(taken[3:0]), .column_i(column),
          .delivered_i(tag[TAG_BITS-1]), .sender_i(tag[PORT_BITS-1:0]), .offered_i(offered[i]),
          .cross_i(cross_), .joined_i(joined[i*PORTS+:PORTS]), .collected_i(collected[i*PORTS+:PORTS]),
          .arrived_o(arrived[i]), .dropped_o(dropped[i]), .occupied_o(occupied[i*PORTS+:PORTS])
      );
    end
  endgenerate

  generator #(.PORTS(PORTS)) generator (
      .clk(clk), .seed_i(seed), .value_i(line_value), .draw_i(draw), .threshold_i(threshold), .cells_o(drawn)
  );

  cell_source #(.PORTS(PORTS), .PAGE_BITS(PAGE_BITS), .PIPELINED(PIPELINED)) cell_source (
      .clk(clk), .source_i(source),
      .fetch_i(fetch), .fetch_column_i(ingress_output_o), .scan_i(scan), .column_i(column), .scanned_i(offered),
      .first_i(first && !plays && !coasting), .word_page_i(read_page), .slot_page_i(slot[PAGE_BITS-1:0]),
      .host_write_i(host_write), .host_address_i({write_page, host_output}), .host_cells_i(host_cells),
      .draw_o(draw), .drawn_i(drawn), .take_o(ingress_take_o), .ingress_i(ingress_i),
      .logging_o(logging), .log_read_i(log_read), .log_address_i(log_address), .stored_o(logged),
      .offered_o(cells)
  );

  counters #(.PORTS(PORTS)) counters (
      .clk(clk), .rst(run_rst),
      .active_i(late_active), .stall_i(late_stall), .underrun_i(late_underrun), .reported_i(reported),
      .wipe_i(wipe), .scan_i(scan), .tag_i(tag), .arrived_i(arrived), .dropped_i(dropped), .tally_i(tally),
      .coasting_i(late_coasting), .coasted_o(coasted),
      .slot_o(slot), .arrived_o(total_arrived), .served_o(total_served), .dropped_o(total_dropped), .report_o(report)
  );

  generate
    if (FREEZES != 0) begin : with_snapshots
      wire [31:0] count;
      wire [PORTS*ARRIVAL_BITS-1:0] arrivals;

      if (TABLES != 0) begin : with_tables
        arrival_bank #(.PORTS(PORTS), .ARRIVAL_BITS(ARRIVAL_BITS), .PIPELINED(PIPELINED)) arrival_bank (
            .clk(clk), .rst(run_rst),
            .read_i(bank_fetch || snapshot_peek), .read_page_i(bank_page),
            .read_output_i(snapshot_peek ? snapshot_output : bank_column), .counts_o(arrivals),
            .scan_i(scan), .write_page_i(taken[3:0]), .column_i(column), .offered_i(offered),
            .tally_i(tally), .freeze_i(freeze)
        );
      end else begin : without_tables
        assign arrivals = 0;
      end

      snapshot_store #(.QUEUE_BITS(2 * PORT_BITS + VOQ_BITS), .TABLES(TABLES)) snapshot_store (
          .clk(clk), .rst(run_rst), .strobe_i(cross_), .tally_i(tally), .freeze_i(freeze),
          .slot_i(slot), .arrived_i(total_arrived), .served_i(total_served), .dropped_i(total_dropped),
          .coasted_i(coasted), .taken_o(taken), .live_page_o(live_page), .sum_o(queue_sum),
          .read_i(snapshot_next), .read_page_i(snapshot_page), .read_count_i(field_index[2:0]), .count_o(count)
      );

      snapshot_sender #(
          .PORTS(PORTS), .TABLES(TABLES), .ARRIVAL_BITS(ARRIVAL_BITS), .PIPELINED(PIPELINED)
      ) snapshot_sender (
          .clk(clk), .rst(rst), .clear_i(clear), .tables_on_i(tables_on), .taken_i(taken), .freeze_i(freeze),
          .resend_i(resend_snapshot), .resend_number_i(line_value[15:0]), .resend_line_i(line_seq),
          .pending_o(snapshot_pending), .fields_o(snapshot_fields), .start_i(snapshot_start),
          .next_i(snapshot_next), .index_i(field_index), .waits_o(snapshot_waits),
          .type_o(snapshot_type), .field_o(snapshot_field), .digits_o(snapshot_digits),
          .page_o(snapshot_page), .count_i(count), .banks_free_i(banks_free),
          .peek_o(snapshot_peek), .peek_output_o(snapshot_output), .length_i(peeked_length), .arrivals_i(arrivals)
      );
    end else begin : without_snapshots
      assign {taken, live_page, queue_sum, snapshot_pending, snapshot_fields, snapshot_waits} = 0;
      assign {snapshot_type, snapshot_field, snapshot_digits, snapshot_page, snapshot_peek, snapshot_output} = 0;
    end
  endgenerate

  identity #(
      .PORTS(PORTS), .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .FIFO_WORDS(FIFO_WORDS), .VOQ_BITS(VOQ_BITS),
      .SNAPSHOTS(FREEZES), .ARRIVAL_BITS(TABLES != 0 ? ARRIVAL_BITS : 0), .DEVICE_FILL(DEVICE_FILL),
      .INGRESS_CLOCKS(INGRESS_CLOCKS), .SHIFT_CLOCKS(SHIFT_CLOCKS), .CELL_CLOCKS(CELL_CLOCKS),
      .SLOT_CLOCKS(SLOT_CLOCKS), .FILL_SLOT_CLOCKS(FILL_SLOT_CLOCKS)
  ) identity (
      .nonce_i(nonce), .index_i(field_index[3:0]), .fields_o(identity_fields), .field_o(identity_field)
  );

  generate
    for (i = 0; i < 8; i = i + 1) begin : counts
      assign packet_counts[32*(7-i)+:32] = CELL_CLOCKS != 0 ? frame_counts_i[32*i+:32] : 32'd0;
    end
  endgenerate

  // The gap is 256 byte times, so that statuses leave most of the wire to snapshots or logged arrivals.
  reporter #(
      .PORTS(PORTS), .PAGE_BITS(PAGE_BITS), .VOQ_BITS(VOQ_BITS), .STATUS_BITS(STATUS_BITS),
      .STATUS_GAP(2560 * DIVISOR)
  ) reporter (
      .clk(clk), .rst(rst), .clear_i(clear),
      .identify_i(identify), .identity_fields_i(identity_fields), .identity_field_i(identity_field),
      .news_i(line || bad || tally || late_underrun || late_finished), .between_slots_i(between_slots),
      .status_fields_i(tables_on ? 4'd13 : snapshots_on ? 4'd12 : 4'd10),
      .status_i(status[415-:STATUS_BITS]), .reported_o(reported),
      .dump_i(dump), .peek_o(peek), .peek_output_o(peek_output), .lengths_i(lengths), .length_o(peeked_length),
      .count_packets_i(count_packets), .packet_counts_i(packet_counts),
      .snapshot_pending_i(snapshot_pending), .snapshot_fields_i(snapshot_fields), .snapshot_start_o(snapshot_start),
      .snapshot_next_o(snapshot_next), .snapshot_type_i(snapshot_type), .snapshot_field_i(snapshot_field),
      .snapshot_digits_i(snapshot_digits),
      .logging_i(logging && !snapshots_on), .slot_i(slot[15:0]), .resend_i(resend_arrivals),
      .resend_slot_i(line_value[15:0]),
      .log_read_o(log_read), .log_address_o(log_address), .logged_i(logged),
      .writer_idle_i(writer_idle), .start_o(report_start), .type_o(report_type), .next_i(next_field),
      .index_o(field_index), .more_o(more), .field_o(field), .digits_o(digits), .spaced_o(spaced)
  );

  line_writer line_writer (
      .clk(clk), .rst(rst), .idle_o(writer_idle), .start_i(report_start), .type_i(report_type),
      .next_o(next_field), .more_i(more), .field_i(field), .digits_i(digits), .spaced_i(spaced),
      .ready_i(tx_ready && !snapshot_waits), .valid_o(tx_valid), .char_o(tx_char)
  );

  uart_tx #(.DIVISOR(DIVISOR)) uart_tx (
      .clk(clk), .rst(rst), .valid_i(tx_valid), .data_i(tx_char), .ready_o(tx_ready), .tx_o(uart_tx_o)
  );

`ifdef FORMAL
  // The word of a line was built from that line's start, and the room that it saw then is still there.
  (* hierconn *) wire \line_parser.f_in_line , \word_builder.f_begun ;
  always @* begin
    if (!$initstate && \line_parser.f_in_line ) assert (\word_builder.f_begun && !(room && full));
  end

  // The sequencer and the FIFO agree on whether a word is under way, and only a build with tables coasts.
  (* hierconn *) wire \sequencer.f_begun , \schedule_fifo.f_begun ;
  always @* if (!$initstate) assert (\sequencer.f_begun == \schedule_fifo.f_begun && (TABLES != 0 || !coasting));

  // The filler works while every crosspoint is open.
  always @* if (DEVICE_FILL != 0 && visit) assert (!made);
`endif
endmodule

`default_nettype wire
