"""Showers, hadronizes and decays mcnlo's events with Herwig 7, and writes them as HepMC3."""

import argparse
import json
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import NoReturn

from contradictions import contradictions
from event_file import count_events, read_header
from herwig_blocks import split
from herwig_pool import shower
from herwig_settings import commands_for
from herwig_worker import Job
from messages import Failure, run_script, say
from pdf_sets import provide_sets
from shower_events import complete_file, positive_integer


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Failure(f"{message}; see {self.prog} --help")


def parse_arguments() -> argparse.Namespace:
    parser = Parser(prog="examples/herwig7/run", description=__doc__, allow_abbrev=False)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    add = parser.add_argument
    add("input", type=Path, metavar="IN.lhe[.gz]")
    add("output", type=Path, metavar="OUT.hepmc[.gz]")
    add("--stable-bosons", action="store_true", help="leave W, Z and H undecayed")
    add("--set", action="append", default=[], metavar="LINE", help="of Herwig's input; may repeat")
    add("--events", type=positive_integer, metavar="N", help="take the first N only")
    add("--seed", type=int, default=1, metavar="N", help="default: 1")
    add("--threads", type=positive_integer, default=cores or 1, metavar="N", help="default: all")
    add("--block", type=positive_integer, default=5000, metavar="N", help="events a Herwig: 5000")
    add("--summary", type=Path, metavar="FILE", help="write counts and messages as JSON")
    arguments = parser.parse_args()
    paths = [p.resolve() for p in (arguments.input, arguments.output, arguments.summary) if p]
    if len(set(paths)) < len(paths):
        raise Failure("the input, the output and the summary must be different files")
    if ".lhe" in arguments.output.suffixes[-2:] and ".hepmc" not in arguments.output.suffixes:
        raise Failure(f"{arguments.output}: the output is HepMC3, so name it .hepmc or .hepmc.gz")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    file = read_header(arguments.input)
    held = count_events(file.path)
    if held == 0:
        raise Failure(f"{file.path} holds no events")
    commands = commands_for(file, arguments.set, arguments.stable_bosons)
    events = min(arguments.events or held, held)
    with ExitStack() as cleanup:
        report = arguments.summary and cleanup.enter_context(complete_file(arguments.summary))
        output = cleanup.enter_context(complete_file(arguments.output))
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="mcnlo-")))
        blocks = split(file, events, arguments.block, folder)
        for line in contradictions(file, events):
            say(f"warning: {file.path}: {line}")
        provide_sets()
        job = Job(file, commands, arguments.seed, compress=arguments.output.suffix == ".gz")
        summary = shower(job, blocks, arguments.threads, output)
        if report:
            report.write(json.dumps(summary, indent=2).encode() + b"\n")
    print(
        "cross section  {sigma_pb:.6g} +- {sigma_error_pb:.2g} pb\n"
        "mean weight    {mean_weight_pb:.6g} +- {mean_weight_error_pb:.2g} pb\n"
        "events         {events} in {output}; {lost} lost, which held {lost_pb:.3g} pb".format(
            output=arguments.output, **summary
        )
    )


if __name__ == "__main__":
    run_script(main)
