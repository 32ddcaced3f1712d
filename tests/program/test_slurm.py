"""examples/slurm on a real Slurm. tests/slurm runs this."""

import gzip
import os
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

pytestmark = pytest.mark.slurm


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=120).stdout.strip()


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.3)


@pytest.fixture
def slurm(monkeypatch):
    assert socket.gethostname() == "localhost", "run tests/slurm"
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o400)
        (folder / "slurm.conf").write_text(f"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={free_port()}
            SlurmdPort={free_port()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthInfo=socket={folder}/munge
            SlurmUser=root
            StateSaveLocation={folder}/state
            SlurmdSpoolDir={folder}/spool
            SlurmctldPidFile={folder}/slurmctld.pid
            SlurmdPidFile={folder}/slurmd.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
            PartitionName=all Nodes=localhost Default=YES State=UP
            """)
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))

        def start(*command):
            daemon = stack.enter_context(subprocess.Popen(command))
            stack.callback(daemon.terminate)

        files = {"socket": "munge", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        start(
            "/usr/sbin/munged",
            "--foreground",
            "--force",
            *(f"--{option}={folder / name}" for option, name in files.items()),
        )
        wait_until((folder / "munge").exists)
        start("/usr/sbin/slurmctld", "-D")
        start("/usr/sbin/slurmd", "-D", "-N", "localhost")
        wait_until(lambda: output_of("sinfo", "--noheader", "--format", "%T") == "idle")
        stack.callback(output_of, "scancel", "--partition", "all")
        yield


@pytest.mark.usefixtures("slurm")
def test_a_failed_shard_is_rerun_alone(mcnlo, root):
    (mcnlo.folder / "card.toml").write_text(
        'events = 4001\nprecision = 0.01\nvariations = "scale"\n'
    )
    run = mcnlo.folder / "run 100%a"

    def submit(shards="4"):
        command = [root / "examples/slurm/submit", "card.toml", shards, run.name, "--time", "10"]
        return subprocess.run(command, cwd=mcnlo.folder, capture_output=True, text=True)

    def drain():
        wait_until(lambda: output_of("squeue", "--noheader") == "")

    (run / "shards/2.lhe.gz").mkdir(parents=True)  # So shard 2 cannot be written.
    assert submit().returncode == 0
    assert "still in the queue" in submit().stderr
    drain()
    assert "cannot write" in (run / "logs/generate-2.log").read_text()
    assert not (run / "events.lhe.gz").exists()
    finished = [run / "state.json", *(run / f"shards/{shard}.lhe.gz" for shard in (0, 1, 3))]
    times = [path.stat().st_mtime_ns for path in finished]

    (run / "shards/2.lhe.gz").rmdir()
    assert "choose a new folder" in submit("5").stderr
    assert "--array 2-2" in submit().stdout
    drain()
    assert [path.stat().st_mtime_ns for path in finished] == times
    mcnlo("generate card.toml --output whole.lhe")
    assert gzip.decompress((run / "events.lhe.gz").read_bytes()) == mcnlo.bytes("whole.lhe")
    assert "is complete" in submit().stderr
