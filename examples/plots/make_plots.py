"""Compares MC@NLO, the shower alone and NLO on one HTML page.

For W+W- these are figures 3-8 of hep-ph/0204244. Any other option, such as --process, --energy
(here 14000 by default) or --scale, goes to the program for all three calculations. Tops and
processes with a jet are showered by Pythia 8, and all else by the built-in shower.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from page import write_page
from yoda_file import add_settings, read, settings_of

EXAMPLES = Path(__file__).resolve().parents[1]
ANALYSIS_OPTIONS = ("cut-pt", "cut-y", "bins-mass-t", "jet-algorithm", "jet-radius")
JET_CUTS = ("min-jet-pt", "max-jet-y")
EVENTS, PYTHIA_EVENTS = "200000", "20000"


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser("examples/plots/run", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--output", type=Path, default=EXAMPLES.parent / "output/plots", help="[output/plots]")
    add(
        "--events",
        help=f"showered events, of MC@NLO and LO each [{EVENTS}; Pythia {PYTHIA_EVENTS}]",
    )
    add("--points", help="phase-space points at NLO [1000000]")
    add("--card", help="a card with the physics; flags win over it")
    add("--pdf", help="a set's name or folder [builtin]")
    add("--pdf-band", action="store_true", help="from the members of --pdf")
    add("--matching", help="additive or positive [additive]")
    add("--threads", help="[all cores]")
    add("--hadronize", action="store_true", help="with Pythia 8, after the shower")
    add("--redraw", action="store_true", help="only draw the histograms that --output holds")
    add("--generation-pt", help="the showered events' own --min-jet-pt [half of the plots']")
    for key in JET_CUTS:
        add(f"--{key}", help="of the jet that the plots ask for")
    for key in ANALYSIS_OPTIONS:
        add(f"--{key}", help="as for mcnlo analyse")
    return parser.parse_known_args()


def flags(arguments: argparse.Namespace, *keys: str) -> list[str]:
    values = {key: getattr(arguments, key.replace("-", "_")) for key in keys}
    return [f"--{key}={value}" for key, value in values.items() if value is not None]


def run(*command: str | Path) -> None:
    """A command that fails has said why."""
    status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
    if status != 0:
        sys.exit(status if status > 0 else 128 - status)


def pythia_options(hadronize: bool, settings: dict[str, str]) -> list[str]:
    """Multiparton interactions and hadronization would take most of the time."""
    commands = ["PartonLevel:MPI = off"]
    if not hadronize:
        commands.append("HadronLevel:all = off")
        if settings.get("top-decay") == "none":
            commands.append("6:mayDecay = off")
    if settings["process"] == "hj":
        commands.append("25:mayDecay = off")
    return [f"--set={command}" for command in commands]


def jet_options(arguments: argparse.Namespace, nlo: dict[str, str]) -> tuple[list[str], list[str]]:
    """Events are generated with a looser cut than that of NLO, and analysed with the same."""
    least = arguments.generation_pt or max(float(nlo["min-jet-pt"]) / 2, 1)
    keys = ("cut-jet-pt", "cut-jet-y", "jet-algorithm", "jet-radius")
    return [f"--min-jet-pt={least}", "--max-jet-y=none"], [f"--{key}={nlo[key]}" for key in keys]


def calculate(arguments: argparse.Namespace, physics: list[str], scratch: Path) -> None:
    """Leaves nlo.yoda, mcatnlo.yoda and shower.yoda in `scratch`."""

    def mcnlo(command: str, *options: str | Path, output: Path) -> None:
        program = os.environ["MCNLO_PROGRAM"]
        run(program, command, *options, *flags(arguments, "threads"), "--output", output)

    def pythia(events: Path, *options: str) -> Path:
        output = scratch / "pythia.hepmc.gz"
        run(EXAMPLES / "pythia8/run", events, output, *options, *flags(arguments, "threads"))
        return output

    pdf = flags(arguments, "pdf")
    analysis = flags(arguments, *ANALYSIS_OPTIONS)
    physics = [arguments.card or "--energy=14000", *pdf, *physics]
    nlo = ["--order=nlo", "--variations", "scale,pdf" if arguments.pdf_band else "scale"]
    points = flags(arguments, "points", *JET_CUTS)
    mcnlo("fixed-order", *physics, *nlo, *points, *analysis, output=scratch / "nlo.yoda")
    settings = settings_of(read(scratch / "nlo.yoda"))
    has_tops = "top-decay" in settings
    if has_tops and arguments.bins_mass_t is None:
        # Pythia's files do not record the mass, and all three need the same bins.
        analysis.append(f"--bins-mass-t={settings['mass-t']}")
    has_jet = "min-jet-pt" in settings
    if has_jet:
        looser, jets = jet_options(arguments, settings)
        physics += looser
        analysis = [flag for flag in analysis if not flag.startswith("--jet-")] + jets
    needs_pythia = has_tops or has_jet
    count = f"--events={arguments.events or (PYTHIA_EVENTS if needs_pythia else EVENTS)}"
    shower = f"--shower={'pythia8' if needs_pythia else 'herwig6'}"
    for name, order in (
        ("mcatnlo", nlo + flags(arguments, "matching")),
        ("shower", ["--order=lo"]),
    ):
        hard, summary = scratch / "hard.lhe", scratch / "summary.json"
        mcnlo("generate", *physics, *order, count, shower, "--summary", summary, output=hard)
        settings = json.loads(summary.read_text(encoding="utf-8"))["settings"]
        if needs_pythia:
            events = pythia(hard, *pythia_options(arguments.hadronize, settings))
        else:
            events = scratch / "showered.lhe"
            mcnlo("shower", hard, *pdf, output=events)
            if arguments.hadronize:
                events = pythia(events, "--hadronize-only", "--stable-bosons")
        mcnlo("analyse", events, *analysis, output=scratch / f"{name}.yoda")
        add_settings(scratch / f"{name}.yoda", dict(settings))


def main() -> None:
    arguments, physics = parse_arguments()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    folder: Path = arguments.output.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    if not arguments.redraw:
        # The event files are large, and /tmp is often small.
        with tempfile.TemporaryDirectory(prefix="events-", dir=folder) as scratch:
            calculate(arguments, physics, Path(scratch))
            for result in Path(scratch).glob("*.yoda"):
                result.replace(folder / result.name)
    level = "hadronized by Pythia 8" if arguments.hadronize else "not hadronized"
    print("plots            ", write_page(folder, f"The showered events are {level}."))


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"mcnlo: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
