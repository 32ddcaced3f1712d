"""examples/pythia8/run, as its users meet it. pyhepmc reads what it writes."""

import gzip
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pyhepmc
import pytest
from pythia_support import NO_MPI, ROOT, RUN, attempt, mass, mcnlo, pythia_on, reader_messages, run

VARIED = "--variations scale"
FAST = ("--set", "PartonLevel:all = off", "--set", "HadronLevel:all = off")
BOSONS = (23, 24, -24, 25)


def read(path):
    with pyhepmc.open(path) as file:
        return list(file)


def momenta(particles):
    return np.array(
        [[p.momentum.e, p.momentum.px, p.momentum.py, p.momentum.pz] for p in particles]
    )


def final(event):
    return [particle for particle in event.particles if particle.status == 1]


def assert_sound(event, energy=13600.0):
    """Hadronized, in balance, and with two beams."""
    particles = final(event)
    assert not [p.pid for p in particles if abs(p.pid) < 10 or p.pid == 21]
    assert momenta(particles).sum(axis=0) == pytest.approx([energy, 0, 0, 0], abs=1e-6 * energy)
    assert [p.pid for p in event.particles if p.status == 4] == [2212, 2212]


def test_default_run_keeps_weights_and_cross_section(sample, tmp_path):
    file = sample(VARIED)
    packed = tmp_path / "in put.lhe.gz"
    packed.write_bytes(gzip.compress(file.path.read_bytes()))
    summary = run(packed, tmp_path / "out.hepmc.gz", "--events", 20)
    events = read(tmp_path / "out.hepmc.gz")
    assert (len(events), summary["lost"], reader_messages(summary)) == (20, 0, [])
    assert {event.is_h for event in file[:20]} == {True, False}
    cross_section = float(file.header.split("<init>")[1].split()[10])
    for number, (event, hard) in enumerate(zip(events, file, strict=False)):
        assert_sound(event)
        assert not [p.pid for p in final(event) if p.pid in BOSONS]
        assert event.event_number == number
        assert (event.momentum_unit, event.length_unit) == (pyhepmc.Units.GEV, pyhepmc.Units.MM)
        assert event.weight_names == ["Default", *hard.variations]
        assert event.weights == pytest.approx([hard.weight, *hard.variations.values()], rel=1e-11)
        assert event.cross_section.xsec() == cross_section
        assert event.attributes["signal_process_id"].astype(int) == 1 + hard.is_h


def five_members(folder):
    """Those of CT10nlo that the public data hold."""
    source = Path(os.environ.get("MCNLO_DATA_DIR", ""), "lhapdf/CT10nlo")
    if not source.is_dir():
        pytest.skip(f"{source} is absent")
    folder.mkdir()
    for member in source.glob("*.dat"):
        (folder / member.name).symlink_to(member.resolve())
    info = (source / "CT10nlo.info").read_text()
    (folder / "CT10nlo.info").write_text(re.sub(r"NumMembers: *\d+", "NumMembers: 5", info))
    return folder


@pytest.mark.parametrize("with_members", [False, pytest.param(True, marks=pytest.mark.validation)])
def test_pythia_itself_sees_every_weight_under_its_name(sample, tmp_path, with_members):
    """What a user of the command file gets from Pythia's own list of weights."""
    members = f" pdf --pdf {five_members(tmp_path / 'CT10nlo')}" if with_members else ""
    file = sample(VARIED + members)
    assert len(file[0].variations) >= 7 + 4 * with_members
    commands = Path(f"{file.path}.cmnd").read_text().splitlines()
    assert set(filter(None, file.commands)) <= set(commands)
    pythia = pythia_on(file.path, [*commands, *FAST[1::2]])
    for hard in file:
        assert pythia.next()
        info = pythia.infoPython()
        seen = dict(zip(info.weightNameVector(), info.weightValueVector(), strict=True))
        expected = {"Weight": hard.weight} | hard.variations
        assert seen == pytest.approx(expected, rel=1e-11)
    assert not pythia.next() and pythia.infoPython().atEndOfFile()
    mean_in_mb = 1e-9 * np.mean([hard.weight for hard in file])
    assert pythia.infoPython().sigmaGen() == pytest.approx(mean_in_mb, rel=1e-9)


