"""One of Rivet's histograms beside the data, in wider bins, and its figure."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rivet
import yoda
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from measurements import Measurement, Shape
from numpy.typing import NDArray

Array = NDArray[np.float64]
COLOUR = "#c1272d"


@dataclass(frozen=True)
class Comparison:
    """The integrals over each bin."""

    data: Array
    data_error: Array
    value: Array
    error: Array  # Statistical.
    low: Array  # The envelope of the scale variations.
    high: Array


def integrals(
    estimate: Any, edges: Sequence[float], *, are_correlated: bool
) -> tuple[Array, Array]:
    """And their errors."""
    rows = [(b.xMid(), b.xWidth(), b.val(), b.totalErrAvg()) for b in estimate.bins()]
    middle, width, value, error = np.nan_to_num(np.transpose(rows))
    own = estimate.xEdges()
    if not all(math.isinf(edge) or np.isclose(edge, own).any() for edge in edges):
        raise ValueError(f"{estimate.path()} lacks some of the edges {edges}")
    power = 1 if are_correlated else 2
    sums, errors = (
        np.histogram(middle, edges, weights=weights)[0]
        for weights in (value * width, (error * width) ** power)
    )
    return sums, errors ** (1 / power)


class Results:
    def __init__(self, measurement: Measurement, histograms: Path) -> None:
        self.measurement = measurement
        self.name: str = rivet.stripOptions(measurement.analysis)
        self.ours = yoda.read(str(histograms), unpatterns="^/RAW/[^_]")
        files = (rivet.findAnalysisRefFile(self.name + end) for end in (".yoda.gz", ".yoda"))
        self.data = yoda.read(next(filter(None, files)))
        self.events = round(self.ours["/RAW/_EVTCOUNT"].numEntries())

    def compare(self, histogram: str, edges: Sequence[float]) -> Comparison:
        """The data's errors are mostly systematic, so those of joined bins add linearly."""
        data = integrals(self.data[f"/REF/{self.name}/{histogram}"], edges, are_correlated=True)
        path = f"/{self.measurement.analysis}/{histogram}"
        pattern = re.compile(re.escape(path) + r"(\[MUR[\d.]+_MUF[\d.]+\])?")
        ours = {
            name: self.measurement.factor * np.array(integrals(one, edges, are_correlated=False))
            for name, one in self.ours.items()
            if pattern.fullmatch(name)
        }
        values = [value for value, _ in ours.values()]
        value, error = ours[path]
        return Comparison(*data, value, error, np.min(values, axis=0), np.max(values, axis=0))

    def rate(self) -> Comparison:
        return self.compare(self.measurement.rate, (-math.inf, math.inf))


def draw(axes: Axes, shape: Shape, bins: Comparison, unit: Array) -> None:
    edges = np.array(shape.edges, dtype=float)
    if shape.log_x:
        edges[0] = edges[0] or edges[1] / 2
    centres = np.sqrt(edges[1:] * edges[:-1]) if shape.log_x else (edges[1:] + edges[:-1]) / 2
    band = axes.stairs(bins.high / unit, edges, baseline=bins.low / unit, fill=True)
    band.set(color=COLOUR, alpha=0.2, lw=0, label="Scale variations")
    axes.stairs(bins.value / unit, edges, baseline=None, color=COLOUR, label="mcnlo + Pythia 8")
    # The two kinds of error bar stand side by side.
    beside = centres + 0.12 * (edges[1:] - centres)
    axes.errorbar(beside, bins.value / unit, bins.error / unit, color=COLOUR, ls="none", lw=1)
    axes.errorbar(
        centres, bins.data / unit, bins.data_error / unit, fmt="ko", ms=3, lw=1, label="Data"
    )
    axes.set_xlim(edges[0], edges[-1])


def save_figure(results: Results, shapes: Sequence[Shape], path: Path) -> None:
    measurement = results.measurement
    figure = Figure(figsize=(1.2 + 3.5 * len(shapes), 4.2), layout="constrained")
    grid = figure.subplots(2, len(shapes), sharex="col", height_ratios=(2, 1), squeeze=False)
    for shape, (above, below) in zip(shapes, grid.T, strict=True):
        bins = results.compare(shape.histogram, shape.edges)
        above.set(
            xscale="log" if shape.log_x else "linear", yscale="log" if shape.log_y else "linear"
        )
        draw(above, shape, bins, np.diff(shape.edges))
        draw(below, shape, bins, bins.data)
        above.set_ylabel(f"{measurement.unit} / {shape.unit or 'unit'}")
        if shape.log_y:
            above.set_ylim(bottom=0.5 * above.get_ylim()[0])
        else:
            above.set_ylim(0, 1.15 * above.get_ylim()[1])
        below.axhline(1, color="k", lw=0.5)
        below.set(ylim=(0.4, 1.6), ylabel="Over data")
        below.set_xlabel(shape.symbol + (f" / {shape.unit}" if shape.unit else ""))
        if shape.log_x:
            is_narrow = shape.edges[-1] < 300 * shape.edges[1]
            below.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if is_narrow else (1,)))
            below.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            below.xaxis.set_minor_formatter(NullFormatter())
    grid[0, 0].legend(frameon=False, fontsize=9, loc="lower left")
    title = f"{measurement.title} at 13 TeV: {results.name}, {results.events:,} events"
    figure.suptitle(title, fontsize=10)
    figure.savefig(path, dpi=90)
