"""What must be known of an mcnlo Les Houches file before Pythia reads it."""

import gzip
import math
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast
from xml.etree import ElementTree

from messages import Failure

FORMAT = "1"  # Of mcnlo's tags in the header.
LONGEST_HEADER = 64 << 20
CLOSING_TAG = b"</LesHouchesEvents>"
# Other commands could make Pythia read files or load libraries of the file's choice.
PLAIN_COMMAND = re.compile(r"\w+:[\w:]+ *= *(on|off|[-+.\de]+)")
MASS_OR_WIDTH = re.compile(r"^((?:mass|width)-[wzh]) = ([-+.\de]+)$", re.MULTILINE)


@dataclass(frozen=True)
class EventFile:
    path: Path
    shower: str
    commands: list[str]
    weight_names: list[str]
    cross_section: float  # In pb, as is its error.
    error: float
    parts: list[dict[str, str]]  # The seeds and ranges of the runs that the events come from.
    masses_and_widths: dict[str, float]  # By their keys in the card, in GeV.
    pdf_ids: tuple[int, ...] = (0, 0)  # LHAPDF's numbers for the beams, if there are any.
    weight_tags: str = ""  # The header's <initrwgt>, which says how the weights combine.

    @property
    def first_number(self) -> int:
        return int(self.parts[0]["first"]) if len(self.parts) == 1 else 0


def opened(path: Path) -> IO[bytes]:
    """Plain or gzip, by content."""
    if path.exists() and not path.is_file():
        raise Failure(f"{path}: must be a regular file, since it is read more than once")
    with path.open("rb") as file:
        is_gzip = file.read(2) == b"\x1f\x8b"
    return cast(IO[bytes], gzip.open(path)) if is_gzip else path.open("rb")


def read_bytes(file: IO[bytes], size: int, path: Path) -> bytes:
    try:
        return file.read(size)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise Failure(f"{path}: the gzip stream is truncated or damaged ({error})") from error


def is_hepmc(path: Path) -> bool:
    with opened(path) as file:
        return b"HepMC::" in read_bytes(file, 1 << 20, path).partition(b"<LesHouchesEvents")[0]


def preamble_of(path: Path) -> bytes:
    with opened(path) as file:
        text = read_bytes(file, 4096, path)
        if not text.startswith(b"<LesHouchesEvents"):
            raise Failure(f"{path}: not a Les Houches file: it must start with <LesHouchesEvents>")
        while b"</init>" not in text:
            more = read_bytes(file, len(text), path)
            if not more or len(text) > LONGEST_HEADER:
                raise Failure(f"{path}: there is no complete <init> block; is the file truncated?")
            text += more
    return text[: text.index(b"</init>")] + b"</init>"


def read_header(path: Path) -> EventFile:
    preamble = preamble_of(path)
    if b"<mcnlo_shower" not in preamble:
        raise Failure(f"{path}: mcnlo did not write this file, so its shower settings are unknown")
    try:
        root = ElementTree.fromstring(preamble + CLOSING_TAG)
        (own,), (shower,) = root.findall("header/mcnlo"), root.findall("header/mcnlo_shower")
        if own.get("format") != FORMAT:
            raise Failure(f"{path}: the header has format {own.get('format')!r}, not {FORMAT}")
        cross_section, uncertainty = map(float, root.findtext("init", "").split()[10:12])
        card = root.findtext("header/mcnlo_card", "")
        header = EventFile(
            path,
            shower.attrib["name"],
            [line.strip() for line in (shower.text or "").splitlines() if line.strip()],
            [weight.attrib["id"] for weight in root.iter("weight")],
            cross_section,
            uncertainty,
            [part.attrib for part in root.iter("mcnlo_part")],
            {key: float(value) for key, value in MASS_OR_WIDTH.findall(card)},
            tuple(map(int, root.findtext("init", "").split()[6:8])),
            "".join(ElementTree.tostring(tags, "unicode") for tags in root.iter("initrwgt")),
        )
        if header.first_number < 0 or not math.isfinite(cross_section + uncertainty):
            raise ValueError("a number is out of range")
    except (ElementTree.ParseError, KeyError, ValueError) as error:
        raise Failure(f"{path}: the header is damaged ({error})") from error
    # Those for Herwig 7 are checked by its own script.
    for command in header.commands if header.shower != "herwig7" else []:
        if not PLAIN_COMMAND.fullmatch(command):
            raise Failure(f"{path}: the header's command {command!r} must set a number or a flag")
    for name in header.weight_names:
        if not re.fullmatch(r"[^\s\\]+", name) or name == "Default":
            raise Failure(f"{path}: the weight name {name!r} must be one word, and not Default")
    return header


def count_events(path: Path) -> int:
    """Pythia takes a truncated event for the end of the file, so we count for ourselves."""
    count, tail = 0, b""
    with opened(path) as file:
        while piece := read_bytes(file, 1 << 20, path):
            # A tag may straddle two pieces.
            count += len(re.findall(rb"<event[\s>]", tail[-6:] + piece))
            tail = (tail + piece[-4096:])[-4096:]
    if not tail.rstrip().endswith(CLOSING_TAG):
        raise Failure(f"{path}: the file is truncated: it ends without {CLOSING_TAG.decode()}")
    return count
