"""Draws one observable: the distributions above, and their ratios to the first below."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter
from numpy.typing import NDArray
from yoda_file import Array, Histogram

LOGARITHMIC = ("pt_", "m_", "dphi_", "n_jets")
RATIO_LIMITS = (0.0, 2.2)
BAND_HATCHES = {"scale": None, "pdf": "////"}


@dataclass(frozen=True)
class Curve:
    label: str
    colour: str
    dashes: str
    histograms: dict[str, Histogram]
    factor: float = 1.0


def divided(values: Array, by: Array) -> Array:
    """NaN, which is not drawn, where `by` is not positive."""
    return values / np.where(by > 0, by, np.nan)


def draw_curve(axes: Axes, curve: Curve, name: str, unit: Array, with_band: bool) -> Array:
    """Returns the heights, which are in units of `unit`. Negative bins are left empty."""
    histogram = curve.histograms[name]
    edges = histogram.edges.copy()
    if axes.get_xscale() == "log":
        edges[0] = edges[0] or edges[1] / 2
        centres = np.sqrt(edges[1:] * edges[:-1])
    else:
        centres = (edges[1:] + edges[:-1]) / 2
    scale = divided(np.full_like(unit, curve.factor), unit)
    scale[histogram.values <= 0] = np.nan
    heights = scale * histogram.values
    axes.stairs(
        heights,
        edges,
        baseline=None,
        color=curve.colour,
        ls=curve.dashes,
        lw=1.4,
        label=curve.label,
    )
    axes.vlines(
        centres,
        heights - scale * histogram.errors,
        heights + scale * histogram.errors,
        color=curve.colour,
        lw=0.8,
    )
    for band, hatch in BAND_HATCHES.items():
        if not with_band or f"{name}[{band}_low]" not in curve.histograms:
            continue
        low, high = (curve.histograms[f"{name}[{band}_{side}]"].values for side in ("low", "high"))
        axes.fill_between(
            np.repeat(edges, 2)[1:-1],
            np.repeat(scale * low, 2),
            np.repeat(scale * high, 2),
            facecolor="none" if hatch else curve.colour,
            edgecolor=curve.colour,
            hatch=hatch,
            alpha=0.5 if hatch else 0.2,
            lw=0,
        )
    axes.set_xlim(edges[0], edges[-1])
    return heights


def set_height_range(axes: Axes, heights: Array) -> None:
    """Leaves room for the legend."""
    shown = heights[heights > 0]
    if shown.size == 0:
        axes.set_yscale("linear")
    elif axes.get_yscale() == "log":
        low = max(shown.min() / 2, shown.max() * 1e-7)
        axes.set_ylim(low, shown.max() * max(shown.max() / low, 10) ** 0.25)
    else:
        axes.set_ylim(0, 1.4 * shown.max())


def set_ratio_range(axes: Axes, ratios: Array, is_precise: NDArray[np.bool_]) -> None:
    """Poorly filled bins do not count, since they would hide the rest."""
    shown = ratios[np.isfinite(ratios) & is_precise]
    low, high = (shown.min(), shown.max()) if shown.size else RATIO_LIMITS
    axes.set_ylim(max(min(low, 0.9) - 0.07, 0.0), min(max(high, 1.1) + 0.07, RATIO_LIMITS[1]))


def precise_bins(histogram: Histogram) -> NDArray[np.bool_]:
    return histogram.errors < 0.25 * histogram.values


def draw(curves: Sequence[Curve], name: str, title: str, with_bands: bool, path: Path) -> None:
    first = curves[0].histograms[name]
    label = first.annotations["XLabel"]
    figure = Figure(figsize=(5.6, 4.8))
    upper = figure.add_axes((0.14, 0.35, 0.82, 0.585))
    lower = figure.add_axes((0.14, 0.115, 0.82, 0.215), sharex=upper)
    widths = np.diff(first.edges)
    if name.startswith(LOGARITHMIC):
        upper.set_yscale("log")
    if name.startswith("pt_") and widths.max() > 30 * widths.min():
        upper.set_xscale("log")
        lower.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        lower.xaxis.set_minor_formatter(NullFormatter())

    heights = [draw_curve(upper, curve, name, widths, with_bands) for curve in curves]
    ratios = [draw_curve(lower, curve, name, first.values, with_bands) for curve in curves]
    set_height_range(upper, np.concatenate(heights))
    precise = [precise_bins(first) & precise_bins(curve.histograms[name]) for curve in curves]
    set_ratio_range(lower, np.concatenate(ratios), np.concatenate(precise))

    upper.set_title(title, fontsize=10, loc="left", y=1.0, parse_math=False)
    upper.set_ylabel("pb / GeV" if "[GeV]" in label else "pb / unit")
    upper.legend(loc="upper center", ncols=len(curves), frameon=False, fontsize=9, columnspacing=1)
    upper.tick_params(labelbottom=False)
    lower.set_xlabel(label)
    lower.set_ylabel("Ratio")
    for axes in (upper, lower):
        axes.tick_params(which="both", direction="in", top=True, right=True, labelsize=9)
    figure.savefig(path, dpi=110)
