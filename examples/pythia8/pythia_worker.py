"""One Pythia, in a process of its own, which takes blocks of a file's events in rising order."""

import gzip
import hashlib
import math
import multiprocessing
import os
import re
import signal
import tempfile
import threading
from collections import Counter
from dataclasses import dataclass
from typing import Any

import awkward as ak
import hepmc_text
import pythia8mc
from event_file import EventFile
from messages import Failure

QUIET = [f"Next:number{what} = 0" for what in ("Count", "ShowLHA", "ShowInfo", "ShowProcess")]
QUIET += ["Next:numberShowEvent = 0"]
GREATEST_SEED = 900_000_000
GREATEST_NUMBER = 2**31 - 1  # Of an event in HepMC3.


@dataclass(frozen=True)
class Job:
    file: EventFile
    commands: list[str]
    seed: int
    compress: bool

    def encoded(self, text: str) -> bytes:
        data = text.encode()
        return gzip.compress(data, compresslevel=1, mtime=0) if self.compress else data

    def block_seed(self, begin: int) -> int:
        """It differs between shards and between runs, so that their showers are independent."""
        key = repr((self.seed, self.file.parts, begin)).encode()
        return 1 + int.from_bytes(hashlib.sha256(key).digest()[:8], "little") % GREATEST_SEED


@dataclass(frozen=True)
class Block:
    data: bytes
    weights: list[float]  # Of the events that were not lost.
    messages: Counter[str]


class Recorder(pythia8mc.UserHooks):  # type: ignore[misc]
    """Notes what a batch of particles leaves out, or None for an event that failed."""

    def __init__(self, pythia: Any, file: EventFile) -> None:
        super().__init__()
        self.pythia, self.file = pythia, file
        self.skipped = 0
        self.headings: list[hepmc_text.Heading | None] = []

    def events_read(self) -> int:
        return self.skipped + int(self.pythia.infoPython().nTried())

    def onEndEvent(self, status: Any) -> None:
        self.headings.append(self.heading() if status == self.COMPLETE else None)

    def heading(self) -> hepmc_text.Heading:
        info, names = self.pythia.infoPython(), self.file.weight_names
        # By name, since Pythia's own list renames and reorders them.
        weights = [info.weight(), *map(info.getWeightsDetailedValue, names)]
        process = re.search(r"#process (\d+)", info.getEventComments())
        attributes = {
            "GenCrossSection": f"{self.file.cross_section} {self.file.error} -1 -1",
            "GenPdfInfo": hepmc_text.pdf_info(info, self.file.pdf_ids),
            "signal_process_id": process[1] if process else 1,
            "event_scale": info.scalup(),
            "alphaQCD": info.alphaS(),
            "alphaQED": info.alphaEM(),
        }
        number = (self.file.first_number + self.events_read() - 1) & GREATEST_NUMBER
        return hepmc_text.Heading(number, weights, attributes)


class Worker:
    def __init__(self, job: Job) -> None:
        self.job = job
        # Pythia prints from C++, and tells its errors in no other way.
        self.log = tempfile.TemporaryFile("a+", errors="replace")  # noqa: SIM115
        os.dup2(self.log.fileno(), 1)
        self.reported: Counter[str] = Counter()

        self.pythia = pythia8mc.Pythia("", False)
        for command in QUIET + job.commands:
            if not self.pythia.readString(command):
                raise Failure(f"Pythia does not accept the command {command!r}")
        self.pythia.settings.mode("Beams:frameType", 4)
        self.pythia.settings.word("Beams:LHEF", str(job.file.path))
        self.recorder = Recorder(self.pythia, job.file)
        self.pythia.setUserHooksPtr(self.recorder)
        if not self.pythia.init():
            reasons = re.findall(r"PYTHIA ((?:Error|Abort).*)", self.take_log())
            raise Failure(f"Pythia could not start on {job.file.path}: {'; '.join(reasons)}")

    def take_log(self) -> str:
        self.log.seek(0)
        text = self.log.read()
        self.log.truncate(0)
        return text

    def new_messages(self) -> Counter[str]:
        self.pythia.stat()
        rows = re.findall(r"\| +(\d+) +((?:Abort|Error|Warning) .*?) *\|\s*\n", self.take_log())
        earlier, self.reported = self.reported, Counter({text: int(n) for n, text in rows})
        return self.reported - earlier

    def run(self, begin: int, end: int) -> Block:
        pythia, recorder, file = self.pythia, self.recorder, self.job.file
        short = Failure(
            f"{file.path}: Pythia read fewer events than the file holds: "
            f"one of the first {end} is damaged"
        )
        skip = max(begin - recorder.events_read(), 0)
        if not pythia.LHAeventSkip(skip):
            raise short
        recorder.skipped += skip
        pythia.rndm.init(self.job.block_seed(begin))
        recorder.headings.clear()
        batch = pythia.nextBatch(end - recorder.events_read(), "none")
        if pythia.infoPython().atEndOfFile() or recorder.events_read() < end:
            raise short

        headings = [heading for heading in recorder.headings if heading]
        for heading in headings:
            if not all(map(math.isfinite, heading.weights)):
                raise Failure(f"{file.path}: a weight of event {heading.number} is missing")
        if not pythia.settings.flag("PartonLevel:all"):
            raise Failure("with PartonLevel:all = off, Pythia has no event record to write")
        texts = hepmc_text.event_texts(ak.drop_none(batch, axis=0)["prt"], headings)
        return Block(
            self.job.encoded("".join(texts) if headings else ""),
            [heading.weights[0] for heading in headings],
            self.new_messages(),
        )


def follow_parent() -> None:
    """Leaves interrupts to the main process, and ends if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


WORKER: list[Worker] = []  # This process's own, once it has had a block.


def run_block(job: Job, begin: int, end: int) -> Block:
    if not WORKER:
        WORKER.append(Worker(job))
    return WORKER[0].run(begin, end)
