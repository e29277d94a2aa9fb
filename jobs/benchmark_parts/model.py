"""A case as the peers get it. pcover only converts the file; the balls are worked out here."""

from __future__ import annotations

import csv
import heapq
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from .cases import Case
from .command import Pcover, Unsuitable

EARTH_RADIUS = 6371008.8
SLACK = 1 + 1e-12  # so that a decimal distance equal to the radius stays inside it
UNSUPPORTED = {"--weights", "--sites", "--fixed", "--curve", "--job"}

Balls = list[list[int]]
Edge = tuple[int, int, float]


@dataclass
class Model:
    """Give k for the most weight, or a target for the fewest centers."""

    balls: Balls
    weights: list[int]
    scale: int  # a weight w stands for w / scale
    k: int | None
    target: int

    def covered(self, centers: Iterable[int]) -> int:
        return sum(self.weights[e] for e in {e for c in centers for e in self.balls[c]})


@dataclass
class Source:
    pcover: Pcover
    case: Case
    problem: str
    radius: float

    def lines(self, form: str) -> list[str]:
        path = self.pcover.scratch / "converted"
        reading = []
        for flag in ("--format", "--columns", "--decimal"):
            value = self.case.option(flag)
            reading += [flag, value] if value else []
        self.pcover.run("convert", str(self.case.path), str(path), "--to", form, *reading)
        return path.read_text(encoding="utf-8").splitlines(keepends=True)

    def rows(self, form: str) -> list[list[str]]:
        return [line.split() for line in self.lines(form)]


def transposed(lists: Iterable[Iterable[int]], count: int) -> Balls:
    holders: Balls = [[] for _ in range(count)]
    for index, items in enumerate(lists):
        for item in items:
            holders[item].append(index)
    return holders


def graph_balls(edges: list[Edge], vertices: int, radius: float) -> Balls:
    near: list[list[tuple[int, float]]] = [[] for _ in range(vertices)]
    for u, v, length in edges:
        near[u].append((v, length))
        near[v].append((u, length))

    def ball(center: int) -> list[int]:
        best = {center: 0.0}
        queue = [(0.0, center)]
        while queue:
            distance, u = heapq.heappop(queue)
            for v, length in near[u] if distance == best[u] else ():
                further = distance + length
                if further <= radius and further < best.get(v, math.inf):
                    best[v] = further
                    heapq.heappush(queue, (further, v))
        return list(best)

    return [ball(center) for center in range(vertices)]


def read_graph(source: Source) -> tuple[Balls, list[str]]:
    header, *rows = source.rows("dimacs")
    vertices, measured = int(header[2]), "--lengths" in source.case.options
    edges = [(int(r[1]) - 1, int(r[2]) - 1, float(r[3]) if measured else 1.0) for r in rows]
    if source.problem == "vertex-cover":
        distinct = dict.fromkeys(frozenset(edge[:2]) for edge in edges)
        return transposed(distinct, vertices), ["1"] * len(distinct)
    header, *rows = source.rows("metis")
    weights = [row[0] if int(header[2]) >= 10 else "1" for row in rows]
    return graph_balls(edges, vertices, source.radius), weights


def read_sets(source: Source, weighted: bool) -> tuple[Balls, list[str]]:
    numbers = (int(word) for row in source.rows("scp") for word in row)
    members, sets = next(numbers), next(numbers)
    for _cost in range(sets):
        next(numbers)
    holders = [[next(numbers) - 1 for _ in range(next(numbers))] for _ in range(members)]
    header, *rows = source.rows("hmetis") if weighted else [[]]
    code = int(header[2]) if len(header) > 2 else 0
    if source.problem == "hitting-set":
        return holders, [row[0] for row in rows[:sets]] if code % 10 else ["1"] * sets
    weights = [row[0] for row in rows[sets:]] if code >= 10 else ["1"] * members
    return transposed(holders, sets), weights


def read_points(source: Source) -> tuple[Balls, list[str]]:
    import numpy as np  # every peer brings it

    rows = list(csv.DictReader(source.lines("points")))
    reach = source.radius
    if "lat" in rows[0]:
        lat, lon = (np.radians([float(row[axis]) for row in rows]) for axis in ("lat", "lon"))
        at = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        reach = 2 * math.sin(min(reach / EARTH_RADIUS, math.pi) / 2) * SLACK
    else:
        at = np.array([[float(row["x"]), float(row["y"])] for row in rows])
    balls = [np.flatnonzero(((at - site) ** 2).sum(axis=1) <= reach**2).tolist() for site in at]
    return balls, [row.get("weight", "1") for row in rows]


def read_table(source: Source) -> tuple[Balls, list[str]]:
    rows = list(csv.DictReader(source.lines("table")))
    weights = {row["demand"]: row.get("weight", "1") for row in rows}
    index = {demand: i for i, demand in enumerate(weights)}
    balls: dict[str, set[int]] = {}
    for row in rows:
        if float(row["distance"]) <= source.radius:
            balls.setdefault(row["site"], set()).add(index[row["demand"]])
    return [sorted(ball) for ball in balls.values()], list(weights.values())


def build(pcover: Pcover, case: Case) -> Model:
    k, t = case.option("-k"), case.option("-t")
    if (k is None) == (t is None) or UNSUPPORTED & set(case.options):
        raise Unsuitable(f"give one of -k and -t, and none of {' '.join(sorted(UNSUPPORTED))}")
    facts = json.loads(
        pcover.run("info", str(case.path), *case.without_question(), "--json").stdout
    )
    if "problem" not in facts:
        raise Unsuitable("give a radius with -r")
    source = Source(pcover, case, facts["problem"], float(case.option("-r") or 1) * SLACK)
    if facts["shape"] == "sets":
        balls, written = read_sets(source, weighted=facts["format"] in ("hmetis", "h5"))
    else:
        readers = {"graph": read_graph, "points": read_points, "table": read_table}
        balls, written = readers[facts["shape"]](source)
    scale = 10 ** max((len(text.partition(".")[2]) for text in written), default=0)
    units = {text: int(Fraction(text) * scale) for text in set(written)}
    weights = [units[text] for text in written]
    if t is None:
        return Model(balls, weights, scale, int(k or 0), 0)
    target = Fraction(t[:-1]) / 100 * sum(weights) if t.endswith("%") else Fraction(t) * scale
    return Model(balls, weights, scale, None, math.ceil(target))
