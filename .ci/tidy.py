"""Runs clang-tidy on every C++ file, in the unity builds that CMake compiles them in.

usage: tidy.py BUILD_FOLDER JOBS [PATTERN]
"""

import json
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def sources_in(unit: Path) -> list[Path]:
    """The project's .cpp files that a translation unit is or includes."""
    included = re.findall(r'^#include "(.+\.cpp)"', unit.read_text(), re.MULTILINE)
    return [unit, *map(Path, included)]


def flags_of(command: str) -> list[str]:
    """Search paths and macros. GCC's precompiled headers and warnings mean nothing to Clang."""
    flags = []
    words = iter(shlex.split(command))
    for word in words:
        if word == "-isystem":
            flags += [word, next(words)]
        elif word.startswith(("-I", "-D", "-std=", "-march=")):
            flags.append(word)
    return flags


def units_of(build: Path) -> dict[Path, list[str]]:
    """Translation units that together hold every tracked .cpp file and every header."""
    listing = subprocess.check_output(["git", "ls-files", "-z", "*.cpp"], cwd=ROOT, text=True)
    left = {ROOT / name for name in listing.split("\0") if name}
    # Its two lines would have clang-tidy read all of Catch2's implementation.
    left.discard(ROOT / "tests/support/catch_main.cpp")
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        sources = left.intersection(sources_in(unit))
        if sources or unit.name == "every_header.cpp":
            units[unit] = flags_of(entry["command"])
            left -= sources
    # Fuzzers are only built on request.
    widest = max(units.values(), key=len)
    return units | dict.fromkeys(sorted(left), widest)


def passes(unit: Path, flags: list[str]) -> bool:
    start = time.monotonic()
    command = ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit)]
    result = subprocess.run([*command, "--", *flags], capture_output=True, text=True, check=False)
    report = result.stdout + result.stderr if result.returncode else ""
    print(f"{time.monotonic() - start:4.0f} s  {unit}\n{report}", end="", flush=True)
    return result.returncode == 0


def main(build: str, jobs: str, pattern: str = "") -> int:
    units = {u: flags for u, flags in units_of(Path(build)).items() if re.search(pattern, str(u))}
    with ThreadPoolExecutor(int(jobs)) as pool:
        return 0 if all(list(pool.map(passes, units, units.values()))) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
