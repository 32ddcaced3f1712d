"""Compares mcnlo and Pythia 8 with measurements at 13 TeV, for docs/against-data.md.

Further options, such as --matching or --threads, go to mcnlo generate.
"""

import re
import shutil
from pathlib import Path

from comparison import Results, save_figure
from event_source import EXAMPLES, Request, RunError
from measurements import MEASUREMENTS
from run_rivet import HISTOGRAMS, Parser, as_program, compare, say

DOCS = EXAMPLES.parent / "docs"
HEADING = (
    "| Process | Analysis | Events | Data | mcnlo | Scales | Over data |\n"
    "|---|---|---|---|---|---|---|\n"
)


def row_of(results: Results) -> str:
    rate, measurement = results.rate(), results.measurement
    data, value, error = rate.data[0], rate.value[0], rate.error[0]
    # Large rates take the next unit.
    scale, unit = (1e-3, {"fb": "pb", "pb": "nb"}[measurement.unit])
    scale, unit = (scale, unit) if data > 5000 else (1.0, measurement.unit)
    digits = 0 if scale * data > 100 else 1

    def with_error(number: float, its_error: float) -> str:
        return f"{scale * number:.{digits}f} +- {scale * its_error:.{digits}f} {unit}"

    cells = (
        *(measurement.title, results.name, f"{results.events:,}"),
        *(with_error(data, rate.data_error[0]), with_error(value, error)),
        f"{rate.high[0] / value - 1:+.0%} {rate.low[0] / value - 1:+.0%}",
        f"{value / data:.2f} +- {error / data:.2f}",
    )
    return f"| {' | '.join(cells)} |\n"


def publish(table: str, figures: list[Path]) -> None:
    page = DOCS / "against-data.md"
    pattern = re.escape(HEADING) + r"(\|.*\n)*"
    text, found = re.subn(pattern, lambda _: table, page.read_text())
    if found != 1:
        raise RunError(f"{page} must have one table of rates")
    page.write_text(text)
    for figure in figures:
        shutil.copyfile(figure, DOCS / "images" / figure.name)


def main() -> None:
    names = [measurement.name for measurement in MEASUREMENTS]
    parser = Parser(prog="examples/rivet/against-data", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--events", default="100000", metavar="N", help="of each process; default: 100000")
    add("--output", type=Path, default=EXAMPLES.parent / "output/against-data", metavar="DIR")
    add("--only", nargs="*", choices=names, default=names, help="keep DIR's results for the rest")
    add("--publish", action="store_true", help="put the table and the figures into docs/")
    arguments, options = parser.parse_known_args()
    output: Path = arguments.output

    table, figures = HEADING, []
    for measurement in MEASUREMENTS:
        folder = output / measurement.name
        if measurement.name in arguments.only:
            say(f"{measurement.title}, for {measurement.analysis}")
            card = Path(__file__).with_name("cards") / f"{measurement.name}.toml"
            request = Request(card, [], ["--events", arguments.events, *options])
            compare(request, [measurement.analysis], folder, None)
        elif not (folder / HISTOGRAMS).exists():
            if arguments.publish:
                raise RunError(f"{folder} has no results, and --publish needs all")
            continue
        results = Results(measurement, folder / HISTOGRAMS)
        table += row_of(results)
        figures.append(output / f"data_{measurement.name}.png")
        save_figure(results, measurement.shapes, figures[-1])
        if measurement.name == "z":
            figures.append(output / "data_z_pt.png")
            save_figure(results, measurement.shapes[:1], figures[-1])
    print(f"{table}\nThe figures are in {output}")
    if arguments.publish:
        publish(table, figures)


if __name__ == "__main__":
    as_program(main)
