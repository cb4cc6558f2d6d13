// What the C++ programs share: the graph as arcs, and the rule for timing.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <utility>
#include <vector>

template <class T>
std::vector<T> read_column(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::vector<T> column(file.tellg() / sizeof(T));
  file.seekg(0).read(reinterpret_cast<char*>(column.data()), column.size() * sizeof(T));
  return column;
}

// An undirected edge is two arcs.
struct Arcs {
  uint32_t order, start;
  bool directed;
  std::vector<std::pair<uint32_t, uint32_t>> ends;
  std::vector<double> weights;

  explicit Arcs(const std::string& folder) {
    std::ifstream(folder + "/shape") >> order >> directed;
    auto sources = read_column<uint32_t>(folder + "/sources"), targets = read_column<uint32_t>(folder + "/targets");
    auto given = read_column<double>(folder + "/weights");
    start = sources[sources.size() / 2];
    for (size_t i = 0; i < sources.size(); i++) {
      ends.emplace_back(sources[i], targets[i]);
      if (!directed) ends.emplace_back(targets[i], sources[i]);
      weights.resize(ends.size(), given.empty() ? 1 : given[i]);
    }
  }
};

// Fresh memory in huge pages, which is what our own matrices get.
template <class T>
struct Pages {
  size_t bytes;
  T* data;

  explicit Pages(size_t count) : bytes(count * sizeof(T)) {
    data = static_cast<T*>(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    madvise(data, bytes, MADV_HUGEPAGE);
  }
  Pages(Pages&& other) : bytes(other.bytes), data(std::exchange(other.data, nullptr)) {}
  ~Pages() {
    if (data) munmap(data, bytes);
  }
};

using Clock = std::chrono::steady_clock;

inline bool goes_on(int runs, double spent) { return runs < 50 && spent < (runs == 1 ? 4 : 1.5); }

// The best time of `run`, by the rule of `measure`.
template <class Run>
double best_time(Run run) {
  double best = 1e300, spent = 0;
  for (int runs = 0; goes_on(runs, spent); runs++) {
    auto start = Clock::now();
    run();
    double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

// Repeats `run` until it has taken long enough, and prints the best time and the `answer` of its result.
template <class Run, class Answer>
void measure(Run run, Answer answer, const char* note) {
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  std::puts("ready");
  double best = 1e300, spent = 0;
  std::vector<double> figures;
  for (int runs = 0; goes_on(runs, spent); runs++) {
    auto start = Clock::now();
    auto result = run();
    double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
    if (runs > 0) continue;
    std::printf("{\"seconds\": %.9f}\n", seconds);
    figures = answer(result);
  }
  std::printf("{\"seconds\": %.9f, \"note\": \"%s\", \"answer\": [", best, note);
  for (size_t i = 0; i < figures.size(); i++) std::printf("%s%.17g", i ? "," : "", figures[i]);
  std::puts("]}");
}
