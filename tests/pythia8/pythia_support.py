"""What the tests against Pythia 8 share."""

import json
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pythia8mc

ROOT = Path(__file__).resolve().parents[2]
RUN = ROOT / "examples/pythia8/run"
NO_MPI = ("--set", "PartonLevel:MPI = off")


def mcnlo(line, *more):
    command = [os.environ["MCNLO_PROGRAM"], *line.split(), *map(str, more), "--threads", "1"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=3600)
    assert result.returncode == 0, result.stderr


def attempt(*arguments, timeout=600):
    command = [RUN, "--threads", "1", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=timeout)


def run(source, target, *arguments, timeout=600):
    """Returns the summary."""
    summary = Path(f"{target}.json")
    result = attempt(source, target, "--summary", summary, *arguments, timeout=timeout)
    assert result.returncode == 0, result.stderr
    return json.loads(summary.read_text())


def reader_messages(summary):
    reading = r"LHA|LHE|Les Houches|Reader|ProcessContainer|ProcessLevel|Weight"
    return [text for text in summary["messages"] if re.search(reading, text)]


def library(mode, rows):
    """Asks pythia8_terms.cpp."""
    rows = np.asarray(rows, dtype=float)
    command = [Path(os.environ["MCNLO_BIN_DIR"], "pythia8_terms"), mode, str(rows.shape[1])]
    result = subprocess.run(command, input=rows.tobytes(), stdout=subprocess.PIPE, check=True)
    return np.frombuffer(result.stdout).reshape(len(rows), -1)


def mass(p):
    return np.sqrt(p[..., 0] ** 2 - np.sum(p[..., 1:] ** 2, axis=-1))


def momentum(particle):
    """Of one of Pythia's particles."""
    return particle.e(), particle.px(), particle.py(), particle.pz()


@dataclass
class HardEvent:
    text: str

    def __post_init__(self):
        first, *lines = self.text.splitlines()[1:]
        count, _, self.weight, self.scale = map(float, first.split()[:4])
        table = np.array([line.split() for line in lines[: int(count)]], dtype=float)
        self.ids, self.status = table[:, :2].astype(int).T
        self.colours = table[:, 4:6].astype(int)
        self.momenta = table[:, [9, 6, 7, 8]]
        self.masses, self.helicities = table[:, [10, 12]].T
        self.variations = {k: float(v) for k, v in re.findall(r'id="(.*?)">(.*?)<', self.text)}
        self.is_h = "#process 2" in self.text
        self.is_parton = (self.status == 1) & ((abs(self.ids) <= 5) | (self.ids == 21))
        self.singlet = self.momenta[(self.status == 1) & ~self.is_parton]


class HardEvents(list):
    """A Les Houches file of mcnlo's, read without any of its code."""

    def __init__(self, path):
        self.path = path
        self.header, end, body = path.read_text().partition("</init>\n")
        self.header += end
        self.commands = re.search(r"<mcnlo_shower.*?>(.*?)<", self.header, re.S)[1].splitlines()
        super().__init__(map(HardEvent, re.findall(r"<event>.*?</event>\n", body, re.S)))

    def write(self, path, events):
        path.write_text(self.header + "".join(e.text for e in events) + "</LesHouchesEvents>\n")
        return path


def pythia_on(path, commands, hooks=None, forced=()):
    """`forced` has pairs of a key and a number, which may lie outside Pythia's range."""
    pythia = pythia8mc.Pythia("", False)
    for command in ["Print:quiet = on", "Beams:frameType = 4", "Random:setSeed = on", *commands]:
        assert pythia.readString(command), command
    for key, value in forced:
        pythia.settings.forceParm(key, value)
    pythia.readString("Random:seed = 1")
    pythia.settings.word("Beams:LHEF", str(path))
    if hooks is not None:
        pythia.setUserHooksPtr(hooks)
    assert pythia.init()
    return pythia
