"""Fixed-order totals and histograms of the processes with a jet, against MCFM and POWHEG BOX."""

import numpy as np
import pytest
from analysis_support import attempt, histograms, reference_rows, refusal, run
from test_fixed_order import check_against_mcfm

AS_REFERENCE = "fixed-order --energy 13000 --max-jet-y 4.5"
SETUPS = {
    "z_jet_pt30": ("--process zj --min-jet-pt 30 --scale 91.1876", "pt_Z", "boson_jet"),
    "wplus_jet_pt30": ("--process w+j --min-jet-pt 30 --scale 80.385", "pt_Wplus", "boson_jet"),
    "higgs_jet_pt30": ("--process hj --min-jet-pt 30 --scale 125", "pt_H", "higgs_jet"),
    "dijet_pt200": ("--process jj --min-jet-pt 200 --scale 200", "total", "dijet"),
}


def check(folder, name, order, options, median_error):
    physics, recoil, table = SETUPS[name]
    found, summary = histograms(folder, f"{AS_REFERENCE} {physics} --order {order} {options}")
    # The histograms' own jets, which are FastJet's, are those of the calculation.
    assert found["total_with_jet"].values[0] == pytest.approx(summary["sigma_pb"], rel=1e-9)
    (row,) = (
        row
        for row in reference_rows(f"nlo/{table}_totals.tsv")
        if (row["name"], row["order"]) == (name, order.upper())
    )
    error = np.hypot(summary["sigma_error_pb"], float(row["error_pb"]))
    print(f"{name} {order}: {summary['sigma_pb']} +- {summary['sigma_error_pb']}", row["sigma_pb"])
    assert abs(summary["sigma_pb"] - float(row["sigma_pb"])) < 4 * error
    # At LO the reference breaks the tie between two jets at random.
    aliases = {"pt_V": found[recoil], "y_jet1": found.get("y_jet1") or found["y_jet12"]}
    check_against_mcfm(found | aliases, f"hist_{name}_{order}.tsv", median_error)


@pytest.mark.parametrize("name", SETUPS)
def test_agrees_at_lo(tmp_path, name):
    check(tmp_path, name, "lo", "--precision 0.01 --points 1e5", median_error=0.01)


@pytest.mark.parametrize("name", SETUPS)
def test_agrees_at_nlo(tmp_path, name):
    check(tmp_path, name, "nlo", "--precision 0.05 --points 3e5", median_error=0.15)


@pytest.mark.validation
@pytest.mark.parametrize("name", SETUPS)
def test_agrees_at_nlo_with_high_statistics(tmp_path, name):
    check(tmp_path, name, "nlo", "--precision 0.01 --points 1e7", median_error=0.03)


def test_events_are_analysed_with_their_own_cut_or_a_harder_one(tmp_path):
    physics = "--process w-j --order lo --jet-cut-radius 0.6 --precision 0.003"
    run(tmp_path, f"generate {physics} --min-jet-pt 20 --max-jet-y 4 --events 2e4 --output w.lhe")
    own, summary = histograms(tmp_path, "analyse w.lhe")
    assert own["total_with_jet"].values == pytest.approx(own["total"].values)
    jets = [summary["settings"][key] for key in ("jet-algorithm", "jet-radius", "cut-jet-y")]
    assert jets == ["anti-kt", 0.6, 4]
    assert "generation cut" in attempt(tmp_path, "analyse w.lhe --output out.yoda").stderr

    harder, _ = histograms(tmp_path, "analyse w.lhe --cut-jet-pt 40 --cut-jet-y 2")
    direct, _ = histograms(
        tmp_path, f"fixed-order {physics} --min-jet-pt 40 --max-jet-y 2 --points 1e5"
    )
    assert harder["total"].values == pytest.approx(own["total"].values)
    for name in ("total_with_jet", "y_jet1", "y_jet1_minus_y_Wminus"):
        difference = np.abs(harder[name].values - direct[name].values)
        # A bin without events has the error of one.
        errors = np.hypot(harder[name].errors, direct[name].errors) + summary["sigma_pb"] / 2e4
        assert np.all(difference <= 4 * errors), name

    for looser, named in (("--cut-jet-pt 10", "min-jet-pt"), ("--cut-jet-y 5", "max-jet-y")):
        assert named in refusal(tmp_path, f"analyse w.lhe --output refused.yoda {looser}")
