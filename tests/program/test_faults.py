"""Nothing that looks complete is left behind, and nothing earlier is lost."""

import math
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest


def wait_for_output(job):
    """Until the job has written a megabyte."""
    deadline = time.monotonic() + 120
    while int(Path(f"/proc/{job.pid}/io").read_text().split()[3]) < 1_000_000:
        assert job.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("name", ["events.lhe", "events.lhe.gz", "events.hepmc"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_the_earlier_file(mcnlo, name, number):
    (mcnlo.folder / name).write_text("earlier")
    line = f"generate --order lo --precision 0.05 --events 1e8 --output {name} --summary s.json"
    with subprocess.Popen(mcnlo.command(line), cwd=mcnlo.folder, stderr=subprocess.PIPE) as job:
        try:
            wait_for_output(job)
            job.send_signal(number)
            assert job.wait(timeout=60) == -number
        finally:
            job.kill()
    left = mcnlo.contents()
    if number == signal.SIGKILL:  # Some file systems cannot hold a file without a name.
        left = {name: data for name, data in left.items() if not name.endswith(".partial")}
    assert left == {name: b"earlier"}


@pytest.fixture
def writers(mcnlo, state):
    mcnlo("generate --events 2000 --output input.lhe --load", state)
    shutil.copy(state, mcnlo.folder)
    return {
        "out.lhe": "generate --load state.json --events 2000 --quiet --output",
        "out.lhe.gz": "merge input.lhe --quiet --output",
        "out.json": "integrate --order lo --precision 0.05 --quiet --save",
    }


def test_a_limit_on_file_size_leaves_the_earlier_file(mcnlo, writers):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    for name, line in writers.items():
        (mcnlo.folder / name).write_text("earlier")
        message = mcnlo.refusal(line, name, status=1, preexec_fn=limit)
        assert message == f"mcnlo: cannot write {name}: File too large"


def test_a_full_disk_leaves_the_earlier_file(mcnlo, writers):
    (mcnlo.folder / "disk").mkdir()
    mount = "mount -t tmpfs -o size=4k none disk"
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    if (
        not shutil.which("unshare")
        or subprocess.run([*private, mount], cwd=mcnlo.folder).returncode
    ):
        pytest.skip("a small disk cannot be mounted here")
    for name, line in writers.items():
        script = f'{mount}; echo earlier >disk/{name}; "$@"; echo $?; ls -A disk; cat disk/*'
        command = [*private, script, "-", *mcnlo.command(line, f"disk/{name}")]
        result = subprocess.run(command, cwd=mcnlo.folder, capture_output=True, text=True)
        assert result.stderr == f"mcnlo: cannot write disk/{name}: No space left on device\n"
        assert result.stdout.split() == ["1", name, "earlier"]


@pytest.mark.parametrize(
    "energy", [pytest.param(160.78, marks=pytest.mark.validation), 165, 200, 100_000]
)
def test_extreme_energies_give_finite_weights_or_a_clear_error(mcnlo, energy):
    result = mcnlo.attempt(
        f"generate --energy {energy} --precision 0.05 --events 200 --quiet --output a.lhe"
    )
    if result.returncode == 0:
        weights = [float(event.split()[2]) for event in mcnlo.events("a.lhe").split("<event>")[1:]]
        assert len(weights) == 200
        assert all(math.isfinite(weight) and weight != 0 for weight in weights)
    else:
        assert energy < 200
        assert result.returncode in (1, 2)
        assert "zero" in result.stderr.splitlines()[-1]
        assert mcnlo.contents() == {}
