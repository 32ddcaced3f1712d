"""One Herwig on one block of events, and its HepMC2 output as HepMC3."""

import gzip
import hashlib
import io
import os
import re
import subprocess
from collections import Counter
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pyhepmc
from event_file import EventFile
from herwig_blocks import EVENTS, POSITION, Block, Heading
from messages import Failure

CLOSING = b"HepMC::Asciiv3-END_EVENT_LISTING\n\n"
LONGEST_LINE = 262_000  # That HepMC3 reads.
GREATEST_SEED = 900_000_000
GREATEST_NUMBER = 2**31 - 1  # Of an event in HepMC3.
END_OF_FILE = "More events requested than available"
# By default Herwig keeps the mass of each colour singlet among the partons, which may be too low
# for their constituent masses. With this line, all of the final state shares the recoil.
GENERAL_RECOIL = "set /Herwig/Shower/KinematicsReconstructor:ReconstructionOption General"
INPUT = f"""cd /Herwig/EventHandlers
library LesHouches.so
create ThePEG::Cuts NoCuts
create ThePEG::LesHouchesFileReader Reader
set Reader:FileName {EVENTS}
set Reader:AllowedToReOpen No
set Reader:WeightWarnings false
set Reader:Cuts NoCuts
set Reader:MomentumTreatment RescaleEnergy
set Reader:PDFA /Herwig/Partons/HardNLOPDF
set Reader:PDFB /Herwig/Partons/HardNLOPDF
create ThePEG::LesHouchesEventHandler LesHouchesHandler
insert LesHouchesHandler:LesHouchesReaders 0 Reader
set LesHouchesHandler:WeightOption VarNegWeight
set LesHouchesHandler:PartonExtractor /Herwig/Partons/PPExtractor
set LesHouchesHandler:CascadeHandler /Herwig/Shower/ShowerHandler
set LesHouchesHandler:HadronizationHandler /Herwig/Hadronization/ClusterHadHandler
set LesHouchesHandler:DecayHandler /Herwig/Decays/DecayHandler
set /Herwig/Generators/EventGenerator:EventHandler LesHouchesHandler
set /Herwig/Generators/EventGenerator:PrintEvent 0
set /Herwig/Generators/EventGenerator:DebugLevel 0
set /Herwig/Analysis/Basics:CheckQuark No
read snippets/HepMC.in
set /Herwig/Analysis/HepMC:PrintEvent %(events)d
set /Herwig/Analysis/HepMC:Filename /dev/fd/%(pipe)d
cd /Herwig/Shower
%(commands)s
saverun block /Herwig/Generators/EventGenerator
"""


@dataclass(frozen=True)
class Job:
    file: EventFile
    commands: list[str]
    seed: int
    compress: bool

    def encoded(self, text: bytes) -> bytes:
        return gzip.compress(text, compresslevel=1, mtime=0) if self.compress else text

    def block_seed(self, block: Block) -> int:
        """It differs between shards and between runs, so that their showers are independent."""
        digest = hashlib.sha256(repr((self.seed, self.file.parts, block.begin)).encode())
        return 1 + int(digest.hexdigest(), 16) % GREATEST_SEED


@dataclass
class Showered:
    path: Path  # Of the events' text.
    opening: bytes = b""  # What a HepMC3 file needs before them.
    weights: list[float] = field(default_factory=list)
    lost_weights: list[float] = field(default_factory=list)
    retried: int = 0
    messages: Counter[str] = field(default_factory=Counter)


