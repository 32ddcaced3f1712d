"""The built-in shower through the program, read back with other people's readers."""

import gzip
import os
import subprocess
from collections import Counter
from pathlib import Path

import numpy as np
import pyhepmc
import pylhe
import pytest
from shower_support import ROOT, attempt, histograms, integral, mcnlo, showered_histograms

QUICK = "generate --shower herwig6 --precision 0.05"
AS_HERWIG = "--shower-retry event"
PROCESSES = ["ww", "ww-leptonic", "z", "w+", "w-", "higgs", "w+z", "w-z", "zz", "w+h", "w-h", "zh"]
THIRDS_OF_CHARGE = {1: -1, 2: 2, 3: -1, 4: 2, 5: -1, 11: -3, 13: -3, 15: -3, 24: 3}
THIRDS_OF_CHARGE |= {2101: 1, 2203: 4, 2212: 3}


def total_momentum(particles):
    return np.sum([[*p.momentum] for p in particles], axis=0)


def charge(particles):
    return sum(np.sign(p.pid) * THIRDS_OF_CHARGE.get(abs(p.pid), 0) for p in particles)


def tags(particles, name):
    return Counter(p.attributes[name].astype(int) for p in particles if name in p.attributes)


def assert_sound(event):
    beams = [p for p in event.particles if p.status == 4]
    final = [p for p in event.particles if p.status == 1]
    assert len(beams) == 2
    assert event.momentum_unit == pyhepmc.Units.GEV
    for before, after in [
        (beams, final),
        *((v.particles_in, v.particles_out) for v in event.vertices),
    ]:
        initial = total_momentum(before)
        assert np.abs(total_momentum(after) - initial).max() < 1e-9 * initial[3]
        assert charge(before) == charge(after)
    colours = tags(final, "flow1")
    assert colours == tags(final, "flow2") and set(colours.values()) == {1}


def check_process(folder, options, events, read):
    summary = mcnlo(folder, f"{QUICK} {options} --events {events} --output a.hepmc")
    assert (summary["lost_events"], summary["events_written"]) == (0, events)
    with pyhepmc.open(folder / "a.hepmc") as file:
        for _, event in zip(range(read), file, strict=False):
            assert_sound(event)


@pytest.mark.parametrize(
    "options",
    [
        "--process higgs --matching positive",
        "--process w- --beams ppbar --energy 1960 --projection longitudinal",
    ],
)
def test_pyhepmc_reads_sound_events(tmp_path, options):
    check_process(tmp_path, options, 1500, 100)


@pytest.mark.validation
@pytest.mark.parametrize("process", PROCESSES)
def test_every_process_gives_sound_events(tmp_path, process):
    check_process(tmp_path, f"--process {process}", 10_000, 300)


