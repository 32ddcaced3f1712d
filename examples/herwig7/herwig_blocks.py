"""Cuts a Les Houches file into blocks, each for a Herwig of its own.

Herwig passes over an event that it cannot shower, and numbers only the others. So each event of a
block carries its position in place of its weights, which are put back afterwards.
"""

import itertools
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from event_file import EventFile, opened, preamble_of
from messages import Failure
from soft_parton import make_room_for_mass

EVENTS = "events.lhe"
HEADINGS = "headings.jsonl"
POSITION = "position"
# Herwig misreads a weight whose id is the last word of its tag.
OPENING = f"""<LesHouchesEvents version="3.0">
<header>
<initrwgt>
<weightgroup name="mcnlo">
<weight id="{POSITION}" member="0">{POSITION}</weight>
</weightgroup>
</initrwgt>
</header>
<init>
%s
1 0 1 1
</init>
"""
CLOSING = "</LesHouchesEvents>\n"
EVENT = f"""<event>
%s
<rwgt>
<wgt id="{POSITION}"> %d </wgt>
</rwgt>
</event>
"""

Heading = tuple[int, list[float]]  # An event's process number, and its weights.


@dataclass(frozen=True)
class Block:
    folder: Path
    begin: int  # The position of its first event in the file.
    size: int

    def headings(self) -> list[Heading]:
        with (self.folder / HEADINGS).open() as lines:
            return list(map(json.loads, lines))

    def part(self, positions: list[int]) -> "Block":
        """Some of its events, which keep their positions."""
        opening, *events = (self.folder / EVENTS).read_text().removesuffix(CLOSING).split("<event>")
        part = Block(self.folder / "part", self.begin, len(positions))
        part.folder.mkdir()
        text = "<event>".join([opening, *(events[position] for position in positions)])
        (part.folder / EVENTS).write_text(text + CLOSING)
        return part


def event_lines(file: EventFile) -> Iterator[list[str]]:
    lines: list[str] | None = None
    with opened(file.path) as source:
        for line in (raw.decode(errors="replace").strip() for raw in source):
            if re.match(r"<event[\s>]", line):
                lines = []
            elif line == "</event>" and lines is not None:
                yield lines
                lines = None
            elif lines is not None and line:
                lines.append(line)


def taken_apart(
    lines: list[str], weight_names: list[str], beam_energies: list[float]
) -> tuple[str, int, list[float]]:
    """The event as Herwig gets it, its process number, and its weights."""
    count, _, weight, *scales = map(float, lines[0].split())
    particles = [list(map(float, line.split())) for line in lines[1 : 1 + int(count)]]
    rest = "\n".join(lines[1 + int(count) :])
    if len(scales) != 3 or len(particles) != count or {len(row) for row in particles} != {13}:
        raise ValueError("a line has too few or too many numbers")
    found = dict(re.findall(r"""<wgt id=["'](.*?)["']>(.*?)<""", rest))
    if missing := [name for name in weight_names if name not in found]:
        raise ValueError(f"it lacks the weight {missing[0]}")
    weights = [weight, *(float(found[name]) for name in weight_names)]
    if not all(map(math.isfinite, itertools.chain(weights, scales, *particles))):
        raise ValueError("a number is not finite")
    make_room_for_mass(particles, beam_energies)
    rows = [[count, 1, 1, *scales], *particles]
    text = "\n".join(" ".join(f"{number:.15g}" for number in row) for row in rows)
    process = re.search(r"#process (\d+)", rest)
    return text, int(process[1]) if process else 1, weights


def split(file: EventFile, events: int, size: int, folder: Path) -> list[Block]:
    """Of the first `events` events."""
    beams = preamble_of(file.path).decode(errors="replace").rpartition("<init>")[2].split()[:4]
    energies = list(map(float, beams[2:]))
    source = event_lines(file)
    blocks = [
        Block(folder / str(begin), begin, min(size, events - begin))
        for begin in range(0, events, size)
    ]
    for block in blocks:
        block.folder.mkdir()
        with (block.folder / EVENTS).open("w") as out, (block.folder / HEADINGS).open("w") as notes:
            out.write(OPENING % " ".join([*beams, "0 0 0 0 -4 1"]))
            for position in range(block.size):
                try:
                    text, *heading = taken_apart(next(source), file.weight_names, energies)
                except (ValueError, ArithmeticError, IndexError, StopIteration) as error:
                    number = block.begin + position + 1
                    reason = str(error) or "it has no end"
                    raise Failure(f"{file.path}: event {number} is damaged ({reason})") from error
                out.write(EVENT % (text, position + 1))
                notes.write(json.dumps(heading) + "\n")
            out.write(CLOSING)
    return blocks
