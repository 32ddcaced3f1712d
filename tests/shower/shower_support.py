"""What the built-in shower's tests and its stability study share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "examples/plots"))

import yoda_file  # noqa: E402


def attempt(folder, line, *more):
    program = Path(os.environ["MCNLO_PROGRAM"]).absolute()
    command = [program, *line.split(), *map(str, more), "--quiet"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=7200)


def mcnlo(folder, line, *more):
    """Runs the program in `folder`, and returns its summary."""
    result = attempt(folder, line, *more, "--summary", "summary.json")
    assert result.returncode == 0, result.stderr
    return json.loads((folder / "summary.json").read_text())


def histograms(folder, events):
    mcnlo(folder, "analyse --output histograms.yoda", events)
    return yoda_file.read(folder / "histograms.yoda")


def showered_histograms(folder, events, options=""):
    summary = mcnlo(folder, f"shower {options} --output showered.lhe", events)
    assert summary["events_written"] == summary["events"]
    found = histograms(folder, "showered.lhe")
    (folder / "showered.lhe").unlink()
    return found


def integral(histogram, low, high):
    """Of the bins that lie between `low` and `high`, with its error."""
    inside = (histogram.edges[:-1] > low - 1e-6) & (histogram.edges[1:] < high + 1e-6)
    assert inside.any()
    return histogram.values[inside].sum(), np.linalg.norm(histogram.errors[inside])
