"""Runs clang-tidy on every C++ file.

Nearly all of its time goes into the headers that the files share, so they are joined into two
translation units: the tests, and the library with the examples and the program.

usage: tidy.py SCRATCH_FOLDER [tests|examples]
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FROZEN = ":!tests/compatibility/1.0.0"
# These need headers that only tests/ecosystem installs.
NEED_PYTHIA = (":!include/mcnlo/io/*pythia8_*", ":!examples/pythia8", ":!*/pythia/present.cpp")
FLAGS = [
    "-std=c++20",
    "-march=native",
    "-Wno-return-type",  # In a namespace, main() loses its implicit return.
    "-Wno-deprecated-declarations",  # Clang 19 finds one inside std::stable_sort.
    *(f"-I{ROOT / folder}" for folder in ("include", "examples", "tests")),
    "-isystem/usr/include/eigen3",
    '-DMCNLO_SOURCE_DIR="."',
    '-DMCNLO_DATA_DIR="."',
]


def tracked(*patterns: str) -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", "-z", *patterns], cwd=ROOT, text=True)
    return [ROOT / name for name in listing.split("\0") if name]


def includes_of(source: Path) -> list[str]:
    """As they must be written in another folder."""
    names = re.findall(r'^#include ([<"].+[>"])', source.read_text(), re.MULTILINE)
    beside = [source.parent / name[1:-1] for name in names]
    return [f'"{path}"' if path.is_file() else n for n, path in zip(names, beside, strict=True)]


def joined(headers: list[Path], sources: list[Path]) -> str:
    """Each source gets a namespace of its own, but for the program's, which fit together."""
    names = [f'"{header}"' for header in headers]
    names += [name for source in sources for name in includes_of(source)]
    lines = [f"#include {name}" for name in dict.fromkeys(names)]
    for index, source in enumerate(sources):
        if source.is_relative_to(ROOT / "examples/mcnlo"):
            lines.append(f'#include "{source}"')
        else:
            lines += [
                f"#define LLVMFuzzerTestOneInput fuzz_{index}",
                f"namespace file_{index} {{  // NOLINT(modernize-concat-nested-namespaces)",
                f'#include "{source}"\n}}',
                "#undef LLVMFuzzerTestOneInput",
            ]
    return "\n".join(lines) + "\n"


def main(scratch: str, *wanted: str) -> int:
    units = {
        # catch_main.cpp is what brings in Catch2's own implementation.
        # tests/outside needs headers that only tests/ecosystem installs.
        "tests": joined(
            [], tracked("tests/*.cpp", ":!tests/support/catch_main.cpp", ":!tests/outside", FROZEN)
        ),
        "examples": joined(
            tracked("include/*.hpp", *NEED_PYTHIA), tracked("examples/*.cpp", *NEED_PYTHIA)
        ),
    }
    Path(scratch).mkdir(parents=True, exist_ok=True)
    runs = []
    for name in wanted or units:
        unit = Path(scratch) / f"{name}.cpp"
        unit.write_text(units[name])
        options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
        runs.append(subprocess.Popen(["clang-tidy-19", *options, unit, "--", *FLAGS]))
    statuses = [run.wait() for run in runs]
    return 1 if any(statuses) else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
