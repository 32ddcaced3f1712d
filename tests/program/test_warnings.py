"""Results and options that need a warning get one, and others get none."""

import re
from collections import Counter

import pytest

QUICK = "--precision 0.05 --threads 1 --quiet"
LHE = "generate --output a.lhe --events 10"
YODA = "fixed-order --output a.yoda --points 100"


def idle(result):
    return sorted(re.findall(r"(\w[\w-]*) has no effect", result.stderr))


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("integrate --subtraction standard --rho 0.9 --omega 0.5", "subtraction rho omega"),
        ("integrate --zeta 0.5 --mur 2 --folds 3 --start-factor 2 --g-beta 0.3", "zeta g-beta"),
        ("integrate --order lo --matching positive --folds 3 --muf 2", "matching folds"),
        ("integrate --order lo --mur 2 --shower herwig6", "mur shower"),
        ("integrate --order lo --process higgs --mur 2 --mass-h 300 --width-z 3", "width-z"),
        ("integrate --order lo --process z --leptons e mu --mlnu 10 100", "leptons mlnu"),
        ("integrate --order lo --process z --leptons mu --mass-w 79 --mass-h 99", "mass-h"),
        ("integrate --order lo --events 5 --variations scale --seed 3", "events variations"),
        (f"{LHE} --order lo --mass-h 300 --width-w 3 --shower-lambda 0.2", "mass-h shower-lambda"),
        (f"{LHE} --order lo --process higgs --mass-w 79 --start-falloff 0.3", ""),
        (f"{LHE} --shower herwig6 --g-alpha 2 --g-beta 0.05 --start-factor 2", "start-factor"),
        (f"{YODA} --subtraction standard --rho 0.9 --zeta 0.5", "zeta"),
        (f"{YODA} --order lo --zeta 0.5 --jet-radius 1 --cut-pt 9", "zeta jet-radius"),
        ("toy --events 100 --scheme nlo --x0 0.1 --delta 0.01 --a 0.2", "x0 delta"),
        ("toy --events 100 --q one --x-dead 0.5 --x0 0.1 --bins 5", "x-dead bins"),
    ],
)
def test_exactly_the_options_without_effect_get_a_warning(mcnlo, line, keys):
    assert idle(mcnlo(f"{line} {QUICK}")) == sorted(keys.split())


def test_a_card_gets_warnings_but_for_its_defaults(mcnlo):
    card = 'order = "lo"\nzeta = 0.2\nrho = 0.3\nfolds = 1\nshower = "pythia8"\nstart-factor = 2\n'
    (mcnlo.folder / "card.toml").write_text(card)
    result = mcnlo(f"integrate card.toml {QUICK}")
    assert idle(result) == ["rho", "start-factor"]
    assert "card.toml:3: rho has no effect" in result.stderr
    assert "start-factor" in idle(mcnlo(f"{YODA} card.toml {QUICK}"))


def test_a_saved_integration_repeats_no_warning_of_options(mcnlo):
    assert idle(mcnlo(f"integrate --order lo --zeta 0.5 --save s.json {QUICK}")) == ["zeta"]
    assert mcnlo(f"{LHE} --load s.json --quiet").stderr == ""
    assert idle(mcnlo(f"{LHE} --load s.json --precision 0.1")) == ["precision"]


@pytest.mark.parametrize(
    "line",
    [
        "integrate --process z --mll 5000 inf",
        "integrate --energy 500",
        f"{YODA} --process z --mll 5000 inf --order lo",
    ],
)
def test_negative_densities_that_matter_get_a_warning(mcnlo, line):
    message = mcnlo(f"{line} --precision 0.01 --threads 1 --quiet").stderr
    assert "warning: negative parton densities" in message
    assert "--pdf" in message


def test_negative_densities_get_a_warning_from_a_saved_integration(mcnlo):
    mcnlo(f"integrate --process z --mll 5000 inf --order lo --save s.json {QUICK}")
    assert "negative parton densities" in mcnlo(f"{LHE} --load s.json").stderr


def test_the_default_run_repeats_no_point_often(mcnlo):
    assert "negative parton" not in mcnlo("generate --output ww.lhe --threads 1").stderr
    events = [event.splitlines() for event in mcnlo.events("ww.lhe").split("<event>")[1:]]
    assert len(events) == 100_000
    points = Counter((lines[2].split()[8], lines[3].split()[8]) for lines in events)
    assert max(points.values()) <= 3
