"""After Pythia, the spectra of a single top and its jet are NLO's, up to terms of higher order."""

import re

import numpy as np
import pyhepmc
import pytest
import pythia8mc
from pythia_support import mass, mcnlo, pythia_on, run
from showered_tops import PERTURBATIVE, SCHEMES, histograms
from test_top_decays import PARTONS_ONLY, four_vector, last_copy, products, sizes
from test_top_spectra import one_loop_coupling, spectra, write_frozen_set

STABLE = "--top t --top-decay none --scale 172.5 --energy 13000"
# The edges are among those of the default histograms, and the jet's rapidity is folded.
BINS = {"pt_top": [0, 40, 80, 150, 500], "y_jet1": [0, 1, 2, 4.5], "pt_jet1": [30, 80, 500]}
NAMES = [f"{name} from {low}" for name, edges in BINS.items() for low in edges[:-1]]
# Near its threshold Pythia turns an incoming b into a gluon, however weak the coupling is.
ABOVE_B_THRESHOLD = "SpaceShower:pTmin = 7"


def in_bins(found, suffix=""):
    """The cross sections of NAMES, and their variances."""
    values, variances = [], []
    for name, edges in BINS.items():
        histogram = found[name + suffix]
        assert np.isin(edges, histogram.edges).all()
        centres = abs(histogram.edges[:-1] + histogram.edges[1:]) / 2
        values.extend(np.histogram(centres, edges, weights=histogram.values)[0])
        variances.extend(np.histogram(centres, edges, weights=histogram.errors**2)[0])
    return np.array(values), np.array(variances)


def showered(path, events, commands, forced=()):
    """The weights, and what each event counts for each of NAMES before and after the shower."""
    with path.open() as file:
        header = re.search(r"<mcnlo_shower.*?>(.*?)<", file.read(1 << 16), re.S)[1].splitlines()
    hidden_top = ["6:mayDecay = off", "6:isVisible = off"]
    pythia = pythia_on(path, [*header, *PERTURBATIVE, *hidden_top, *commands], forced=forced)
    jets = pythia8mc.SlowJet(-1, 0.4, 30.0)

    def observe(record, top):
        assert jets.analyze(record)
        first = next((i for i in range(jets.sizeJet()) if abs(jets.y(i)) < 4.5), None)
        jet = (-1, -1) if first is None else (abs(jets.y(first)), jets.pT(first))
        return record[top].pT(), *jet

    hard, event, rows = pythia.process, pythia.event, []
    for _ in range(events):
        assert pythia.next()
        after = observe(event, event[5].iBotCopyId())
        rows.append((pythia.infoPython().weight(), *observe(hard, 5), *after))
    path.unlink()
    weights, *columns = np.array(rows).T

    def entries(values):
        pairs = zip(values, BINS.values(), strict=True)
        inside = [np.digitize(v, edges) == i for v, edges in pairs for i in range(1, len(edges))]
        return np.array(inside, dtype=float)

    return weights, entries(columns[:3]), entries(columns[3:])


def deviations(folder, physics, events, commands, nlo):
    """Relative to NLO: after the shower, before it, and the error."""
    path = folder / "top.lhe"
    mcnlo(f"generate {physics} --events {events} --precision {0.5 / events**0.5} --output", path)
    weights, before, after = showered(path, events, commands)
    expected, expected_variances = in_bins(nlo)
    total = nlo["total"].values[0]
    (shares, variances), (hard_shares, _) = spectra(weights, after), spectra(weights, before)
    error = np.sqrt(variances * total**2 + expected_variances)
    return np.array([shares * total - expected, hard_shares * total - expected, error]) / expected


def show(title, **columns):
    print(f"\n{title:18}", *(f"{name:>10}" for name in columns), "(in %)")
    for name, *row in zip(NAMES, *columns.values(), strict=True):
        print(f"{name:18}", *(f"{100 * value:10.2f}" for value in row))


@pytest.mark.validation
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("channel", "ts")
def test_spectra_are_near_those_of_nlo(tmp_path, channel, scheme):
    """The tests below find no first order in what is left, so it should be below the square of
    the first order: of the shift that the shower gives Born events, which reaches 55%."""
    events = 100_000
    physics = f"--process single-top-{channel} {STABLE}"
    nlo = histograms(tmp_path, f"fixed-order {physics} --precision 0.05 --points {30 * events}")
    after, before, error = deviations(tmp_path, f"{physics} --matching {scheme}", events, [], nlo)
    show(f"{channel} {scheme}", after=after, before=before, error=error)
    assert np.all(abs(after) < 0.55**2)


