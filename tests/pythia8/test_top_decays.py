"""Pythia takes decayed top pairs as they are: their masses, their spins and their taus."""

import re

import numpy as np
import pyhepmc
import pytest
from pythia_support import NO_MPI, attempt, mass, mcnlo, momentum, pythia_on, run
from showered_tops import PERTURBATIVE, SCHEMES, histograms, through_pythia, weighted_mean
from test_pythia_taus import TO_PIONS, assert_mean, decay_cosine

TOPS = "--process ttbar --energy 13000"
PARTONS_ONLY = (*NO_MPI, "--set", "HadronLevel:all = off")


def sizes(quick, thorough):
    return [quick, pytest.param(thorough, marks=pytest.mark.validation)]


def four_vector(particle):
    return np.roll(list(particle.momentum), 1)


def last_copy(particle):
    copies = [child for child in particle.children if child.pid == particle.pid]
    return last_copy(copies[0]) if copies else particle


def products(particle):
    """Its descendants at the end of the showers, whose steps have Pythia's codes below 60."""
    children = particle.children
    is_hadronic = any(abs(child.pid) > 100 or child.status >= 60 for child in children)
    if not children or particle.status == 2 or is_hadronic:
        return [particle]
    return [product for child in children for product in products(child)]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("events", sizes(25, 600))
def test_events_pass_with_pythias_defaults_and_keep_their_masses(sample, tmp_path, events, scheme):
    file = sample(f"{TOPS} --matching {scheme}", events)
    output = tmp_path / "out.hepmc"
    summary = run(file.path, output, timeout=3600)
    print(summary["messages"])
    assert (summary["events"], summary["lost"]) == (events, 0)
    # Pythia's own top pairs also make it try a step of its hadronization or its remnants again.
    routine = r"Fragmentation|hadronLevel failed|BeamRemnants|MultipartonInteractions|^Warning"
    assert [text for text in summary["messages"] if not re.search(routine, text)] == []

    shifts = []
    with pyhepmc.open(output) as showered:
        for event, hard in zip(showered, file, strict=True):
            for code in (6, -6, 24, -24):
                first = next(p for p in event.particles if p.pid == code and p.status == 22)
                total = sum(map(four_vector, products(last_copy(first))))
                shifts.append(mass(total) / hard.masses[hard.ids == code][0] - 1)
    print(f"greatest shift of a mass: {np.max(np.abs(shifts)):.1e}")
    assert np.max(np.abs(shifts)) < 1e-5

    before, after = (histograms(tmp_path, "analyse", path) for path in (file.path, output))
    for name in ("m_top", "m_antitop", "m_Wplus", "m_Wminus"):
        shapes = (found[name].values / found["total"].values for found in (after, before))
        assert np.allclose(*shapes), name


@pytest.mark.parametrize("events", sizes(100, 1000))
def test_the_jets_of_decays_are_no_further_jets(sample, tmp_path, events):
    """Four of them would be, and a b jet in most events if it went with its whole string."""
    file = sample(f"{TOPS} --order lo --top-decay hadronic", events)
    counts = []
    for level in ("HadronLevel:all = off", "HadronLevel:Decay = on"):
        soft = "--set=SpaceShower:pTmaxFudge = 0.25"
        run(file.path, tmp_path / "out.hepmc", *NO_MPI, soft, f"--set={level}")
        found = histograms(tmp_path, "analyse --jet-radius 0.4", tmp_path / "out.hepmc")["n_jets"]
        shares, numbers = found.values / found.values.sum(), np.arange(len(found.values))
        mean = shares @ numbers
        counts.append((mean, np.sqrt(shares @ (numbers - mean) ** 2 / events)))
    print(counts)
    (partons, error), (hadrons, other_error) = counts
    assert partons < 0.5
    assert abs(hadrons - partons) < 4 * np.hypot(error, other_error)


def at_rest_of(frame, p):
    size = mass(frame)
    energy = (frame[:, 0] * p[:, 0] - np.sum(frame[:, 1:] * p[:, 1:], axis=1)) / size
    share = (p[:, 0] + energy) / (frame[:, 0] + size)
    return np.column_stack([energy, p[:, 1:] - share[:, None] * frame[:, 1:]])


