// The far ends of the fabric's streams. streams.ts has their twins.

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <deque>
#include <vector>

#include "Vpacket_switch.h"

constexpr uint32_t WIRE_OVERHEAD_BYTES = 24;

struct Shape { uint32_t ports, portBits, bytes, userBits; };
struct FrameHead { double clock, slot; uint32_t port, destinations, tag, tagged, length, padding; };
struct Frame { FrameHead head; std::vector<uint8_t> bytes; };
struct Mac { double bytesAClock, fifoBytes; };  // zero for none
struct FrameOut { double firstClock, clock; uint32_t port, input, tag, length; };
struct FrameEntry { double firstClock, clock; uint32_t port, tag; };

// A Verilated port of any width is little-endian.
template <typename Pins>
uint32_t readBits(const Pins& pins, uint32_t at, uint32_t count) {
  uint64_t bits = 0;
  memcpy(&bits, reinterpret_cast<const uint8_t*>(&pins) + at / 8, (at % 8 + count + 7) / 8);
  return bits >> at % 8 & ((uint64_t{1} << count) - 1);
}

template <typename Pins>
void writeBits(Pins& pins, uint32_t at, uint32_t count, uint32_t value) {
  uint8_t* first = reinterpret_cast<uint8_t*>(&pins) + at / 8;
  const uint32_t bytes = (at % 8 + count + 7) / 8;
  const uint64_t mask = ((uint64_t{1} << count) - 1) << at % 8;
  uint64_t bits = 0;
  memcpy(&bits, first, bytes);
  bits = (bits & ~mask) | (uint64_t{value} << at % 8 & mask);
  memcpy(first, &bits, bytes);
}

struct Pauses {
  std::vector<uint32_t> chances;
  uint32_t state = 1;

  bool draw(uint32_t stream) {
    if (stream >= chances.size() || chances[stream] == 0) return false;
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return state >> 24 < chances[stream];
  }
};

struct FrameSource {
  Shape shape;
  uint32_t port;
  std::deque<Frame> frames = {};
  uint32_t offset = 0, tag = 0;
  double firstClock = 0;

  bool hasBeat(uint64_t clock, uint64_t slots) const {
    return !frames.empty() && (offset > 0 || (frames[0].head.clock <= clock && frames[0].head.slot <= slots));
  }

  void offer(Vpacket_switch& top, uint64_t clock) {
    const auto& [head, bytes] = frames[0];
    const uint32_t count = std::min(head.length - offset, shape.bytes);
    if (offset == 0) tag = head.tagged ? head.tag : uint32_t(clock);
    if (offset == 0) firstClock = clock;
    uint8_t* data = reinterpret_cast<uint8_t*>(&top.s_tdata_i) + port * shape.bytes;
    std::fill(std::copy_n(bytes.begin() + offset, count, data), data + shape.bytes, 0);
    for (uint32_t k = 0; k < shape.bytes; k += 32) {
      const uint32_t kept = std::min(count - std::min(count, k), 32u);
      writeBits(top.s_tkeep_i, port * shape.bytes + k, std::min(shape.bytes - k, 32u), (uint64_t{1} << kept) - 1);
    }
    writeBits(top.s_tuser_i, port * shape.userBits, std::min(shape.userBits, 32u), tag + offset);
    writeBits(top.s_tlast_i, port, 1, offset + count == head.length);
    writeBits(top.s_tdest_i, port * shape.ports, shape.ports, offset == 0 ? head.destinations : ~head.destinations);
    writeBits(top.s_tvalid_i, port, 1, 1);
  }

  void moved(Vpacket_switch& top, uint64_t clock, std::vector<FrameEntry>& entered) {
    writeBits(top.s_tvalid_i, port, 1, 0);
    offset += shape.bytes;
    if (offset < frames[0].head.length) return;
    offset = 0;
    frames.pop_front();
    entered.push_back({firstClock, double(clock), port, tag});
  }
};

struct FrameSink {
  Shape shape;
  uint32_t port;
  std::vector<uint8_t> bytes = {};
  uint32_t tag = 0;
  double firstClock = 0, busyUntil = 0;

  bool hasRoom(uint64_t clock, Mac mac) const {
    return mac.bytesAClock == 0 || (busyUntil - clock) * mac.bytesAClock <= mac.fifoBytes - shape.bytes;
  }

  // Takes the beat on show. If that ends the frame, adds a FrameOut and its bytes to `frames`.
  void take(const Vpacket_switch& top, uint64_t clock, Mac mac, std::vector<uint8_t>& frames) {
    if (bytes.empty()) tag = readBits(top.m_tuser_o, port * shape.userBits, std::min(shape.userBits, 32u));
    if (bytes.empty()) firstClock = clock;
    const uint8_t* data = reinterpret_cast<const uint8_t*>(&top.m_tdata_o) + port * shape.bytes;
    uint32_t count = shape.bytes;
    while (count > 0 && !readBits(top.m_tkeep_o, port * shape.bytes + count - 1, 1)) count--;
    bytes.insert(bytes.end(), data, data + count);
    const bool last = readBits(top.m_tlast_o, port, 1);
    const uint32_t onWire = count + (last ? WIRE_OVERHEAD_BYTES : 0);
    if (mac.bytesAClock != 0) busyUntil = std::max(busyUntil, double(clock)) + onWire / mac.bytesAClock;
    if (!last) return;

    const uint32_t input = readBits(top.m_tid_o, port * shape.portBits, shape.portBits);
    const FrameOut head{firstClock, double(clock), port, input, tag, uint32_t(bytes.size())};
    frames.insert(frames.end(), reinterpret_cast<const uint8_t*>(&head), reinterpret_cast<const uint8_t*>(&head + 1));
    frames.insert(frames.end(), bytes.begin(), bytes.end());
    bytes.clear();
  }
};
