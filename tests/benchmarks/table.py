"""Runs the benchmarks, and prints each figure beside its baseline as Markdown.

usage: table.py BENCHMARKS PORTABLE_BENCHMARKS
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import showers

Entry = dict[str, Any]
Results = dict[str, Entry]

ROUNDS = 10
EVENTS = "memory/|file/[a-z0-9]+/ww/"
TIMED = f"lhe_yardstick_to|{EVENTS}|total|memory_|scale_w|file_positive/[a-z0-9]+/ww/|gzip|matrix"
TIMED += "|built_in_shower/ww($|/)"
# The Fortran programs and LHAPDF were timed where the yardstick printed this many events a second.
REFERENCE_YARDSTICK = 535_000
SHOWERS = {"pythia8": "Pythia 8", "herwig6": "HERWIG 6"}


def measure(program: str, wanted: str, repetitions: int = 1, seconds: float = 0.2) -> list[Entry]:
    command = [
        program,
        "--benchmark_format=json",
        f"--benchmark_filter=^({wanted})",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_enable_random_interleaving=true",
        f"--benchmark_min_time={seconds}",
    ]
    entries = json.loads(subprocess.check_output(command))["benchmarks"]
    entries.sort(key=lambda entry: entry["family_index"])
    return [entry for entry in entries if entry["run_type"] == "iteration"]


def fastest(entries: Sequence[Entry]) -> Results:
    """The fastest repetition of each, by name. Other work on the machine can only slow one down."""
    results: Results = {}
    for entry in entries:
        name = entry["name"].split("/iterations")[0]
        if name not in results or entry["real_time"] < results[name]["real_time"]:
            results[name] = entry
    return results


def rate(results: Results, name: str) -> float:
    entry = results[name]
    return float(entry.get("items_per_second") or entry["events/s"])


def print_table(header: Sequence[str], rows: Iterator[Sequence[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print()


def per_second(work: str, ours: float, baseline: str, theirs: float) -> list[str]:
    return [work, f"{ours:,.0f}/s", f"{baseline}: {theirs:,.0f}/s", f"{ours / theirs:.3g}"]


def event_rows(results: Results, portable: Results, speed: float) -> Iterator[list[str]]:
    for shower, terms in SHOWERS.items():
        plain, memory = rate(results, f"file/{shower}/ww"), rate(results, f"memory/{shower}")
        yield per_second(f"Events into a plain file, {terms}", plain, "MC@NLO 4.10", 9300 * speed)
        yield per_second(f"Events in memory, {terms}", memory, "MC@NLO 4.10", 9300 * speed)
        ours, theirs = results[f"total/{shower}"]["real_time"] / 1e3, 31 / speed
        baseline = f"MC@NLO 4.10: {theirs:.0f} s"
        yield [f"Total to 0.085%, {terms}", f"{ours:.3f} s", baseline, f"{theirs / ours:.0f}"]
        for work, name, other, base in (
            ("With seven scale weights", f"scale_weights/{shower}", "without", plain),
            ("Positive matching, file", f"file_positive/{shower}/ww", "additive", plain),
            ("Positive matching, memory", f"memory_positive/{shower}", "additive", memory),
        ):
            yield per_second(f"{work}, {terms}", rate(results, name), other, base)
        for work, name, base in (
            ("Portable build, file", f"file/{shower}/ww", plain),
            ("Portable build, memory", f"memory/{shower}", memory),
        ):
            yield per_second(f"{work}, {terms}", rate(portable, name), "native", base)


def part_rows(results: Results, speed: float) -> Iterator[list[str]]:
    shower_rate = rate(results, "built_in_shower/ww")
    yield per_second("Built-in shower", shower_rate, "HERWIG 6.520", 3500 * speed)
    with tempfile.TemporaryDirectory() as scratch:
        events, path = 5000, Path(scratch) / "events.lhe"
        showers.mcnlo("generate", "--events", events, "--output", path)
        pythia = events / showers.pythia_seconds(path, events)
    yield per_second("Built-in shower", shower_rate, "Pythia 8", pythia)

    for kind, name in (
        ("in packs, four x to a scale", "density_at_one_scale"),
        ("in packs", "density_all_flavours<mcnlo::Pack>"),
        ("one at a time", "density_all_flavours<double>"),
    ):
        ours, theirs = 1e9 / rate(results, name), 165 / speed
        baseline = f"LHAPDF 6.5.2: {theirs:.0f} ns"
        yield [
            f"All flavours at a point, {kind}",
            f"{ours:.1f} ns",
            baseline,
            f"{theirs / ours:.3g}",
        ]
    packs, scalar = (rate(results, f"matrix_elements/{kind}") for kind in ("pack", "scalar"))
    yield per_second("Matrix elements on packs", packs, "on doubles", scalar)
    two, one = rate(results, "gzip/2"), rate(results, "gzip/1")
    yield per_second("Two threads, gzip output", two, "one thread", one)


def integrand_rows(results: Results) -> Iterator[list[str]]:
    entries = [entry for entry in results.values() if "gsl/mcnlo" in entry]
    for entry in sorted(entries, key=lambda entry: -entry["gsl/mcnlo"]):
        times = [f"{1e3 * entry[key]:.3g}" for key in ("mcnlo_s", "gsl_s")]
        yield [entry["label"].replace("_", " "), *times, f"{entry['gsl/mcnlo']:.3g}"]
    mean = geometric_mean(entry["gsl/mcnlo"] for entry in entries)
    yield ["Geometric mean", "", "", f"{mean:.3g}"]


def main(program: str, portable_program: str) -> None:
    entries = measure(program, "time_to")
    portable_entries: list[Entry] = []
    # In rounds, since a slow spell of a shared machine can last for minutes.
    for _ in range(ROUNDS):
        entries += measure(program, TIMED)
        entries += measure(program, "density_all|density_at", 100, 0.005)
        portable_entries += measure(portable_program, EVENTS)
    results, portable = fastest(entries), fastest(portable_entries)
    yardstick = rate(results, "lhe_yardstick_to_chars")
    print(f"The yardstick printed {yardstick:,.0f} events/s.\n")
    speed = yardstick / REFERENCE_YARDSTICK
    rows = chain(event_rows(results, portable, speed), part_rows(results, speed))
    print_table(["Work", "mcnlo", "Baseline", "Times as fast"], rows)
    print_table(["Integrand", "mcnlo, ms", "GSL, ms", "Times as fast"], integrand_rows(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
