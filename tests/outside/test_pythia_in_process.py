"""Pythia in mcnlo's own process: the library's driver, and the program's HepMC3 output."""

import gzip
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

QUICK = "--pythia-set PartonLevel:MPI=off"
READ = """
from pyHepMC3 import HepMC3
reader, event, result = HepMC3.ReaderAscii({!r}), HepMC3.GenEvent(), []
while reader.read_event(event) and not reader.failed():
    final = [p for p in event.particles() if p.status() == 1]
    result.append(dict(
        number=event.event_number(),
        weights=dict(zip(event.weight_names(), event.weights())),
        sigma=event.cross_section().xsec(),
        energy=sum(p.momentum().e() for p in final),
        ids=[p.pid() for p in final],
    ))
"""


@pytest.fixture(scope="module", autouse=True)
def states(tools):
    line = "integrate --precision 0.05 --variations scale"
    tools.mcnlo(f"{line} --process z --leptons tau --matching positive --save z.json")
    tools.mcnlo(f"{line} --process ttbar --save ttbar.json")


def attempt(tools, line, *more):
    return subprocess.run(
        [os.environ["MCNLO_PROGRAM"], *line.split(), *more, "--quiet"],
        cwd=tools.folder,
        # A variable that belongs to another Pythia must do no harm.
        env=os.environ | {"PYTHIA8DATA": "/absent"},
        capture_output=True,
        text=True,
        timeout=600,
    )


def events_in(tools, name):
    data = (tools.folder / name).read_bytes()
    text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
    return text.partition("HepMC::Asciiv3-END")[0].split("\nE ")[1:]


def test_the_driver_gives_pythia_what_a_file_does(tools):
    client = tools.compile("driver_client", "Pythia8", "libpythia8.so", "-lz")
    for name in ("z", "ttbar"):
        tools.mcnlo(f"generate --load {name}.json --events 30 --output {name}.lhe")
        output = tools.run(client, f"{name}.lhe")
        driver, file, kept = (
            re.findall(f"^{x} (.*)", output, re.M) for x in ("driver", "file", "kept")
        )
        assert len(driver) == 30 and "MUR2_MUF1=" in driver[0]
        assert driver == file
        # No event takes the place of one that is vetoed, and none depends on those before it.
        assert kept == [line.split()[0] for n, line in enumerate(driver) if n % 3 != 2]
        assert output.endswith("lost 0 10\n")


def test_complete_events_are_the_same_on_any_threads_and_in_shards(tools):
    line = "generate --load ttbar.json --events 24"
    summary = tools.mcnlo(f"{line} --output one.hepmc")
    assert attempt(tools, f"{line} --threads 3 --output three.hepmc.gz").stderr == ""
    assert attempt(tools, f"{line} --threads 1 --shard 2/3 --output last.hepmc").returncode == 0
    whole = events_in(tools, "one.hepmc")
    assert events_in(tools, "three.hepmc.gz") == whole
    assert events_in(tools, "last.hepmc")[:-1] == whole[16:-1]
    assert (summary["events_written"], summary["lost_events"]) == (24, 0)
    assert not (tools.folder / "one.hepmc.cmnd").exists()

    tools.mcnlo(f"{line} --output hard.lhe")
    hard = (tools.folder / "hard.lhe").read_text().split("<event>")[1:]
    events = tools.python(READ.format("one.hepmc"))
    assert [event["number"] for event in events] == list(range(24))
    for event, text in zip(events, hard, strict=True):
        weights = {name: float(w) for name, w in re.findall(r'<wgt id="(.*?)">(.*?)<', text)}
        weights["Default"] = float(text.split()[2])
        assert event["weights"] == pytest.approx(weights, rel=1e-9)
        assert event["sigma"] == pytest.approx(summary["sigma_pb"], rel=1e-9)
        assert event["energy"] == pytest.approx(13600, rel=1e-6)
        assert 211 in event["ids"] and not {*map(abs, event["ids"])} & {*range(1, 7), 21}
    after, before = (tools.mcnlo(f"analyse {x} --output x.yoda") for x in ("one.hepmc", "hard.lhe"))
    for name, value in before["variations_pb"].items():
        ratio = after["variations_pb"][name] / after["sigma_pb"]
        assert ratio == pytest.approx(value / before["sigma_pb"], rel=1e-9)


