// Debian has musl but no Node for it. So this program is linked to the very objects of the musl binaries, and uses what
// depends on the C library: threads and their stacks, exceptions, memory, and reading numbers.
#include <cmath>
#include <cstdio>
#include <future>
#include <memory>
#include <string_view>

#include "core/csv/number.h"
#include "core/dense/lu.h"
#include "core/runtime/room.h"
#include "core/runtime/workspace.h"

using namespace eigenstat::core;

namespace {

/// Solves (I + 11ᵀ) x = 1, where each unknown is 1 / (n + 1), or with `diagonal` 0 a singular system.
double solveOnes(Index n, double diagonal) {
  const Workspace a(n, n);
  const Workspace x(n, 1);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) a(i, j) = i == j ? 1 + diagonal : 1;
    x(j, 0) = 1;
  }
  solve(a, x, 1e-15, x, Context(4, nullptr));
  return x(n / 2, 0);
}

/// Sixteen times what musl gives a thread of its own accord.
int fillStack() {
  volatile char bytes[2 << 20];
  for (volatile char& byte : bytes) byte = 1;
  return bytes[0];
}

template <class Work>
auto onPool(const Work& work) {
  std::packaged_task<decltype(work())()> task(work);
  auto result = task.get_future();
  pool::submit([held = std::make_shared<decltype(task)>(std::move(task))] { (*held)(); });
  return result.get();
}

double read(std::string_view text) {
  csv::Number number{};
  return csv::NumberReader({0, 0}).readCell(text, number) ? number.value : NAN;
}

}  // namespace

int main() {
  pool::setThreadCount(4);
  std::printf("unknown %.10f\n", onPool([] { return solveOnes(1249, 1); }));
  try {
    onPool([] { return solveOnes(600, 0); });
  } catch (const Error& error) {
    std::printf("refusal %s\n", error.code());
  }
  std::printf("stack %d\n", onPool(fillStack));
  std::printf("room %d %d\n", memory::hasRoom(2e7), memory::hasRoom(1e15));
  std::printf("numbers %a %a\n", read("9007199254740993.00000000000000000001"), read("2.2250738585072014e-308"));
}