def herwig_version() -> str:
    result = subprocess.run(["Herwig", "--version"], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise Failure(f"Herwig does not start: {one_line(result.stderr)}")
    return result.stdout.split()[1]


def one_line(text: str) -> str:
    return " ".join(text.split())[-500:]


def herwig_events(job: Job, block: Block) -> Generator[Any, None, None]:
    """Through a pipe, since they are a hundred times the size of the Les Houches events."""
    reading, writing = os.pipe()
    text = INPUT % {"events": block.size, "pipe": writing, "commands": "\n".join(job.commands)}
    (block.folder / "block.in").write_text(text)
    # Herwig works in the block's folder, and a user's `read` line is meant for this one.
    read = ["Herwig", "read", "block.in", f"--append-read={Path.cwd()}"]
    # Herwig is to stop at the file's end. If it lacked only one event, it would repeat the first.
    run = ["Herwig", "run", "block.run", "-q", f"-N{block.size + 2}", f"-s{job.block_seed(block)}"]
    with (
        os.fdopen(reading, "rb") as pipe,
        (block.folder / "said").open("w+", errors="replace") as said,
    ):
        options: dict[str, Any] = {"cwd": block.folder, "stdin": subprocess.DEVNULL, "stderr": said}
        status = subprocess.run(read, stdout=subprocess.DEVNULL, check=False, **options).returncode
        if status != 0 or not (block.folder / "block.run").exists():
            said.seek(0)
            raise Failure(f"Herwig does not accept its input: {one_line(said.read())}")
        with subprocess.Popen(run, stdout=subprocess.DEVNULL, pass_fds=[writing], **options) as one:
            os.close(writing)
            try:
                with pyhepmc.io.pyiostream(pipe) as stream:
                    yield from pyhepmc.io.ReaderAsciiHepMC2(stream)
                one.wait()
            finally:
                one.kill()
        said.seek(0)
        words = said.read()
    if END_OF_FILE not in words:
        raise Failure(f"Herwig stopped on {job.file.path}: {one_line(words)} ({one.returncode})")


def run_info(file: EventFile, version: str, further_names: list[str]) -> Any:
    """The attribute tells mcnlo analyse that the weights are in pb, and how they combine."""
    info = pyhepmc.GenRunInfo()
    info.weight_names = ["Default", *file.weight_names, *further_names]
    info.tools = [("Herwig", version, "Shower and hadronization of mcnlo's MC@NLO events")]
    tags = (file.weight_tags or "<initrwgt></initrwgt>").replace("\n", "")
    if len(tags.encode()) < LONGEST_LINE:
        info.attributes["mcnlo_weights"] = tags
    return info


def hepmc3_text(event: Any) -> tuple[bytes, bytes]:
    """The opening of a file, and the event."""
    buffer = io.BytesIO()
    with pyhepmc.io.pyiostream(buffer) as stream, pyhepmc.io.WriterAscii(stream) as writer:
        writer.precision = 12
        writer.write(event)
    text = buffer.getvalue()
    begin, end = text.index(b"\nE ") + 1, text.rindex(CLOSING.strip())
    return text[:begin], text[begin:end]


def messages_in(log: str) -> Counter[str]:
    """From the table with which Herwig ends its log, and from its own checks of the events."""
    rows = re.findall(r"^(\S+ \w+) \((\d+) times\)", log, re.MULTILINE)
    # The end of the file is a "runerror", and any other has stopped the script.
    table = Counter({text: int(count) for text, count in rows if not text.endswith("runerror")})
    return table + Counter(re.findall(r"^(?:Momentum|Charge) imbalance", log, re.MULTILINE))


def restore(event: Any, job: Job, version: str, number: int, heading: Heading) -> None:
    """Gives a showered event what the Les Houches file says of it."""
    file, (process, weights) = job.file, heading
    factors = dict(zip(event.weight_names, event.weights, strict=True))
    del factors[POSITION]
    # Any other factors are Herwig's own, such as the variations of its shower.
    nominal = factors.pop("Default")
    event.run_info = run_info(file, version, list(factors))
    event.weights = [nominal * w for w in weights] + [f * weights[0] for f in factors.values()]
    event.event_number = number & GREATEST_NUMBER
    event.attributes["signal_process_id"] = process
    # As text, since HepMC3 would repeat it for each variation, whose own differs.
    event.attributes["GenCrossSection"] = f"{file.cross_section} {file.error} -1 -1"
    del event.attributes["GenHeavyIon"]


def run_block(job: Job, block: Block, version: str) -> Showered:
    waiting = dict(enumerate(block.headings()))
    result = Showered(block.folder / "showered")

    def attempt(job: Job, part: Block) -> None:
        with result.path.open("ab") as output, closing(herwig_events(job, part)) as events:
            for event in events:
                position = event.weight(POSITION) - 1 if POSITION in event.weight_names else -1
                if position not in waiting:
                    raise Failure("Herwig has changed an event's weights, which identify it")
                number = job.file.first_number + block.begin + int(position)
                restore(event, job, version, number, waiting.pop(position))
                result.opening, text = hepmc3_text(event)
                output.write(job.encoded(text))
                result.weights.append(event.weights[0])
        for log in part.folder.glob("block*.log"):
            result.messages += messages_in(log.read_text(errors="replace"))

    attempt(job, block)
    if waiting and GENERAL_RECOIL not in job.commands:
        result.retried = len(waiting)
        attempt(replace(job, commands=[*job.commands, GENERAL_RECOIL]), block.part(list(waiting)))
    result.lost_weights = [weights[0] for _, weights in waiting.values()]
    return result
