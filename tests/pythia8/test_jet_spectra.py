"""After Pythia, jets well above the generation cut do not depend on it, and are NLO's."""

import functools
import json

import numpy as np
import pytest
from pythia_support import NO_MPI, mcnlo, reader_messages, run
from showered_jets import jets_through_pythia
from showered_tops import PERTURBATIVE, SCHEMES, histograms
from test_top_spectra import write_frozen_set

pytestmark = pytest.mark.validation

PARTONS = [*PERTURBATIVE, "TimeShower:QEDshowerByL = off"]
# The default cut, options, and the numbers of events at half of that cut and at the cut.
SAMPLES = {
    "zj": (20, "", (70_000, 35_000)),
    "jj": (100, "--bias 4", (30_000, 20_000)),
}
# In units of the generation cut.
THRESHOLDS = np.array([1, 1.25, 1.5, 2, 3])
JET_PT = 40
# The edges are among those of the default histograms.
RAPIDITIES = {"y_jet1": [-4.5, -2.25, -0.75, 0.75, 2.25, 4.5]}


def generated(path, line, events, precision):
    """Returns the relative error of the cross section, which all weights share."""
    summary = path.with_suffix(".json")
    options = f"--energy 13000 --events {events} --precision {precision}"
    mcnlo(f"generate {line} {options} --summary", summary, "--output", path)
    found = json.loads(summary.read_text())
    return found["sigma_error_pb"] / found["sigma_pb"]


def cross_sections(weights, counts, common_error=0.0):
    """And their variances. `counts` has a row for each."""
    terms = counts * weights
    values = terms.mean(axis=1)
    return values, terms.var(axis=1) / len(weights) + (common_error * values) ** 2


@pytest.fixture(scope="module")
def showered(tmp_path_factory):
    """The weights, the showered objects and the error of the total, for a sample of SAMPLES."""

    @functools.cache
    def sample(process, scheme, is_halved):
        cut, options, sizes = SAMPLES[process]
        events = sizes[0 if is_halved else 1]
        path = tmp_path_factory.mktemp("jets") / "jets.lhe"
        line = f"--process {process} {options} --matching {scheme} --seed {1 + is_halved}"
        error = generated(path, f"{line} --min-jet-pt {cut / (1 + is_halved)}", events, 0.003)
        # Softer emissions would take most of the time, and cannot lift a jet far above the cut.
        forced = [("SpaceShower:pTmin", max(cut / 10, 3)), ("TimeShower:pTmin", cut / 20)]
        weights, _, after = jets_through_pythia(path, events, PARTONS, forced)
        path.unlink()
        return weights, after, error

    return sample


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("process", ["zj", "hj", "jj"])
def test_pythia_takes_every_event_to_hadrons(tmp_path, process, scheme):
    events, path = 500, tmp_path / "jets.lhe"
    generated(path, f"--process {process} --matching {scheme} --variations scale", events, 0.05)
    summary = run(path, tmp_path / "jets.hepmc", *NO_MPI)
    assert summary["events"] == summary["events_read"] == events
    assert not reader_messages(summary)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("process", SAMPLES)
def test_jets_above_twice_the_cut_do_not_depend_on_it(showered, process, scheme):
    thresholds = SAMPLES[process][0] * THRESHOLDS
    found = []
    for is_halved in (False, True):
        weights, after, error = showered(process, scheme, is_halved)
        counts = (after.jet_pt > thresholds[:, None, None]).sum(axis=2)
        found.append(cross_sections(weights, counts, error))
    (values, variances), (expected, expected_variances) = found
    ratio = values / expected
    error = ratio * np.sqrt(variances / values**2 + expected_variances / expected**2)
    print(f"\n{process} {scheme}: jets above a threshold, over those with half the cut")
    for row in zip(thresholds, ratio, error, strict=True):
        print("{:6.0f} GeV {:8.3f} +- {:.3f}".format(*row))
    is_far = THRESHOLDS >= 2
    assert np.all(abs(ratio - 1)[is_far] < 3.5 * error[is_far])
    assert np.all(error[is_far] < 0.07)


def from_histograms(found, bins, suffix=""):
    """The cross sections, and their variances."""
    values, variances = [], []
    for name, edges in bins.items():
        histogram = found[name + suffix]
        assert np.isin(edges, histogram.edges).all()
        for sums, terms in ((values, histogram.values), (variances, histogram.errors**2)):
            sums.extend(np.histogram(histogram.edges[:-1], edges, weights=terms)[0])
    return np.array(values), np.array(variances)


