"""What the Python peers share: the graph as columns, and the rule for timing."""

import json
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np

ENOUGH_SECONDS = 1.5
MOST_RUNS = 50
SINGLE_RUN_SECONDS = 4


class Job(NamedTuple):
    run: Callable[[], Any]
    answer: Callable[[Any], Any] = float
    note: str | None = None


class Edges:
    def __init__(self, folder: str) -> None:
        self.order, directed = map(int, Path(folder, "shape").read_text().split())
        self.directed = bool(directed)
        self.sources = np.fromfile(Path(folder, "sources"), np.int32)
        self.targets = np.fromfile(Path(folder, "targets"), np.int32)
        weights = np.fromfile(Path(folder, "weights"), np.float64)
        self.weights = weights if len(weights) else None
        self.folder = folder
        self.start = int(self.sources[len(self.sources) // 2])

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.sources.tolist(), self.targets.tolist()))

    def ends(self) -> list[int]:
        """The source and the target that the suite has chosen."""
        return np.fromfile(Path(self.folder, "ends"), np.int32).tolist()

    def wiener(self, ordered_sum: float) -> int:
        return round(ordered_sum) // (1 if self.directed else 2)

    def pieces(self) -> list[tuple[int, list[tuple[int, int]]]]:
        """The order and edges of each of several small graphs that are listed one after the other."""
        pieces: list[tuple[int, list[tuple[int, int]]]] = []
        first = highest = -1
        for u, v in self.pairs():
            if u > highest:
                first = u
                pieces.append((0, []))
            highest = v
            pieces[-1][1].append((u - first, v - first))
        return [(pairs[-1][1] + 1, pairs) for _, pairs in pieces]


def finite_sum(distances: Any) -> float:
    distances = np.asarray(distances)
    return float(distances.sum(where=distances < 1e300))


def measure(job: Job) -> None:
    """Repeats the job until it has taken long enough, and prints the best time."""
    print("ready", flush=True)
    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < (SINGLE_RUN_SECONDS if len(times) == 1 else ENOUGH_SECONDS):
        result = None
        start = time.perf_counter()
        result = job.run()
        times.append(time.perf_counter() - start)
        if len(times) == 1:
            print(json.dumps({"seconds": times[0]}), flush=True)
    print(json.dumps({"seconds": min(times), "answer": job.answer(result), "note": job.note}))


def mixed_sum(values: Any) -> float:
    """A sum in which it matters which vertex has which value."""
    return float(np.asarray(values) @ (1 + np.arange(len(values)) % 7))
