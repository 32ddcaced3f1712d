"""Cards and flags as people save and type them."""

import re

import pytest

CARD = """\
# Müller's run at 13 TeV
process = "z"
order = "lo"
energy = 13000  # GeV
mll = [70, 110.5]
mass-z = 91.2
mur = 0.5
variations = ["scale"]
precision = 0.05
events = 20
"""

FLAGS = (
    "--process z --order lo --energy 13000 --mll 70 110.5 --mass-z 91.2 --mur 0.5"
    " --variations scale --precision 0.05 --events 20"
)

SAVED_OR_TYPED = {
    "clean": CARD.encode(),
    "byte-order mark": CARD.encode("utf-8-sig"),
    "UTF-16 from Notepad": CARD.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian without a mark": CARD.encode("utf-16-be"),
    "UTF-32": CARD.encode("utf-32"),
    "Latin-1": CARD.encode("latin-1"),
    "CRLF and DOS's end mark": CARD.replace("\n", "\r\n").encode() + b"\x1a",
    "CR": CARD.replace("\n", "\r").encode(),
    "capitals": CARD.upper().encode(),
    "underscores": CARD.replace("mass-z", "Mass_Z").replace("13000", "13_000").encode(),
    "exponents": CARD.replace("= 20", "= 2e1")
    .replace("13000", "1.3D4")
    .replace("0.5\nv", ".5\nv")
    .encode(),
    "no quotes": CARD.replace('"', "").replace("[70, 110.5]", "70 110.5").encode(),
    "all quoted": re.sub(r"(?m)^(\S+) = ([\d.]+)", r"'\1' = '\2'", CARD).encode(),
    "word processor": re.sub(r'"(\w+)"', "\u201c\\1\u201d", CARD).replace(" ", "\xa0").encode(),
    "long array": CARD.replace("[70, 110.5]", "[\n  70,  # low\n  110.5,\n]").rstrip().encode(),
}


def test_a_card_gives_the_result_of_the_flags(mcnlo):
    expected = mcnlo.summary(f"integrate {FLAGS}")
    for form, card in SAVED_OR_TYPED.items():
        (mcnlo.folder / "card.toml").write_bytes(card)
        summary = mcnlo.summary("integrate card.toml")
        assert summary["settings"] == expected["settings"], form
        assert summary["sigma_pb"] == expected["sigma_pb"], form


def test_flags_win_in_any_letter_case_and_place(mcnlo):
    (mcnlo.folder / "card.toml").write_text(CARD + 'output = "unused.lhe"\n')
    settings = mcnlo.summary("INTEGRATE --Mur=2 --BEAMS PPbar --variations scale card.toml")[
        "settings"
    ]
    assert (settings["mur"], settings["beams"], settings["mll"]) == (2, "ppbar", [70, 110.5])


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("enrgy = 13000", 'card.toml:2: unknown key "enrgy"; did you mean energy?'),
        ("nevents = 10", "did you mean events?"),
        (
            "mur = 0,5",
            "card.toml:2: mur must be written with a decimal point, without a decimal comma",
        ),
        ("mll = [66,5, 116]", "decimal comma"),
        ("events = 100.000", "thousands separators"),
        ("energy = 13.6", "card.toml:2: energy must be in GeV"),
        ("energy = 13 TeV", "GeV"),
        ("Order = 'lo'", 'card.toml:2: "order" was already set in line 1'),
        ("[run]", "card.toml:2: a card has no sections"),
        ("energy: 13000", "card.toml:2: expected key = value"),
        ("mll = [66, 116", "card.toml:2: a [ is never closed"),
        ('pdf = "builtin', "card.toml:2:"),
        ("mur =", "card.toml:2: mur must be"),
        ("pdf = 'M\xfcller'", "card.toml:2: outside comments, letters beyond ASCII need"),
        pytest.param("#" * 2**20, "limit of 1 MiB", id="huge"),
    ],
)
def test_a_bad_card_is_refused_with_its_line(mcnlo, line, named):
    (mcnlo.folder / "card.toml").write_bytes(f'order = "lo"\n{line}\n'.encode("latin-1"))
    assert named in mcnlo.refusal("generate card.toml --output events.lhe")


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--energy 13", "--energy must be in GeV"),
        ("--energy 13 --process w+", "GeV"),
        ("--energy 100", "GeV"),
        ("--energy 1e9", "limit of 1e6"),
        ("--energy -5", "energy must be positive"),
        ("--energy nan", "--energy must be a finite number"),
        ("--energy 13600,5", "decimal comma"),
        ("--energy", "--energy needs a value"),
        ("--proces z", "did you mean --process?"),
        ("--process tt", "ww, ww-leptonic, z"),
        ("--save state.json", "an option of integrate"),
        ("--events 0", "--events must be from 1"),
        ("--events -5", "--events must be a whole number"),
        ("--events 2.5", "--events must be a whole number"),
        ("--events 1e30", "--events must be at most"),
        ("--seed 18446744073709551616", "--seed must be"),
        ("--threads 100000", "--threads must be at most"),
        ("--precision 1e-12", "--precision must be"),
        ("--shard 4/4", "--shard must be I/N"),
        ("--shard 1", "--shard must be I/N"),
        ("--mll 66", "--mll"),
        ("--process z --mll 116 66", "mll"),
        ("--scale hard", "--scale must be auto, mt, mass, ht or a finite number"),
        ("--pythia-alpha-s 0.01", "--pythia-alpha-s must be at least 0.06"),
        ("--mur 0", "mur must be positive"),
        ("--pdf NoSuchSet", "LHAPDF_DATA_PATH"),
        ("--variations pdf", "the built-in set has one member"),
        ("--output events.txt", "--output must be a name that ends in .lhe"),
        ("--summary events.lhe", "--summary must be a file that the command does not otherwise"),
        ("a.toml b.toml", "takes one card"),
    ],
)
def test_a_bad_flag_is_refused_by_name(mcnlo, flags, named):
    assert named in mcnlo.refusal(f"generate --output events.lhe {flags}")