@pytest.fixture(scope="module")
def hard(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hard")
    options = "--process z --variations scale --matching positive --events 600 --seed 5"
    mcnlo(folder, f"{QUICK} {options} --output hard.lhe")
    mcnlo(folder, f"{QUICK} {options} --output direct.hepmc")
    return folder / "hard.lhe"


def lhe_events(path):
    return list(pylhe.LHEFile.fromfile(path).events)


def test_file_keeps_weights_and_masses_and_matches_the_direct_route(hard, tmp_path):
    summary = mcnlo(tmp_path, "shower --output a.hepmc.gz", hard)
    assert summary["lost_events"] == 0
    with (
        pyhepmc.open(tmp_path / "a.hepmc.gz") as file,
        pyhepmc.open(hard.with_name("direct.hepmc")) as direct,
    ):
        for before, event, twin in zip(lhe_events(hard), file, direct, strict=True):
            assert event.run_info.weight_names == ["Default", *before.weights]
            assert event.weights == pytest.approx(
                [before.eventinfo.weight, *before.weights.values()]
            )
            assert event.cross_section.xsec() == pytest.approx(summary["sigma_pb"])
            (boson,) = (p for p in event.particles if p.pid == 23)
            assert boson.momentum.m() == pytest.approx(before.particles[2].m, rel=1e-7)
            # The file's momenta are rounded.
            assert [*boson.momentum] == pytest.approx([*twin.particles[4].momentum], abs=1e-3)


def test_output_depends_on_the_seed_and_not_on_the_threads(hard, tmp_path):
    for name, options in {"a": "--threads 1", "b": "--threads 3", "c": "--seed 6"}.items():
        mcnlo(tmp_path, f"shower {options} --output {name}.lhe.gz", hard)
    a, b, c = (gzip.decompress((tmp_path / f"{name}.lhe.gz").read_bytes()) for name in "abc")
    assert a == b
    assert a.partition(b"<event>")[2] != c.partition(b"<event>")[2]


def test_hepmc_converts_to_the_same_les_houches_file(hard, tmp_path):
    mcnlo(tmp_path, "shower --output a.lhe", hard)
    mcnlo(tmp_path, "shower --output a.hepmc", hard)
    mcnlo(tmp_path, "shower a.hepmc --output b.lhe")
    assert (tmp_path / "a.lhe").read_text() == (tmp_path / "b.lhe").read_text()
    assert "PartonLevel:ISR = off" in (tmp_path / "a.lhe").read_text()


@pytest.mark.parametrize(
    ("damage", "options", "words"),
    [
        (lambda text: text.replace("herwig6", "sherpa"), "", "matched to sherpa"),
        (lambda text: text.replace('name="herwig6"', 'name="showered"'), "", "already showered"),
        (lambda text: text.replace("mcnlo", "other"), "", "which shower"),
        (lambda text: text.replace(" 501 ", " 777 ", 1), "", "in.lhe: cannot shower event"),
        (lambda text: text[: len(text) // 2], "", "truncated"),
        (lambda text: text.replace('pdf = "builtin"', 'pdf = "Absent"'), "", "Absent"),
        (str, "--shower-gluon-cutoff -1", "shower-gluon-cutoff"),
    ],
)
def test_refusal_is_one_line_and_leaves_no_file(hard, tmp_path, damage, options, words):
    (tmp_path / "in.lhe").write_text(damage(hard.read_text()))
    result = attempt(tmp_path, f"shower in.lhe {options} --output out.hepmc")
    (message,) = result.stderr.splitlines()
    assert result.returncode != 0 and words in message
    assert [path.name for path in tmp_path.iterdir()] == ["in.lhe"]


@pytest.mark.parametrize(
    ("run", "options"),
    [
        ("--beams ppbar --energy 200", ""),
        ("--beams ppbar --energy 200", "--shower-retry event"),
        ("--beams ppbar --energy 170 --matching positive", ""),
        ("--process higgs --energy 140", ""),
        ("--process z --beams ppbar --energy 120 --order lo", "--shower-quark-cutoff 10"),
    ],
)
def test_the_rate_is_kept_near_threshold(tmp_path, run, options):
    mcnlo(tmp_path, f"{QUICK} {run} --events 200 --output hard.lhe")
    mcnlo(tmp_path, f"shower hard.lhe {options} --output a.hepmc")
    with pyhepmc.open(tmp_path / "a.hepmc") as file:
        for before, event in zip(lhe_events(tmp_path / "hard.lhe"), file, strict=True):
            assert event.weights[0] == pytest.approx(before.eventinfo.weight, rel=1e-9, abs=0)
            assert_sound(event)


@pytest.fixture
def reference_events(tmp_path, monkeypatch):
    """Makes events in the setup of tests/reference/herwig."""
    sets = Path(os.environ.get("MCNLO_DATA_DIR", "absent"), "lhapdf").absolute()
    if not sets.is_dir():
        pytest.skip(f"{sets} is absent")
    monkeypatch.setenv("LHAPDF_DATA_PATH", str(sets))

    def generate(options):
        setup = "--shower herwig6 --energy 14000 --pdf MRST99_low_alphas"
        mcnlo(tmp_path, f"generate {setup} {options} --output hard.lhe")
        return tmp_path / "hard.lhe"

    return generate


# Two differences from HERWIG at second order in alpha_s shift the recoil's spectra by up to this
# much: the angles of later emissions, and the Sudakov factor. docs/shower.md has the measurement.
SECOND_ORDER = 0.04
INCLUSIVE = ("y_Wplus", "pt_Wplus", "m_WW")


def assert_agreement(found, table, wanted=lambda name, low: True):
    """Each bin is within three standard deviations, with SECOND_ORDER added in quadrature unless
    the observable is inclusive. Prints the ratios."""
    lines = (ROOT / "tests/reference/herwig" / table).read_text().splitlines()
    failures = []
    for name, *numbers in [line.split() for line in lines if not line.startswith("#")][1:]:
        low, high, expected, expected_error = map(float, numbers)
        if wanted(name, low):
            value, error = integral(found[name], low, high)
            excess, error = value / expected - 1, np.hypot(error, expected_error) / abs(expected)
            print(f"{name} {low:g} {high:g} {100 * excess:+.1f}% +- {100 * error:.1f}%")
            if abs(excess) > np.hypot(3 * error, 0 if name in INCLUSIVE else SECOND_ORDER):
                failures.append((name, low, excess, error))
    assert failures == []


@pytest.mark.validation
def test_born_events_agree_with_herwig(tmp_path, reference_events):
    found = showered_histograms(tmp_path, reference_events("--order lo --events 600000"), AS_HERWIG)
    assert_agreement(found, "hist_born_parton.tsv")


@pytest.mark.validation
def test_matched_events_agree_with_mcatnlo(tmp_path, reference_events):
    found = showered_histograms(tmp_path, reference_events("--events 1000000"), AS_HERWIG)
    assert_agreement(found, "hist_mcatnlo_parton.tsv")


@pytest.mark.validation
def test_jets_of_hadrons_agree_with_mcatnlo(tmp_path, reference_events):
    events = reference_events("--events 40000")
    mcnlo(tmp_path, f"shower {AS_HERWIG} --output partons.lhe", events)
    command = [ROOT / "examples/pythia8/run", tmp_path / "partons.lhe", tmp_path / "hadrons.hepmc"]
    subprocess.run([*command, "--hadronize-only", "--stable-bosons"], check=True)
    assert_agreement(
        histograms(tmp_path, "hadrons.hepmc"),
        "hist_mcatnlo_hadron.tsv",
        lambda name, low: name.startswith("y_jet") or ("jet" in name and low >= 30),
    )
