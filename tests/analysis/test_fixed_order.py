import numpy as np
import pytest
from analysis_support import histograms, reference_rows, refusal, run
from scipy import stats

AS_MCFM = "fixed-order --energy 13000"
WW = "--scale 80.385"
TOPS = "--process ttbar --top-decay none --scale 172.5"
CASES = [
    ("hist_tt_13tev_lo.tsv", f"{TOPS} --order lo"),
    ("hist_tt_13tev_nlo.tsv", f"{TOPS} --subtraction zeta"),
    ("hist_tt_13tev_nlo.tsv", f"{TOPS} --subtraction standard"),
    ("hist_ww_13tev_lo.tsv", f"{WW} --order lo"),
    ("hist_ww_13tev_nlo.tsv", f"{WW} --subtraction zeta"),
    ("hist_ww_13tev_nlo.tsv", f"{WW} --subtraction standard"),
    ("hist_ww_leptonic_inclusive_nlo.tsv", f"{WW} --process ww-leptonic --subtraction zeta"),
    ("hist_ww_leptonic_inclusive_nlo.tsv", f"{WW} --process ww-leptonic --subtraction standard"),
]


def check_against_mcfm(found, table, median_error):
    pulls, relative_errors = [], []
    for row in reference_rows(f"nlo/{table}"):
        histogram = found[row["observable"]]
        (index,) = np.flatnonzero(np.isclose(histogram.edges, float(row["low"])))
        value, error = histogram.values[index], histogram.errors[index]
        expected = float(row["sigma_pb"])
        if expected == 0:
            assert value == 0, row
            continue
        pulls.append((value - expected) / np.hypot(error, float(row["error_pb"])))
        relative_errors.append(error / abs(expected))
    # MCFM's errors rest on 32 replicates, so pulls follow Student's distribution at worst.
    pulls = stats.norm.isf(stats.t.sf(np.abs(pulls), 31))
    print(f"{table}: chi2 {pulls @ pulls:.0f}/{len(pulls)}, largest pull {pulls.max():.1f}")
    print(f"median relative error {np.median(relative_errors):.4f}")
    assert pulls.max() < stats.norm.isf(1e-4 / len(pulls))
    assert pulls @ pulls < stats.chi2.isf(1e-4, len(pulls))
    # Agreement within errors says little unless the errors are small.
    assert np.median(relative_errors) < median_error


@pytest.mark.parametrize(("table", "options"), CASES[:-1])
def test_agrees_with_mcfm(tmp_path, table, options):
    found, _ = histograms(tmp_path, f"{AS_MCFM} {options} --precision 0.05 --points 1e5")
    check_against_mcfm(found, table, median_error=0.04)


@pytest.mark.validation
@pytest.mark.parametrize(("table", "options"), CASES)
def test_agrees_with_mcfm_at_high_statistics(tmp_path, table, options):
    found, _ = histograms(tmp_path, f"{AS_MCFM} {options} --points 3e6")
    check_against_mcfm(found, table, median_error=0.01)


QUICK = "fixed-order --precision 0.1 --points 0"


def test_output_does_not_depend_on_threads(tmp_path):
    for threads in (1, 3):
        run(tmp_path, f"{QUICK} --threads {threads} --output {threads}.yoda")
    assert (tmp_path / "1.yoda").read_bytes() == (tmp_path / "3.yoda").read_bytes()


def test_a_variation_equals_a_run_at_that_scale(tmp_path):
    found, summary = histograms(tmp_path, f"{QUICK} --process higgs --variations scale")
    other, _ = histograms(tmp_path, f"{QUICK} --process higgs --mur 2 --seed 2")
    varied, direct = found["total[MUR2_MUF1]"], other["total"]
    assert abs(varied.values - direct.values) < 4 * np.hypot(varied.errors, direct.errors)
    assert np.array_equal(found["y_H[MUR1_MUF1]"].values, found["y_H"].values)
    spectra = [one.values for name, one in found.items() if name.startswith("pt_H[MUR")]
    assert np.allclose(found["pt_H[scale_low]"].values, np.min(spectra, axis=0))
    assert np.allclose(found["pt_H[scale_high]"].values, np.max(spectra, axis=0))
    assert summary["sigma_pb"] == found["total"].values[0]


@pytest.mark.parametrize(
    ("process", "names"),
    [
        ("z", "y_Z pt_Z m_Z pt_lplus eta_lminus dphi_ll"),
        ("w+", "y_Wplus m_Wplus mt_lnu pt_miss pt_lplus"),
        ("w-", "y_Wminus mt_lnu eta_lminus"),
        ("higgs", "y_H pt_H"),
        ("w+z", "m_WZ dphi_WZ pt_Z mt_lnu pt_lminus"),
        ("zz", "m_ZZ pt_Z eta_lplus"),
        ("w-h", "m_WH pt_H pt_lminus"),
        ("zh", "m_ZH pt_H dphi_ll"),
        ("ttbar", "pt_antitop y_antitop y_tt dphi_tt dabsy_tt"),
    ],
)
def test_each_process_gets_its_observables(tmp_path, process, names):
    found, summary = histograms(tmp_path, f"{QUICK} --order lo --process {process}")
    for name in names.split():
        assert found[name].values.sum() > 0.7 * summary["sigma_pb"], name


def test_bad_options_are_named(tmp_path):
    assert ".yoda" in refusal(tmp_path, "fixed-order --output refused.txt")
    assert "jet-radius" in refusal(tmp_path, "fixed-order --output refused.yoda --jet-radius 0")
    assert "--points" in refusal(tmp_path, "fixed-order --output refused.yoda --points 1e12")
