"""What to run: generated instances, files, folders and lists of cases."""

from __future__ import annotations

import csv
import random
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .command import Pcover

# The arguments of `pcover generate`, the file's extension, and the questions.
FAMILIES = [
    ("planar -n 100000", ".gr", ["-r 2 -k 100", "-r 3 -k 500", "--problem vertex-cover -k 2000"]),
    ("planar -n 5000", ".gr", ["-r 2 -k 200", "-r 4 -k 40", "-t 80%"]),
    ("tree -n 50000", ".gr", ["-r 2 -k 1000"]),
    ("apex -n 3600", ".gr", ["-k 100"]),
    ("clique-sum -n 10000", ".gr", ["-k 300"]),
    ("geometric -n 10000", ".gr", ["-k 200", "-r 2 -k 50"]),
    ("geometric -n 1000", ".csv", ["-r 80000 -k 10", "-r 50000 -k 40"]),
    ("scale-free -n 20000", ".gr", ["-k 200", "--problem vertex-cover -k 500"]),
]
KINDS = "grid torus tree planar apex clique-sum geometric scale-free".split()


@dataclass
class Case:
    name: str
    path: Path
    options: list[str]

    def option(self, flag: str) -> str | None:
        return self.options[self.options.index(flag) + 1] if flag in self.options else None

    def without_question(self) -> list[str]:
        asking = {i for i, word in enumerate(self.options) if word in ("-k", "-t")}
        return [word for i, word in enumerate(self.options) if not {i, i - 1} & asking]

    def __str__(self) -> str:
        return " ".join([self.name, *self.options])


def generated(pcover: Pcover, recipe: str, extension: str, asks: list[str]) -> list[Case]:
    path = pcover.scratch / ("".join(recipe.split()) + extension)
    pcover.run("generate", *recipe.split(), "-o", str(path))
    name = f"{recipe} (points)" if extension == ".csv" else recipe
    return [Case(name, path, ask.split()) for ask in asks]


def families(pcover: Pcover, seed: int) -> Iterator[Case]:
    for recipe, extension, asks in FAMILIES:
        yield from generated(pcover, f"{recipe} --seed {seed}", extension, asks)


def at_random(pcover: Pcover, seed: int, count: int) -> Iterator[Case]:
    """Too large for brute force, yet small enough that the peers prove most of them."""
    for own_seed in range(seed, seed + count):
        draw = random.Random(own_seed)
        kind = draw.choice([*KINDS, "points", "sets"])
        n = draw.randint(40, 150) if kind in ("grid", "torus", "sets") else draw.randint(100, 600)
        share = draw.choice([30, 50, 70, 90, 100])
        ask = f"-k {draw.randint(2, n // 8)}" if draw.random() < 0.7 else f"-t {share}%"
        if kind == "sets":
            path = pcover.scratch / f"random-{own_seed}.sets"
            rows = (draw.sample(range(n), draw.randint(1, 7)) for _ in range(n))
            path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
            ask += " --problem " + draw.choice(["set-cover", "hitting-set"])
            yield Case(f"sets -n {n} --seed {own_seed}", path, ask.split())
        elif kind == "points":
            ask += f" -r {draw.randint(40, 120) * 1000}"
            yield from generated(pcover, f"geometric -n {n} --seed {own_seed}", ".csv", [ask])
        else:
            ask += " " + draw.choice(["-r 1", "-r 1", "-r 2", "-r 3", "--problem vertex-cover"])
            yield from generated(pcover, f"{kind} -n {n} --seed {own_seed}", ".gr", [ask])


def listed(table: Path) -> Iterator[Case]:
    """Rows with the columns `file` and `options`; files lie beside the table, or in data/ there."""
    with table.open(newline="") as rows:
        for row in csv.DictReader(rows, delimiter="\t"):
            path = table.parent / row["file"]
            if not path.exists():
                path = table.parent / "data" / row["file"]
            name = f"{row['tier']}: {row['file']}" if "tier" in row else row["file"]
            yield Case(name, path, shlex.split(row["options"]))


def is_case_list(path: Path) -> bool:
    if path.suffix != ".tsv":
        return False
    with path.open(errors="replace") as rows:
        return {"file", "options"} <= set(rows.readline().split())


def from_paths(paths: list[Path], asks: list[str]) -> Iterator[Case]:
    for path in paths:
        if is_case_list(path):
            yield from listed(path)
            continue
        for file in sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]:
            yield from (Case(str(file), file, shlex.split(ask)) for ask in asks)
