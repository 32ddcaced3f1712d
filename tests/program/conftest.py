import json
import os
import subprocess
from pathlib import Path

import pytest


class Program:
    """Runs mcnlo in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.path = os.environ["MCNLO_PROGRAM"]

    def command(self, line, *more):
        return [self.path, *line.split(), *map(str, more)]

    def attempt(self, line, *more, **options):
        return subprocess.run(
            self.command(line, *more),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=600,
            **options,
        )

    def __call__(self, line, *more, **options):
        result = self.attempt(line, *more, **options)
        assert result.returncode == 0, result.stderr
        return result

    def summary(self, line, *more):
        self(line, *more, "--summary", "summary.json")
        return json.loads(self.text("summary.json"))

    def refusal(self, line, *more, status=2, **options):
        """The one line of a failure, which must leave the folder as it was."""
        before = self.contents()
        result = self.attempt(line, *more, **options)
        assert result.returncode == status, result.stderr
        assert result.stdout == ""
        assert self.contents() == before
        (message,) = result.stderr.splitlines()
        return message

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def bytes(self, name):
        return (self.folder / name).read_bytes()

    def text(self, name):
        return self.bytes(name).decode()

    def events(self, name):
        return self.text(name).partition("</init>\n")[2].removesuffix("</LesHouchesEvents>\n")


@pytest.fixture
def mcnlo(tmp_path):
    folder = tmp_path / "with space"
    folder.mkdir()
    return Program(folder)


@pytest.fixture(scope="session")
def state(tmp_path_factory):
    """A saved integration of W+W- at NLO."""
    program = Program(tmp_path_factory.mktemp("state"))
    program("integrate --precision 0.01 --save state.json")
    return program.folder / "state.json"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def public_data():
    folder = Path(os.environ.get("MCNLO_DATA_DIR", "absent"))
    if not folder.is_dir():
        pytest.skip(f"{folder} is absent")
    return folder
