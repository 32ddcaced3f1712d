"""Saved integrations, shards and merge."""

import gzip
import json
import shutil

import pyhepmc
import pytest


def test_a_saved_state_gives_the_events_of_a_direct_run(mcnlo):
    options = "--process w- --leptons tau --mur 2 --seed 5 --events 2000 --precision 0.02"
    mcnlo(f"integrate {options} --save state.json.gz")
    mcnlo(f"generate {options} --output direct.lhe")
    loaded = mcnlo.summary("generate --load state.json.gz --output loaded.lhe")
    assert mcnlo.bytes("loaded.lhe") == mcnlo.bytes("direct.lhe")
    assert loaded["integration_seconds"] == 0
    mcnlo(f"generate {options} --load state.json.gz --output repeated.lhe")
    assert mcnlo.bytes("repeated.lhe") == mcnlo.bytes("direct.lhe")


def test_the_state_of_the_first_release_still_loads(mcnlo, root):
    fixture = root / "tests/program/state-1.json.gz"
    saved = json.loads(gzip.decompress(fixture.read_bytes()))["content"]
    summary = mcnlo.summary("generate --events 1000 --output events.lhe --load", fixture)
    assert summary["sigma_pb"] == pytest.approx(sum(c["integral"][0] for c in saved["classes"]))
    assert summary["events"] == 1000


def test_a_state_whose_grids_no_longer_fit_is_integrated_again(mcnlo, root):
    """The fixture is state-1.json.gz without its grids, as if from a release 0.9.0."""
    fixture = root / "tests/program/state-other-grids.json"
    result = mcnlo("generate --events 100 --output old.lhe --load", fixture)
    assert "integrated again" in result.stderr
    mcnlo("generate --events 100 --precision 0.01 --pythia-alpha-s 0.118 --output new.lhe")
    assert mcnlo.bytes("old.lhe") == mcnlo.bytes("new.lhe")


def test_a_state_of_an_earlier_sampler_is_integrated_again(mcnlo, root):
    text = (root / "tests/program/state-other-grids.json").read_text()
    for version in (0, 2):
        other = text.replace('"sampler_version": 1', f'"sampler_version": {version}')
        (mcnlo.folder / f"{version}.json").write_text(other)
    assert "integrated again" in mcnlo("generate --events 100 --output a.lhe --load 0.json").stderr
    assert "version" in mcnlo.refusal("generate --events 100 --output b.lhe --load 2.json")


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--energy 14000", "energy = 13600, not 14000"),
        ("--process z", "process = ww, not z"),
        ("--shower herwig6", "shower = pythia8, not herwig6"),
        ("--order lo", "order"),
        ("--mass-w 80.4", "mass-w"),
        ("--muf 2", "muf"),
        ("--output events.hepmc", "matched to pythia8"),
    ],
)
def test_physics_that_contradicts_the_state_is_refused(mcnlo, state, flags, named):
    assert named in mcnlo.refusal(f"generate --output events.lhe {flags} --load", state)


def test_the_state_knows_its_densities_by_their_numbers(mcnlo, root, state):
    folder = shutil.copytree(root / "tests/pdf/data/Tiny", mcnlo.folder / "sets/Tiny")
    assert "pdf" in mcnlo.refusal("generate --output a.lhe --pdf sets/Tiny --load", state)
    mcnlo("integrate --order lo --precision 0.02 --events 10 --pdf sets/Tiny --save tiny.json")
    mcnlo("generate --load tiny.json --output a.lhe")
    moved = folder.rename(mcnlo.folder / "sets/Moved")
    mcnlo("generate --load tiny.json --output b.lhe --pdf", moved)
    assert mcnlo.bytes("a.lhe") == mcnlo.bytes("b.lhe")

    grid = moved / "Tiny_0000.dat"
    rows = grid.read_text().splitlines()
    rows[-10] = " ".join(str(1.01 * float(value)) for value in rows[-10].split())
    grid.write_text("\n".join(rows))
    assert "checksum" in mcnlo.refusal("generate --load tiny.json --output b.lhe --pdf", moved)


@pytest.mark.parametrize(
    ("damage", "named"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: text.replace('"13600"', '"14000"'), "checksum"),
        (lambda text: text.replace('"bounds":[', '"bounds":[1,', 1), "checksum"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 2'), "version"),
        (lambda text: "", "not a saved integration"),
        (lambda text: '{"sigma_pb": 1}', "not a saved integration"),
        (lambda text: '{"a":' * 100_000, "nested too deeply"),
        (lambda text: text + " " * 2**26, "limit of 64 MiB"),
    ],
)
def test_a_damaged_state_is_refused(mcnlo, state, damage, named):
    (mcnlo.folder / "bad.json").write_text(damage(state.read_text()))
    message = mcnlo.refusal("generate --load bad.json --output events.lhe")
    assert "bad.json" in message
    assert named in message


