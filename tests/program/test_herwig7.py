"""--shower herwig7 and examples/herwig7/run, as far as they need no Herwig.

tests/outside has the rest.
"""

import os
import subprocess

import pytest

GENERATE = "generate --process z --precision 0.05 --events 20"
HERWIG = f"{GENERATE} --shower herwig7"


def test_the_input_file_follows_the_events(mcnlo):
    assert mcnlo.summary(f"{HERWIG} --shard 0/2 --output a.lhe")["herwig_input"] == "a.lhe.in"
    mcnlo(f"{HERWIG} --shard 1/2 --output b.lhe")
    mcnlo("merge a.lhe b.lhe --output both.lhe.gz")
    assert "NumberOfEvents 10\n" in mcnlo.text("a.lhe.in")
    lines = mcnlo.text("both.lhe.gz.in").splitlines()
    # The folder's name has a blank.
    assert "set Reader:FileName both.lhe.gz" in lines
    assert "set EventGenerator:NumberOfEvents 20" in lines
    assert "set /Herwig/Shower/KinematicsReconstructor:InitialStateReconOption Rapidity" in lines
    assert lines[-1] == "saverun both-herwig EventGenerator"

    (mcnlo.folder / "b.lhe.in").write_text("# mine\n")
    for name in ("a", "b"):
        mcnlo(f"{GENERATE} --output {name}.lhe")
    assert "a.lhe.in" not in mcnlo.contents()
    assert mcnlo.text("b.lhe.in") == "# mine\n"


def test_a_name_that_a_shell_would_misread_does_not_reach_herwig(mcnlo):
    mcnlo(f"{HERWIG} --mass-z 95 --output", "a;b #.lhe.gz")
    text = mcnlo.text("a;b #.lhe.gz.in")
    assert "a;b" not in text
    assert "set Reader:FileName events.lhe.gz\n" in text
    assert "set /Herwig/Particles/Z0:NominalMass 95\n" in text


def test_a_coloured_process_is_shown_its_way_to_herwig(mcnlo):
    message = mcnlo.refusal("generate --process ttbar --shower herwig7 --output t.lhe")
    assert "colour singlets only" in message and "--matching positive" in message
    assert "herwig6" in mcnlo.refusal(f"{HERWIG} --output z.hepmc")


@pytest.fixture
def refusal(mcnlo, root, tmp_path):
    """The script's messages on in.lhe, with stand-ins for Herwig and LHAPDF's tools."""
    (tmp_path / "bin").mkdir()
    for name, body in {
        "Herwig": '[ "$1" = --version ] && echo Herwig 7 && exit; echo "no such line" >&2; exit 1',
        "lhapdf-config": f'echo "{tmp_path}/sets"',
        "lhapdf": 'folder=$4; shift 5; for set in "$@"; do [ -z "$OFFLINE" ] || exit 1; '
        'mkdir -p "$folder/$set"; touch "$folder/$set/$set.info" "$folder/$set/${set}_0000.dat"; '
        "done",
    }.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    def run(*arguments, script="herwig7", **variables):
        before = mcnlo.contents()
        environment = {"MCNLO_ECOSYSTEM": str(tmp_path), "MCNLO_NO_INSTALL": ""} | variables
        result = subprocess.run(
            [root / "examples" / script / "run", "in.lhe", "out.hepmc", *arguments],
            cwd=mcnlo.folder,
            env=os.environ | {"LHAPDF_DATA_PATH": "", "LHAPATH": ""} | environment,
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert result.returncode == 1 and "Traceback" not in result.stderr, result.stderr
        assert mcnlo.contents() == before
        return result.stderr

    return run


@pytest.mark.parametrize("options", ["", "--shower herwig6 --matching positive"])
def test_the_script_refuses_events_that_need_another_shower(mcnlo, refusal, options):
    mcnlo(f"{GENERATE} {options} --output in.lhe")
    assert "generate with --shower herwig7" in refusal()


def test_the_script_refuses_damaged_files(mcnlo, refusal):
    mcnlo(f"{HERWIG} --variations scale --output in.lhe")
    assert "examples/herwig7/run" in refusal(script="pythia8")
    text = mcnlo.text("in.lhe")
    for damaged, message in [
        (text[:-300], "truncated"),
        (text.replace('<wgt id="MUR2_MUF1"', '<wgt id="other"', 1), "lacks the weight MUR2_MUF1"),
        (text.replace(" 0 9\n", " 0\n", 1), "event 1 is damaged"),
        (text.replace("set /Herwig/Shower/", "library /", 1), "must set a number or a flag"),
    ]:
        (mcnlo.folder / "in.lhe").write_text(damaged)
        assert message in refusal()


def test_the_script_gets_herwigs_pdf_sets_and_passes_on_what_herwig_says(mcnlo, refusal):
    mcnlo(f"{HERWIG} --output in.lhe")
    assert "needs the PDF sets CT14lo and CT14nlo" in refusal(OFFLINE="1")
    said = refusal("--set", "set ShowerHandler:MaxPtIsMuF No")
    assert "installing with lhapdf" in said
    assert "overrides a setting" in said
    assert "Herwig does not accept its input: no such line" in said
    assert "installing" not in refusal(OFFLINE="1")
