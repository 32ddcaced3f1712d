"""Pythia's first emission off a top pair is our MC term, for each emitter and colour flow."""

import re

import numpy as np
import pytest
import pythia8mc
from pythia_support import HardEvent, library, mass, momentum, pythia_on
from scipy import stats
from test_pythia_emissions import LEAST_P_VALUE, check_spacelike_emissions

STABLE_TOPS = "--process ttbar --top-decay none"
# The incoming parton along +z, and the beam whose colour the top takes.
FLOWS = [(2, 0), (-2, 1), (21, 0), (21, 1)]
COUPLING = 0.25  # Fixed, and as large as Pythia allows, for the sake of statistics.
LEAST_SCALE = 20.0  # Above where Pythia's cutoff on the gluon's own pT acts.
ONLY_TIMELIKE_QCD = [
    *(f"PartonLevel:{part} = off" for part in ("MPI", "ISR", "Remnants")),
    "6:mayDecay = off",
    "HadronLevel:all = off",
    "Check:event = off",
    *(f"TimeShower:QEDshowerBy{kind} = off" for kind in ("Q", "Other")),
    "TimeShower:alphaSorder = 0",
    f"TimeShower:alphaSvalue = {COUPLING}",
]


def cases(quick, thorough):
    validation = pytest.mark.validation
    return [(*FLOWS[0], quick), (*FLOWS[3], quick)] + [
        pytest.param(*flow, thorough, marks=validation) for flow in FLOWS
    ]


def born_event(file, parton, beam):
    """A fast top in the half of phase space where its own dipole limits its emissions."""

    def suits(event):
        top = event.momenta[2]
        near = event.momenta[beam] @ (top * [1, -1, -1, -1])
        s = mass(event.singlet.sum(axis=0)) ** 2
        return 450**2 < s < 900**2 and near < 0.2 * s

    candidates = (
        event
        for event in file
        if not event.is_h
        and event.ids[0] == parton
        and event.colours[beam, 0] == event.colours[2, 0]
        and suits(event)
    )
    return min(candidates, key=lambda event: event.momenta[:2, 0].max())


class FirstBranching(pythia8mc.UserHooks):
    """Records an event's first timelike emission. Pythia recoils globally in that one only."""

    def __init__(self):
        super().__init__()
        self.seen = None

    def canVetoFSREmission(self):
        return True

    def doVetoFSREmission(self, old_size, event, _system, _in_resonance):
        if self.seen is None:
            new = {event[i].id(): event[i] for i in range(old_size, event.size())}
            scale, emitter = new[21].scale(), 2 if event[old_size].id() == 6 else 3
            # Near its cutoff Pythia may fail in a first step, and then recoil against a beam.
            ids = (6, -6, 21) if scale > LEAST_SCALE else ()
            self.seen = [scale, emitter, *(p for i in ids for p in momentum(new[i]))]
        return True


def evolution_variable(born, virtuality, cos):
    """Pythia's t = z (1 - z) virtuality."""
    s, m2 = mass(born.singlet.sum(axis=0)) ** 2, mass(born.momenta[2]) ** 2
    velocity2 = 1 - 4 * s * (m2 + virtuality) / (s + virtuality) ** 2
    return virtuality * (1 - velocity2 * cos**2) / 4


def expected_branchings(born, partners, points):
    """Quasi-random branchings (emitter, t, cos), each with the probability that it is the first."""
    total, m = mass(born.singlet.sum(axis=0)), mass(born.momenta[2])
    low, high = np.log(4 * LEAST_SCALE**2), np.log((total - m) ** 2 - m**2)
    tables, rates = [], []
    for emitter, partner in zip((2, 3), partners, strict=True):
        u, v = stats.qmc.Sobol(2, seed=emitter).random(points).T
        virtuality, cos = np.exp(low + u * (high - low)), 2 * v - 1
        legs = np.tile([emitter, partner], (points, 1))
        momenta = np.tile(born.momenta.ravel(), (points, 1))
        terms = library("outgoing", np.column_stack([legs, virtuality, cos, momenta]))[:, 0]
        rates.append(COUPLING / (2 * np.pi) * terms * virtuality * (high - low) * 2 / points)
        tables.append(np.column_stack([legs[:, 0], evolution_variable(born, virtuality, cos), cos]))
    table, rate = np.concatenate(tables), np.concatenate(rates)
    order = np.argsort(-table[:, 1])
    table, rate = table[order], rate[order]
    return table, rate * np.exp(rate / 2 - np.cumsum(rate))


