"""Prints the table of stability checks in docs/shower.md."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from shower_support import integral, mcnlo, showered_histograms

COLUMNS = {
    "pT(WW) < 10": ("pt_WW", 0, 10),
    "10 to 30": ("pt_WW", 10, 30),
    "30 to 100": ("pt_WW", 30, 100),
    "> 100": ("pt_WW", 100, np.inf),
    "Jets > 30": ("pt_jet_inclusive", 30, np.inf),
    "pT(W+) > 100": ("pt_Wplus", 100, np.inf),
}
SHOWERS = [
    "--shower-quark-cutoff 1.5 --shower-gluon-cutoff 1",
    "--shower-spacelike-cutoff 5",
    "--shower-h-veto-factor 0.5",
    "--shower-h-veto-factor 2",
    "--shower-retry event",
    "--shower-retry event --shower-quark-cutoff 1.5 --shower-gluon-cutoff 1",
]
MATCHINGS = ["--g-alpha 2", "--g-beta 1"]


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def main(folder, events):
    def generate(options=""):
        mcnlo(folder, f"generate --shower herwig6 {options} --events {events} --output hard.lhe")

    def measure(options=""):
        found = showered_histograms(folder, "hard.lhe", options)
        return np.array([integral(found[name], *window) for name, *window in COLUMNS.values()]).T

    def compare(options, values):
        row(f"`{options}`", *(f"{change:+.1%}" for change in values / usual - 1))

    generate()
    usual, errors = measure()
    row("", *COLUMNS)
    row(*["---"] * (1 + len(COLUMNS)))
    row("Default, in pb", *(f"{value:.1f}" for value in usual))
    row("Error of a change", *(f"{error:.1%}" for error in np.sqrt(2) * errors / usual))
    for options in SHOWERS:
        compare(options, measure(options)[0])
    for options in MATCHINGS:
        generate(options)
        compare(options, measure()[0])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1] if len(sys.argv) > 1 else 400_000)