def test_record_is_pythias_own(sample, tmp_path):
    """Statuses, mothers and vertices, against what Pythia says of each particle."""
    sys.path.insert(0, str(ROOT / "examples/pythia8"))
    import hepmc_text

    file = sample(VARIED)
    pythia = pythia_on(file.path, file.commands)
    for _ in range(5):
        batch = pythia.nextBatch(1)
        (text,) = hepmc_text.event_texts(batch["prt"], [hepmc_text.Heading(0, [1.0], {})])
        (tmp_path / "one.hepmc").write_text(hepmc_text.opening([], "8") + text + hepmc_text.CLOSING)
        (event,) = read(tmp_path / "one.hepmc")

        record = pythia.event.particles()
        names = [(p.id(), p.statusHepMC(), f"{p.px():.12g}", f"{p.e():.12g}") for p in record]
        expected = [
            (names[i], sorted(names[j] for j in p.motherList() if j > 0))
            for i, p in enumerate(record)
            if i > 0
        ]
        written = [None] + [
            (p.pid, p.status, f"{p.momentum.px:.12g}", f"{p.momentum.e:.12g}")
            for p in event.particles
        ]
        found = [(written[p.id], sorted(written[q.id] for q in p.parents)) for p in event.particles]
        assert sorted(found) == sorted(expected)
        assert all(q.id < p.id for p in event.particles for q in p.parents)
        flights = sorted(p.production_vertex.position.t for p in final(event))
        times = sorted(p.tProd() for p in record if p.isFinal())
        assert flights == pytest.approx(times, rel=1e-8)  # Positions have nine digits.


@pytest.mark.validation
def test_output_depends_on_the_seed_and_not_on_the_threads(sample, tmp_path):
    def output(*arguments):
        quick = [f"--set={part} = off" for part in ("HadronLevel:all", "PartonLevel:FSR")]
        run(sample(VARIED).path, tmp_path / "out.hepmc", *NO_MPI, *quick, *arguments)
        return (tmp_path / "out.hepmc").read_bytes()

    once = output("--events", 230)
    assert once.count(b"\nE ") == 230
    assert once == output("--events", 230, "--threads", 2)
    assert once[:5000] != output("--events", 2, "--seed", 2)[:5000]


QUICK_PROCESSES = ["z", "higgs"]
OTHER_PROCESSES = ["ww", "ww-leptonic", "w+", "w-", "w+z", "w-z", "zz", "w+h", "w-h", "zh"]


