"""The default histograms of single top, against MCFM and against numpy."""

import numpy as np
import pylhe
import pytest
from analysis_support import histograms, reference_rows, run
from scipy import stats
from test_tops import cosine_at_rest_of, pt, rapidity

PHYSICS = "--process single-top-t --energy 13000 --scale 172.5"


@pytest.mark.parametrize(
    ("charge", "order", "points", "median_error"),
    [
        ("top", "lo", 1e5, 0.02),
        ("antitop", "nlo", 4e5, 0.1),
        *(
            pytest.param(charge, order, points, 0.02, marks=pytest.mark.validation)
            for charge in ("top", "antitop")
            for order, points in (("lo", 2e6), ("nlo", 1e7))
        ),
    ],
)
def test_fixed_order_has_mcfms_spectra(tmp_path, charge, order, points, median_error):
    options = f"--top {'t' if charge == 'top' else 'tbar'} --order {order} --points {points:.0f}"
    found, _ = histograms(tmp_path, f"fixed-order {PHYSICS} {options} --precision 0.02")
    rows = reference_rows(f"nlo/hist_tchannel_{charge}_13tev_{order}.tsv")
    pulls, errors = [], []
    for name in dict.fromkeys(row["observable"] for row in rows):
        columns = ("low", "high", "sigma_pb", "error_pb")
        table = [[float(row[key]) for key in columns] for row in rows if row["observable"] == name]
        low, high, values, their_errors = np.array(table).T
        own = found[name.replace("top", charge)]
        assert np.allclose(own.edges, [*low, high[-1]])
        pulls.extend((own.values - values) / np.hypot(own.errors, their_errors))
        errors.extend(own.errors / values)
    # MCFM's errors rest on 32 replicates, so pulls follow Student's distribution at worst.
    pulls = stats.norm.isf(stats.t.sf(np.abs(pulls), 31))
    print(f"chi2 = {pulls @ pulls:.1f} in {len(pulls)} bins, median error {np.median(errors):.2%}")
    assert pulls.max() < stats.norm.isf(1e-4 / len(pulls))
    assert stats.chi2.sf(pulls @ pulls, len(pulls)) > 1e-4
    assert np.median(errors) < median_error


def observables(event):
    """Of an event with one parton beside the top."""
    momenta = [np.array([one.e, one.px, one.py, one.pz]) for one in event.particles]
    top, jet, lepton = momenta[2], momenta[3], momenta[6]
    yield ("pt_top" if event.particles[2].id > 0 else "pt_antitop"), pt(top)
    yield "cos_theta_beam", cosine_at_rest_of(top, lepton, np.array([1, 0, 0, -np.sign(top[3])]))
    if pt(jet) > 30 and abs(rapidity(jet)) < 4.5:
        yield "pt_jet1", pt(jet)
        yield "y_jet1", rapidity(jet)
        yield "cos_theta_jet", cosine_at_rest_of(top, lepton, jet)


def test_the_histograms_of_events_are_numpys(tmp_path):
    options = "--order lo --top-decay leptonic --precision 0.05 --events 2000"
    run(tmp_path, f"generate {PHYSICS} {options} --output t.lhe")
    found, summary = histograms(tmp_path, "analyse t.lhe")
    assert summary["settings"]["jet-algorithm"] == "anti-kt"
    assert summary["settings"]["jet-radius"] == 0.4
    entries = {}
    for event in pylhe.LHEFile.fromfile(tmp_path / "t.lhe").events:
        for name, value in observables(event):
            entries.setdefault(name, []).append(value)
    assert len(entries) == 6
    for name, values in entries.items():
        expected = np.histogram(values, found[name].edges)[0] * summary["sigma_pb"] / 2000
        assert np.allclose(found[name].values, expected), name
    # The jet is mostly the down-type quark, along which the top is polarised.
    assert 3 * np.mean(entries["cos_theta_jet"]) > 0.8