def correlation(p):
    """The value of -3 cos(phi) in each event."""
    pair = p[6] + p[-6]
    plus, minus = (
        at_rest_of(at_rest_of(pair, p[top]), at_rest_of(pair, p[lepton]))[:, 1:]
        for top, lepton in ((6, -13), (-6, 13))
    )
    lengths = np.linalg.norm(plus, axis=1) * np.linalg.norm(minus, axis=1)
    return -3 * np.sum(plus * minus, axis=1) / lengths


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("events", sizes(2000, 20_000))
def test_the_spin_correlation_outlasts_the_shower(tmp_path, events, scheme):
    """The shower's shift is measured on a part of the events. POWHEG BOX gives -0.223(5)."""
    path, many = tmp_path / "tops.lhe", 20 * events
    options = f"--top-decay leptonic --leptons mu --matching {scheme} --precision 0.02"
    mcnlo(f"generate {TOPS} {options} --events {many} --output", path)
    found = histograms(tmp_path, "analyse", path)["cos_phi_ll"]
    centres, total = (found.edges[1:] + found.edges[:-1]) / 2, found.values.sum()
    # The distribution is (1 - D cos)/2, and this is its slope.
    slopes = -centres / np.mean(centres**2)
    hard = slopes @ found.values / total
    hard_error = np.linalg.norm((slopes - hard) * found.errors) / total

    weights, before, after = through_pythia(path, events, (6, -6, 13, -13), PERTURBATIVE)
    path.unlink()
    shift, shift_error = weighted_mean(correlation(after) - correlation(before), weights)
    print(f"D = {hard:.4f} +- {hard_error:.4f}, shifted by {shift:.4f} +- {shift_error:.4f}")
    error = np.linalg.norm([hard_error, shift_error, 0.005])
    assert abs(hard + shift + 0.223) < 4 * error < 0.15


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("events", sizes(400, 4000))
def test_taus_are_left_handed_and_antitaus_right_handed(sample, events, scheme):
    file = sample(f"{TOPS} --top-decay leptonic --leptons tau --matching {scheme}", events)
    # A photon could split into further taus.
    quick = [*TO_PIONS, "PartonLevel:MPI = off", "TimeShower:nGammaToLepton = 2"]
    pythia = pythia_on(file.path, [*file.commands, *quick])
    values = {15: [], -15: []}
    for _ in file:
        assert pythia.next()
        event = pythia.event
        for pion in (event[i] for i in range(event.size() - 8, event.size())):
            tau = event[pion.mother1()]
            if pion.idAbs() == 211 and tau.idAbs() == 15:
                w = event[event[tau.iTopCopyId()].mother1()]
                values[tau.id()].append(3 * decay_cosine(*map(momentum, (tau, pion, w))))
    for of_one_charge in values.values():
        assert len(of_one_charge) == events
        assert_mean(of_one_charge, -1.0)


@pytest.mark.parametrize("decay", ["none", "leptonic"])
def test_stable_bosons_are_those_that_mcnlo_has_not_decayed(sample, tmp_path, decay):
    file = sample(f"{TOPS} --order lo --top-decay {decay} --mass-t 180", 5)
    summary = run(file.path, tmp_path / "out.hepmc", *PARTONS_ONLY, "--stable-bosons")
    # Nothing of what brings old headers up to date may touch these.
    assert summary["commands"][: len(file.commands) - 1] == file.commands[1:]
    assert {"TimeShower:globalRecoil = on", "6:m0 = 180"} <= set(summary["commands"])
    with pyhepmc.open(tmp_path / "out.hepmc") as events:
        finals = [[abs(p.pid) for p in event.particles if p.status == 1] for event in events]
    assert [(ids.count(6), ids.count(24)) for ids in finals] == [(0, 2 * (decay == "none"))] * 5
    found = histograms(tmp_path, "analyse", tmp_path / "out.hepmc")
    assert found["y_top"].values.sum() == pytest.approx(found["total"].values[0])


@pytest.mark.parametrize("scheme", SCHEMES)
def test_overrides_that_change_the_tops_emissions_are_warned_of(sample, tmp_path, scheme):
    harmless = ["TimeShower:alphaSvalue = 0.13", "TimeShower:MEcorrections = off", "Tune:ee = 7"]
    harmless += ["6:mayDecay = off", "6:m0 = 172.5", "TimeShower:QCDshower = on"]
    harmful = ["6:m0 = 175", "PartonLevel:FSR = off", "TimeShower:interleave = off"]
    # Positive matching has made the first emission itself.
    (harmful if scheme == "additive" else harmless).extend(
        [
            "TimeShower:MEextended = on",
            "TimeShower:globalRecoil = off",
            "SpaceShower:phiIntAsym = on",
        ]
    )
    file = sample(f"{TOPS} --matching {scheme}", 25)
    settings = [f"--set={command}" for command in (*harmless, *harmful)]
    result = attempt(file.path, tmp_path / "out.hepmc", *PARTONS_ONLY, "--events", 2, *settings)
    assert result.returncode == 0, result.stderr
    assert re.findall(r"warning: '(.*?)'", result.stderr) == harmful
