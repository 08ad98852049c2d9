// packet_switch on a test bench, as a child process. model-bench.ts is its twin, and rtl-engine.ts its driver.
//
//   harness CLOCK_HZ HOST_BAUD PORTS PORT_BITS BEAT_BYTES USER_BITS [SIGNAL WIDTH]...
//
// Each request on stdin is a Request, its pauses, its bytes, and each frame as a FrameHead and its bytes.
// Each answer on stdout is an Answer, the eight counts, the samples, the bytes, the entries, and the frames
// likewise.

#include <array>

#include "bench.h"
#include "streams.h"

struct Request { Mac mac; uint32_t clocks, reset, sample, pauses, bytes, frames; };
struct Answer { double slots; uint32_t samples, bytes, framesLeft, restarted, entered, padding; };

template <typename T>
static bool receive(std::vector<T>& items, uint32_t count) {
  items.resize(count);
  return fread(items.data(), sizeof(T), count, stdin) == count;
}

struct Bench {
  VerilatedContext context;
  Vpacket_switch top{&context};
  HostTransmitter transmitter;
  HostReceiver receiver;
  Pauses pauses;
  Mac mac{};
  std::vector<FrameSource> sources;
  std::vector<FrameSink> sinks;
  std::vector<uint8_t> frames;
  std::vector<FrameEntry> entered;
  uint64_t clock = 0, slots = 0;
  bool restarted = false;

  Bench(BitClock bitClock, Shape shape) : transmitter{bitClock}, receiver{bitClock} {
    for (uint32_t port = 0; port < shape.ports; port++) {
      sources.push_back({shape, port});
      sinks.push_back({shape, port});
      writeBits(top.m_tready_i, port, 1, 1);
    }
    tick(true);
    clock = 0;
  }

  void tick(bool reset) {
    if (reset) resetStreams();
    else driveStreams();
    if (top.strobe_o) slots++;
    if (top.restart_o) restarted = true;
    if (top.restart_o || reset) slots = 0;

    top.rst = reset;
    top.uart_rx_i = transmitter.tick();
    top.clk = 0;
    top.eval();
    const uint32_t moving = top.s_tvalid_i & top.s_tready_o;
    top.clk = 1;
    top.eval();
    receiver.tick(top.uart_tx_o);
    for (FrameSource& source : sources) {
      if (moving >> source.port & 1) source.moved(top, clock, entered);
    }
    clock++;
  }

  void driveStreams() {
    for (FrameSource& source : sources) {
      if (top.s_tvalid_i >> source.port & 1) continue;
      if (source.hasBeat(clock, slots) && !pauses.draw(source.port)) source.offer(top, clock);
    }
    for (FrameSink& sink : sinks) {
      if (!(top.m_tvalid_o >> sink.port & 1)) continue;
      const bool ready = sink.hasRoom(clock, mac) && !pauses.draw(sinks.size() + sink.port);
      writeBits(top.m_tready_i, sink.port, 1, ready);
      if (ready) sink.take(top, clock, mac, frames);
    }
  }

  void resetStreams() {
    top.s_tvalid_i = 0;
    for (FrameSource& source : sources) source = {source.shape, source.port};
    for (FrameSink& sink : sinks) sink.bytes.clear();
  }

  bool receiveFrames(uint32_t count) {
    for (Frame frame; count > 0; count--) {
      if (fread(&frame.head, sizeof frame.head, 1, stdin) != 1) return false;
      if (!receive(frame.bytes, frame.head.length)) return false;
      sources[frame.head.port].frames.push_back(frame);
    }
    return true;
  }
};

int main(int argc, char** argv) {
  const auto argument = [&](int k) { return uint32_t(atol(argv[k])); };
  Bench bench{{argument(1), argument(2)}, {argument(3), argument(4), argument(5), argument(6)}};
  std::vector<Slice> slices;
  for (int k = 7; k + 1 < argc; k += 2) {
    addSlices(bench.context, std::string{"packet_switch."} + argv[k], argument(k + 1), slices);
  }

  std::vector<uint32_t> samples;
  for (Request request; fread(&request, sizeof request, 1, stdin) == 1;) {
    if (!receive(bench.pauses.chances, request.pauses) || !receive(bench.transmitter.bytes, request.bytes)) return 1;
    if (!bench.receiveFrames(request.frames)) return 1;
    bench.mac = request.mac;
    bench.restarted = false;
    bench.receiver.bytes.clear();
    bench.frames.clear();
    bench.entered.clear();
    samples.resize(request.sample ? request.clocks * slices.size() : 0);
    uint32_t* next = samples.data();
    for (uint32_t clock = 0; clock < request.clocks; clock++) {
      bench.tick(request.reset);
      if (!request.sample) continue;
      for (const Slice& slice : slices) *next++ = slice.read();
    }

    condense(samples);
    uint32_t framesLeft = 0;
    for (const FrameSource& source : bench.sources) framesLeft += source.frames.size();
    const std::array<Answer, 1> head{{{double(bench.slots), uint32_t(samples.size()),
                                       uint32_t(bench.receiver.bytes.size()), framesLeft, bench.restarted,
                                       uint32_t(bench.entered.size()), 0}}};
    std::array<uint32_t, 8> counts;
    std::copy_n(bench.top.counts_o.data(), counts.size(), counts.begin());
    answer(head, counts, samples, bench.receiver.bytes, bench.entered, bench.frames);
  }
}
