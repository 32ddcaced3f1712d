"""examples/herwig7/run, and the input file beside the events, with the real Herwig 7."""

import gzip
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pyhepmc
import pytest
from herwig_support import (
    NO_MPI,
    SINGLETS,
    add_made_up_sets,
    hard_events,
    is_parton,
    mass,
    replace_events,
    run_input_file,
)

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("MCNLO_DATA_DIR", ROOT.parent / "shared/data"))
COLOURED = ["ttbar", "single-top-t", "single-top-s", "zj", "w+j", "w-j", "hj", "jj"]
CONSTITUENT_MASSES = {1: 0.325, 2: 0.325, 3: 0.45, 4: 1.6, 5: 5.0, 21: 0.95}


@pytest.fixture(scope="module", autouse=True)
def sets(tools):
    add_made_up_sets(tools)


def generate(tools, options, events, name="in"):
    tools.mcnlo(f"generate {options} --events {events} --precision 0.05 --output {name}.lhe")
    return hard_events(tools.folder / f"{name}.lhe")


def shower(tools, lines, *arguments, output="out.hepmc", **environment):
    """Passes in.lhe through the script, and returns the summary."""
    settings = [word for line in lines for word in ("--set", line)]
    command = [ROOT / "examples/herwig7/run", "in.lhe", output, "--summary", "out.json"]
    tools.run(*command, "--threads", 1, *settings, *arguments, MCNLO_NO_INSTALL="1", **environment)
    return json.loads((tools.folder / "out.json").read_text())


def showered(tools, name="out.hepmc"):
    with pyhepmc.open(tools.folder / name) as file:
        yield from file


def particles_of(event, status=None):
    p = event.numpy.particles
    kept = np.full(len(p.pid), True) if status is None else p.status == status
    return p.pid[kept], np.column_stack([p.e, p.px, p.py, p.pz])[kept]


def without_a_remnant(event):
    """Its text after a boost that gives the first parton all but 1 MeV of its beam's energy."""
    factor = 6799.999 / event.momenta[0, 0]
    rows = [line.split() for line in event.text.splitlines()]
    for row, (e, _, _, z) in zip(rows[2:], event.momenta, strict=False):
        plus, minus = (e + z) * factor / 2, (e - z) / factor / 2
        row[8:10] = str(plus - minus), str(plus + minus)
    return "".join(" ".join(row) + "\n" for row in rows)


def test_events_keep_their_weights_and_a_lost_one_is_counted(tools):
    events = generate(tools, "--process z --shower herwig7 --variations scale", 40)
    texts = [event.text for event in events]
    texts[7] = without_a_remnant(events[7])
    replace_events(tools.folder / "in.lhe", texts)

    lines = [*NO_MPI, "do ShowerHandler:AddVariation softer 2 1 All"]
    summary = shower(tools, lines, "--block", 20)
    assert (summary["events_read"], summary["events"], summary["lost"]) == (40, 39, 1)
    assert summary["lost_pb"] == pytest.approx(events[7].weight / 40)
    numbers, factors = [], set()
    for event in showered(tools):
        hard = events[event.event_number]
        numbers.append(event.event_number)
        assert event.weight_names[:3] == ["Default", "MUR1_MUF1", "MUR2_MUF1"]
        assert event.weights[:-1] == pytest.approx([hard.weight, *hard.variations], rel=1e-12)
        factors.add(event.weight("softer") / hard.weight)
        assert event.cross_section.xsec() == pytest.approx(summary["sigma_pb"])
        assert event.attributes["signal_process_id"].astype(int) == (2 if hard.is_h else 1)
        assert event.attributes["event_scale"].astype(float) == pytest.approx(hard.scale)
        ids, momenta = particles_of(event, status=1)
        assert 211 in ids and not is_parton(ids).any()
        assert momenta.sum(axis=0) == pytest.approx([13_600, 0, 0, 0], abs=0.05)
    assert numbers == [number for number in range(40) if number != 7]
    assert len(factors) > 30 and 0.5 < np.mean(list(factors)) < 2
    analysed = tools.mcnlo("analyse out.hepmc --output out.yoda")
    assert (analysed["events"], analysed["sigma_pb"]) == (39, pytest.approx(summary["sigma_pb"]))

    shower(tools, lines, "--block", 20, "--threads", 2, output="out.hepmc.gz")
    compressed = (tools.folder / "out.hepmc.gz").read_bytes()
    assert gzip.decompress(compressed) == (tools.folder / "out.hepmc").read_bytes()


def spare_room(event):
    return event.room() - CONSTITUENT_MASSES[abs(event.ids[-1])]


def test_the_input_file_serves_herwig_and_no_soft_parton_is_lost(tools):
    events = generate(tools, "--process w+ --shower herwig7 --variations scale", 6000)
    softest = sorted((event for event in events if event.is_h), key=spare_room)[:40]
    assert [spare_room(event) for event in softest[:10]] == pytest.approx([0.05] * 10, abs=1e-5)
    replace_events(tools.folder / "in.lhe", [event.text for event in softest])
    for hard, (weights, *_) in zip(softest, run_input_file(tools, "in", 40, NO_MPI), strict=True):
        assert weights.pop("Default") == pytest.approx(hard.weight)
        assert sorted(weights.values()) == pytest.approx(sorted(hard.variations))


def test_the_script_saves_the_soft_partons_of_a_file_that_is_matched_to_pythia(tools):
    events = generate(tools, "--process w+ --matching positive", 15_000)
    too_soft = [event for event in events if event.is_h and spare_room(event) < 0]
    assert len(too_soft) > 5
    replace_events(tools.folder / "in.lhe", [event.text for event in too_soft])
    assert shower(tools, NO_MPI)["lost"] == 0


