"""--process single-top-t and single-top-s through the program's commands, read by pylhe."""

import re

import pylhe
import pytest

QUICK = "--precision 0.03 --threads 1"


def generated(mcnlo, options, events=400):
    summary = mcnlo.summary(f"generate {QUICK} --events {events} --output t.lhe {options}")
    return summary, list(pylhe.LHEFile.fromfile(mcnlo.folder / "t.lhe").events)


def test_the_options_choose_charges_final_states_and_branching_fractions(mcnlo):
    physics = "--process single-top-s --order lo"
    stable, events = generated(mcnlo, f"{physics} --top-decay none")
    assert {(e.particles[2].id, e.particles[3].id) for e in events} == {(6, -5), (-6, 5)}
    for options, fraction, flavours in [
        ("", 1, {11, 13, 15}),
        ("--leptons e mu --top-decay leptonic", 2 / 9, {11, 13}),
        ("--leptons tau", 7 / 9, {15}),
        ("--top-decay hadronic", 2 / 3, set()),
    ]:
        summary, events = generated(mcnlo, f"{physics} {options}")
        assert summary["sigma_pb"] == pytest.approx(fraction * stable["sigma_pb"], rel=1e-6)
        assert {abs(p.id) for e in events for p in e.particles} & {11, 13, 15} == flavours
    for name, sign in (("t", 1), ("tbar", -1)):
        _, events = generated(mcnlo, f"--process single-top-t --top {name}")
        resonances = {tuple(p.id for p in e.particles if p.status == 2) for e in events}
        assert resonances == {(6 * sign, 24 * sign)}


@pytest.mark.parametrize(("channel", "matching"), [("t", "positive"), ("s", "additive")])
def test_shards_of_a_saved_integration_merge_to_the_whole_run(mcnlo, channel, matching):
    options = f"{QUICK} --process single-top-{channel} --top tbar --matching {matching}"
    options += " --variations scale --events 3000"
    mcnlo(f"integrate {options} --save state.json")
    mcnlo(f"generate {options} --output whole.lhe")
    for shard in (0, 1):
        mcnlo(f"generate --load state.json --shard {shard}/2 --output {shard}.lhe")
    mcnlo("merge 0.lhe 1.lhe --output merged.lhe")
    assert mcnlo.events("merged.lhe") == mcnlo.events("whole.lhe")

    card = re.search("<mcnlo_card>(.*)</mcnlo_card>", mcnlo.text("whole.lhe"), re.DOTALL)[1]
    (mcnlo.folder / "card.toml").write_text(card)
    assert "warning" not in mcnlo("generate card.toml --output again.lhe").stderr
    assert mcnlo.events("again.lhe") == mcnlo.events("whole.lhe")
    assert "top" in mcnlo.refusal("generate --load state.json --top t --output t.lhe")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--output t.lhe --shower herwig6", "colour singlets only"),
        ("--output t.lhe --energy 150", "threshold of 172.5"),
        ("--output t.lhe --top-decay semileptonic", "semileptonic is for pairs"),
        ("--output t.lhe --top antitop", "tbar"),
    ],
)
def test_impossible_input_is_refused(mcnlo, options, named):
    assert named in mcnlo.refusal(f"generate --process single-top-t {QUICK} --quiet {options}")


def test_the_charge_of_another_process_is_warned_of(mcnlo):
    result = mcnlo(f"integrate --process ttbar --order lo --top t {QUICK}")
    assert re.search(r"--top\b.*no effect", result.stderr)
