"""Which jobs need Pythia, and how the scripts get it. tests/outside runs them."""

import os
import subprocess

import pytest


def plan_of(mcnlo, line, *more):
    return dict(row.split(" = ") for row in mcnlo(f"plan {line}", *more).stdout.splitlines())


@pytest.mark.parametrize(
    ("options", "shower", "needed"),
    [
        ("--output x.lhe", "pythia8", "false"),
        ("--output x.hepmc", "herwig6", "false"),
        ("--output x.hepmc.gz --shower pythia8", "pythia8", "true"),
        ("--output x.hepmc --pythia-set Tune:pp=21", "pythia8", "true"),
        ("--output x.hepmc --process ttbar", "pythia8", "true"),
        ("--output x.hepmc --load {state}", "pythia8", "true"),
        ("--output x.hepmc card.toml", "pythia8", "true"),
    ],
)
def test_a_plan_names_the_shower_and_writes_nothing(mcnlo, state, options, shower, needed):
    (mcnlo.folder / "card.toml").write_text('pythia-set = [\n  "Tune:pp = 21",  # A14\n]\n')
    plan = plan_of(mcnlo, f"generate {options.format(state=state)} --summary s.json")
    assert (plan["shower"], plan["needs-pythia"]) == (shower, needed)
    assert list(mcnlo.contents()) == ["card.toml"]


def test_without_pythia_the_error_names_the_other_way(mcnlo, state):
    mcnlo(f"generate --load {state} --events 3 --output x.lhe")
    plan = plan_of(mcnlo, "shower x.lhe --output x.hepmc")
    assert plan["needs-pythia"] == "true"
    if plan["has-pythia"] == "true":
        pytest.skip("the program has Pythia")
    for job in ("shower x.lhe", "generate --shower pythia8", "generate --process ttbar"):
        assert "examples/pythia8/run" in mcnlo.refusal(f"{job} --output x.hepmc")


def test_commands_for_a_pythia_that_does_not_run_are_warned_of(mcnlo, state):
    result = mcnlo(f"generate --load {state} --events 3 --output x.lhe --pythia-set Tune:pp=21")
    assert "--pythia-set has no effect" in result.stderr


def test_a_cards_commands_must_be_strings(mcnlo):
    (mcnlo.folder / "card.toml").write_text("pythia-set = [Tune:pp = 21]\n")
    assert "card.toml:1" in mcnlo.refusal("generate card.toml --output x.hepmc")


@pytest.mark.parametrize(
    ("job", "builds"),
    [
        ("generate --output x.lhe", 1),
        ("generate --output x.hepmc", 1),
        ("generate --shower pythia8 --output x.hepmc", 2),
        ("generate <(echo 'process = \"ttbar\"') --output x.hepmc", 1),
    ],
)
def test_examples_run_gets_pythia_only_for_a_job_that_needs_it(mcnlo, root, job, builds):
    """With stand-ins for conda and for the build."""
    if plan_of(mcnlo, "integrate")["has-pythia"] == "true":
        pytest.skip("the program has Pythia")
    build = mcnlo.folder / "build"
    (build / "bin").mkdir(parents=True)
    (build / "bin/mcnlo").symlink_to(mcnlo.path)
    script = (
        'source "$0"; mcnlo_users_path=$PWD; conda_installer() { echo conda; }; '
        'conda_install() { echo "installs ${*:2}"; }; '
        'build_targets() { echo "${mcnlo_cmake_settings[*]}"; }; exclusively() { "$@"; }; '
        f"need_program_for {job}"
    )
    environment = {"PATH": os.environ["PATH"], "MCNLO_BUILD_DIR": str(build)}
    lines = subprocess.check_output(
        ["bash", "-c", script, root / "examples/setup.sh"],
        cwd=mcnlo.folder,
        env=environment,
        text=True,
    ).splitlines()
    assert "PYTHIA8" not in lines[0]
    assert lines[1:] == ["installs pythia8", f"{lines[0]} MCNLO_PYTHIA8={build}/pythia8"] * (
        builds - 1
    )