def test_a_state_may_be_laid_out_again(mcnlo, state):
    text = json.dumps(json.loads(state.read_text()), indent=1, sort_keys=True)
    (mcnlo.folder / "again.json").write_text(text, encoding="utf-8-sig", newline="\r\n")
    mcnlo("generate --events 100 --output a.lhe --load", state)
    mcnlo("generate --events 100 --output b.lhe --load again.json")
    assert mcnlo.bytes("a.lhe") == mcnlo.bytes("b.lhe")


@pytest.mark.parametrize(("events", "shards"), [(5003, 3), (2, 4)])
def test_shards_are_the_unsplit_run(mcnlo, state, events, shards):
    line = f"generate --events {events} --seed 3 --variations scale --load"
    mcnlo(line, state, "--output", "whole.lhe")
    names = [f"{index}.lhe" for index in range(shards)]
    for index, name in enumerate(names):
        mcnlo(line, state, "--shard", f"{index}/{shards}", "--output", name)
    assert "".join(map(mcnlo.events, names)) == mcnlo.events("whole.lhe")
    assert "warning" not in mcnlo("merge --output merged.lhe", *reversed(names)).stderr
    assert mcnlo.bytes("merged.lhe") == mcnlo.bytes("whole.lhe")

    assert (
        f"shard 1 of {shards} is missing"
        in mcnlo("merge --output part.lhe 0.lhe", *names[2:]).stderr
    )
    assert "the same shard 0/" in mcnlo.refusal("merge 0.lhe 1.lhe 0.lhe --output merged.lhe")


def test_counters_have_64_bits_and_seeds_share_no_event(mcnlo, state):
    def events(flags):
        summary = mcnlo.summary(f"generate --output a.lhe {flags} --load", state)
        return summary, set(mcnlo.events("a.lhe").split("</event>\n")[:-1])

    _, first = events("--events 5000 --seed 1")
    _, second = events(f"--events 5000 --seed {2**32 + 1}")
    summary, late = events(f"--events {2**33} --seed 1 --shard 500000/1000000")
    assert summary["first_event"] > 2**32
    assert min(len(first), len(second), len(late)) > 4900
    assert not first & second
    assert not first & late


def test_merged_runs_of_unequal_size_are_normalised(mcnlo):
    line = "generate --process z --order lo --precision 0.02"
    small = mcnlo.summary(f"{line} --seed 1 --events 100 --output a.lhe")
    large = mcnlo.summary(f"{line} --seed 2 --events 900 --output b.lhe.gz")
    merged = mcnlo.summary("merge a.lhe b.lhe.gz --output merged.lhe")
    expected = 0.1 * small["sigma_pb"] + 0.9 * large["sigma_pb"]
    weights = [float(event.split()[2]) for event in mcnlo.events("merged.lhe").split("<event>")[1:]]
    assert merged["sigma_pb"] == pytest.approx(expected, rel=1e-11)
    assert sum(weights) / 1000 == pytest.approx(expected, rel=1e-11)

    mcnlo(f"{line} --seed 3 --events 10 --mll 70 110 --output c.lhe")
    assert "mll is 66 116 in one and 70 110" in mcnlo.refusal(
        "merge a.lhe c.lhe --output merged.lhe"
    )
    (mcnlo.folder / "cut.lhe.gz").write_bytes(mcnlo.bytes("b.lhe.gz")[:-4])
    assert "truncated" in mcnlo.refusal("merge a.lhe cut.lhe.gz --output merged.lhe")


def test_showered_shards_merge_into_the_unsplit_run(mcnlo):
    mcnlo(
        "integrate --shower herwig6 --precision 0.02 --events 60 --variations scale --save s.json"
    )
    mcnlo("generate --load s.json --output whole.hepmc")
    for shard in (0, 1):
        mcnlo(f"generate --load s.json --shard {shard}/2 --output {shard}.hepmc.gz")
    mcnlo("merge 1.hepmc.gz 0.hepmc.gz --output merged.hepmc")
    assert mcnlo.text("merged.hepmc") == mcnlo.text("whole.hepmc")
    assert "the same events" in mcnlo.refusal("merge whole.hepmc 1.hepmc.gz --output merged.hepmc")

    mcnlo("generate --events 20 --precision 0.02 --seed 2 --variations scale --output other.hepmc")
    mcnlo("merge whole.hepmc other.hepmc --output merged.hepmc")
    with pyhepmc.open(mcnlo.folder / "merged.hepmc") as file:
        events = [(event.event_number, abs(event.weights[0])) for event in file]
    assert events == [(number, pytest.approx(events[0][1], rel=1e-12)) for number in range(80)]


def test_two_sets_of_one_name_are_not_merged(mcnlo, root):
    line = "generate --process z --energy 500 --order lo --precision 0.05 --events 5"
    for seed in "12":
        grid = (
            shutil.copytree(root / "tests/pdf/data/Tiny", mcnlo.folder / seed / "Tiny")
            / "Tiny_0000.dat"
        )
        grid.write_text(grid.read_text().replace("7.79280E-01", f"7.7928{seed}E-01"))
        mcnlo(f"{line} --pdf {seed}/Tiny --seed {seed} --output {seed}.lhe")
    assert "pdf-checksum" in mcnlo.refusal("merge 1.lhe 2.lhe --output both.lhe")
