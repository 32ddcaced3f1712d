"""What the tests against Herwig 7 share."""

import re
from dataclasses import dataclass

import numpy as np

HANDLER = "set /Herwig/EventHandlers/LesHouchesHandler"
NO_MPI = ["set /Herwig/Shower/ShowerHandler:MPIHandler NULL"]
PARTON_LEVEL = [
    *NO_MPI,
    f"{HANDLER}:HadronizationHandler NULL",
    f"{HANDLER}:DecayHandler NULL",
    "set /Herwig/Analysis/Basics:CheckQuark No",
]
SINGLETS = ["ww", "ww-leptonic", "z", "w+", "w-", "higgs", "w+z", "w-z", "zz", "w+h", "w-h", "zh"]


def add_made_up_sets(tools):
    for name in ("CT14lo", "CT14nlo"):  # Herwig does not start without sets of these names.
        tools.add_set(name, 1)


def mass(p):
    return np.sqrt(p[..., 0] ** 2 - np.sum(p[..., 1:] ** 2, axis=-1))


def is_parton(ids):
    return (abs(ids) <= 5) | (ids == 21)


@dataclass
class HardEvent:
    text: str

    def __post_init__(self):
        first, *lines = self.text.splitlines()[1:]
        count, _, self.weight, self.scale = map(float, first.split()[:4])
        table = np.array([line.split() for line in lines[: int(count)]], dtype=float)
        self.ids, self.status = table[:, :2].astype(int).T
        self.momenta, self.helicities = table[:, [9, 6, 7, 8]], table[:, 12]
        self.is_h = "#process 2" in self.text
        self.variations = [float(w) for w in re.findall(r"<wgt .*?>(.*?)<", self.text)]
        self.in_singlet = (self.status == 1) & ~is_parton(self.ids)

    def room(self):
        """sqrt(s) - M."""
        return mass(self.momenta[:2].sum(axis=0)) - mass(self.momenta[self.in_singlet].sum(axis=0))


def hard_events(path):
    return [HardEvent(text) for text in re.findall(r"<event>.*?</event>\n", path.read_text(), re.S)]


def replace_events(path, texts):
    header, end, _ = path.read_text().partition("</init>\n")
    path.write_text(header + end + "".join(texts) + "</LesHouchesEvents>\n")


def run_input_file(tools, name, events, lines):
    """Runs Herwig on NAME.lhe.in with further lines. For each event, returns its weights by name,
    and the codes and momenta of its final particles."""
    text = (tools.folder / f"{name}.lhe.in").read_text()
    lines = [*lines, f"set /Herwig/Analysis/HepMC:PrintEvent {events}", "\nsaverun"]
    (tools.folder / "run.in").write_text(text.replace("\nsaverun", "\n" + "\n".join(lines)))
    tools.tool("Herwig", "read", "run.in")
    tools.tool("Herwig", "run", f"{name}-herwig.run", "-q", "-N", events)
    table = (tools.folder / f"{name}-herwig.out").read_text()
    assert re.search(rf"Total: +{events} +{events} ", table), "Herwig has lost an event"
    output = tools.folder / f"{name}-herwig.hepmc"
    result = []
    for event in output.read_text().split("\nE ")[1:]:
        numbers, quoted, rest = event.split("\n", 2)
        names = re.findall('"(.*?)"', quoted)
        weights = dict(zip(names, map(float, numbers.split()[-len(names) :]), strict=True))
        final = re.findall(r"^P \d+ (\S+) (\S+) (\S+) (\S+) (\S+) \S+ 1 ", rest, re.MULTILINE)
        table = np.array(final, dtype=float)
        result.append((weights, table[:, 0].astype(int), table[:, [4, 1, 2, 3]]))
    output.unlink()
    return result
