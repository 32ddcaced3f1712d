"""Which files Herwig may shower, and what it must be told of each."""

import re
from xml.etree import ElementTree

from event_file import CLOSING_TAG, EventFile, preamble_of
from herwig_blocks import event_lines
from messages import Failure, say

# Other lines could make Herwig read files or load libraries of the file's choice.
PLAIN_LINE = re.compile(r"set /Herwig/(Shower|Particles)/[\w+]+(/[\w+>,-]+;)?:\w+ [-+.\w]+")
# With these, Herwig emits nothing that is harder than SCALUP.
VETO = [
    "set /Herwig/Shower/ShowerHandler:MaxPtIsMuF Yes",
    "set /Herwig/Shower/ShowerHandler:RestrictPhasespace Yes",
]
# Herwig 7.3 finds no partner for this photon, and discards the event.
NO_Z_GAMMA = "set /Herwig/Particles/h0/h0->Z0,gamma;:Active No"
PARTICLES = {"w": "W+", "z": "Z0", "h": "h0", "t": "t"}
BOSONS = {"23": "Z0", "24": "W+", "25": "h0"}


def card_of(file: EventFile) -> dict[str, str]:
    root = ElementTree.fromstring(preamble_of(file.path) + CLOSING_TAG)
    lines = root.findtext("header/mcnlo_card", "")
    return dict(re.findall(r'^([\w-]+) = "?(.*?)"?$', lines, re.MULTILINE))


def particle_commands(card: dict[str, str]) -> list[str]:
    """The top's width is left to Herwig: that of the card is the line shape's, which may be 0."""
    lines = []
    for key, name in PARTICLES.items():
        if mass := card.get(f"mass-{key}"):
            lines.append(f"set /Herwig/Particles/{name}:NominalMass {mass}")
        if key != "t" and (width := card.get(f"width-{key}")):
            lines.append(f"set /Herwig/Particles/{name}:Width {width}")
    return lines


def own_commands(file: EventFile) -> list[str]:
    if file.shower == "herwig7":
        return file.commands
    if file.shower == "showered":
        raise Failure(f"{file.path} is showered already: pass it to examples/pythia8/run")
    card = card_of(file)
    # Such events have no MC terms, or hold the emission that the terms stand for.
    holds_emission = file.shower == "pythia8" and card.get("matching") == "positive"
    if card.get("order") == "lo" or holds_emission:
        return [*VETO, *particle_commands(card), NO_Z_GAMMA]
    raise Failure(
        f"{file.path} is matched to the shower {file.shower!r}, and Herwig 7's would count "
        "emissions wrongly: generate with --shower herwig7, or with --matching positive and the "
        "default shower"
    )


def stable_commands(file: EventFile) -> list[str]:
    """Not for the bosons that the file has decayed. Herwig would put them on their mass shell, and
    lose momentum."""
    rows = (line.split(maxsplit=2) for event in event_lines(file) for line in event[1:])
    decayed = {row[0].lstrip("-") for row in rows if row[1:2] == ["2"]}
    stable = (name for code, name in BOSONS.items() if code not in decayed)
    return [f"set /Herwig/Particles/{name}:Stable Stable" for name in stable]


def key_and_value(line: str) -> tuple[str, str]:
    """Without the object's folder, which a line may leave to an earlier `cd`."""
    _, key, value, *_ = [*line.split(), "", "", ""]
    return key.rpartition("/")[2], value


def commands_for(file: EventFile, users: list[str], stable_bosons: bool) -> list[str]:
    own = own_commands(file)
    for line in own:
        if not PLAIN_LINE.fullmatch(line):
            raise Failure(f"{file.path}: the header's line {line!r} must set a number or a flag")
    needed = dict(map(key_and_value, own))
    for line in "\n".join(users).splitlines():
        key, value = key_and_value(line)
        if needed.get(key, value) != value:
            say(f"warning: {line!r} overrides a setting that the events were made for")
    return [*own, *(stable_commands(file) if stable_bosons else []), *users]
