"""What examples/slurm/submit hands to Slurm, seen through stand-ins for Slurm's commands."""

import os
import subprocess

import pytest

SBATCH = """#!/bin/sh
case "$*" in *"--array 0-1999"*) echo "Invalid job array specification" >&2; exit 1 ;; esac
echo "$*" >>calls
wc -l <calls | tee -a queue
"""


@pytest.fixture
def submit(tmp_path, root):
    (tmp_path / "card.toml").write_text("events = 4000\n")
    (tmp_path / "queue").touch()
    scripts = {
        "sbatch": SBATCH,
        "squeue": "#!/bin/sh\ncat queue\n",
        "scontrol": "#!/bin/sh\nexit 1\n",
    }
    for name, script in scripts.items():
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)

    def run(shards):
        return subprocess.run(
            [root / "examples/slurm/submit", "card.toml", str(shards), "run"],
            cwd=tmp_path,
            env=os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"},
            capture_output=True,
            text=True,
        )

    return run


def test_too_many_shards_are_refused_before_anything_is_submitted(submit, tmp_path):
    (tmp_path / "scontrol").write_text("#!/bin/sh\necho 'MaxArraySize            = 1001'\n")
    assert "MaxArraySize, 1001" in submit(1002).stderr
    assert not (tmp_path / "calls").exists()
    assert submit(1001).returncode == 0


@pytest.mark.parametrize("has_finished", [False, True])
def test_a_refused_array_does_not_cost_the_integration(submit, tmp_path, has_finished):
    assert "Slurm refused the step generate" in submit(2000).stderr
    if has_finished:
        (tmp_path / "queue").write_text("")
        (tmp_path / "run/state.json").touch()
    card = (tmp_path / "card.toml").read_text()
    (tmp_path / "card.toml").write_text("events = 5000\n")
    assert "another card" in submit(1000).stderr
    (tmp_path / "card.toml").write_text(card)

    assert submit(1000).returncode == 0
    integrate, generate, merge = (tmp_path / "calls").read_text().splitlines()
    assert "mcnlo-integrate" in integrate
    assert "--array 0-999" in generate
    assert ("afterok:1 " in generate) != has_finished
    assert "afterok:2 " in merge
    assert "still in the queue" in submit(1000).stderr

    (tmp_path / "queue").write_text("")
    (tmp_path / "run/shards/0.lhe.gz").touch()
    assert "another number of shards" in submit(500).stderr
