"""Showers, hadronizes and decays mcnlo's events with Pythia 8, and writes them as HepMC3."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, NoReturn

from contradictions import contradictions
from event_file import EventFile, count_events, is_hepmc, read_header
from messages import Failure, run_script, say
from pythia_settings import commands_for


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Failure(f"{message}; see examples/pythia8/run --help")


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 up, not {text!r}")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = Parser(prog="examples/pythia8/run", description=__doc__, allow_abbrev=False)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    add = parser.add_argument
    add("input", type=Path, metavar="IN.lhe[.gz]")
    add("output", type=Path, metavar="OUT.hepmc[.gz]")
    add("--stable-bosons", action="store_true", help="leave W, Z and H undecayed; not tops")
    add("--hadronize-only", action="store_true", help="for events of mcnlo's built-in shower")
    add("--set", action="append", default=[], metavar="COMMAND", help="tell Pythia; may repeat")
    add("--events", type=positive_integer, metavar="N", help="take the first N only")
    add("--seed", type=int, default=1, metavar="N", help="default: 1")
    add("--threads", type=positive_integer, default=cores or 1, metavar="N", help="default: all")
    add("--summary", type=Path, metavar="FILE", help="write counts and messages as JSON")
    return parser.parse_args()


@contextmanager
def complete_file(path: Path) -> Iterator[IO[bytes]]:
    """The name appears only once all is written. Pipes and devices are written in place."""
    if path.exists() and not path.is_file():
        with path.open("wb") as file:
            yield file
        return
    target = path.resolve()
    if not target.parent.is_dir():
        raise Failure(f"{path}: there is no such folder")
    with tempfile.TemporaryDirectory(prefix=".mcnlo-", dir=target.parent) as folder:
        partial = Path(folder, "partial")
        with partial.open("wb") as file:
            yield file
        partial.replace(target)


def events_for_pythia(arguments: argparse.Namespace, cleanup: ExitStack) -> EventFile:
    """The input, or what the built-in shower makes of it."""
    path: Path = arguments.input
    file = None if is_hepmc(path) else read_header(path)
    if file and file.shower == "pythia8":
        if arguments.hadronize_only:
            raise Failure(f"{path} is matched to Pythia's shower: leave out --hadronize-only")
        return file
    if file and file.shower == "showered":
        return file
    if file and file.shower == "herwig7":
        raise Failure(f"{path} is matched to Herwig 7's shower: pass it to examples/herwig7/run")
    if not arguments.hadronize_only:
        raise Failure(
            f"{path} is matched to the shower {file.shower!r}, and Pythia's would count emissions "
            "twice: generate with --shower pythia8, or add --hadronize-only"
            if file
            else f"{path} is a HepMC3 file: if mcnlo's shower made it, add --hadronize-only"
        )
    showered = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), "showered.lhe")
    command = [os.environ.get("MCNLO_PROGRAM", "mcnlo"), "shower", str(path.absolute())]
    command += ["--output", str(showered), "--threads", str(arguments.threads)]
    if subprocess.run(command, stdout=sys.stderr, check=False).returncode != 0:
        raise Failure(f"mcnlo's shower failed on {path}")
    return read_header(showered)


def main() -> None:
    arguments = parse_arguments()
    names = (arguments.input, arguments.output, arguments.summary)
    paths = [name.resolve() for name in names if name]
    if len(set(paths)) < len(paths):
        raise Failure("the input, the output and the summary must be different files")
    if ".lhe" in arguments.output.suffixes[-2:] and ".hepmc" not in arguments.output.suffixes:
        raise Failure(f"{arguments.output}: the output is HepMC3, so name it .hepmc or .hepmc.gz")
    with ExitStack() as cleanup:
        report = arguments.summary and cleanup.enter_context(complete_file(arguments.summary))
        output = cleanup.enter_context(complete_file(arguments.output))
        file = events_for_pythia(arguments, cleanup)
        held = count_events(file.path)
        if held == 0:
            raise Failure(f"{arguments.input} holds no events")
        doubts = list(contradictions(file, arguments.events or held))

        # These take a second to load, which a refusal need not wait for.
        from pythia_pool import shower
        from pythia_worker import Job

        compress = arguments.output.suffix == ".gz"
        commands = commands_for(file, arguments.set, arguments.stable_bosons)
        job = Job(file, commands, arguments.seed, compress)
        summary = shower(job, min(arguments.events or held, held), arguments.threads, output)
        for line in doubts:
            say(f"warning: {arguments.input}: {line}")
        if report:
            report.write(json.dumps(summary, indent=2).encode() + b"\n")
    print("cross section  {sigma_pb:.6g} +- {sigma_error_pb:.2g} pb".format(**summary))
    print("mean weight    {mean_weight_pb:.6g} +- {mean_weight_error_pb:.2g} pb".format(**summary))
    print(f"events         {summary['events']} in {arguments.output}; {summary['lost']} lost")


if __name__ == "__main__":
    run_script(main)
