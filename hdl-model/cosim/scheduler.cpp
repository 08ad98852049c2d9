// Clocks a user's scheduler a slot at a time. Its other half is src/scheduling/policies/verilog/simulator.ts.
// Questions and answers have pipes of their own, so that nothing the Verilog prints can get among them.
//
// usage: scheduler SEED [WAVES FIRST_SLOT]

#include <poll.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "Vscheduler.h"
#include "Vscheduler__Syms.h"
#include "design.h"  // Written for each build: VOQS, the limits, and what the design has
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

constexpr int QUESTIONS = 3, ANSWERS = 4;
constexpr int WORDS = (VOQS + 31) / 32;
constexpr uint64_t IDLE_AT_ONCE = 1 << 18;

struct __attribute__((packed)) Question {
  double idle;  // Slots to run with no request. If 0, one slot with these requests.
  uint32_t request[WORDS];
#if HAS_LENGTHS
  uint16_t lengths[VOQS + VOQS % 2];
#endif
};

enum Ending : uint32_t { NONE, NO_DONE, FINISH, STOP, FATAL, HANG };

// After one with an ending comes a text, "PLACE\nDETAIL", and the program exits.
struct __attribute__((packed)) Answer {
  double slot;  // The next to run, or the one that ended it all
  uint32_t ending;
  uint32_t clocks;
  uint32_t grant[WORDS];
};

Question question;
Answer answer;
Vscheduler* top;
volatile sig_atomic_t evaluating, stuckTicks;
#if VM_TRACE
VerilatedVcdC* waves;
double firstWaveSlot;
#endif

void send(const void* bytes, size_t size) {
  if (write(ANSWERS, bytes, size) != ssize_t(size)) _exit(1);
}

// As in pipe.ts, which says why.
void pollForQuestion() {
  static int rest, nextRest = 1;
  if (rest > 0) {
    rest--;
    return;
  }
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::microseconds(POLL_MICROS);
  pollfd questions{QUESTIONS, POLLIN, 0};
  do {
    if (poll(&questions, 1, 0) == 0) continue;
    nextRest = 1;
    return;
  } while (Clock::now() < deadline);
  rest = nextRest;
  nextRest = std::min(2 * rest, MOST_REST);
}

bool receive() {
  pollForQuestion();
  for (size_t done = 0; done < sizeof question;) {
    const ssize_t count = read(QUESTIONS, reinterpret_cast<char*>(&question) + done, sizeof question - done);
    if (count <= 0) return false;
    done += count;
  }
  return true;
}

[[noreturn]] void end(Ending ending, const char* file = "", int line = 0, const char* detail = "") {
  if (ending != HANG) fflush(nullptr);
  answer.ending = ending;
  send(&answer, sizeof answer);
  if (file && *file) dprintf(ANSWERS, "%s:%d", file, line);
  if (*detail) dprintf(ANSWERS, "\n%s", detail);
  _exit(0);
}

// It counts CPU time, so a busy or paused machine is not taken for a hang.
void watchForHangs() {
  constexpr int TICKS_A_SECOND = 10;
  signal(SIGVTALRM, [](int) {
    if (evaluating && ++stuckTicks > HANG_SECONDS * TICKS_A_SECOND) end(HANG);
  });
  const timeval tick{0, 1000000 / TICKS_A_SECOND};
  const itimerval timer{tick, tick};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

void settle() {
  stuckTicks = 0;
  evaluating = true;
  top->eval();
  evaluating = false;
}

void halfClock() {
#if VM_TRACE
  if (waves && answer.slot >= firstWaveSlot) {
    waves->dump(top->contextp()->time());
    waves->flush();  // The next evaluation may be the last.
  }
#endif
  top->contextp()->timeInc(CLOCK_NS / 2);
}

// One rising edge. The caller then sets the inputs, which so change as the clock falls, and settles.
void tick() {
  halfClock();
  top->clk = 1;
  settle();
  halfClock();
  top->clk = 0;
}

void reset() {
  top->contextp()->assertOn(false);
  settle();
  top->rst = 1;
  for (int clock = 0; clock < RESET_CLOCKS; clock++) {
    settle();
    tick();
  }
  top->rst = 0;
  top->contextp()->assertOn(true);
}

void runSlot() {
  answer.clocks = 1;
#if HAS_HANDSHAKE
  // A `done` that is high already is left over from the last decision.
  const bool stale = top->done;
#endif
  // A port is an integer or an array of words. Either way its lowest bits come first.
  memcpy(&top->request, question.request, sizeof top->request);
#if HAS_LENGTHS
  memcpy(&top->lengths, question.lengths, sizeof top->lengths);
#endif
#if HAS_HANDSHAKE
  top->start = 1;
  settle();
  for (bool done = top->done && !stale; !done; done = top->done) {
    if (answer.clocks++ == MAX_CLOCKS) end(NO_DONE);
    tick();
    top->start = 0;
    settle();
  }
#else
  settle();
#endif
  memcpy(answer.grant, &top->grant, sizeof top->grant);
  tick();
#if HAS_HANDSHAKE
  if (top->start) {
    top->start = 0;
    settle();
  }
#endif
  answer.slot++;
}

// Without requests most designs soon come back to a state that they were in, and whole laps of that can be
// left out. Brent's method finds the lap. Every register is in the one block of Verilator's symbols.
void runIdle(uint64_t slots) {
  const char* state = reinterpret_cast<const char*>(top->rootp->vlSymsp);
  std::vector<char> mark(sizeof(Vscheduler__Syms));
  uint64_t markedAt = 0, markedTime = 0;
  for (uint64_t count = 1; count <= slots && count <= IDLE_AT_ONCE; count++) {
    runSlot();
    if (!STATE_IS_PLAIN) continue;
    const uint64_t time = top->contextp()->time();
    if (markedAt > 0 && memcmp(state, mark.data(), mark.size()) == 0) {
      const uint64_t lap = count - markedAt, laps = (slots - count) / lap;
      slots -= laps * lap;
      answer.slot += laps * lap;
      top->contextp()->timeInc(laps * (time - markedTime));
    } else if (count >= 2 * markedAt) {
      memcpy(mark.data(), state, mark.size());
      markedAt = count;
      markedTime = time;
    }
  }
}

}  // namespace

void vl_finish(const char* file, int line, const char*) { end(FINISH, file, line); }
void vl_stop(const char* file, int line, const char*) { end(STOP, file, line); }
void vl_fatal(const char* file, int line, const char*, const char* message) { end(FATAL, file, line, message); }

int main(int argc, char** argv) {
  setvbuf(stdout, nullptr, _IOLBF, 0);
  VerilatedContext context;
  context.commandArgs(1, argv);
  context.randSeed(atoi(argv[1]));
  context.threads(1);
  context.traceEverOn(VM_TRACE);
  top = new Vscheduler(&context);
#if VM_TRACE
  waves = new VerilatedVcdC;
  top->trace(waves, 99);
  waves->open(argv[2]);
  firstWaveSlot = atof(argv[3]);
#endif
  watchForHangs();
  bool isReset = false;
  while (receive()) {
    if (!isReset) reset();
    isReset = true;
    if (question.idle > 0) runIdle(question.idle);
    else runSlot();
    send(&answer, sizeof answer);
  }
  fflush(nullptr);
  _exit(0);
}
