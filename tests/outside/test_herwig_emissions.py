"""The proof that nothing is counted twice: Herwig 7's first emission is our MC term."""

import numpy as np
import pytest
from herwig_support import (
    PARTON_LEVEL,
    SINGLETS,
    add_made_up_sets,
    hard_events,
    is_parton,
    mass,
    replace_events,
    run_input_file,
)
from scipy import stats

BEAM_ENERGY = 6800.0
LEAST_PT = 10.0
LEAST_P_VALUE = 1e-4  # There are about 30 seeded comparisons.
ONE_MASSLESS_EMISSION = [
    *PARTON_LEVEL,
    "cd /Herwig/Shower",
    "set ShowerHandler:LimitEmissions OneInitialStateEmission",
    "set ShowerHandler:Interactions QCD",
    "set ShowerHandler:IntrinsicPtGaussian 0",
    "set ShowerHandler:UseConstituentMasses No",
    "clear ShowerHandler:DecayInShower",
    f"set PTCutOff:pTmin {LEAST_PT}",
    "cd /Herwig/Particles",
    *(f"set {quark}:NominalMass 0.001" for quark in "duscb"),
    "cd /Herwig/Generators",
]


@pytest.fixture(scope="module")
def library(tools):
    """Asks herwig7_client.cpp."""
    add_made_up_sets(tools)
    client = tools.compile("herwig7_client", "LHAPDF", "libLHAPDF.so", "-lgsl", "-lgslcblas")

    def ask(question, rows):
        rows = np.asarray(rows, dtype=float)
        rows.tofile(tools.folder / "rows")
        tools.run(client, question, rows.shape[1], "rows", "answer")
        return np.fromfile(tools.folder / "answer").reshape(len(rows), -1)

    return ask


def s_events(tools, process):
    options = "--shower herwig7 --precision 0.05 --events 200 --output s.lhe"
    tools.mcnlo(f"generate --process {process} {options}")
    return [event for event in hard_events(tools.folder / "s.lhe") if not event.is_h]


def showered(tools, events):
    replace_events(tools.folder / "s.lhe", [event.text for event in events])
    return run_input_file(tools, "s", len(events), ONE_MASSLESS_EMISSION)


def emission_of(ids, momenta):
    """The code of the parton that balances the singlet's pT, x, y, the incoming energies and the
    singlet. The other partons come from the beams' remnants."""
    singlet = momenta[~is_parton(ids) & (abs(ids) < 100)].sum(axis=0)
    if np.hypot(*singlet[1:3]) < 1e-3:
        return None
    (parton,) = np.flatnonzero(np.hypot(*(momenta + singlet)[:, 1:3].T) < 1e-3)
    k = momenta[parton]
    total = singlet + k
    energies = (total[0] + total[3]) / 2, (total[0] - total[3]) / 2
    forward, backward = (k[0] + k[3]) / energies[0], (k[0] - k[3]) / energies[1]
    y = (forward - backward) / (forward + backward)
    return ids[parton], (mass(singlet) / mass(total)) ** 2, y, energies, singlet


@pytest.mark.parametrize(
    "processes",
    [["ww", "ww-leptonic", "z"], pytest.param(SINGLETS, marks=pytest.mark.validation)],
    ids=len,
)
def test_the_projection_is_herwigs_recoil(tools, library, processes):
    events = [event for process in processes for event in s_events(tools, process)]
    rows, seen = [], []
    for born, (_, ids, momenta) in zip(events, showered(tools, events), strict=True):
        if emission := emission_of(ids, momenta):
            _, x, y, energies, singlet = emission
            assert abs(y) > (1 - x) / (1 + x) - 1e-4, "an emission in the dead zone"
            for index in np.flatnonzero(born.in_singlet):
                rows.append([x, y, *born.momenta[:2, 0], *singlet, *born.momenta[index]])
                (after,) = momenta[ids == born.ids[index]]
                seen.append([*energies, *after])
    assert len(rows) > 0.5 * len(events)
    seen = np.array(seen)
    error = np.max(abs(library("recoil", rows) - seen).max(axis=1) / seen[:, :2].sum(axis=1))
    print(f"{len(rows)} particles, greatest error {error:.1e} of the energy")
    assert error < 1e-8


