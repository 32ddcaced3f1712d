"""Passes mcnlo's events through a shower into Rivet, and plots them against the data.

Further options, such as --events, --seed or --threads, go to mcnlo generate or mcnlo shower.
"""

import argparse
import difflib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

import rivet
from event_source import Command, Request, RunError, commands_for, kind_of

HISTOGRAMS = "mcnlo.yoda"
PLOTS = "rivet-plots"
SCALE_WEIGHTS = r"^MUR[0-9.]+_MUF[0-9.]+$"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise RunError(f"{message}; see {self.prog} --help")


def say(text: str) -> None:
    print(f"mcnlo: {text}", file=sys.stderr, flush=True)


def check_names(analyses: list[str]) -> None:
    known = rivet.AnalysisLoader.allAnalysisNames()
    for name in map(rivet.stripOptions, analyses):
        if name not in known:
            near = difflib.get_close_matches(name.upper(), known, n=1)
            hint = f"; did you mean {near[0]}?" if near else ""
            raise RunError(f"Rivet has no analysis {name!r}{hint}")


@contextmanager
def running(command: Command, folder: Path | None = None) -> Iterator[subprocess.Popen[bytes]]:
    """In a process group of its own, so that all that it starts ends with it."""
    environment = dict(os.environ)
    if folder:  # It is one of Rivet's programs, which look for their Python on the PATH.
        environment["PATH"] = os.pathsep.join([environment["MCNLO_RIVET_BIN"], environment["PATH"]])
    process = subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=sys.stderr,
        preexec_fn=os.setpgrp,
    )
    try:
        yield process
    finally:
        if process.poll() is None:
            # Rivet takes SIGTERM as a request to finish its event, which may never come.
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL if folder else signal.SIGTERM)
            process.wait()


def analyse(request: Request, analyses: list[str], scratch: Path) -> None:
    """Leaves the histograms in `scratch`. The showered events pass through a named pipe."""
    events = scratch / "events.hepmc"
    reader: Command = ["rivet", "--quiet", "-o", HISTOGRAMS, *(f"-a{name}" for name in analyses)]
    refusal = RunError(f"Rivet failed on the events of {request.source}; its reason is above")
    if kind_of(request.source) == "hepmc":
        if request.options or request.pythia_commands:
            raise RunError(f"{request.source} is already showered, so it takes no further options")
        events = events.with_suffix(".hepmc.gz") if request.source.suffix == ".gz" else events
        events.symlink_to(request.source.absolute())
        reader.remove("--quiet")  # Rivet's own count of events is then the only progress.
        with running([*reader, events.name], scratch) as analysis:
            if analysis.wait() != 0:
                raise refusal
        return

    *first, last = commands_for(request, events, scratch / "summary.json")
    for command in first:
        with running(command) as step:
            if step.wait() != 0:
                raise RunError("the events could not be made")
    os.mkfifo(events)
    with running(last) as shower, running([*reader, events.name], scratch) as analysis:
        # If either fails, the other may wait at the pipe for ever.
        while (states := (shower.poll(), analysis.poll())) != (0, 0):
            if states[0] and states[0] != -signal.SIGPIPE:
                raise RunError("the events could not be made")
            if any(states):
                raise refusal
            time.sleep(0.1)


def analyses_in(histograms: Path) -> set[str]:
    with histograms.open(errors="replace") as file:
        paths = (line.split()[2] for line in file if line.startswith("BEGIN "))
        return {rivet.stripOptions(path.split("/")[1]) for path in paths}


def plot(scratch: Path, patterns: list[str]) -> None:
    with (scratch / HISTOGRAMS).open(errors="replace") as file:
        has_scales = any("[MUR" in line for line in file)
    curve = f"{HISTOGRAMS}:Title=mcnlo" + f":BandComponentEnv={SCALE_WEIGHTS}" * has_scales
    command: Command = ["rivet-mkhtml", curve, "-o", PLOTS, "--offline", "--remove-options"]
    say("plotting")
    with running([*command, *(f"--match={one}" for one in patterns)], scratch) as plotter:
        plotter.wait()
    if plotter.returncode != 0 or not (scratch / PLOTS / "index.html").exists():
        raise RunError("rivet-mkhtml failed, but the histograms are there")


def compare(
    request: Request, analyses: list[str], output: Path, patterns: list[str] | None
) -> None:
    """Replaces the results in `output` once there are new ones. No patterns at all is no plots."""
    check_names(analyses)
    kind_of(request.source)
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".mcnlo-", dir=output) as name:
        scratch = Path(name).absolute()
        analyse(request, analyses, scratch)
        if (output / PLOTS).exists():
            shutil.rmtree(output / PLOTS)
        (output / "summary.json").unlink(missing_ok=True)
        try:
            if patterns is not None:
                plot(scratch, patterns)
        finally:
            for result in (HISTOGRAMS, "summary.json", PLOTS):
                if (scratch / result).exists():
                    (scratch / result).replace(output / result)
    if absent := set(map(rivet.stripOptions, analyses)) - analyses_in(output / HISTOGRAMS):
        raise RunError(
            f"Rivet left out {', '.join(sorted(absent))}, as it does for other beams or another "
            f"energy; the rest is in {output}"
        )


def main() -> None:
    parser = Parser(prog="examples/rivet/run", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("source", type=Path, metavar="CARD_OR_EVENTS", help="a card, or a .lhe or .hepmc file")
    add("--analysis", action="extend", nargs="+", required=True, metavar="NAME[:OPTION=VALUE]")
    add("--output", type=Path, required=True, metavar="DIR")
    add("--pythia-set", action="append", default=[], metavar="COMMAND", help="may repeat")
    add("--plot", action="append", default=[], metavar="REGEX", help="only matching histograms")
    add("--no-plots", action="store_true")
    arguments, options = parser.parse_known_args()
    output: Path = arguments.output
    request = Request(arguments.source, arguments.pythia_set, options)
    compare(request, arguments.analysis, output, None if arguments.no_plots else arguments.plot)
    print(f"histograms        {output / HISTOGRAMS}")
    if not arguments.no_plots:
        print(f"plots             {output / PLOTS / 'index.html'}")


def as_program(work: Callable[[], None]) -> None:
    """Cleans up after a signal, and ends a failure with one line."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _: sys.exit(128 + number))
    try:
        work()
    except RunError as failure:
        sys.exit(f"mcnlo: {failure}")
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
    except OSError as problem:
        sys.exit(f"mcnlo: {problem.filename or 'cannot go on'}: {problem.strerror}")


if __name__ == "__main__":
    as_program(main)