@pytest.mark.validation
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("channel", "ts")
def test_what_differs_from_nlo_has_no_term_of_first_order(tmp_path, channel, scheme):
    """Two couplings tell the terms in alpha_s and alpha_s^2 apart. Those in alpha_s^3 are left."""
    weak = 0.51  # Pythia takes no coupling below 0.06.
    found = []
    for strength, events in ((1.0, 60_000), (weak, 240_000)):
        member = write_frozen_set(tmp_path / f"frozen{events}", strength)
        physics = f"--process single-top-{channel} {STABLE} --pdf {member.parent}"
        nlo = histograms(tmp_path, f"fixed-order {physics} --precision 0.05 --points 3e6")
        physics += f" --matching {scheme} --pythia-alpha-s {0.118 * strength}"
        commands = [f"TimeShower:alphaSvalue = {0.118 * strength}", f"PDF:pSet = LHAGrid1:{member}"]
        found.append(deviations(tmp_path, physics, events, [*commands, ABOVE_B_THRESHOLD], nlo))
    full, half = found
    after, before, _ = (half - weak**2 * full) / (weak - weak**2)
    error = np.hypot(half[2], weak**2 * full[2]) / (weak - weak**2)
    show(
        f"{channel} {scheme}",
        **{"full": full[0], "+-": full[2], "half": half[0], " +-": half[2]},
        **{"1st order": after, "  +-": error, "unshowered": before},
    )
    assert np.all(abs(after) < 4 * error)
    assert np.median(error) < 0.03


@pytest.mark.validation
@pytest.mark.parametrize("channel", "ts")
def test_at_first_order_pythia_adds_what_additive_events_lack(tmp_path, channel):
    """Unshowered events minus NLO is exactly of first order, and so is a very weak shower."""
    member = write_frozen_set(tmp_path / "frozen", 1.0)
    physics = f"--process single-top-{channel} {STABLE} --pdf {member.parent}"
    path = tmp_path / "top.lhe"
    lo, nlo = (
        histograms(tmp_path, f"fixed-order {physics} --order {order} --precision 0.05 --points {n}")
        for order, n in (("lo", "3e5"), ("nlo", "5e6"))
    )
    # The Sudakov factor is of higher order, and G's width gives a power correction.
    options = "--h-sudakov off --g-width 0.02 --precision 0.002"
    mcnlo(f"generate {physics} {options} --events 1e6 --output", path)
    hard = histograms(tmp_path, "analyse", path)
    (values, variances), (expected, expected_variances) = in_bins(hard), in_bins(nlo)
    unit, born = in_bins(lo)[0], lo["total"].values[0]
    lack = (expected - values * nlo["total"].values[0] / hard["total"].values[0]) / unit

    events, weak = 300_000, 0.1
    mcnlo(f"generate {physics} --order lo --events {events} --output", path)
    showers, coupling = ("SpaceShower", "TimeShower"), weak * one_loop_coupling(172.5, 1.0)
    commands = [f"{shower}:alphaSorder = 0" for shower in showers]
    commands += [f"PDF:pSet = LHAGrid1:{member}", ABOVE_B_THRESHOLD]
    forced = [(f"{shower}:alphaSvalue", coupling) for shower in showers]
    weights, before, after = showered(path, events, commands, forced)
    shift, shift_variances = spectra(weights, (after - before) / weak)
    added = shift * born / unit
    error = np.sqrt(variances + expected_variances + shift_variances * born**2) / unit
    show(channel, lack=lack, added=added, error=error)
    assert np.all(abs(added - lack) < 4 * error)
    assert np.max(abs(lack) / error) > 8


@pytest.mark.parametrize(("channel", "scheme"), [("t", "additive"), ("s", "positive")])
@pytest.mark.parametrize("events", sizes(40, 1000))
def test_decayed_events_pass_and_keep_their_masses(sample, tmp_path, events, channel, scheme):
    file = sample(f"--process single-top-{channel} --matching {scheme}", events)
    output = tmp_path / "out.hepmc"
    summary = run(file.path, output, *PARTONS_ONLY, timeout=3600)
    assert (summary["events"], summary["lost"]) == (events, 0)
    shifts = []
    with pyhepmc.open(output) as after:
        for event, hard in zip(after, file, strict=True):
            for code, expected in zip(
                hard.ids[hard.status == 2], hard.masses[hard.status == 2], strict=True
            ):
                first = next(p for p in event.particles if p.pid == code and p.status == 22)
                shifts.append(
                    mass(sum(map(four_vector, products(last_copy(first))))) / expected - 1
                )
    print(f"greatest shift of a mass: {np.max(np.abs(shifts)):.1e}; {summary['messages']}")
    assert len(shifts) == 2 * events
    assert np.max(np.abs(shifts)) < 1e-5
