"""Sums of final states through the program's commands, read by pylhe."""

import re

import pylhe
import pytest

QUICK = "--precision 0.02 --threads 1"


def products(mcnlo, options, events=400):
    mcnlo(f"generate {QUICK} --order lo --events {events} --output a.lhe {options}")
    return {
        tuple(sorted(p.id for p in event.particles if p.mother1 > 2 and 10 < abs(p.id) < 17))
        for event in pylhe.LHEFile.fromfile(mcnlo.folder / "a.lhe").events
    }


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("z --leptons Mu+e", {(-11, 11), (-13, 13)}),
        ("zh --leptons nu+quarks", {(-12, 12), (-14, 14), (-16, 16), ()}),
        ("wh --leptons tau", {(-15, 16), (-16, 15)}),
        ("zz --leptons e+mu", {(-11, -11, 11, 11), (-13, -11, 11, 13), (-13, -13, 13, 13)}),
        ("ww-leptonic --leptons e", {(-14, -11, 12, 13)}),
        ("ww-leptonic --leptons e e+quarks", {(-12, -11, 11, 12), (-11, 12)}),
        (
            "ttbar --top-decay semileptonic --leptons e+tau",
            {(-11, 12), (-12, 11), (-15, 16), (-16, 15)},
        ),
    ],
)
def test_leptons_chooses_the_final_states(mcnlo, options, expected):
    assert products(mcnlo, f"--process {options}") == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("z --leptons e+muon", "--leptons must be e, mu, tau, all, nu or quarks"),
        ("z --leptons e + mu", "without spaces"),
        ("zz --leptons e mu tau", "one value for each boson"),
        ("wz --leptons nu e", "only a Z decays to nu"),
        ("ttbar --leptons e+quarks", "--top-decay"),
        ("z --leptons all --mll 2 10", "two tau leptons"),
    ],
)
def test_bad_sums_are_refused(mcnlo, options, message):
    assert message in mcnlo.refusal(f"generate --output a.lhe --process {options}")


def test_a_card_a_saved_integration_and_shards_give_the_same_sum(mcnlo):
    (mcnlo.folder / "card.toml").write_text('process = "wh"\nleptons = ["all+quarks"]\n')
    mcnlo(f"generate card.toml {QUICK} --events 200 --output whole.lhe")
    mcnlo(f"integrate {QUICK} --process wh --leptons quarks+tau+mu+e --events 200 --save s.json")
    for shard in (0, 1):
        mcnlo(f"generate --load s.json --shard {shard}/2 --threads 1 --output {shard}.lhe")
    assert mcnlo.events("0.lhe") + mcnlo.events("1.lhe") == mcnlo.events("whole.lhe")
    assert "leptons" in mcnlo.refusal("generate --load s.json --leptons all --output a.lhe")


def histogram_names(mcnlo):
    return set(re.findall(r"^BEGIN \S+ /\w+/(\w+)$", mcnlo.text("a.yoda"), re.M))


@pytest.mark.parametrize(
    ("options", "names"),
    [("w --leptons e+mu", {"y_Wplus", "y_Wminus"}), ("zz --leptons e+mu nu", {"pt_miss", "m_ll"})],
)
def test_histograms_show_both_charges_and_the_neutrinos_of_a_z(mcnlo, options, names):
    common = f"{QUICK} --order lo --process {options}"
    mcnlo(f"fixed-order {common} --points 1000 --output a.yoda")
    fixed_order = histogram_names(mcnlo)
    mcnlo(f"generate {common} --events 100 --output a.lhe")
    mcnlo("analyse a.lhe --output a.yoda")
    assert names <= fixed_order == histogram_names(mcnlo)
