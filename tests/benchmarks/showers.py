"""Events a CPU second on one core, each shower reading a file that is matched to it."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pythia8mc

PARTON_SHOWER_ALONE = ["PartonLevel:MPI = off", "HadronLevel:all = off", "24:mayDecay = off"]


def mcnlo(*arguments: object) -> float:
    """Returns the CPU seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [os.environ["MCNLO_PROGRAM"], *map(str, arguments), "--threads", "1", "--quiet"]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def pythia_seconds(path: Path, events: int) -> float:
    """Without its start-up, and without any output."""
    pythia = pythia8mc.Pythia("", False)
    pythia.readString("Print:quiet = on")
    pythia.readFile(f"{path}.cmnd")
    pythia.settings.word("Beams:LHEF", str(path))
    for command in [*PARTON_SHOWER_ALONE, "Check:event = off"]:
        pythia.readString(command)
    if not pythia.init():
        sys.exit("Pythia did not start")
    start = time.process_time()
    for _ in range(events):
        pythia.next()
    return time.process_time() - start


def main(folder: Path, events: int) -> None:
    ours, theirs = folder / "herwig6.lhe", folder / "pythia8.lhe"
    for path in ours, theirs:
        options = ["--shower", path.stem, "--events", events, "--precision", 0.01]
        mcnlo("generate", *options, "--output", path)
    seconds = {
        "built-in, to Les Houches": mcnlo("shower", ours, "--output", folder / "out.lhe"),
        "built-in, to HepMC3": mcnlo("shower", ours, "--output", folder / "out.hepmc"),
        "Pythia 8, no output": pythia_seconds(theirs, events),
    }
    for name, spent in seconds.items():
        print(f"{name:26}{events / spent:8.0f} events/s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if len(sys.argv) > 1 else 20_000)
