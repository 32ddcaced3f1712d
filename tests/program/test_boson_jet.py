"""Z and W with a jet through the program's commands, read by pylhe."""

import math
import re
from collections import Counter

import pylhe
import pytest

QUICK = "--precision 0.05 --threads 1"


def total(mcnlo, options):
    summary = mcnlo.summary(f"integrate --order lo --precision 0.002 --threads 1 {options}")
    return summary["sigma_pb"], summary["sigma_error_pb"]


def test_sums_of_charges_and_flavours_are_those_of_the_single_runs(mcnlo):
    mixing = "--ckm 0.974 0.225 0.004 0.221 0.973 0.041"
    for whole, parts in [
        (f"wj --leptons e+mu {mixing}", [(f"w+j {mixing}", 2), (f"w-j {mixing}", 2)]),
        ("zj --leptons all+nu", [("zj", 3), ("zj --leptons nu", 1)]),
    ]:
        value, error = total(mcnlo, f"--process {whole}")
        for options, times in parts:
            part, its_error = total(mcnlo, f"--process {options}")
            value, error = value - times * part, math.hypot(error, times * its_error)
        assert abs(value) < 4 * error, whole


def test_events_of_both_charges_conserve_charge_and_colour(mcnlo):
    mcnlo(f"generate --process wj --leptons tau+quarks {QUICK} --events 1500 --output w.lhe")
    bosons = Counter()
    for event in pylhe.LHEFile.fromfile(mcnlo.folder / "w.lhe").events:
        boson, *products = event.particles[2:5]
        bosons[boson.id] += 1
        thirds = {1: -1, 2: 2, 3: -1, 4: 2, 5: -1, 15: -3, 24: 3}
        charges = [math.copysign(1, p.id) * thirds.get(abs(p.id), 0) for p in event.particles]
        assert sum(charges[:2]) == sum(charges[3:])
        assert charges[2] == sum(charges[3:5])
        assert all(p.spin == -math.copysign(1, p.id) for p in products if abs(p.id) == 15)
        tags = Counter()
        for particle in event.particles:
            sign = -1 if particle.status == -1 else 1
            tags[particle.color1] += sign
            tags[particle.color2] -= sign
        assert not any(count for tag, count in tags.items() if tag != 0)
    assert bosons[24] > bosons[-24] > 400


@pytest.mark.parametrize(
    ("process", "matching"),
    [
        ("zj", "additive"),
        pytest.param("w-j", "positive", marks=pytest.mark.validation),
        pytest.param("hj", "positive", marks=pytest.mark.validation),
        pytest.param("jj", "additive", marks=pytest.mark.validation),
    ],
)
def test_shards_of_a_saved_integration_merge_to_the_whole_run(mcnlo, process, matching):
    options = f"--process {process} {QUICK} --matching {matching} --min-jet-pt 35 --events 600"
    mcnlo(f"integrate {options} --save state.json")
    mcnlo("generate --load state.json --output whole.lhe")
    for shard in (0, 1):
        mcnlo(f"generate --load state.json --shard {shard}/2 --output {shard}.lhe")
    mcnlo("merge 0.lhe 1.lhe --output merged.lhe")
    assert mcnlo.events("merged.lhe") == mcnlo.events("whole.lhe")

    card = re.search("<mcnlo_card>(.*)</mcnlo_card>", mcnlo.text("whole.lhe"), re.DOTALL)[1]
    (mcnlo.folder / "card.toml").write_text(card)
    assert "warning" not in mcnlo("generate card.toml --output again.lhe").stderr
    assert mcnlo.events("again.lhe") == mcnlo.events("whole.lhe")
    assert "min-jet-pt" in mcnlo.refusal(
        "generate --load state.json --min-jet-pt 20 --output z.lhe"
    )


def test_a_jet_cut_is_idle_only_without_a_jet(mcnlo):
    cuts = "--min-jet-pt 25 --max-jet-y none --jet-cut-radius 0.45"
    quick = f"fixed-order --precision 0.3 --points 0 --threads 1 --output z.yoda {cuts}"
    assert "no effect" not in mcnlo(f"{quick} --process zj").stderr
    assert mcnlo(f"{quick} --process z").stderr.count("no effect") == 3


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--process zj --min-jet-pt 0", "min-jet-pt"),
        ("--process hj --min-jet-pt -5", "min-jet-pt"),
        ("--process w+j --min-jet-pt 7000", "min-jet-pt"),
        ("--process zj --energy 200 --min-jet-pt 90", "min-jet-pt"),
        ("--process jj --min-jet-pt 6800", "min-jet-pt"),
        ("--process zj --max-jet-y 0", "max-jet-y"),
        ("--process zj --jet-cut-radius 0", "jet-cut-radius"),
        ("--process wj --leptons nu", "only a Z"),
        ("--process zj --shower herwig6", "colour singlets only"),
    ],
)
def test_impossible_input_is_refused(mcnlo, options, named):
    assert named in mcnlo.refusal(f"generate {QUICK} --quiet --output z.lhe {options}")
