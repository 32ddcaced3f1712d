"""--process ttbar through the program's commands, read by pylhe."""

import re

import pylhe
import pytest

QUICK = "--process ttbar --precision 0.02 --threads 1"


def final_states(mcnlo, options, events=600):
    summary = mcnlo.summary(f"generate {QUICK} --events {events} --output t.lhe {options}")
    return summary, list(pylhe.LHEFile.fromfile(mcnlo.folder / "t.lhe").events)


def charged_leptons(event):
    return sorted(abs(p.id) for p in event.particles if abs(p.id) in (11, 13, 15))


def test_the_decay_options_choose_final_states_and_their_branching_fractions(mcnlo):
    stable, events = final_states(mcnlo, "--top-decay none")
    assert {tuple(p.status for p in event.particles[2:4]) for event in events} == {(1, 1)}
    for options, fraction, counts, flavours in [
        ("", 1, {0, 1, 2}, {11, 13, 15}),
        ("--leptons all --top-decay leptonic", 1 / 9, {2}, {11, 13, 15}),
        ("--leptons e mu --top-decay semileptonic", 8 / 27, {1}, {11, 13}),
        ("--leptons tau", 49 / 81, {0, 1, 2}, {15}),
        ("--top-decay hadronic", 4 / 9, {0}, set()),
    ]:
        summary, events = final_states(mcnlo, options)
        assert summary["sigma_pb"] == pytest.approx(fraction * stable["sigma_pb"], rel=1e-6)
        assert {len(charged_leptons(event)) for event in events} == counts
        assert {flavour for event in events for flavour in charged_leptons(event)} == flavours
        for event in events:
            assert [p.id for p in event.particles if p.status == 2] == [6, -6, 24, -24]


def test_a_width_of_zero_keeps_the_tops_on_shell(mcnlo):
    _, events = final_states(mcnlo, "--mass-t 200 --width-t 0", 100)
    assert {p.m for event in events for p in event.particles if abs(p.id) == 6} == {200.0}
    assert "6:m0 = 200\n" in mcnlo.text("t.lhe.cmnd")


@pytest.mark.parametrize("matching", ["additive", "positive"])
def test_shards_of_a_saved_integration_merge_to_the_whole_run(mcnlo, matching):
    options = f"{QUICK} --beams ppbar --energy 1960 --leptons e mu --matching {matching}"
    options += " --variations scale --events 3000"
    mcnlo(f"integrate {options} --save state.json")
    mcnlo(f"generate {options} --output whole.lhe")
    for shard in (0, 1):
        mcnlo(f"generate --load state.json --shard {shard}/2 --threads 2 --output {shard}.lhe")
    mcnlo("merge 0.lhe 1.lhe --output merged.lhe")
    assert mcnlo.events("merged.lhe") == mcnlo.events("whole.lhe")

    card = re.search("<mcnlo_card>(.*)</mcnlo_card>", mcnlo.text("whole.lhe"), re.DOTALL)[1]
    (mcnlo.folder / "card.toml").write_text(card)
    assert "warning" not in mcnlo("generate card.toml --output again.lhe").stderr
    assert mcnlo.events("again.lhe") == mcnlo.events("whole.lhe")
    refusal = mcnlo.refusal("generate --load state.json --top-decay hadronic --output t.lhe")
    assert "top-decay" in refusal


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--output t.lhe --shower herwig6", "colour singlets only"),
        ("--output t.hepmc --shower herwig6", "colour singlets only"),
        ("--output t.lhe --energy 300", "threshold of 345"),
        ("--output t.lhe --mass-t 85", "W + b"),
        ("--output t.lhe --width-t -1", "width-t"),
        ("--output t.lhe --top-decay dileptonic", "leptonic"),
        ("--output t.lhe --g-width 0.9", "g-width"),
    ],
)
def test_impossible_input_is_refused(mcnlo, options, named):
    assert named in mcnlo.refusal(f"generate {QUICK} --quiet {options}")
