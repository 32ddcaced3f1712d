"""Times each process in both schemes beside the yardstick, and prints Markdown.

usage: samples.py BENCHMARKS [PROCESS...]
"""

import re
import subprocess
import sys

from table import measure, print_table

HEADER = [
    "Process",
    "Negative",
    "Events/s",
    "Share of the yardstick",
    "Efficiency",
    "Total, s",
    "Bounds, s",
]


def two_digits(value: float) -> str:
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:g}"


def row(program: str, process: str) -> list[str]:
    """Each cell has the additive scheme, and then the positive one."""
    runs = measure(program, "samples/" + process.replace("+", "[+]") + "/")

    def cell(key: str, factor: float = 1.0, unit: str = "") -> str:
        return " / ".join(two_digits(factor * run[key]) + unit for run in runs)

    return [
        f"`{process}`",
        cell("negative", 100, "%"),
        cell("best/s"),
        cell("share"),
        cell("efficiency", 100, "%"),
        cell("total_s"),
        cell("bounds_s"),
    ]


def main(program: str, *wanted: str) -> None:
    names = subprocess.check_output([program, "--benchmark_list_tests"], text=True)
    processes = wanted or re.findall(r"^samples/(.+)/additive", names, re.MULTILINE)
    print_table(HEADER, (row(program, process) for process in processes))


if __name__ == "__main__":
    main(*sys.argv[1:])