def expected_emissions(library, born, points):
    """Quasi-random emissions as rows of leg, kind, x and y, and the probability of each."""
    singlet_mass = mass(born.momenta[:2].sum(axis=0))
    tables, rates = [], []
    for leg in (0, 1):
        fraction = born.momenta[leg, 0] / BEAM_ENERGY
        u, v = stats.qmc.Sobol(2, seed=leg).random(points).T
        low, high = np.log(fraction / 2), np.log(singlet_mass / LEAST_PT)
        x, y = 1 / (1 + np.exp(-low - u * (high - low))), np.tanh(8 * v)
        jacobian = (high - low) * x * (1 - x) * 8 * (1 - y**2) / points
        constants = np.tile([born.ids[leg], fraction, singlet_mass], (points, 1))
        pt, q, *kinds = library("rates", np.column_stack([constants, x, y])).T
        kinds = np.where((pt > LEAST_PT) & (q > 2 * LEAST_PT), kinds, 0) * jacobian
        order = np.argsort(-q)
        exponent = np.empty(points)
        exponent[order] = np.cumsum(kinds.sum(axis=0)[order]) - kinds.sum(axis=0)[order] / 2
        rates.append((kinds * np.exp(-exponent)).ravel())
        tables += [np.column_stack([np.tile([leg, kind], (points, 1)), x, y]) for kind in (0, 1)]
    # Herwig draws the leg that evolves first. The other has its turn if that one did not emit.
    shares = [1 - rates[1 - leg].sum() / 2 for leg in (0, 1)]
    return np.vstack(tables), np.concatenate([rates[leg] * shares[leg] for leg in (0, 1)])


def histogram(table, weights=None):
    x_edges = [0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.8, 1]
    y_edges = [0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97, 1]
    return np.histogramdd(table, [[0, 1, 2], [0, 1, 2], x_edges, y_edges], weights=weights)[0]


def rate_cases():
    quick = [("ww", 2), ("higgs", 21)]
    further = [("z", -1)]
    return [(*case, 5000) for case in quick] + [
        pytest.param(*case, 30_000, marks=pytest.mark.validation) for case in quick + further
    ]


@pytest.mark.parametrize(("process", "parton", "copies"), rate_cases())
def test_the_rate_of_first_emissions_is_the_mc_term(tools, library, process, parton, copies):
    candidates = [event for event in s_events(tools, process) if event.ids[0] == parton]
    born = min(candidates, key=lambda event: event.momenta[:2, 0].max())
    found = [emission_of(*event[1:]) for event in showered(tools, [born] * copies)]
    found = [emission for emission in found if emission]
    counts = histogram(np.array([(y < 0, code != 21, x, abs(y)) for code, x, y, *_ in found]))
    table, probabilities = expected_emissions(library, born, 2**15)
    expected = copies * histogram(table, probabilities)

    # In all bins, in each variable alone, and in total. Sparse bins are taken together, and the
    # events without an emission are one more bin.
    for kept in [(0, 1, 2, 3), (0, 1), (2,), (3,), ()]:
        others = tuple(axis for axis in range(4) if axis not in kept)
        seen, wanted = (np.ravel(h.sum(axis=others)) for h in (counts, expected))
        full = wanted > 20
        seen, wanted = (np.r_[h[full], h[~full].sum(), copies - h.sum()] for h in (seen, wanted))
        chi2, bins = np.sum((seen - wanted) ** 2 / np.maximum(wanted, 1)), np.sum(wanted > 0) - 1
        line = f"axes {kept}: chi2 = {chi2:.1f} in {bins} bins"
        print(f"{line}; {counts.sum():.0f} emissions, ratio {counts.sum() / expected.sum():.4f}")
        assert stats.chi2.sf(chi2, bins) > LEAST_P_VALUE, line

    azimuths = [np.arctan2(singlet[2], singlet[1]) / (2 * np.pi) % 1 for *_, singlet in found]
    assert stats.kstest(azimuths, "uniform").pvalue > LEAST_P_VALUE
