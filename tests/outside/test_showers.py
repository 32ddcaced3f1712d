"""mcnlo's Les Houches files in Herwig 7 and in Pythia's C++ library."""

import re

import pytest

# The set has no number, so that only their names tell its weights apart.
GENERATE = "generate --process z --precision 0.02 --pdf Toy --variations scale,pdf --events 30"


@pytest.fixture(scope="module", autouse=True)
def sets(tools):
    tools.add_set("Toy", 3, "ErrorType: hessian\nErrorConfLevel: 90")
    for name in ("CT14lo", "CT14nlo"):  # Herwig does not start without sets of these names.
        tools.add_set(name, 1)


def weights_in(path):
    """For each event, by name."""
    return [
        {"Default": float(event.split()[2])}
        | {name: float(value) for name, value in re.findall(r'<wgt id="(.*?)">(.*?)<', event)}
        for event in path.read_text().split("<event>")[1:]
    ]


def ratios(weights):
    return {name: value / weights["Default"] for name, value in weights.items()}


def test_herwig_gets_every_weight(tools):
    tools.mcnlo(f"{GENERATE} --shower herwig6 --output herwig.lhe")
    card = (tools.prefix / "share/Herwig/LHE-MCatNLO.in").read_text()
    card = re.sub("NAME_OF_FILE.*", "herwig.lhe", card.replace("NAME_OF_PDF", "Toy"))
    more = "set /Herwig/Shower/ShowerHandler:MPIHandler NULL\nread snippets/HepMC.in\nsaverun"
    (tools.folder / "run.in").write_text(card.replace("saverun", more))
    tools.tool("Herwig", "read", "run.in")
    tools.tool("Herwig", "run", "LHE-MCatNLO.run", "-N", "20")

    # In HepMC2, an event's first line ends with its weights, and the next has their names.
    text = (tools.folder / "LHE-MCatNLO.hepmc").read_text()
    events = re.findall(r"^E (.*)\nN (.*)", text, re.MULTILINE)
    assert len(events) == 20
    written = iter(weights_in(tools.folder / "herwig.lhe"))
    for numbers, quoted in events:
        names = re.findall('"(.*?)"', quoted)
        found = dict(zip(names, map(float, numbers.split()[-len(names) :]), strict=True))
        assert len(found) == 1 + 7 + 3
        # Herwig passes over an event that it cannot shower.
        assert any(ratios(found) == pytest.approx(ratios(one), rel=1e-9) for one in written), found


def test_pythia_gets_every_weight(tools):
    tools.mcnlo(f"{GENERATE} --output pythia.lhe")
    client = tools.compile("pythia_client", "Pythia8", "libpythia8.so")
    output = tools.run(client, "pythia.lhe", "pythia.lhe.cmnd")
    found = [
        {name: float(value) for name, value in (word.split("=") for word in line.split())}
        for line in re.findall("^weights (.*)", output, re.MULTILINE)
    ]
    written = weights_in(tools.folder / "pythia.lhe")
    assert found == [pytest.approx(weights, rel=1e-9) for weights in written]
