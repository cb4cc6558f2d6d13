"""Writes and reads graph files with other tools.

    tools.py write FOLDER    writes FOLDER/graph.json in each of their forms
    tools.py read FOLDER     prints, as JSON, the graph that each tool finds in each of our files there

A graph is {"directed": bool, "vertices": [...], "edges": [[u, v] or [u, v, weight], ...]}.
"""

import json
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io


def write(folder):
    graph = json.loads((folder / "graph.json").read_text())
    vertices, edges, directed = graph["vertices"], graph["edges"], graph["directed"]
    weighted = len(edges[0]) == 3
    nxg = nx.DiGraph() if directed else nx.Graph()
    nxg.add_nodes_from(vertices)
    (nxg.add_weighted_edges_from if weighted else nxg.add_edges_from)(edges)
    ig = igraph.Graph(len(vertices), [[vertices.index(v) for v in edge[:2]] for edge in edges], directed)
    ig.vs["name"] = [str(v) for v in vertices]
    if weighted:
        ig.es["weight"] = [edge[2] for edge in edges]

    def as_json(data):
        return lambda path: Path(path).write_text(json.dumps(data))

    def with_ids(path):
        ig.vs["id"] = ig.vs["name"]
        ig.write_pajek(path)
        del ig.vs["id"]

    table, matrix = nx.to_pandas_edgelist(nxg), nx.to_numpy_array(nxg)
    writers = {
        "networkx.edgelist": lambda path: nx.write_edgelist(nxg, path),
        "networkx-commas.edgelist": lambda path: nx.write_edgelist(nxg, path, delimiter=","),
        "networkx-weighted.txt": lambda path: nx.write_weighted_edgelist(nxg, path),
        "networkx-adjlist.txt": lambda path: nx.write_adjlist(nxg, path),
        "networkx-multiline.txt": lambda path: nx.write_multiline_adjlist(nxg, path),
        "networkx.gml": lambda path: nx.write_gml(nxg, path),
        "networkx.gexf": lambda path: nx.write_gexf(nxg, path),
        "networkx.graphml": lambda path: nx.write_graphml(nxg, path),
        "networkx.net": lambda path: nx.write_pajek(nxg, path),
        "networkx.dot": lambda path: nx.nx_pydot.write_dot(nxg, path),
        "networkx-node-link.json": as_json(nx.node_link_data(nxg)),
        "networkx-adjacency.json": as_json(nx.adjacency_data(nxg)),
        "networkx-cytoscape.json": as_json(nx.cytoscape_data(nxg)),
        "igraph.ncol": lambda path: ig.write_ncol(path, weights="weight" if weighted else None),
        "igraph.edges": ig.write_edgelist,
        "igraph.gml": ig.write_gml,
        "igraph.graphml": ig.write_graphml,
        "igraph.dot": ig.write_dot,
        "igraph.net": with_ids,
        "igraph-matrix.txt": lambda path: ig.write_adjacency(path, attribute="weight" if weighted else None),
        "pandas.csv": table.to_csv,
        "pandas-semicolons.csv": lambda path: table.to_csv(path, sep=";", decimal=",", index=False),
        "pandas-unnamed.csv": pd.DataFrame(edges).to_csv,
        "pandas-records.json": lambda path: table.to_json(path, orient="records"),
        "pandas-matrix.csv": nx.to_pandas_adjacency(nxg).to_csv,
        "pandas-numbered-matrix.csv": lambda path: pd.DataFrame(matrix).to_csv(path, index=False),
        "numpy-matrix.txt": lambda path: np.savetxt(path, matrix),
        "scipy-dense.mtx": lambda path: scipy.io.mmwrite(path, matrix),
        "scipy-sparse.mtx": lambda path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(nxg)),
    }
    for name, writer in writers.items():
        writer(str(folder / name))


def of_networkx(graph):
    edges = [[u, v] + ([data["weight"]] if "weight" in data else []) for u, v, data in graph.edges(data=True)]
    return {"directed": graph.is_directed(), "vertices": list(graph), "edges": edges}


def of_igraph(graph, names=None):
    vertices = graph.vs[names] if names else list(range(graph.vcount()))
    weights = [[w] for w in graph.es["weight"]] if "weight" in graph.es.attributes() else [[]] * graph.ecount()
    edges = [[vertices[u], vertices[v], *weight] for (u, v), weight in zip(graph.get_edgelist(), weights)]
    return {"directed": graph.is_directed(), "vertices": vertices, "edges": edges}


def of_pandas(table):
    columns = [name for name in ["source", "target", "weight"] if name in table]
    edges = table[columns].astype(object).values.tolist()
    return {"directed": "type" in table, "vertices": list({v for edge in edges for v in edge[:2]}), "edges": edges}


def read(folder):
    readers = {
        ("networkx", "ours.graphml"): lambda path: of_networkx(nx.read_graphml(path)),
        ("networkx", "ours.gexf"): lambda path: of_networkx(nx.read_gexf(path)),
        ("networkx", "ours.json"): lambda path: of_networkx(nx.node_link_graph(json.loads(Path(path).read_text()))),
        ("networkx", "ours.txt"): lambda path: of_networkx(nx.read_weighted_edgelist(path)),
        ("igraph", "ours.graphml"): lambda path: of_igraph(igraph.Graph.Read_GraphML(path), "id"),
        ("igraph", "ours.txt"): lambda path: of_igraph(igraph.Graph.Read_Ncol(path, directed=False), "name"),
        ("igraph", "numbered.txt"): lambda path: of_igraph(igraph.Graph.Read_Edgelist(path, directed=False)),
        ("pandas", "ours.csv"): lambda path: of_pandas(pd.read_csv(path)),
    }
    present = {key: reader for key, reader in readers.items() if (folder / key[1]).exists()}
    print(json.dumps({f"{tool} {name}": reader(str(folder / name)) for (tool, name), reader in present.items()}))


{"write": write, "read": read}[sys.argv[1]](Path(sys.argv[2]))