def test_commands_and_files_are_checked_before_any_work(mcnlo):
    assert "a command is needed" in mcnlo.refusal("")
    assert "did you mean generate?" in mcnlo.refusal("genrate")
    assert "needs --output" in mcnlo.refusal("generate")
    assert "needs a file" in mcnlo.refusal("merge --output a.lhe")
    assert "absent.toml" in mcnlo.refusal("integrate absent.toml", status=1)
    for line in (
        "generate --output absent/a.lhe",
        "integrate --save absent/a",
        "integrate --summary absent/a",
    ):
        assert "cannot write absent/a" in mcnlo.refusal(f"{line} --precision 1e-6", status=1)
    (mcnlo.folder / "a.lhe").write_text("events")
    assert "--output" in mcnlo.refusal("merge a.lhe --output ./a.lhe")


def test_a_set_without_a_quark_of_the_process_gets_a_warning(mcnlo, root):
    tiny = root / "tests/pdf/data/Tiny"
    assert "has no quark 3" in mcnlo("integrate --process z --precision 0.1 --pdf", tiny).stderr
    assert "no quark" not in mcnlo("integrate --process z --precision 0.1").stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--zeta 1e-14",
        "--omega 1e-9 --subtraction standard",
        "--rho 0.9999999 --subtraction standard",
        "--start-factor 1e-7",
        "--g-beta 1e-9 --shower herwig6",
    ],
)
def test_parameters_near_the_technical_cut_are_refused(mcnlo, flags):
    assert f"{flags.split()[0][2:]} must be" in mcnlo.refusal(f"integrate {flags}")


@pytest.mark.parametrize(
    "flags",
    [
        "--process ww-leptonic --leptons tau e --diagrams doubly-resonant --mlnu 60 100",
        "--process w+h --ckm 0.97 0.22 0.01 0.21 0.96 0.04 --mass-h 126 --width-w 2.1",
        "--process zh --mass-w 80.4 --width-z 2.5 --fermi-constant 1.2e-05 --muf 2",
        "--subtraction standard --rho 0.7 --omega 0.5 --scale mass --folds 3 --mc-scale real",
        "--shower herwig6 --projection longitudinal --g-alpha 2 --g-beta 0.3 --matching positive",
        "--scale 100 --zeta 0.5 --start-factor 0.5 --start-falloff 0.25 --pythia-alpha-s 0.13",
    ],
)
def test_each_option_reaches_the_library(mcnlo, flags):
    settings = mcnlo.summary(f"integrate --order lo --precision 0.1 {flags}")["settings"]
    for key, value in re.findall(r"--(\S+) (.+?)(?= --|$)", flags):
        reported = settings[key] if isinstance(settings[key], list) else [settings[key]]
        assert " ".join(map(str, reported)) == value


def test_the_example_cards_run(mcnlo, root):
    cards = sorted((root / "examples/cards").glob("*.toml"))
    assert cards
    for card in cards:
        assert mcnlo.summary("integrate --order lo --precision 0.1", card)["sigma_pb"] > 0


def test_the_manual_has_every_option_of_these_commands(mcnlo, root):
    manual = "".join(
        (root / "docs" / page).read_text() for page in ("command-line.md", "shower.md")
    )
    for command in ("integrate", "generate", "merge"):
        flags = set(re.findall(r"(?m)^  (--[a-z-]+)", mcnlo(f"{command} --help").stdout))
        assert "--summary" in flags
        assert {flag for flag in flags if flag not in manual} == set()