def test_a_file_is_showered_as_its_events_are_directly(tools):
    line = "generate --load z.json --events 20 --seed 7"
    tools.mcnlo(f"{line} --output hard.lhe.gz")
    tools.mcnlo(f"{line} {QUICK} --output direct.hepmc")
    tools.mcnlo(f"shower hard.lhe.gz {QUICK} --output later.hepmc")
    tools.mcnlo(f"shower hard.lhe.gz {QUICK} --seed 8 --output other.hepmc")
    direct, later, other = (
        np.array([event.split("\n")[0] for event in events_in(tools, f"{name}.hepmc")])
        for name in ("direct", "later", "other")
    )
    # The first line has the numbers of vertices and particles. The file's rounding may tip one.
    assert np.sum(direct != later) <= 1
    assert np.sum(direct == other) <= 1


def test_commands_come_from_the_card_and_then_from_the_flags(tools):
    (tools.folder / "card.toml").write_text(
        'pythia-set = ["PartonLevel:MPI = off", "23:onIfAny = 11, 13"]\nevents = 2\n'
    )
    flags = "--pythia-set Tune:pp=21 --pythia-set HadronLevel:all=off"
    commands = tools.mcnlo(f"generate card.toml --load z.json {flags} --output x.hepmc")[
        "pythia_settings"
    ]
    assert commands[0] == "Tune:pp=21" and "SpaceShower:rapidityOrder = off" in commands
    assert commands[-3:] == ["PartonLevel:MPI = off", "23:onIfAny = 11, 13", "HadronLevel:all=off"]
    assert 211 not in tools.python(READ.format("x.hepmc"))[0]["ids"]


def test_lost_events_are_counted_and_warned_of(tools):
    """Pythia gives up on an event whose colours do not close."""
    tools.mcnlo("generate --load z.json --events 20 --output whole.lhe")
    header, *events = (tools.folder / "whole.lhe").read_text().split("<event>")
    for name, count in (("few", 1), ("many", 5)):
        spoilt = [event.replace(" 501 ", " 777 ", 1) for event in events[:count]]
        (tools.folder / f"{name}.lhe").write_text(
            "<event>".join([header, *spoilt, *events[count:]])
        )
    line = f"shower few.lhe {QUICK} --output few.hepmc"
    assert "Pythia failed on 1 of 20 events, with 5% of" in attempt(tools, line).stderr
    summary = tools.mcnlo(line)
    assert (summary["lost_events"], summary["events_written"]) == (1, 19)
    assert summary["lost_sigma_pb"] == pytest.approx(float(events[0].split()[2]) / 20)
    assert any("colour" in message for message in summary["pythia_messages"])
    assert [int(event.split()[0]) for event in events_in(tools, "few.hepmc")] == list(range(1, 20))

    result = attempt(tools, f"shower many.lhe {QUICK} --output many.hepmc")
    assert result.returncode == 1 and "failed on 5 of 20" in result.stderr
    assert not (tools.folder / "many.hepmc").exists()


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("SpaceShower:dipoleRecoil = on", 0, "the matching needs"),
        ("SpaceShower:absent = 1", 2, "does not accept"),
        ("Random:seed = 5", 2, "seed"),
        ("Beams:eCM = 7000", 2, "beams"),
        ("PartonLevel:all = off", 2, "no event record"),
    ],
)
def test_a_harmful_command_is_named(tools, command, status, words):
    output = tools.folder / f"{words}.hepmc"
    line = f"generate --load z.json --events 2 {QUICK}"
    result = attempt(tools, line, "--pythia-set", command, "--output", output)
    (message,) = result.stderr.splitlines()
    assert (result.returncode, output.exists()) == (status, status == 0)
    assert words in message


def test_the_example_runs(tools):
    example = Path(os.environ["MCNLO_PROGRAM"]).with_name("example_in_process")
    if not example.exists():
        pytest.skip("the program was not built here")
    charged, lost = re.findall(r"([\d.]+) charged particles; (\d+)", tools.run(example))[0]
    assert 100 < float(charged) < 400 and lost == "0"
