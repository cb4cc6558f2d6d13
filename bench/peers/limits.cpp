// What the hardware allows, on all cores: limits JOB FOLDER.
//
// fill: writes a fresh n by n matrix of 16-bit cells.
// scan: reads one 512-bit set per arc, once per 512 vertices. That is a single level of each batch.
// traffic: reads and writes the sets that the search of one batch must, in an undirected graph, and does nothing else.

#include <cstring>
#include <numeric>

#include "common.hpp"

using Set = uint64_t __attribute__((vector_size(64)));

Pages<uint16_t> fill(size_t order) {
  Pages<uint16_t> cells(order * order);
#pragma omp parallel for schedule(static)
  for (size_t row = 0; row < order; row++) std::memset(cells.data + row * order, 1, order * sizeof(uint16_t));
  return cells;
}

double scan(const std::vector<uint32_t>& targets, size_t order) {
  uint64_t total = 0;
#pragma omp parallel reduction(+ : total)
  {
    std::vector<Set> sets(order);
#pragma omp for schedule(static)
    for (size_t first = 0; first < order; first += 512) {
      Set all = {first};
      for (uint32_t v : targets) all |= sets[v];
      sets[first] = all;
      total += all[0];
    }
  }
  return total;
}

// The sets that a search from 512 evenly spaced sources reads at random, and those that it changes. Each level reads
// the fewer of the changed vertices' arcs, and the arcs from those that each vertex needs until all sources have reached it.
std::pair<size_t, size_t> count_traffic(const std::vector<uint32_t>& targets, const std::vector<size_t>& starts) {
  size_t order = starts.size() - 1, reads = 0, changes = 0;
  auto equal = [](const Set& a, const Set& b) { return std::memcmp(&a, &b, sizeof(Set)) == 0; };
  std::vector<Set> seen(order), next(order);
  std::vector<char> changed(order), changing(order);
  for (size_t bit = 0; bit < 512; bit++) {
    size_t source = (2 * bit + 1) * order / 1024;
    seen[source][bit / 64] |= uint64_t{1} << bit % 64;
    changed[source] = true;
  }
  for (size_t fresh = 1; fresh > 0; changes += fresh) {
    size_t pushed = 0, pulled = 0;
    fresh = 0;
#pragma omp parallel for schedule(dynamic, 1024) reduction(+ : pushed, pulled, fresh)
    for (size_t v = 0; v < order; v++) {
      pushed += changed[v] * (starts[v + 1] - starts[v]);
      next[v] = seen[v];
      for (size_t arc = starts[v]; arc < starts[v + 1] && !equal(next[v], ~Set{}); arc++) {
        if (changed[targets[arc]]) next[v] |= seen[targets[arc]], pulled++;
      }
      fresh += changing[v] = !equal(next[v], seen[v]);
    }
    reads += std::min(pushed, pulled);
    seen.swap(next);
    changed.swap(changing);
  }
  return {reads, changes};
}

// Reads so many sets where the arcs lead, fetching them ahead, and copies so many in order.
double move_sets(const std::vector<uint32_t>& targets, Set* sets, size_t order, std::pair<size_t, size_t> traffic) {
  const size_t AHEAD = 32, lap = targets.size() - AHEAD;
  uint64_t total = 0;
#pragma omp parallel reduction(+ : total)
  {
    Set all = {};
    for (size_t done = 0; done < traffic.first; done += lap) {
#pragma omp for schedule(static)
      for (size_t arc = 0; arc < std::min(lap, traffic.first - done); arc++) {
        __builtin_prefetch(sets + targets[arc + AHEAD]);
        all |= sets[targets[arc]];
      }
    }
    for (size_t done = 0; done < traffic.second; done += order) {
#pragma omp for schedule(static)
      for (size_t v = 0; v < std::min(order, traffic.second - done); v++) sets[order + v] = sets[v] | all;
    }
    total += all[0];
  }
  return total;
}

int main(int, char** args) {
  Arcs arcs(args[2]);
  std::sort(arcs.ends.begin(), arcs.ends.end());
  std::vector<uint32_t> targets;
  for (auto [source, target] : arcs.ends) targets.push_back(target);
  if (std::string(args[1]) == "fill") {
    measure([&] { return fill(arcs.order); }, [](const auto& cells) { return std::vector<double>{double(cells.data[0])}; }, "");
  } else if (std::string(args[1]) == "traffic") {
    std::vector<size_t> starts(arcs.order + 1);
    for (auto [source, target] : arcs.ends) starts[source + 1]++;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    auto traffic = count_traffic(targets, starts);
    Pages<Set> sets(2 * size_t{arcs.order});
    std::memset(sets.data, 1, sets.bytes);
    auto answer = [&](double) { return std::vector<double>{double(traffic.first), double(traffic.second)}; };
    measure([&] { return move_sets(targets, sets.data, arcs.order, traffic); }, answer, "");
  } else {
    measure([&] { return scan(targets, arcs.order); }, [](double total) { return std::vector<double>{total}; }, "");
  }
}