def azimuths(born, emitters, gluons):
    """In turns, about the emitter in the rest frame of the partons, from the beam's plane."""
    total = born.momenta[:2].sum(axis=0)
    rapidity = np.arctanh(total[3] / total[0])

    def at_rest(p):
        along = p[:, 3] * np.cosh(rapidity) - p[:, 0] * np.sinh(rapidity)
        return np.column_stack([p[:, 1:3], along])

    axis, k = at_rest(born.momenta[emitters]), at_rest(gluons)
    normal = np.cross(axis, [0, 0, 1])
    in_plane = np.cross(normal, axis) / np.linalg.norm(axis, axis=1)[:, None]
    return np.arctan2(np.sum(k * normal, axis=1), np.sum(k * in_plane, axis=1)) / (2 * np.pi) % 1


@pytest.mark.parametrize(("parton", "beam", "events"), cases(8_000, 150_000))
def test_first_emissions_off_the_tops_are_the_mc_term(sample, tmp_path, parton, beam, events):
    file = sample(STABLE_TOPS, 4000)
    born = born_event(file, parton, beam)
    hooks = FirstBranching()
    path = file.write(tmp_path / "same.lhe", [born] * events)
    pythia = pythia_on(path, file.commands + ONLY_TIMELIKE_QCD, hooks)
    seen = []
    for _ in range(events):
        hooks.seen = None
        assert pythia.next()
        if hooks.seen and hooks.seen[0] > LEAST_SCALE:
            seen.append(hooks.seen)
    seen = np.array(seen)
    emitters = seen[:, 1].astype(int)

    beams = np.tile(born.momenta[:2].ravel(), (len(seen), 1))
    found = library("branching", np.column_stack([emitters, beams, seen[:, 2:]]))
    assert np.abs(found[:, 2:] - born.momenta[2:].ravel()).max() < 1e-6 * born.momenta[:2, 0].sum()
    t = evolution_variable(born, found[:, 0], found[:, 1])
    assert np.abs(t / seen[:, 0] ** 2 - 1).max() < 1e-6

    table, probability = expected_branchings(born, (beam, 1 - beam), 2**17)
    edges = [[1.5, 2.5, 3.5], np.geomspace(LEAST_SCALE, born.scale, 8) ** 2, np.linspace(-1, 1, 6)]
    counts = np.histogramdd(np.column_stack([emitters, t, found[:, 1]]), edges)[0]
    expected = np.histogramdd(table, edges, weights=events * probability)[0]
    assert counts.sum() == len(seen)
    for index, name in enumerate(("top", "antitop")):
        count, wanted = counts[index].sum(), expected[index].sum()
        error = np.sqrt(wanted * (1 - wanted / events))
        print(f"{name}: ratio {count / wanted:.4f} +- {error / wanted:.4f}")
        assert 2 * stats.norm.sf(abs(count - wanted) / error) > LEAST_P_VALUE
        turns = azimuths(born, emitters, seen[:, -4:])[emitters == index + 2]
        assert stats.kstest(turns, "uniform").pvalue > LEAST_P_VALUE
    full = expected > 20
    counts, expected = (np.append(h[full], h[~full].sum()) for h in (counts, expected))
    chi2 = np.sum((counts - expected) ** 2 / np.maximum(expected, 1))
    print(f"chi2 = {chi2:.1f} in {len(counts)} bins")
    assert stats.chi2.sf(chi2, len(counts)) > LEAST_P_VALUE


@pytest.mark.parametrize(("parton", "beam", "events"), cases(8_000, 150_000))
def test_emissions_off_the_beams_are_the_mc_term(sample, tmp_path, parton, beam, events):
    file = sample(STABLE_TOPS, 4000)
    # Pythia takes a u for a valence or a sea quark once, at the start. With every emission vetoed,
    # that changes g -> u by several per cent at a top pair's x, so the quarks are made strange.
    text = re.sub(r"(?m)^(-?)2 -1 ", r"\g<1>3 -1 ", born_event(file, parton, beam).text)
    check_spacelike_emissions(file, HardEvent(text), events, tmp_path)
