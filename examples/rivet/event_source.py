"""The commands that turn a card or an event file into hadron-level HepMC3 events."""

import gzip
import os
import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1]
Command = list[str | Path]
# The LHC's measurements count a particle as stable if it flies 10 mm.
STABLE_PARTICLES = ["ParticleDecays:limitTau0 = on", "ParticleDecays:tau0Max = 10"]


class RunError(Exception):
    """Ends the run with one line."""


@dataclass(frozen=True)
class Request:
    source: Path
    pythia_commands: list[str]
    options: list[str]  # For mcnlo, or for the script of the shower.


def kind_of(path: Path) -> str:
    """By its content: hepmc, lhe or card."""
    if not path.is_file():
        raise RunError(f"{path}: there is no such file" + ", only a pipe or folder" * path.exists())
    with path.open("rb") as file:
        start = file.read(1 << 16)
    if start.startswith(b"\x1f\x8b"):
        try:
            with gzip.open(path) as packed:
                start = packed.read(1 << 16)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise RunError(f"{path}: it is damaged: {error}") from error
    if b"<LesHouchesEvents" in start:
        return "lhe"
    return "hepmc" if b"START_EVENT_LISTING" in start else "card"


def plan_of(*job: str | Path) -> dict[str, str]:
    """It also checks the card and the options. Their warnings come again with the job."""
    if "MCNLO_PROGRAM" not in os.environ:
        # A build takes minutes the first time, which should not pass in silence.
        subprocess.run([EXAMPLES / "run", "--version"], stdout=subprocess.DEVNULL, check=True)
    result = subprocess.run(
        [EXAMPLES / "run", "plan", *job], capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        raise RunError(result.stderr.strip().rpartition("\n")[2].removeprefix("mcnlo: "))
    pairs = (line.partition(" = ") for line in result.stdout.splitlines())
    return {key: value for key, _, value in pairs}


def commands_for(request: Request, pipe: Path, summary: Path) -> list[Command]:
    """To run in turn. The last writes to `pipe`, and earlier ones put their files beside it."""
    events, options = request.source.absolute(), request.options
    hard = pipe.with_name("hard.lhe.gz")
    pythia = [*STABLE_PARTICLES, *request.pythia_commands]
    if is_card := kind_of(events) == "card":
        job: Command = ["generate", events, *options]
        plan = plan_of(*job, "--output", hard)
        job += ["--shower", plan["shower"]]
        if plan["variations"] == "none" and not any(o.startswith("--variations") for o in options):
            job += ["--variations", "scale"]
    else:
        job = ["shower", events, *options]
        plan = plan_of("shower", events, "--output", pipe)

    # examples/run adds Pythia to the program that it builds, but not to one that it is given.
    has_pythia = plan["has-pythia"] == "true" or "MCNLO_PROGRAM" not in os.environ
    if plan["shower"] == "pythia8" and has_pythia:
        job += [f"--pythia-set={command}" for command in pythia]
        return [[EXAMPLES / "run", *job, "--output", pipe, "--summary", summary]]

    first: list[Command] = []
    if is_card:
        first = [[EXAMPLES / "run", *job, "--output", hard]]
        events, options = hard, []
    if plan["shower"] == "herwig7":
        if request.pythia_commands:
            raise RunError("--pythia-set is not for events that are matched to herwig7")
        return [*first, [EXAMPLES / "herwig7/run", events, pipe, *options]]
    if not plan["shower"]:
        raise RunError(
            f"{request.source} is not mcnlo's: shower it yourself, and pass the HepMC file"
        )
    options = [*options, *(f"--set={command}" for command in pythia), f"--summary={summary}"]
    options += ["--hadronize-only"] * (plan["shower"] != "pythia8")
    return [*first, [EXAMPLES / "pythia8/run", events, pipe, *options]]