def test_a_top_and_b_at_their_threshold_get_a_second_attempt(tools):
    def is_tight(event):
        singlet = event.momenta[2] + event.momenta[3]
        has_emission = np.hypot(*singlet[1:3]) > 10
        return has_emission and mass(singlet) - mass(event.momenta[2]) < 4.9

    events = generate(tools, "--process single-top-s --matching positive", 6000)
    events = [*filter(is_tight, events), *events[:10]]
    replace_events(tools.folder / "in.lhe", [event.text for event in events])
    summary = shower(tools, NO_MPI)
    assert summary["retried"] > 0 and summary["lost"] == 0
    assert sorted(event.event_number for event in showered(tools)) == list(range(len(events)))
    assert_resonances_are_kept(tools, events)


def assert_resonances_are_kept(tools, events):
    for event in showered(tools):
        hard = events[event.event_number]
        ids, momenta = particles_of(event)
        for index in np.flatnonzero(np.isin(abs(hard.ids), (6, 23, 24, 25))):
            found = mass(momenta[ids == hard.ids[index]])
            assert np.min(abs(found / mass(hard.momenta[index]) - 1)) < 1e-4
        total = particles_of(event, status=1)[1].sum(axis=0)
        assert total == pytest.approx([13_600, 0, 0, 0], abs=0.05)


def test_positive_events_of_each_kind_are_hadronized(tools):
    # One Herwig takes them all, under the header of the last.
    processes = ["ww", "hj", "ttbar"]
    events = [
        e for p in processes for e in generate(tools, f"--process {p} --matching positive", 60)
    ]
    replace_events(tools.folder / "in.lhe", [event.text for event in events])
    assert shower(tools, NO_MPI)["lost"] == 0
    assert_resonances_are_kept(tools, events)


@pytest.mark.parametrize(
    "options",
    ["--matching positive", pytest.param("--shower herwig7", marks=pytest.mark.validation)],
)
def test_no_event_is_lost_in_a_rare_decay_of_the_higgs_boson(tools, options):
    generate(tools, f"--process higgs {options}", 40)
    common = ["b,bbar", "W+,W-", "g,g", "tau-,tau+", "c,cbar", "Z0,Z0"]
    lines = [f"set /Herwig/Particles/h0/h0->{mode};:Active No" for mode in common]
    assert shower(tools, [*NO_MPI, *lines])["lost"] == 0
    decays = [
        [c.pid for c in p.children] for e in showered(tools) for p in e.particles if p.pid == 25
    ]
    assert decays.count([22, 22]) > 20


def test_stable_bosons_are_those_that_the_file_has_not_decayed(tools):
    events = generate(tools, "--process w+h --shower herwig7 --mass-h 400", 20)
    assert shower(tools, NO_MPI, "--stable-bosons")["messages"] == {}
    assert_resonances_are_kept(tools, events)
    for event in showered(tools):
        ids, momenta = particles_of(event, status=1)
        assert mass(momenta[ids == 25]) == pytest.approx([400], rel=1e-5)


@pytest.fixture(scope="module")
def real_sets(tools):
    """Herwig's own are not at hand without a network, so a set of their family stands in."""
    source = DATA / "lhapdf/CT10nlo"
    if not source.is_dir():
        pytest.skip(f"there is no {source}; set MCNLO_DATA_DIR")
    for name in ("CT14lo", "CT14nlo"):
        folder = tools.folder / "real" / name
        folder.mkdir(parents=True)
        shutil.copy(source / "CT10nlo.info", folder / f"{name}.info")
        shutil.copy(source / "CT10nlo_0000.dat", folder / f"{name}_0000.dat")
    return {"LHAPDF_DATA_PATH": "real"}


@pytest.mark.validation
@pytest.mark.parametrize(
    ("process", "options"),
    [
        *((name, "--matching positive") for name in SINGLETS + COLOURED),
        *((name, "--matching positive --shower herwig7") for name in SINGLETS),
        *((name, "--shower herwig7") for name in SINGLETS),
    ],
)
def test_under_one_event_in_a_thousand_is_lost(tools, real_sets, process, options):
    events = generate(tools, f"--process {process} {options}", 3000)
    summary = shower(tools, [], **real_sets)
    print(process, options, summary["lost"], summary["messages"])
    assert summary["lost"] < 1e-3 * len(events)
    assert_resonances_are_kept(tools, events)


@pytest.mark.validation
@pytest.mark.parametrize("options", ["--shower herwig7", "--matching positive"])
def test_taus_decay_with_their_helicities(tools, options):
    events = generate(tools, f"--process z --leptons tau {options}", 4000)
    shower(tools, [*NO_MPI, "set ShowerHandler:Interactions QCD"])
    products = []
    for event in showered(tools):
        hard = events[event.event_number]
        for tau in (p for p in event.particles if abs(p.pid) == 15 and p.children):
            pions = [p for p in tau.children if abs(p.pid) == 211]
            is_hard = tau.momentum.pt() > 10
            if is_hard and len(tau.children) == 2 and pions:
                (helicity,) = hard.helicities[hard.ids == tau.pid]
                share = pions[0].momentum.e / tau.momentum.e
                products.append(3 * np.sign(tau.pid) * helicity * (2 * share - 1))
    mean, error = np.mean(products), np.std(products) / np.sqrt(len(products))
    print(f"polarisation over helicity {mean:.3f} +- {error:.3f}")
    assert error < 0.07 and abs(mean - 1) < 4 * error
