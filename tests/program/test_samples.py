"""Generation cuts, bias, further PDF sets and unequal beams, on their way through the program."""

import math
import re
import shutil

import pytest

QUICK = "--process z --precision 0.01 --threads 1"
CHOICES = (
    "--min-lepton-pt 25 --max-lepton-eta 2.5 --mass-range 80 100 --bias 2 "
    "--beam-energies 6500 2560 --variations scale-9"
)


def card_of(text):
    return text.split("<mcnlo_card>")[1].split("</mcnlo_card>")[0]


def groups_of(text):
    groups = re.findall(r'<weightgroup name="(.*?)"(.*?)</weightgroup>', text, re.DOTALL)
    return {name: re.findall(r'<weight id="(.*?)"', body) for name, body in groups}


@pytest.fixture
def sets(mcnlo, public_data):
    for name, short in (("CT10nlo", "my sets/CT10nlo"), ("nCTEQ15WZSIH_FullNuc_208_82", "lead")):
        shutil.copytree(public_data / "lhapdf" / name, mcnlo.folder / short)


def test_choices_pass_through_cards_saved_integrations_shards_and_merge(mcnlo):
    whole = mcnlo(f"generate {QUICK} {CHOICES} --events 3000 --output whole.lhe --summary a.json")
    assert "warning" not in whole.stderr
    (mcnlo.folder / "card.toml").write_text(card_of(mcnlo.text("whole.lhe")))
    assert "warning" not in mcnlo("integrate card.toml --save state.json").stderr
    for shard in (0, 1):
        mcnlo(f"generate --load state.json --shard {shard}/2 --output {shard}.lhe")
    assert "warning" not in mcnlo("merge 0.lhe 1.lhe --output merged.lhe").stderr
    assert mcnlo.events("merged.lhe") == mcnlo.events("whole.lhe")
    assert len(groups_of(mcnlo.text("merged.lhe"))["scale"]) == 9

    for other in ("--mass-range 80 101", "--bias 1", "--energy 13000", "--pdf-2 builtin"):
        line = f"generate --load state.json {other} --output c.lhe"
        assert "the saved integration has" in mcnlo.refusal(line)


def test_a_biased_sample_is_normalised_to_the_cross_section(mcnlo):
    exact = mcnlo.summary(f"fixed-order {QUICK} {CHOICES} --points 1e5 --output f.yoda")
    for seed in (1, 2):
        line = f"generate {QUICK} {CHOICES} --shower herwig6 --events 2000 --seed {seed}"
        stated = mcnlo.summary(f"{line} --output {seed}.lhe")
    mcnlo("merge 1.lhe 2.lhe --output both.lhe")
    assert "warning" not in mcnlo("shower both.lhe --output both.hepmc").stderr
    for name in ("both.lhe", "both.hepmc"):
        assert "warning" not in mcnlo(f"analyse {name} --output a.yoda").stderr
        found = mcnlo.summary(f"analyse {name} --output a.yoda")
        error = math.hypot(found["sigma_error_pb"], stated["sigma_error_pb"])
        assert found["sigma_pb"] == pytest.approx(stated["sigma_pb"], abs=4 * error)
    # Matched and fixed-order rates within cuts differ beyond NLO, here by a few per cent.
    assert stated["sigma_pb"] == pytest.approx(exact["sigma_pb"], rel=0.1)


def test_each_set_has_a_group_and_a_band_of_its_own(mcnlo, sets, monkeypatch):
    more = ["--pdf-variations", "my sets/CT10nlo", "my sets/CT10nlo/1", "builtin"]
    mcnlo(f"integrate {QUICK} --pdf-2 ./lead --variations pdf --save state.json", *more)
    mcnlo("generate --load state.json --events 50 --output a.lhe")
    text = mcnlo.text("a.lhe")
    groups = groups_of(text)
    assert {name: len(weights) for name, weights in groups.items()} == {
        **{"pdf-2": 3, "CT10nlo": 5, "CT10nlo/1": 1, "builtin": 1}
    }
    assert groups["CT10nlo"][1] == "MUR1_MUF1_PDF11001"
    assert " 324900 119150 -4 " in text
    found = mcnlo.summary("analyse a.lhe --output a.yoda")
    for band in ("CT10nlo", "pdf-2"):
        low, high = found[f"{band}_band_pb"]
        assert low < high
        assert f"[{band}_low]" in mcnlo.text("a.yoda")
    assert found["variations_pb"]["MUR1_MUF1_PDF324900"] == pytest.approx(found["sigma_pb"])

    # The header names the sets as another machine would find them.
    (mcnlo.folder / "card.toml").write_text(card_of(text))
    (mcnlo.folder / "lead").rename(mcnlo.folder / "my sets/nCTEQ15WZSIH_FullNuc_208_82")
    monkeypatch.setenv("LHAPDF_DATA_PATH", str(mcnlo.folder / "my sets"))
    mcnlo("generate card.toml --output b.lhe")
    assert mcnlo.events("b.lhe") == mcnlo.events("a.lhe")
    mcnlo("generate --load state.json --events 5 --pdf-variations CT10nlo/2 --output c.lhe")
    assert groups_of(mcnlo.text("c.lhe"))["CT10nlo/2"] == ["MUR1_MUF1_PDF11002"]
    (mcnlo.folder / "my sets/CT10nlo/CT10nlo_0004.dat").unlink()
    failure = mcnlo.attempt("generate card.toml --output d.lhe")
    assert failure.returncode == 2
    assert "pdf-variations-members-checksum" in failure.stderr


def test_the_shower_of_a_file_takes_the_second_beams_set(mcnlo, sets):
    line = f"generate {QUICK} --beam-energies 6500 2560 --pdf-2 ./lead --events 20 --shower herwig6"
    mcnlo(f"{line} --matching positive --output a.lhe")
    assert "(see --pdf-2)" in mcnlo.refusal("shower a.lhe --output a.hepmc")
    mcnlo("shower a.lhe --pdf-2 ./lead --output a.hepmc")
    mcnlo(f"{line} --matching positive --output b.hepmc")
    for name in ("a.hepmc", "b.hepmc"):
        assert re.search(r"GenPdfInfo .* 324900 119150\n", mcnlo.text(name))
        assert "warning" not in mcnlo(f"analyse {name} --output a.yoda").stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--mass-range 0 100", "mass-range leaves no phase space"),
        ("--process z --mass-range 200 300", "no point passes mass-range = 200 300"),
        ("--mass-range 300 200", "--mass-range must be LOW HIGH"),
        ("--process ttbar --min-lepton-pt 20", "min-lepton-pt needs charged leptons"),
        ("--boson-pt 100 inf", "boson-pt is for a boson with a jet"),
        ("--bias 11", "bias must be from 0 to 10"),
        ("--beam-energies 6.5 2.56", "the unit is not TeV"),
        ("--beam-energies 6500 2560 --energy 13000", "leave one of them out"),
        ("--pdf-variations Absent", "--pdf-variations: no PDF set Absent"),
        ("--pdf-variations builtin builtin", "given twice"),
        ("--pdf-2 Absent", "--pdf-2: no PDF set Absent"),
    ],
)
def test_refusals(mcnlo, options, words):
    assert words in mcnlo.refusal(f"generate --quiet {options} --output a.lhe")


def test_cuts_that_no_born_point_passes_get_a_warning(mcnlo):
    printed = mcnlo("integrate --process z --min-lepton-pt 70 --precision 0.05").stderr
    assert "no Born point passes" in printed
    assert "no effect" not in printed
