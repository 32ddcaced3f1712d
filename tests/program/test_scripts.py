"""examples/setup.sh, with stand-ins for the system's package tools."""

import os
import subprocess

import pytest


@pytest.fixture
def set_up(root, tmp_path):
    tools = {
        "dpkg-query": '[ "$4" = present ] && echo installed',
        "apt-get": 'echo "apt-get $*"',
        "sudo": 'exec "$@"',
    }
    for name, body in tools.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    def run(script, **variables):
        environment = {
            **os.environ,
            "PATH": f"{tmp_path}:{os.environ['PATH']}",
            "MCNLO_NO_INSTALL": "",
            **variables,
        }
        command = ["bash", "-c", f'source "$0"; {script}', root / "examples/setup.sh"]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)

    return run


def test_only_missing_packages_are_installed_and_announced_first(set_up):
    assert set_up("need_packages present").stderr == ""
    result = set_up("need_packages present absent")
    announcement, update, install = result.stderr.splitlines()
    assert announcement.startswith("mcnlo: installing")
    assert announcement.endswith(": absent")
    assert update.startswith("apt-get update")
    assert install.endswith("--no-install-recommends absent")
    assert result.stdout == ""
    assert "apt-get" not in set_up("need_packages absent", MCNLO_NO_INSTALL="1").stderr


def test_arguments_stay_relative_to_the_caller(mcnlo, root):
    checkout = mcnlo.folder.parent / "a checkout"
    checkout.symlink_to(root)
    arguments = [
        "generate",
        "--order",
        "lo",
        "--precision",
        "0.1",
        "--events",
        "3",
        "--output",
        "my events.lhe",
    ]
    result = subprocess.run(
        ["../a checkout/examples/run", *arguments], cwd=mcnlo.folder, capture_output=True, text=True
    )
    assert result.stdout.startswith("cross section")
    assert mcnlo.text("my events.lhe").count("<event>") == 3


def test_the_slurm_recipe_refuses_the_shards_of_another_card(root, tmp_path):
    (tmp_path / "sbatch").write_text("#!/bin/sh\necho 1\n")
    (tmp_path / "sbatch").chmod(0o755)
    (tmp_path / "run/shards").mkdir(parents=True)
    files = {
        "card": "seed = 2",
        "run/card.toml": "seed = 1",
        "run/shard-count": "2",
        "run/shards/0.lhe.gz": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    result = subprocess.run(
        [root / "examples/slurm/submit", "card", "2", "run"],
        cwd=tmp_path,
        env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )
    assert result.returncode != 0
    assert "another card" in result.stderr
