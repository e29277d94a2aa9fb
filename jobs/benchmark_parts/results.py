"""The table of results, its summary and the cactus plot."""

from __future__ import annotations

import csv
import statistics
from pathlib import Path

COLUMNS = ["case", "solver", "status", "low", "high", "seconds", "limit"]
# Colours that stay apart for colour-blind readers, and a marker each for print.
STYLES = [("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D")]

Times = dict[str, dict[str, float]]  # solver, case: the seconds of its proof


def read(path: Path) -> tuple[Times, int, float]:
    """The times of the proofs, the number of cases, and the time limit."""
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    times: Times = {row["solver"]: {} for row in rows}
    for row in rows:
        if row["status"] == "proven":
            times[row["solver"]][row["case"]] = max(float(row["seconds"]), 1e-3)
    return times, len({row["case"] for row in rows}), max(float(row["limit"]) for row in rows)


def summarise(path: Path) -> None:
    times, cases, _ = read(path)
    own = times.pop("pcover")
    print(f"\npcover proves {len(own)} of {cases} cases.")
    if len(times) > 1:
        proven = {case for peer in times.values() for case in peer}
        times["The best peer of each case"] = {
            case: min(peer[case] for peer in times.values() if case in peer) for case in proven
        }
    for name, peer in times.items():
        ratios = sorted(peer[case] / own[case] for case in own.keys() & peer.keys())
        print(f"{name} proves {len(peer)}, {len(peer.keys() - own.keys())} of them alone.", end="")
        if ratios:
            print(
                f" On the {len(ratios)} that both prove, pcover's speed is"
                f" x{statistics.geometric_mean(ratios):.1f} (geometric mean;"
                f" from x{ratios[0]:.2f} to x{ratios[-1]:.0f}).",
                end="",
            )
        print()


def draw_cactus(path: Path, picture: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    times, cases, limit = read(path)
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    axes = figure.subplots()
    for (name, proofs), (colour, marker) in zip(times.items(), STYLES):
        axes.plot(
            range(1, len(proofs) + 1),
            sorted(proofs.values()),
            color=colour,
            marker=marker,
            markersize=4,
            linewidth=1.4,
            label=f"{name}: {len(proofs)} proven",
        )
    axes.axhline(limit, color="0.4", linestyle="--", linewidth=0.8, label=f"limit: {limit:g} s")
    axes.set_yscale("log")
    axes.set_xlim(0, cases + 0.5)
    axes.set_xlabel(f"cases proven, of {cases}, each solver's fastest first")
    axes.set_ylabel("seconds for the case")
    axes.set_title("Time to a proven optimum, on one core", loc="left")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(picture)
