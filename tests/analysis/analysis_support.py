import csv
import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "examples/plots"))

from yoda_file import read as read_yoda  # noqa: E402


def attempt(folder, line, *more):
    command = [os.environ["MCNLO_PROGRAM"], *line.split(), *map(str, more)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=7200)


def run(folder, line, *more):
    result = attempt(folder, line, *more)
    assert result.returncode == 0, result.stderr


def histograms(folder, line, *more):
    """And the summary."""
    run(folder, line, *more, "--output", "out.yoda", "--summary", "out.json")
    return read_yoda(folder / "out.yoda"), json.loads((folder / "out.json").read_text())


def refusal(folder, line, *more):
    result = attempt(folder, line, *more, "--quiet")
    assert result.returncode != 0
    assert not list(folder.glob("refused*"))
    (message,) = result.stderr.splitlines()
    return message


def reference_rows(name):
    lines = (ROOT / "tests/reference" / name).read_text().splitlines()
    return list(csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"))