def entries(objects, bins, jet_pt):
    """What each event counts for each bin, if it has a jet above `jet_pt`."""
    values = {"pt_Z": objects.z_pt, "y_jet1": objects.jet_y[:, 0]}
    inside = [
        np.digitize(values[name], edges) == index
        for name, edges in bins.items()
        for index in range(1, len(edges))
    ]
    return np.array(inside) * (objects.jet_pt[:, 0] > jet_pt).astype(float)


def show(title, bins, **columns):
    print(f"\n{title:18}", *(f"{name:>8}" for name in columns), "(in %)")
    names = [f"{name} from {low}" for name, edges in bins.items() for low in edges[:-1]]
    for name, *row in zip(names, *columns.values(), strict=True):
        print(f"{name:18}", *(f"{100 * value:8.1f}" for value in row))


def fixed_order(folder, jet_pt, options):
    line = f"fixed-order --process zj --energy 13000 --min-jet-pt {jet_pt} --precision 0.03"
    return histograms(folder, f"{line} {options}")


# The boson's pT needs no jet: above twice the cut, every configuration at NLO has one.
@pytest.mark.parametrize(
    ("bins", "cut", "jet_pt"), [({"pt_Z": [40, 60, 100, 300]}, 20, 0), (RAPIDITIES, JET_PT, JET_PT)]
)
def test_spectra_of_zj_lie_within_the_scale_band_of_nlo(tmp_path, showered, bins, cut, jet_pt):
    nlo = fixed_order(tmp_path, cut, "--variations scale --points 5e5")
    central, central_variances = from_histograms(nlo, bins)
    suffixes = [name.removeprefix("total") for name in nlo if name.startswith("total[MUR")]
    varied = np.array([from_histograms(nlo, bins, suffix)[0] for suffix in suffixes])
    band = np.max(abs(varied / central - 1), axis=0)
    for scheme in SCHEMES:
        weights, after, common_error = showered("zj", scheme, False)
        values, variances = cross_sections(weights, entries(after, bins, jet_pt), common_error)
        deviation, error = values / central - 1, np.sqrt(variances + central_variances) / central
        show(scheme, bins, after=deviation, error=error, band=band)
        assert np.all(abs(deviation) < band + 3 * error)


def test_at_first_order_pythia_adds_what_additive_events_of_zj_lack(tmp_path):
    """Unshowered events minus NLO is exactly of first order, and so is a very weak shower."""
    member = write_frozen_set(tmp_path / "frozen", 1.0)
    physics, path = f"--scale 91.1876 --pdf {member.parent}", tmp_path / "zj.lhe"
    bins = {"pt_Z": [0, 50, 80, 700], **RAPIDITIES}
    (unit, _), (nlo, nlo_variances) = (
        from_histograms(fixed_order(tmp_path, JET_PT, f"{physics} {options}"), bins)
        for options in ("--order lo --points 1e5", "--points 1e6")
    )
    # The Sudakov factor is of higher order, and G's width gives a power correction.
    line = f"--process zj {physics} --min-jet-pt {JET_PT / 2}"
    common_error = generated(path, f"{line} --h-sudakov off --g-width 0.02", 600_000, 0.007)
    analysed = histograms(tmp_path, f"analyse --cut-jet-pt {JET_PT}", path)
    hard, variances = from_histograms(analysed, bins)
    variances += (common_error * hard) ** 2

    events, weak = 150_000, 0.1
    generated(path, f"{line} --order lo", events, 0.003)
    commands, forced = [*PARTONS, f"PDF:pSet = LHAGrid1:{member}"], [("SpaceShower:pT0Ref", 0.5)]
    for shower, cutoff in (("SpaceShower", 1.0), ("TimeShower", 0.1)):
        commands.append(f"{shower}:alphaSorder = 0")
        forced += [(f"{shower}:alphaSvalue", weak * 0.118), (f"{shower}:pTmin", cutoff)]
    weights, before, after = jets_through_pythia(path, events, commands, forced)
    path.unlink()
    change = entries(after, bins, JET_PT) - entries(before, bins, JET_PT)
    added, added_variances = cross_sections(weights, change / weak)
    error = np.sqrt(variances + nlo_variances + added_variances)
    show("of LO", bins, lack=(nlo - hard) / unit, added=added / unit, error=error / unit)
    assert np.all(abs(added - (nlo - hard)) < 4 * error)
    assert np.max(abs(nlo - hard) / error) > 4
