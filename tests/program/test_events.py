"""Event files, as readers that we did not write see them."""

import gzip
import math
import os
import pty
import shutil
import subprocess
from xml.dom import minidom

import pylhe
import pytest


@pytest.mark.parametrize("name", ["events.lhe", "events.lhe.gz"])
def test_pylhe_reads_a_normalised_sample(mcnlo, state, name):
    summary = mcnlo.summary(
        "generate --events 3000 --variations scale --load", state, "--output", name
    )
    file = pylhe.LHEFile.fromfile(mcnlo.folder / name)
    events = list(file.events)
    (process,) = file.init.procInfo
    assert file.init.initInfo.weightingStrategy == -4
    assert process.xSection == pytest.approx(summary["sigma_pb"], rel=1e-12)
    assert summary["sigma_pb"] == pytest.approx(summary["I_S"] + summary["I_H"])
    assert len(events) == summary["events"] == 3000

    weights = [event.eventinfo.weight for event in events]
    (unit,) = {abs(weight) for weight in weights}
    assert unit == pytest.approx(summary["J_S"] + summary["J_H"])
    assert sum(weight < 0 for weight in weights) / 3000 == summary["negative_fraction"]
    spread = math.sqrt((unit**2 - process.xSection**2) / 3000)
    assert abs(sum(weights) / 3000 - process.xSection) < 4 * math.hypot(spread, process.error)

    for event in events:
        assert event.eventinfo.pid == process.procId
        assert len(event.weights) == 7
        assert event.weights["MUR1_MUF1"] == pytest.approx(event.eventinfo.weight, rel=1e-11)
        outer = [particle for particle in event.particles if abs(particle.status) == 1]
        for part in ("e", "px", "py", "pz"):
            balance = sum(particle.status * getattr(particle, part) for particle in outer)
            assert abs(balance) < 1e-10 * (outer[0].e + outer[1].e)


def test_pythia_reads_gzip_through_the_command_file(mcnlo, state):
    pythia8mc = pytest.importorskip("pythia8mc")
    output = mcnlo.folder.parent / "events.lhe.gz"
    mcnlo("generate --events 2500 --variations scale --load", state, "--output", output)
    pythia = pythia8mc.Pythia("", False)
    for line in ("Print:quiet = on", "PartonLevel:all = off", "HadronLevel:all = off"):
        pythia.readString(line)
    assert pythia.readFile(f"{output}.cmnd")
    assert pythia.settings.mode("SpaceShower:pTmaxMatch") == 1
    assert pythia.init()
    count = 0
    while pythia.next():
        count += 1
    assert count == 2500


def test_the_header_is_strict_xml_and_its_card_repeats_the_run(mcnlo, root):
    name = "a&b<c>'\"--]]>"
    folder = mcnlo.folder / name
    folder.mkdir()
    shutil.copy(root / "tests/pdf/data/Tiny/Tiny.info", folder / f"{name}.info")
    shutil.copy(root / "tests/pdf/data/Tiny/Tiny_0000.dat", folder / f"{name}_0000.dat")
    mcnlo(
        "generate --process z --mll 80 100 --leptons mu --beams ppbar --energy 1960 --order lo"
        " --seed 18446744073709551615 --events 50 --shard 1/2 --precision 0.02"
        " --output a.lhe --pdf",
        folder,
    )
    text = mcnlo.text("a.lhe")
    assert text.startswith('<LesHouchesEvents version="3.0">\n')
    assert text.endswith("</LesHouchesEvents>\n")
    document = minidom.parseString(text)
    assert len(document.getElementsByTagName("event")) == 25
    card = document.getElementsByTagName("mcnlo_card")[0].firstChild.data
    assert pytest.importorskip("tomllib").loads(card)["pdf"] == name

    (mcnlo.folder / "card.toml").write_text(card)
    assert mcnlo("generate card.toml --output b.lhe").stderr.count("warning") == 0
    assert mcnlo.text("b.lhe") == text


@pytest.mark.parametrize("name", ["events.lhe", "events.lhe.gz"])
def test_bytes_do_not_depend_on_the_threads(mcnlo, name):
    files = set()
    for threads in (1, 2, 7):
        mcnlo(f"generate --events 9000 --precision 0.02 --threads {threads} --output {name}")
        files.add(mcnlo.bytes(name))
    assert len(files) == 1


def test_gzip_holds_the_plain_file(mcnlo, state):
    for name in ("events.lhe", "events.lhe.gz"):
        mcnlo(f"generate --events 5000 --output {name} --load", state)
    unzipped = subprocess.check_output(["gzip", "-dc", mcnlo.folder / "events.lhe.gz"])
    assert unzipped == gzip.decompress(mcnlo.bytes("events.lhe.gz")) == mcnlo.bytes("events.lhe")


def test_progress_is_a_bar_only_on_a_terminal(mcnlo, state):
    line = "generate --events 300000 --threads 1 --output /dev/null --load"
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        mcnlo.command(line, state), stdout=subprocess.DEVNULL, stderr=theirs
    ) as job:
        shown = os.read(ours, 1000)
        job.terminate()
    os.close(ours)
    os.close(theirs)
    assert shown.startswith(b"\rgenerate: [")

    result = mcnlo(line, state, "--events", "100")
    assert result.stderr.startswith("generate: 100 events in ")
    assert result.stdout.startswith("cross section ")
    assert mcnlo(line, state, "--events", "100", "--quiet").stderr == ""
