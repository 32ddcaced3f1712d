"""Draws positive against additive matching and the shower alone, for W+W- after each shower."""

import argparse
import os
import tempfile
from pathlib import Path

from drawing import Curve, draw
from make_plots import EXAMPLES, run
from yoda_file import Histogram, read

SHOWERS = {"herwig6": "built-in shower", "pythia8": "Pythia 8"}
SAMPLES = (
    ("Additive", "#0072B2", "-", "--matching=additive"),
    ("Positive", "#009E73", "--", "--matching=positive"),
    ("LO + shower, scaled", "#D55E00", ":", "--order=lo"),
)
PARTONS_ONLY = ("PartonLevel:MPI = off", "HadronLevel:all = off")


def histograms(shower: str, option: str, events: str, scratch: Path) -> dict[str, Histogram]:
    program = os.environ["MCNLO_PROGRAM"]
    hard, result = scratch / "hard.lhe", scratch / "result.yoda"
    run(program, "generate", "--shower", shower, option, "--events", events, "--output", hard)
    if shower == "pythia8":
        showered = scratch / "showered.hepmc"
        commands = [f"--set={command}" for command in PARTONS_ONLY]
        run(EXAMPLES / "pythia8/run", hard, showered, "--stable-bosons", *commands)
    else:
        showered = scratch / "showered.lhe"
        run(program, "shower", hard, "--output", showered)
    run(program, "analyse", showered, "--output", result)
    return read(result)


def main() -> None:
    parser = argparse.ArgumentParser("examples/plots/schemes", description=__doc__)
    add = parser.add_argument
    add("--output", type=Path, default=EXAMPLES.parent / "output/plots", help="[output/plots]")
    add("--events", default="200000", help="of each sample through the built-in shower [200000]")
    add("--pythia-events", default="30000", help="of each sample through Pythia [30000]")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for shower, description in SHOWERS.items():
        events = arguments.pythia_events if shower == "pythia8" else arguments.events
        curves: list[Curve] = []
        for label, colour, dashes, option in SAMPLES:
            with tempfile.TemporaryDirectory(prefix="events-", dir=arguments.output) as scratch:
                sample = histograms(shower, option, events, Path(scratch))
            factor = 1.0
            if option == "--order=lo":
                factor = curves[0].histograms["total"].values[0] / sample["total"].values[0]
            curves.append(Curve(label, colour, dashes, sample, factor))
        for name in ("pt_WW", "pt_Wplus"):
            path = arguments.output / f"schemes_{shower}_{name}.png"
            draw(curves, name, f"pp → W⁺W⁻, 13.6 TeV, {description}", False, path)
            print(path)


if __name__ == "__main__":
    main()
