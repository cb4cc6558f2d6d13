// RoutingKit's contraction hierarchy and its customizable one. A hierarchy takes long to build, so one
// run does every job, and prints one line of JSON with a timing for each.

#include <routingkit/contraction_hierarchy.h>
#include <routingkit/customizable_contraction_hierarchy.h>

#include <queue>
#include <set>

#include "common.hpp"

using namespace RoutingKit;
using Column = std::vector<unsigned>;

// RoutingKit orders a customizable hierarchy by coordinates, which these graphs lack. This is the rule
// that we order by, so both sides have about the same triangles to go through.
Column order_by_degree(unsigned order, const Column& tails, const Column& heads) {
  std::vector<std::set<unsigned>> around(order);
  for (size_t arc = 0; arc < tails.size(); arc++) {
    around[tails[arc]].insert(heads[arc]);
    around[heads[arc]].insert(tails[arc]);
  }
  Column heights(order), turns;
  auto key = [&](unsigned v) { return std::make_pair(8 * around[v].size() + heights[v], v); };
  std::set<std::pair<size_t, unsigned>> waiting;
  for (unsigned v = 0; v < order; v++) waiting.insert(key(v));
  while (!waiting.empty()) {
    unsigned v = waiting.extract(waiting.begin()).value().second;
    turns.push_back(v);
    for (unsigned u : around[v]) {
      waiting.erase(key(u));
      around[u].insert(around[v].begin(), around[v].end());
      around[u].erase(u);
      around[u].erase(v);
      heights[u] = std::max(heights[u], heights[v] + 1);
      waiting.insert(key(u));
    }
    around[v].clear();
  }
  return turns;
}

void print(const char* job, double seconds, double answer) {
  static const char* before = "{";
  std::printf("%s\"%s\": {\"seconds\": %.9f, \"answer\": %.17g}", std::exchange(before, ", "), job, seconds, answer);
}

int main(int, char** arguments) {
  Arcs arcs(arguments[1]);
  Column tails, heads, weights(arcs.weights.begin(), arcs.weights.end());
  for (auto [u, v] : arcs.ends) tails.push_back(u), heads.push_back(v);
  Column ends = read_column<unsigned>(std::string(arguments[1]) + "/ends");
  Column sources(ends.begin(), ends.begin() + ends.size() / 2), targets(ends.begin() + ends.size() / 2, ends.end());
  double sum = 0;
  auto each_pair = [&](auto& query, auto finish) {
    sum = 0;
    for (size_t i = 0; i < sources.size(); i++) {
      sum += query.reset().add_source(sources[i]).add_target(targets[i]).run().get_distance();
      finish();
    }
  };

  ContractionHierarchy hierarchy;
  double preparing = best_time([&] { hierarchy = ContractionHierarchy::build(arcs.order, tails, heads, weights); });
  ContractionHierarchyQuery query(hierarchy);
  double seconds = best_time([&] { each_pair(query, [] {}); });
  print("prepare", preparing, sum);
  print("pairs", seconds, sum);
  volatile size_t vertices;
  seconds = best_time([&] { each_pair(query, [&] { vertices = query.get_node_path().size(); }); });
  print("paths", seconds, sum);

  Column table(sources.size() * targets.size());
  seconds = best_time([&] {
    query.reset().pin_targets(targets);
    for (size_t row = 0; row < sources.size(); row++)
      query.reset_source().add_source(sources[row]).run_to_pinned_targets().get_distances_to_targets(&table[row * targets.size()]);
  });
  sum = 0;
  for (unsigned distance : table) sum += distance;
  print("table", seconds, sum);

  CustomizableContractionHierarchy customizable(order_by_degree(arcs.order, tails, heads), tails, heads);
  CustomizableContractionHierarchyMetric metric(customizable, weights);
  CustomizableContractionHierarchyParallelization parallel(customizable);
  seconds = std::min(best_time([&] { metric.customize(); }), best_time([&] { parallel.customize(metric); }));
  CustomizableContractionHierarchyQuery customized(metric);
  each_pair(customized, [] {});
  print("customize", seconds, sum);
  std::puts("}");
}
