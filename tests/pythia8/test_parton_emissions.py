"""Pythia's first emission off an outgoing light quark or gluon is our MC term."""

import numpy as np
import pytest
import pythia8mc
from pythia_support import library, mass, momentum, pythia_on
from scipy import stats
from test_pythia_emissions import LEAST_P_VALUE, check_spacelike_emissions
from test_top_emissions import COUPLING, LEAST_SCALE, ONLY_TIMELIKE_QCD, azimuths

OPTIONS = {
    "single-top-t": "--top-decay none",
    "single-top-s": "--top-decay none",
    "hj": "--min-jet-pt 120",
}
# The MC term of g -> q qbar lacks the quarks' velocity, which is a power correction.
MASSLESS_QUARKS = [f"{quark}:m0 = 0" for quark in range(1, 6)]
KINDS = ["gluon", "quark pair"]
# The process, its Born event's particles, and the events that give each rate to 0.5% or better.
CASES = [
    ("single-top-t", (2, 5, 6, 1), 250_000),
    ("hj", (21, 21, 25, 21), 500_000),
    ("single-top-t", (-5, 1, -6, 2), 250_000),
    ("single-top-s", (2, -1, 6, -5), 250_000),
    ("hj", (2, 21, 25, 2), 200_000),
]


def born_event(file, ids):
    """The middle one of those whose parton has room to radiate."""
    events = [event for event in file if not event.is_h and tuple(event.ids) == ids]
    events = [event for event in events if 100 < np.hypot(*event.momenta[3, 1:3]) < 300]
    return sorted(events, key=lambda event: mass(event.momenta[2:].sum(axis=0)))[len(events) // 2]


class FirstStep(pythia8mc.UserHooks):
    """Records the first emission, and ends the event there."""

    def __init__(self):
        super().__init__()
        self.seen = []

    def canVetoStep(self):
        return True

    def doVetoStep(self, _kind, _spacelike, _timelike, event):
        # The record has the emitter, the emitted parton and the recoiler after the hard process.
        emitted = event[8]
        if emitted.scale() > LEAST_SCALE:
            emitter = event[7].mother1() - 3
            outgoing = (7, 9, 8) if emitter == 2 else (9, 7, 8)
            momenta = (p for i in outgoing for p in momentum(event[i]))
            self.seen.append((emitted.scale(), emitter, emitted.id() != 21, *momenta))
        return True


def cells(born, emitters, kinds, virtuality, cos):
    """The emitter, the kind, Pythia's t and the cosine. A gluon's products have no order."""
    s = mass(born.momenta[2:].sum(axis=0)) ** 2
    pair = born.masses[emitters] ** 2 + virtuality
    velocity2 = 1 - 4 * s * pair / (s + pair - born.masses[5 - emitters] ** 2) ** 2
    t = virtuality * (1 - velocity2 * cos**2) / 4
    return np.column_stack([emitters, kinds, t, np.where(born.ids[emitters] == 21, abs(cos), cos)])


def expected_branchings(process, born, points):
    """Quasi-random branchings, each with the probability that it is the first."""
    total = mass(born.momenta[2:].sum(axis=0))
    tables, rates = [], []
    for emitter in np.flatnonzero(born.colours[2:].any(axis=1)) + 2:
        most = (total - born.masses[5 - emitter]) ** 2 - born.masses[emitter] ** 2
        low, high = np.log(4 * LEAST_SCALE**2), np.log(most)
        u, v = stats.qmc.Sobol(2, seed=emitter).random(points).T
        virtuality, cos = np.exp(low + u * (high - low)), 2 * v - 1
        emitters = np.full(points, emitter)
        point = np.tile([*born.ids, *born.momenta.ravel()], (points, 1))
        terms = library(f"{process}:ends", np.column_stack([emitters, virtuality, cos, point]))
        for kind, term in enumerate(terms.T):
            rates.append(COUPLING / (2 * np.pi) * term * virtuality * (high - low) * 2 / points)
            tables.append(cells(born, emitters, np.full(points, kind), virtuality, cos))
    table, rate = np.concatenate(tables), np.concatenate(rates)
    order = np.argsort(-table[:, 2])
    table, rate = table[order], rate[order]
    return table, rate * np.exp(rate / 2 - np.cumsum(rate))


@pytest.mark.parametrize(
    ("process", "ids", "events"),
    [(process, ids, 8000) for process, ids, _ in CASES[:2]]
    + [pytest.param(*case, marks=pytest.mark.validation) for case in CASES],
)
def test_first_emissions_are_the_mc_term(sample, tmp_path, process, ids, events):
    file = sample(f"--process {process} {OPTIONS[process]}", 4000)
    born = born_event(file, ids)
    hooks = FirstStep()
    commands = [*file.commands, *ONLY_TIMELIKE_QCD, "25:mayDecay = off", "Check:abortIfVeto = on"]
    commands += MASSLESS_QUARKS if ids[3] == 21 else []
    path = file.write(tmp_path / "same.lhe", [born] * events)
    pythia = pythia_on(path, commands, hooks)
    for _ in range(events):
        pythia.next()
    assert pythia.infoPython().nTried() == events
    path.unlink()
    seen = np.array(hooks.seen)
    emitters = seen[:, 1].astype(int)

    beams = np.tile(born.momenta[:2].ravel(), (len(seen), 1))
    found = library(f"{process}:branching", np.column_stack([emitters, beams, seen[:, 3:]]))
    assert np.abs(found[:, 2:] - born.momenta[2:].ravel()).max() < 1e-6 * born.momenta[:2, 0].sum()
    table = cells(born, emitters, seen[:, 2], found[:, 0], found[:, 1])
    assert np.abs(table[:, 2] / seen[:, 0] ** 2 - 1).max() < 1e-6

    scales = np.geomspace(LEAST_SCALE, born.scale, 8)
    edges = [[1.5, 2.5, 3.5], [-0.5, 0.5, 1.5], scales**2, np.linspace(-1, 1, 9)]
    counts = np.histogramdd(table, edges)[0]
    branchings, probability = expected_branchings(process, born, 2**17 if events > 1e5 else 2**14)
    expected = np.histogramdd(branchings, edges, weights=events * probability)[0]
    assert counts.sum() == len(seen)
    assert np.array_equal(counts.any(axis=(2, 3)), expected.any(axis=(2, 3)))
    for leg, kind in np.argwhere(expected.any(axis=(2, 3))):
        count, wanted = counts[leg, kind].sum(), expected[leg, kind].sum()
        error = np.sqrt(wanted * (1 - wanted / events))
        ratio = f"{count / wanted:.4f} +- {error / wanted:.4f}"
        print(f"{KINDS[kind]} off {ids[2 + leg]}: ratio {ratio}")
        assert 2 * stats.norm.sf(abs(count - wanted) / error) > LEAST_P_VALUE
        turns = azimuths(born, emitters, seen[:, -4:])[(emitters == leg + 2) & (seen[:, 2] == kind)]
        assert stats.kstest(turns, "uniform").pvalue > LEAST_P_VALUE
    full = expected > 20
    counts, expected = (np.append(h[full], h[~full].sum()) for h in (counts, expected))
    chi2 = np.sum((counts - expected) ** 2 / np.maximum(expected, 1))
    print(f"chi2 = {chi2:.1f} in {len(counts)} bins")
    assert stats.chi2.sf(chi2, len(counts)) > LEAST_P_VALUE


@pytest.mark.parametrize("events", [8000, pytest.param(150_000, marks=pytest.mark.validation)])
def test_emissions_off_the_beams_of_single_top_are_the_mc_term(sample, tmp_path, events):
    file = sample(f"--process single-top-s {OPTIONS['single-top-s']}", 4000)
    check_spacelike_emissions(file, born_event(file, (2, -1, 6, -5)), events, tmp_path)
