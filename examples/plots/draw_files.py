"""Draws histograms of mcnlo's YODA files, with their bands, and their ratios to the first file."""

import argparse
import itertools
import sys
from pathlib import Path

import numpy as np
from drawing import Curve, draw
from yoda_file import read

STYLES = (("#0072B2", "-"), ("#222222", ":"), ("#D55E00", "--"), ("#009E73", "-."))


def check(files: list[Path], curves: list[Curve], name: str) -> None:
    for file, curve in zip(files, curves, strict=True):
        known = [key for key in curve.histograms if "[" not in key]
        if name not in known:
            sys.exit(f"mcnlo: {file} has no histogram {name}; it has {', '.join(known) or 'none'}")
        if not np.array_equal(curve.histograms[name].edges, curves[0].histograms[name].edges):
            sys.exit(f"mcnlo: {files[0]} and {file} have different bins for {name}")


def main() -> None:
    parser = argparse.ArgumentParser("examples/plots/draw", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="from analyse or fixed-order")
    add("--histogram", nargs="+", required=True, metavar="NAME", help="such as pt_tt")
    add("--output", type=Path, default=Path(), metavar="FOLDER", help="for NAME.png [.]")
    arguments = parser.parse_args()
    curves = [
        Curve(file.name.removesuffix(".gz").removesuffix(".yoda"), *style, read(file))
        for file, style in zip(arguments.files, itertools.cycle(STYLES))
    ]
    for name in arguments.histogram:
        check(arguments.files, curves, name)
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name in arguments.histogram:
        image = arguments.output / f"{name}.png"
        draw(curves, name, "", with_bands=True, path=image)
        print("plot             ", image)


if __name__ == "__main__":
    try:
        main()
    except (OSError, EOFError, ValueError) as error:
        sys.exit(f"mcnlo: {error}")
