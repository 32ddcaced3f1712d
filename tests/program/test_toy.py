import numpy as np
import pytest

SCHEMES = ["modified", "positive", "naive", "slicing", "phi-veto", "lo", "nlo", "nlo-slicing"]


def test_toy_total(mcnlo):
    summary = mcnlo.summary("toy --precision 1e-5")
    assert summary["sigma_error"] <= 1e-5 * summary["sigma"]
    assert summary["sigma"] == pytest.approx(4.675, abs=4.5 * summary["sigma_error"])


def test_numbers_among_the_settings_are_numbers(mcnlo):
    settings = mcnlo.summary("toy --events 10 --rho 0.00001")["settings"]
    assert (settings["delta"], settings["rho"], settings["x-m"]) == (1e-4, 1e-5, "1-x")
    assert settings["real"] == [1, 0.5, 20]


def test_toy_parameters_reach_the_model(mcnlo):
    line = "toy --a 0.1 --born 3 --virtual -1 --real -6 12 0 --q smooth --x-m 0.5"
    additive = mcnlo.summary(line)
    positive = mcnlo.summary(line, "--scheme", "positive")
    for summary in (additive, positive):
        assert summary["sigma_pb"] == pytest.approx(2.9, abs=4.5 * summary["sigma_error_pb"])
    assert additive["negative_fraction"] > 0
    assert positive["negative_fraction"] == 0


@pytest.mark.parametrize("scheme", SCHEMES)
def test_toy_table_agrees_with_its_closed_columns(mcnlo, scheme):
    summary = mcnlo.summary(f"toy --scheme {scheme} --bins 5 --q one --output toy.tsv")
    table = np.genfromtxt(mcnlo.folder / "toy.tsv", names=True)
    assert len(table) == 5
    for column in "yz":
        error = np.hypot(table[column + "_error"], 1e-3 * table[column])
        assert np.all(abs(table[column] - table[column + "_closed"]) < 4.5 * error)
    total = {"lo": 2, "phi-veto": 4.6685}.get(scheme, 4.675)
    assert summary["sigma_closed"] == pytest.approx(total, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ("--x-dead 2", "--x-dead"),
        ("--x-m 3", "--x-m"),
        ("--a 0", "a must"),
        ("--bins 0", "bins"),
        ("--precision 0", "--precision"),
    ],
)
def test_toy_refuses_bad_values(mcnlo, options, word):
    assert word in mcnlo.refusal(f"toy --output toy.tsv {options}")
