"""The two figures of benchmarks.scaling."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import mean, median

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from benchmarks.trials import Trial, mostly_answered

Value = Callable[[Trial], float]

# Told apart without red against green, and by their markers too.
COLOURS = ["#000000", "#999999", "#0072b2", "#56b4e9", "#009e73", "#882255", "#d55e00", "#e69f00", "#cc79a7"]
MARKERS = "osD^v<>ph"


def against_length(trials: list[Trial], seconds: float, path: Path) -> None:
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    time, memory = figure.subplots(1, 2)
    for index, (method, own) in enumerate(_grouped(trials, lambda trial: trial.method).items()):
        _curve(time, own, lambda trial: trial.seconds, index, method)
        _curve(memory, own, lambda trial: trial.megabytes, index, method)
    time.axhline(seconds, color="grey", linestyle=":", linewidth=1)
    _dress(time, "formula length (atoms)", "CPU time (s)", "log", "log")
    _dress(memory, "formula length (atoms)", "peak memory (MB)", "log", "linear")
    cross = Line2D([], [], color="black", marker="x", linestyle="", label="gave up")
    cap_line = Line2D([], [], color="grey", linestyle=":", label="cap")
    figure.legend(handles=[*time.get_legend_handles_labels()[0], cross, cap_line], loc="outside lower center", ncols=6)
    _save(figure, path)


def _curve(axes: Axes, trials: list[Trial], value: Value, index: int, method: str) -> None:
    """Medians at the lengths where most seeds gave an answer, and a cross for each trial that did not."""
    points = [same for same in _grouped(trials, lambda trial: trial.length).values() if mostly_answered(same)]
    lengths = [same[0].length for same in points]
    axes.plot(lengths, [median(map(value, same)) for same in points], label=method, **_style(index))
    failed = [trial for trial in trials if trial.result.gave_up]
    axes.plot([trial.length for trial in failed], list(map(value, failed)), "x", color=COLOURS[index], ms=7)


def against_fleet(by_robots: list[Trial], by_subtasks: list[Trial], colours: list[str], path: Path) -> None:
    """`colours` lists the methods as the other figure has them."""
    figure = Figure(figsize=(10, 6.8), layout="constrained")
    rows = figure.subplots(2, 2)
    sweeps: list[tuple[list[Trial], str, Value]] = [
        (by_robots, f"robots, at formula length {by_robots[0].length}", lambda trial: trial.robots),
        (by_subtasks, f"subtasks, on {by_subtasks[0].robots} robots", lambda trial: trial.result.subtasks),
    ]
    for (time, efficiency), (trials, label, x) in zip(rows, sweeps, strict=True):
        for method, own in _grouped(trials, lambda trial: trial.method).items():
            answered = (trial for trial in own if not trial.result.gave_up)
            points = list(_grouped(answered, lambda trial: (trial.length, trial.robots)).values())
            xs, style = [mean(map(x, same)) for same in points], _style(colours.index(method))
            time.plot(xs, [1000 * median(t.seconds for t in same) for same in points], label=method, **style)
            efficiency.plot(xs, [mean(t.result.efficiency for t in same) for same in points], **style)
        _dress(time, label, "CPU time to the first plan (ms)", "linear", "linear")
        _dress(efficiency, label, "efficiency η", "linear", "linear")
    figure.legend(handles=rows[0][0].get_legend_handles_labels()[0], loc="outside lower center", ncols=6)
    _save(figure, path)


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], object]) -> dict[object, list[Trial]]:
    groups: dict[object, list[Trial]] = {}
    for trial in trials:
        groups.setdefault(key(trial), []).append(trial)
    return groups


def _style(index: int) -> dict[str, object]:
    return {"color": COLOURS[index], "marker": MARKERS[index], "ms": 4, "lw": 1.3}


def _dress(axes: Axes, x: str, y: str, x_scale: str, y_scale: str) -> None:
    axes.set(xlabel=x, ylabel=y, xscale=x_scale, yscale=y_scale)
    for axis, limit in ((axes.xaxis, axes.set_xlim), (axes.yaxis, axes.set_ylim)):
        axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        axis.set_minor_formatter(NullFormatter())
        if axis.get_scale() == "linear":
            limit(0, axis.get_view_interval()[1] * 1.05)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def _save(figure: Figure, path: Path) -> None:
    """Text stays text, and the same points give the same file."""
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
