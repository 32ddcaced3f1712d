"""Taus after Pythia. In tau -> pi nu, the pion follows the spin of a tau-, as 1 + P cos(theta)."""

import re

import numpy as np
import pyhepmc
import pytest
from pythia_support import HardEvents, mass, mcnlo, momentum, pythia_on, run

TO_PIONS = ["15:onMode = off", "15:onIfMatch = 16 211", "HadronLevel:Hadronize = off"]
QUICK = [*TO_PIONS, "PartonLevel:MPI = off", "25:mayDecay = off"]
SIN2 = 1 - (80.385 / 91.1876) ** 2


def dot(a, b):
    return a[..., 0] * b[..., 0] - np.sum(a[..., 1:] * b[..., 1:], axis=-1)


def decay_cosine(tau, pion, frame=(1.0, 0.0, 0.0, 0.0)):
    """In the tau's rest frame, to its direction of flight in `frame`."""
    tau, pion, frame = map(np.array, (tau, pion, frame))

    def across(a, b):
        return dot(a, tau) * dot(b, tau) / dot(tau, tau) - dot(a, b)

    return -across(pion, frame) / np.sqrt(across(pion, pion) * across(frame, frame))


def tau_decays(file, more=()):
    """For each event, the momenta of its taus, their pions and their bosons, by the tau's code."""
    pythia = pythia_on(file.path, [*file.commands, *QUICK, *more])
    for hard in file:
        assert pythia.next()
        event, decays = pythia.event, {}
        for particle in (event[i] for i in range(event.size() - 12, event.size())):
            tau = event[particle.mother1()]
            if particle.idAbs() == 211 and tau.idAbs() == 15:
                boson = event[event[tau.iTopCopyId()].mother1()]
                if boson.idAbs() in (23, 24):  # A photon of the shower may make taus too.
                    decays[tau.id()] = tuple(map(momentum, (tau, particle, boson)))
        assert sorted(decays) == sorted(hard.ids[abs(hard.ids) == 15])
        yield hard, decays


def assert_mean(values, expected):
    mean, error = np.mean(values), np.std(values) / np.sqrt(len(values))
    print(f"{mean:.3f} +- {error:.3f} for {expected:.3f}")
    assert abs(mean - expected) < 4 * error


def helicity_as_of_a_tau_minus(hard, code):
    return np.sign(code) * hard.helicities[hard.ids == code][0]


QUICK_CASES = ["z --leptons tau --matching positive", "w+ --leptons tau", "zh --leptons tau"]
OTHER_CASES = [
    *(f"z --leptons tau --mll {window}" for window in ("4 10", "15 30", "500 inf")),
    *(f"{name} --leptons tau" for name in ("w-", "w+h", "w-h")),
    *(
        f"{name} --leptons {leptons}"
        for name in ("ww-leptonic", "w+z", "w-z", "zz")
        for leptons in ("tau e", "mu tau --matching positive")
    ),
]


@pytest.mark.parametrize(
    ("process", "events"),
    [(case, 600) for case in QUICK_CASES]
    + [
        pytest.param(case, 3000, marks=pytest.mark.validation) for case in QUICK_CASES + OTHER_CASES
    ],
)
def test_each_tau_decays_with_its_helicity_in_the_laboratory(sample, process, events):
    values = [
        3 * helicity_as_of_a_tau_minus(hard, code) * decay_cosine(tau, pion)
        for hard, decays in tau_decays(sample(f"--process {process}", events))
        for code, (tau, pion, _) in decays.items()
    ]
    assert_mean(values, 1.0)


def polarisation(quark, pair_mass):
    """Of the tau-, over all angles, from photon and Z exchange."""
    charge, isospin = (2 / 3, 0.5) if quark % 2 == 0 else (-1 / 3, -0.5)
    z = pair_mass**2 / (pair_mass**2 - 91.1876**2 + 2.4952j * 91.1876) / (SIN2 * (1 - SIN2))
    left, right = (
        sum(abs(-charge + z * lepton * (i - charge * SIN2)) ** 2 for i in (isospin, 0))
        for lepton in (SIN2 - 0.5, SIN2)
    )
    return (right - left) / (right + left)


@pytest.mark.parametrize(
    ("window", "events"),
    [
        ("500 inf", 4000),
        *(
            pytest.param(window, 20_000, marks=pytest.mark.validation)
            for window in ("4 10", "15 30", "60 80", "66 116", "500 inf")
        ),
    ],
)
def test_polarisation_is_that_of_photon_and_z_also_with_an_incoming_gluon(
    sample, tmp_path, window, events
):
    file = sample(f"--process z --leptons tau --matching positive --mll {window}", events)
    with_gluon = [event for event in file if 21 in event.ids[:2]]
    others = [event for event in file if 21 not in event.ids[:2]][: len(with_gluon)]
    for part in (with_gluon, others):
        seen, expected = [], []
        for hard, decays in tau_decays(HardEvents(file.write(tmp_path / "part.lhe", part))):
            seen.append(np.mean([3 * decay_cosine(*decay) for decay in decays.values()]))
            expected.append(polarisation(min(abs(hard.ids[:2])), mass(hard.momenta[2])))
        assert_mean(seen, np.mean(expected))


@pytest.mark.parametrize(
    "route", ["hard.lhe", pytest.param("showered.hepmc", marks=pytest.mark.validation)]
)
def test_helicities_outlast_the_built_in_shower(sample, tmp_path, route):
    file = sample("--process z --leptons tau --shower herwig6 --matching positive", 300)
    source = file.path
    if route != "hard.lhe":
        mcnlo("shower", source, "--output", source := tmp_path / route)
    settings = [f"--set={command}" for command in TO_PIONS]
    summary = run(source, tmp_path / "out.hepmc", "--hadronize-only", *settings)
    assert summary["events"] == len(file)
    values = []
    with pyhepmc.open(tmp_path / "out.hepmc") as events:
        for event, hard in zip(events, file, strict=True):
            for pion in (p for p in event.particles if abs(p.pid) == 211):
                (tau,) = pion.parents
                cosine = decay_cosine(*(np.roll(list(p.momentum), 1) for p in (tau, pion)))
                values.append(3 * helicity_as_of_a_tau_minus(hard, tau.pid) * cosine)
    assert len(values) == 2 * len(file)
    assert_mean(values, 1.0)


def test_pairs_at_their_threshold_are_not_lost(sample):
    file = sample("--process z --leptons tau --mll 3.554 3.7", 300)
    assert len(list(tau_decays(file))) == len(file)


def test_pairs_below_their_threshold_are_refused(tmp_path):
    with pytest.raises(AssertionError, match=re.escape("the mass of two tau leptons, not 2")):
        mcnlo("generate --process z --leptons tau --mll 2 10 --output", tmp_path / "z.lhe")
    assert not list(tmp_path.iterdir())
