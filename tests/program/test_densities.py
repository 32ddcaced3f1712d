"""PDF sets as the program finds, checks and records them."""

import shutil

import pytest

QUICK = "--process higgs --order lo --precision 0.05 --events 5"
# Of the set Tiny, from LhapdfGrid and from LhapdfAdaptor of release 1.0.0.
RELEASED = ["d3de91f4da2de3d6", "5555589a2716fc98"]


@pytest.fixture
def tiny(mcnlo, root):
    folder = shutil.copytree(root / "tests/pdf/data/Tiny", mcnlo.folder / "Tiny")
    for member in (1, 2):
        shutil.copy(folder / "Tiny_0000.dat", folder / f"Tiny_000{member}.dat")
    return folder


def replace_in(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def card_of(text):
    return text.split("<mcnlo_card>")[1].split("</mcnlo_card>")[0]


def test_a_card_may_name_a_member_by_its_number(mcnlo, tiny):
    (mcnlo.folder / "card.toml").write_text("pdf = 990002\n")
    mcnlo(f"generate card.toml {QUICK} --output a.lhe")
    # LHAPDF would not read this one.
    (mcnlo.folder / "lhapdf.conf").write_text("ForcePositive: 1\n")
    mcnlo(f"generate {QUICK} --pdf Tiny/2 --output b.lhe")
    assert mcnlo.text("a.lhe") == mcnlo.text("b.lhe")


@pytest.mark.parametrize("checksum", RELEASED)
def test_cards_and_event_files_with_a_released_checksum_work(mcnlo, tiny, checksum):
    (mcnlo.folder / "card.toml").write_text(f'pdf = "Tiny"\npdf-checksum = "{checksum}"\n')
    mcnlo(f"generate card.toml {QUICK} --variations pdf --output new.lhe")
    mcnlo(f"generate card.toml {QUICK} --variations pdf --seed 2 --output old.lhe")
    lines = mcnlo.text("old.lhe").replace(RELEASED[0], checksum).splitlines(keepends=True)
    kept = [line for line in lines if not line.startswith(("pdf-sample-", "pdf-members-"))]
    assert len(kept) == len(lines) - 2
    (mcnlo.folder / "old.lhe").write_text("".join(kept))
    mcnlo("merge old.lhe new.lhe --output both.lhe")
    assert mcnlo.text("both.lhe").count("<event") == 10


def test_another_error_member_is_refused_wherever_it_would_give_weights(mcnlo, tiny):
    mcnlo(f"integrate {QUICK} --pdf Tiny --variations pdf --save state.json")
    mcnlo("generate --load state.json --output a.lhe")
    (mcnlo.folder / "card.toml").write_text(card_of(mcnlo.text("a.lhe")))
    replace_in(tiny / "Tiny_0002.dat", "7.79280E-01", "7.79281E-01")
    mcnlo(f"generate {QUICK} --pdf Tiny --variations pdf --seed 2 --output b.lhe")
    for line in ("generate card.toml", "generate --load state.json", "merge a.lhe b.lhe"):
        assert "pdf-members-checksum" in mcnlo.refusal(f"{line} --output c.lhe")
    assert "warning" not in mcnlo("generate card.toml --variations none --output d.lhe").stderr
    assert "warning" not in mcnlo("generate card.toml --pdf Tiny/2 --output e.lhe").stderr


def test_warnings_and_notes_of_a_set_are_printed_once(mcnlo, tiny):
    replace_in(tiny / "Tiny.info", "AlphaS_MZ: 0.118", "AlphaS_MZ: 0.13\nOrderQCD: 0")
    line = "integrate --process higgs --precision 0.1 --pdf Tiny --variations pdf"
    printed = mcnlo(line).stderr
    for words in ("AlphaS_MZ is 0.13", "leading-order", "4 quark flavours"):
        assert printed.count(words) == 1
    assert "leading-order" not in mcnlo(f"{line} --order lo").stderr