@pytest.mark.parametrize(
    ("options", "events"),
    [(f"--process {name}", 25) for name in QUICK_PROCESSES]
    + [
        pytest.param(f"--process {name} {more}".strip(), 100, marks=pytest.mark.validation)
        for name in QUICK_PROCESSES + OTHER_PROCESSES
        for more in ("", "--matching positive")
    ]
    + [pytest.param("--process zz --leptons tau mu", 100, marks=pytest.mark.validation)],
)
def test_every_process_keeps_its_resonances(sample, tmp_path, options, events):
    file = sample(options)
    summary = run(file.path, tmp_path / "out.hepmc", *NO_MPI, "--stable-bosons", "--events", events)
    assert (summary["lost"], reader_messages(summary)) == (0, [])
    for event, hard in zip(read(tmp_path / "out.hepmc"), file[:events], strict=True):
        assert_sound(event)
        is_boson = np.isin(hard.ids, BOSONS)
        last_copies = [
            p
            for p in event.particles
            if p.pid in BOSONS and p.pid not in [child.pid for child in p.children]
        ]
        stable = [p.pid for p in last_copies if p.status == 1]
        assert sorted(stable) == sorted(hard.ids[is_boson & (hard.status == 1)])
        decays = [momenta(p.children or [p]).sum(axis=0) for p in last_copies]
        expected = sorted(mass(hard.momenta[is_boson]))
        assert sorted(mass(np.array(decays))) == pytest.approx(expected, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(
    "route",
    [
        "hard.lhe",
        *(
            pytest.param(f"showered.{kind}", marks=pytest.mark.validation)
            for kind in ("lhe", "hepmc")
        ),
    ],
)
def test_hadronizes_the_built_in_shower(sample, tmp_path, route):
    source = sample("--shower herwig6", 20).path
    if route != "hard.lhe":
        mcnlo("shower", source, "--output", source := tmp_path / route)
    summary = run(source, tmp_path / "out.hepmc", "--hadronize-only", "--stable-bosons")
    assert summary["lost"] == 0 and reader_messages(summary) == []
    for event in read(tmp_path / "out.hepmc"):
        assert_sound(event)
        assert not [p.status for p in event.particles if 30 < p.status < 50]  # No MPI or ISR.


def test_a_file_that_contradicts_itself_gets_a_warning(sample, tmp_path):
    text = sample(VARIED).path.read_text()
    (tmp_path / "in.lhe").write_text(text.replace(" -4 1\n", " -4 1\n9", 1))
    result = attempt(tmp_path / "in.lhe", tmp_path / "out.hepmc", "--events", 2, "--threads", 1)
    assert result.returncode == 0
    assert "in.lhe: XSECUP gives" in result.stderr


def cut_event(text):
    """The third event loses its last lines."""
    third = list(re.finditer(r"<event>\n(.*\n){3}", text))[2]
    return text[: third.end()] + text[text.index("</event>", third.end()) :]


@pytest.mark.parametrize(
    ("damage", "arguments", "words"),
    [
        (lambda text: text[: len(text) // 2], (), "truncated"),
        (lambda text: text[:700], (), "<init>"),
        (lambda text: "", (), "not a Les Houches file"),
        (lambda text: text[: text.index("<event>")] + "</LesHouchesEvents>", (), "no events"),
        (lambda text: gzip.compress(text.encode())[:-900], (), "gzip"),
        (cut_event, FAST, "fewer events"),
        (lambda text: re.sub(r'<wgt id="MUR2_MUF1".*\n', "", text), FAST, "weight of event 0"),
        (lambda text: text.replace('name="pythia8"', 'name="herwig6"'), (), "'herwig6'"),
        (lambda text: text.replace("mcnlo_shower", "other"), (), "did not write"),
        (lambda text: text.replace('format="1"', 'format="2"'), (), "format '2'"),
        (lambda text: text.replace("SpaceShower:pTmaxMatch = 1", "include = x"), (), "include"),
        (str, ("--hadronize-only",), "leave out --hadronize-only"),
        (str, ("--set", "No:such = on"), "No:such"),
        (str, FAST, "no event record"),
        (str, ("--events", 0), "--events"),
    ],
)
def test_failure_is_one_line_and_leaves_the_old_output(sample, tmp_path, damage, arguments, words):
    content = damage(sample(VARIED).path.read_text())
    (tmp_path / "in.lhe").write_bytes(content if isinstance(content, bytes) else content.encode())
    (tmp_path / "out.hepmc").write_text("old")
    result = attempt(tmp_path / "in.lhe", tmp_path / "out.hepmc", *arguments)
    assert result.returncode != 0
    (message,) = result.stderr.splitlines()
    assert words in message
    assert (tmp_path / "out.hepmc").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_refuses_bad_names(sample, tmp_path):
    source = sample(VARIED).path
    for names, words in [
        ((source, source), "different files"),
        ((source, tmp_path / "out.lhe"), "HepMC3"),
        ((source, tmp_path / "none/out.hepmc"), "no such folder"),
        ((tmp_path / "none.lhe", tmp_path / "out.hepmc"), "No such file"),
    ]:
        result = attempt(*names)
        assert result.returncode != 0 and words in result.stderr
    assert not list(tmp_path.iterdir())


def test_stopping_leaves_nothing(sample, tmp_path):
    with subprocess.Popen([RUN, sample(VARIED).path, tmp_path / "out.hepmc"]) as process:
        while not list(tmp_path.glob("*/partial")):
            assert process.poll() is None
            time.sleep(0.05)
        time.sleep(0.5)
        process.send_signal(signal.SIGTERM)
        assert process.wait(timeout=60) == 128 + signal.SIGTERM
    assert not list(tmp_path.iterdir())
