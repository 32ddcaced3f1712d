"""Reads the YODA files that mcnlo writes. YODA's own Python package is not on PyPI."""

import gzip
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

BLOCK = re.compile(r"^BEGIN YODA_HISTO1D_V2 /MCNLO/(\S+)\n(.*?)^---\n(.*?)^END ", re.M | re.S)


@dataclass(frozen=True)
class Histogram:
    edges: Array
    values: Array  # pb in each bin.
    errors: Array
    annotations: dict[str, str]


def unquoted(text: str) -> str:
    return text[1:-1].replace("''", "'") if text.startswith("'") else text


def settings_of(histograms: dict[str, Histogram]) -> dict[str, str]:
    return {
        key.removeprefix("mcnlo-"): value
        for key, value in histograms["total"].annotations.items()
        if key.startswith("mcnlo-")
    }


def add_settings(path: Path, settings: dict[str, object]) -> None:
    """Those that a plain file lacks."""
    known, lines = settings_of(read(path)), "Path: /MCNLO/total\n"
    for key, value in settings.items():
        words = " ".join(map(str, value if isinstance(value, list) else [value])).split()
        if key not in known:
            lines += "mcnlo-{}: '{}'\n".format(key, " ".join(words).replace("'", "''"))
    text = path.read_bytes().replace(b"Path: /MCNLO/total\n", lines.encode(), 1)
    path.write_bytes(text)


def read(path: Path) -> dict[str, Histogram]:
    """By name, such as "pt_WW" or "pt_WW[scale_low]"."""
    data = path.read_bytes()
    text = (gzip.decompress(data) if path.suffix == ".gz" else data).decode(errors="replace")
    histograms = {}
    for name, header, table in BLOCK.findall(text):
        pairs = (line.partition(": ") for line in header.splitlines())
        rows = np.array(
            [line.split() for line in table.splitlines() if line[0] in "-0123456789"], dtype=float
        )
        histograms[name] = Histogram(
            edges=np.append(rows[:, 0], rows[-1, 1]),
            values=rows[:, 2],
            errors=np.sqrt(rows[:, 3]),
            annotations={key: unquoted(value) for key, _, value in pairs},
        )
    return histograms
