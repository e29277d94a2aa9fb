"""The plots of a scaling study."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, PercentFormatter
from scaling_results import Run, Study


def save(figure: Figure, study: Study, path: Path) -> None:
    kind = "Weak" if study.weak else "Strong"
    figure.suptitle(f"{kind} scaling" + (", simulated with SimGrid" if study.simulated else ""))
    for suffix in (".svg", ".png"):
        figure.savefig(path.with_suffix(suffix), dpi=120)


def against_ranks(
    axes: Axes, study: Study, title: str, measure: Callable[[Run], float], ideal: list[float]
) -> None:
    ranks = [run.ranks for run in study.runs]
    axes.plot(ranks, ideal, "--", color="grey", label="ideal")
    axes.plot(ranks, [measure(run) for run in study.runs], "o-", label="pcover")
    axes.set_xscale("log", base=2)
    axes.set_xticks(ranks, [str(count) for count in ranks])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set(title=title, xlabel="ranks")
    axes.grid(alpha=0.3)


def plot_scaling(study: Study, path: Path) -> None:
    figure = Figure(figsize=(12, 4), layout="constrained")
    speed, efficiency, extra = (figure.add_subplot(1, 3, place) for place in (1, 2, 3))
    ranks = [run.ranks for run in study.runs]
    against_ranks(speed, study, "speed-up", study.speed_up, [float(count) for count in ranks])
    speed.set_yscale("log", base=2)
    speed.set_yticks(ranks, [str(count) for count in ranks])
    speed.legend()
    against_ranks(efficiency, study, "efficiency", study.efficiency, [1.0] * len(ranks))
    efficiency.set_ylim(bottom=0)
    against_ranks(extra, study, "extra nodes searched", study.extra_nodes, [0.0] * len(ranks))
    for axes in (efficiency, extra):
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    save(figure, study, path)


def plot_use(study: Study, path: Path) -> None:
    runs = [run for run in study.runs if run.ranks > 1] or study.runs
    figure = Figure(figsize=(10, 1 + 2.2 * len(runs)), layout="constrained")
    for place, run in enumerate(runs, 1):
        axes = figure.add_subplot(len(runs), 1, place)
        extent = (0, run.seconds, run.ranks - 0.5, -0.5)
        image = axes.imshow(
            run.use,
            cmap="Blues",
            vmin=0,
            vmax=1,
            aspect="auto",
            extent=extent,
            interpolation="none",
        )
        axes.set(title=f"{run.ranks} ranks, {run.busy:.0%} busy", xlabel="seconds", ylabel="rank")
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        figure.colorbar(image, label="busy", format=PercentFormatter(1))
    save(figure, study, path)
