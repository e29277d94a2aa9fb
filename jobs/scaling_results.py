"""Reads the results of a study's runs and compares them."""

import csv
from dataclasses import dataclass
from pathlib import Path

import h5py


@dataclass
class Run:
    ranks: int
    status: str
    objective: float
    seconds: float
    nodes: int
    messages: int
    busy: float  # the share of all ranks' time
    use: list[list[float]]  # for each rank, its busy share of equal slices of the run


def read_run(path: Path) -> Run:
    with h5py.File(path) as file:
        by_rank = file["by_rank"]
        ranks, seconds = int(file.attrs["ranks"]), float(file.attrs["seconds"])
        return Run(
            ranks=ranks,
            status=file.attrs["status"].decode(),
            objective=file.attrs["objective"].item(),
            seconds=seconds,
            nodes=int(file["stats"].attrs["nodes"]),
            messages=int(by_rank["messages"][0]),
            busy=float(by_rank["busy_seconds"][:].sum()) / (ranks * seconds),
            use=by_rank["use"][:].tolist(),
        )


@dataclass
class Study:
    runs: list[Run]  # by rising ranks; the first is the base, whose efficiency counts as 1
    weak: bool
    simulated: bool

    def efficiency(self, run: Run) -> float:
        base = self.runs[0]
        ratio = base.seconds / run.seconds
        return ratio if self.weak else ratio * base.ranks / run.ranks

    def speed_up(self, run: Run) -> float:
        return self.efficiency(run) * run.ranks

    def extra_nodes(self, run: Run) -> float:
        """As a share of the base's nodes, which in a weak study grow with the ranks."""
        base = self.runs[0]
        expected = max(base.nodes, 1) * (run.ranks / base.ranks if self.weak else 1)
        return max(run.nodes, 1) / expected - 1

    def write_csv(self, path: Path) -> None:
        rows = [
            {
                "ranks": run.ranks,
                "timing": "simulated" if self.simulated else "measured",
                "status": run.status,
                "objective": run.objective,
                "seconds": f"{run.seconds:.4f}",
                "speed_up": f"{self.speed_up(run):.3f}",
                "efficiency": f"{self.efficiency(run):.3f}",
                "nodes": run.nodes,
                "extra_nodes": f"{self.extra_nodes(run):.3f}",
                "busy": f"{run.busy:.3f}",
                "messages": run.messages,
            }
            for run in self.runs
        ]
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
