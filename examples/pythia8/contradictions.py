"""Where an mcnlo Les Houches file contradicts itself. Pythia takes such a file as it comes."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from event_file import EventFile, opened, preamble_of, read_bytes
from messages import Failure


@dataclass
class Survey:
    events: int = 0
    total: float = 0.0
    least: float = math.inf
    greatest: float = 0.0
    faults: dict[str, int] = field(default_factory=dict)  # With the first event that has each.

    def add(self, text: bytes) -> None:
        weight = float(text.split(maxsplit=3)[2])
        self.events += 1
        self.total += weight
        self.least, self.greatest = min(self.least, abs(weight)), max(self.greatest, abs(weight))

    def inspect(self, text: bytes, beams: list[float], weights: int) -> None:
        heading, *rows = (line.split() for line in text.strip().splitlines())
        particles = rows[: int(heading[0])]
        incoming, outgoing = (
            [list(map(float, row[6:10])) for row in particles if row[1] == status]
            for status in (b"-1", b"1")
        )
        energy = sum(momentum[3] for momentum in incoming)
        excess = (sum(p[i] for p in outgoing) - sum(p[i] for p in incoming) for i in range(4))
        for fault, is_there in {
            f"the particles have more energy than the beams of {beams[0]:g} and {beams[1]:g} GeV": (
                any(p[3] > 1.001 * beam for p, beam in zip(incoming, beams, strict=False))
            ),
            "the outgoing momenta do not add up to the incoming ones": (
                max(map(abs, excess)) > 1e-3 * energy
            ),
            "there are more weights than the header declares": text.count(b"<wgt ") > weights,
        }.items():
            if is_there:
                self.faults.setdefault(fault, self.events)


def event_texts(file: EventFile) -> Iterator[bytes]:
    rest = b""
    with opened(file.path) as stream:
        while piece := read_bytes(stream, 1 << 20, file.path):
            *events, rest = (rest + piece).split(b"</event>")
            yield from (re.split(rb"<event\b[^>]*>", event)[-1] for event in events)


def signs_contradict(survey: Survey, file: EventFile) -> bool:
    """The count of negative weights is binomial. The limits are those of mcnlo analyse."""
    mean, size = survey.total / survey.events, survey.greatest
    slack = 5 * file.error + 0.02 * abs(file.cross_section)
    nearest = min(max(mean, file.cross_section - slack), file.cross_section + slack)
    if nearest == mean or abs(nearest) >= size:
        return nearest != mean
    seen, expected = 0.5 * (1 - mean / size), 0.5 * (1 - nearest / size)
    pairs = ((seen, expected), (1 - seen, 1 - expected))
    return survey.events * sum(p * math.log(p / q) for p, q in pairs if p > 0) > 11


def contradictions(file: EventFile, used: int) -> Iterator[str]:
    """For a file that holds events. It looks at the particles of the first `used` only."""
    header, _, init = preamble_of(file.path).rpartition(b"<init>")
    survey = Survey()
    try:
        numbers = [float(word) for word in init.split()[:13]]
        beams, strategy, unit_weight = numbers[2:4], numbers[8], numbers[12]
        for text in event_texts(file):
            survey.add(text)
            if survey.events <= used:
                survey.inspect(text, beams, len(file.weight_names))
        announced = sum(int(part["events"]) for part in file.parts)
        card = re.search(rb"^energy = (\S+)", header, re.MULTILINE)
        total = 2 * math.sqrt(beams[0] * beams[1])
        energy = float(card[1]) if card else total
    except (ValueError, IndexError, KeyError) as error:
        raise Failure(f"{file.path}: it is damaged after {survey.events} events") from error
    if strategy != -4:
        yield f"IDWTUP is {strategy:g}, but mcnlo's weights are for -4"
    if not math.isclose(energy, total, rel_tol=1e-6):
        yield f"the card in the header has an energy of {energy:g} GeV, but not the beams"
    if file.parts and announced != survey.events:
        yield f"it holds {survey.events} events, not the {announced} of its header"
    # With a bias, weights have any size.
    is_plain = not re.search(rb"^bias = ", header, re.MULTILINE)
    if is_plain and survey.events and signs_contradict(survey, file):
        mean = survey.total / survey.events
        yield f"XSECUP gives {file.cross_section:.5g} pb, but the mean weight is {mean:.5g} pb"
    sizes = (survey.least, survey.greatest) if is_plain else ()
    if unit_weight > 0 and not all(math.isclose(s, unit_weight, rel_tol=1e-4) for s in sizes):
        yield f"not every weight has the header's size (XMAXUP) of {unit_weight:.5g} pb"
    for fault, event in survey.faults.items():
        yield f"first in event {event}, {fault}"
