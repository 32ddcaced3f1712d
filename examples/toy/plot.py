"""Draws the toy model's spectra: events from `mcnlo toy` as steps, closed forms as dots."""

import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

DEAD_ZONES = {"sharp": "C0", "smooth": "C1", "steep": "C2"}


@dataclass
class Run:
    table: NDArray[np.void]
    total: float


def run_toy(program: Path, *options: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        table, summary = Path(folder, "spectra.tsv"), Path(folder, "summary.json")
        files = ["--output", str(table), "--summary", str(summary)]
        command = [str(program), "toy", "--quiet", "--events", "1e6", *files, *options]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        # The first bin lies below the shower's cutoff.
        return Run(
            np.genfromtxt(table, names=True)[1:], json.loads(summary.read_text())["sigma_pb"]
        )


def draw(axes: Axes, run: Run, column: str, label: str, colour: str, scale: float = 1.0) -> None:
    low, high = run.table["low"], run.table["high"]
    edges = np.append(low, high[-1])
    axes.stairs(scale * run.table[column], edges, baseline=None, color=colour, label=label)
    axes.plot((low + high) / 2, scale * run.table[column + "_closed"], ".", color=colour, ms=3)


def finish(axes: Axes, title: str, column: str, limits: tuple[float, float]) -> None:
    axes.set(title=title, xlabel=f"${column}$", ylabel=rf"$d\sigma/d{column}$", yscale="log")
    axes.set(xlim=(0, 1), ylim=limits)
    axes.legend(frameon=False)


def paper_figure(program: Path, nlo: Run) -> Figure:
    """The four panels of figures 1 and 2 of hep-ph/0204244."""
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    plain, dead, matched_y, matched_z = figure.subplots(2, 2).flat

    shower = run_toy(program, "--scheme", "lo", "--q", "one")
    draw(plain, nlo, "y", "NLO", "black")
    draw(plain, shower, "y", "shower, $Q = 1$, at the NLO total", "C3", nlo.total / shower.total)
    finish(plain, "NLO and the shower", "y", (1, 30))

    for q, colour in DEAD_ZONES.items():
        shower = run_toy(program, "--scheme", "lo", "--q", q)
        draw(dead, shower, "y", f"{q} $Q$", colour, 1 / shower.table["y"][0])
        matched = run_toy(program, "--q", q)
        draw(matched_y, matched, "y", f"{q} $Q$", colour)
        draw(matched_z, matched, "z", f"{q} $Q$", colour)
    finish(dead, "The shower with a dead zone; first bin at 1", "y", (1e-3, 1.5))
    for axes, column, top in ((matched_y, "y", 30), (matched_z, "z", 60)):
        draw(axes, nlo, column, "NLO", "black")
        finish(axes, "MC@NLO", column, (1.5, top))
    return figure


def schemes_figure(program: Path, nlo: Run) -> Figure:
    figure = Figure(figsize=(10, 3.75), layout="constrained")
    naive, veto = figure.subplots(1, 2)
    modified = run_toy(program, "--q", "one")
    for axes, name, options in (
        (naive, "naive subtraction", ["--scheme", "naive", "--events", "4e6"]),
        (veto, r"$\Phi$-space veto", ["--scheme", "phi-veto"]),
    ):
        draw(axes, nlo, "y", "NLO", "black")
        draw(axes, modified, "y", "modified subtraction", "C0")
        draw(axes, run_toy(program, "--q", "one", *options), "y", name, "C3")
        finish(axes, "$Q = 1$", "y", (1, 30))
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the mcnlo program")
    parser.add_argument("folder", type=Path, help="where the pictures go")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    nlo = run_toy(arguments.program, "--scheme", "nlo", "--rho", "0.02")
    for name, make in (("toy_figures.png", paper_figure), ("toy_schemes.png", schemes_figure)):
        make(arguments.program, nlo).savefig(arguments.folder / name, dpi=90)
        print(arguments.folder / name)


if __name__ == "__main__":
    main()
