// The Boost Graph Library on its compressed sparse row graph: boost JOB FOLDER.
// Boost has no threads of its own, so sources are shared out with OpenMP.

#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <numeric>

#include "common.hpp"

struct Arc {
  double weight;
};
using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc, boost::no_property, uint32_t, uint32_t>;
using Figures = std::vector<double>;

// A queue that never allocates, which is faster than Boost's default.
struct Queue {
  std::vector<uint32_t> items;
  size_t head = 0, tail = 0;
  void push(uint32_t v) { items[tail++] = v; }
  void pop() { head++; }
  uint32_t top() const { return items[head]; }
  bool empty() const { return head == tail; }
};

// One thread's breadth-first search.
struct Search {
  const Graph& graph;
  Queue queue;
  std::vector<boost::default_color_type> colours;

  explicit Search(const Graph& graph) : graph(graph), queue{std::vector<uint32_t>(num_vertices(graph))} {}

  template <class Visitors>
  void run(uint32_t source, Visitors visitors) {
    colours.assign(num_vertices(graph), boost::white_color);
    queue.head = queue.tail = 0;
    boost::breadth_first_visit(graph, source, queue, boost::make_bfs_visitor(visitors), colours.data());
  }
};

// Ordered pairs by distance from 1 up, in a connected graph. Without `each`, only the sum of their distances.
Figures count_pairs(const Graph& graph, bool each) {
  size_t order = num_vertices(graph);
  std::vector<uint64_t> pairs(order);
#pragma omp parallel
  {
    Search search(graph);
    std::vector<uint32_t> distances(order);
    std::vector<uint64_t> own(order);
#pragma omp for schedule(dynamic, 16)
    for (size_t source = 0; source < order; source++) {
      distances[source] = 0;
      search.run(source, boost::record_distances(distances.data(), boost::on_tree_edge()));
      if (each) for (uint32_t distance : distances) own[distance]++;
      else own[1] += std::accumulate(distances.begin(), distances.end(), uint64_t{0});
    }
#pragma omp critical
    for (size_t i = 0; i < order; i++) pairs[i] += own[i];
  }
  return Figures(pairs.begin() + 1, std::find(pairs.begin() + 1, pairs.end(), 0));
}

// The distances of a connected graph and, after them if `paths`, the predecessors.
Pages<uint16_t> fill_matrices(const Graph& graph, bool paths) {
  size_t order = num_vertices(graph);
  Pages<uint16_t> cells(order * order * (1 + paths));
#pragma omp parallel
  {
    Search search(graph);
#pragma omp for schedule(static)
    for (size_t source = 0; source < order; source++) {
      uint16_t* row = cells.data + source * order;
      auto distances = boost::record_distances(row, boost::on_tree_edge());
      if (paths) search.run(source, std::make_pair(distances, boost::record_predecessors(row + order * order, boost::on_tree_edge())));
      else search.run(source, distances);
    }
  }
  return cells;
}

Figures digest(const uint16_t* distances, size_t order, bool paths) {
  size_t cells = order * order, sound = 0;
  double sum = std::accumulate(distances, distances + cells, uint64_t{0});
  if (!paths) return {sum};
  for (size_t row = 0; row < cells; row += order) {
    for (size_t cell = row; cell < row + order; cell++) sound += distances[row + distances[cells + cell]] + 1 == distances[cell];
  }
  return {sum, double(sound)};
}

int main(int, char** args) {
  std::string job = args[1];
  Arcs arcs(args[2]);
  auto weights = reinterpret_cast<const Arc*>(arcs.weights.data());
  Graph graph(boost::edges_are_unsorted_multi_pass, arcs.ends.begin(), arcs.ends.end(), weights, arcs.order);
  if (job == "wiener" || job == "distribution") {
    bool each = job == "distribution";
    auto answer = [&](const Figures& pairs) { return each || arcs.directed ? pairs : Figures{pairs[0] / 2}; };
    measure([&] { return count_pairs(graph, each); }, answer, "all cores");
  } else if (job == "matrix" || job == "predecessors") {
    bool paths = job == "predecessors";
    auto answer = [&](const Pages<uint16_t>& cells) { return digest(cells.data, arcs.order, paths); };
    measure([&] { return fill_matrices(graph, paths); }, answer, "all cores");
  } else if (job == "hops") {
    auto run = [&] {
      std::vector<uint32_t> distances(arcs.order);
      Search(graph).run(arcs.start, boost::record_distances(distances.data(), boost::on_tree_edge()));
      return distances;
    };
    measure(run, [](const auto& d) { return Figures{std::accumulate(d.begin(), d.end(), 0.0)}; }, "one thread");
  } else if (job == "weak_components") {
    // Its own function takes no directed graph type, so this searches from each vertex that is left.
    auto run = [&] {
      Search search(graph);
      search.colours.assign(arcs.order, boost::white_color);
      double count = 0;
      for (uint32_t v = 0; v < arcs.order; v++) {
        if (search.colours[v] != boost::white_color) continue;
        boost::breadth_first_visit(graph, v, search.queue, boost::default_bfs_visitor(), search.colours.data());
        count++;
      }
      return count;
    };
    measure(run, [](double count) { return Figures{count}; }, "one thread");
  } else if (job == "dijkstra" || job == "bellman_ford") {
    auto run = [&] {
      Figures distances(arcs.order);
      std::vector<uint32_t> predecessors(arcs.order);
      auto maps = boost::weight_map(get(&Arc::weight, graph)).distance_map(boost::make_iterator_property_map(distances.begin(), get(boost::vertex_index, graph))).predecessor_map(predecessors.data());
      if (job == "dijkstra") boost::dijkstra_shortest_paths(graph, arcs.start, maps);
      else boost::bellman_ford_shortest_paths(graph, arcs.order, maps.root_vertex(arcs.start));
      return distances;
    };
    auto finite = [](double sum, double distance) { return distance < 1e300 ? sum + distance : sum; };
    measure(run, [&](const Figures& d) { return Figures{std::accumulate(d.begin(), d.end(), 0.0, finite)}; }, "one thread");
  }
}
