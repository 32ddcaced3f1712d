"""What was written for release 1.0.0, and what it stored, still works.

1.0.0/programs were compiled and run against that release, and ctest runs them against today's
headers. Its program wrote 1.0.0/stored, and 1.0.0/printed is what its library read from that.
"""

import gzip
import hashlib
import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest

RELEASE = Path(__file__).resolve().parent / "1.0.0"
STORED = RELEASE / "stored"


def names(pattern, folder=STORED):
    found = sorted(path.name.removesuffix(pattern[1:]) for path in folder.glob(pattern))
    assert found
    return found


def printed(name):
    return gzip.decompress((RELEASE / "printed" / f"{name}.txt.gz").read_bytes()).decode()


@pytest.fixture
def mcnlo(tmp_path):
    """Runs the program among copies of the stored files, and returns its summary."""
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)

    def run(*arguments):
        result = subprocess.run(
            [os.environ["MCNLO_PROGRAM"], *arguments, "--summary", "now.json"],
            cwd=tmp_path,
            env={**os.environ, "LHAPDF_DATA_PATH": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, result.stderr
        return json.loads((tmp_path / "now.json").read_text())

    return run


def assert_extends(now, then):
    assert now.keys() >= then.keys()
    assert {key: now["settings"].get(key) for key in then["settings"]} == then["settings"]


def test_the_files_of_the_release_are_unchanged():
    """If a test here fails, the library is to be mended, and never these files."""
    listing = RELEASE.with_name("1.0.0.sha256").read_text()
    recorded = {name: digest for digest, name in map(str.split, listing.splitlines())}
    assert recorded == {
        path.relative_to(RELEASE).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in RELEASE.rglob("*")
        if path.is_file()
    }


@pytest.mark.parametrize("name", names("*.txt.gz", RELEASE / "printed"))
def test_the_library_reads_what_the_release_read(name):
    reader = Path(os.environ["MCNLO_BIN_DIR"]) / "release_print_file"
    assert subprocess.check_output([reader, STORED / name], text=True) == printed(name)


@pytest.mark.parametrize("name", names("*.toml"))
def test_a_card_gives_the_same_settings_and_cross_section(mcnlo, name):
    then = json.loads((STORED / f"{name}.summary.json").read_text())
    now = mcnlo("generate", f"{name}.toml", "--output", then["output"])
    assert_extends(now, then)
    assert now["events"] == then["events"]
    error = math.hypot(now["sigma_error_pb"], then["sigma_error_pb"])
    assert abs(now["sigma_pb"] - then["sigma_pb"]) < 4 * error


@pytest.mark.parametrize("name", names("*.json.gz"))
def test_a_saved_integration_gives_events(mcnlo, name):
    lines = [line.split() for line in printed(f"{name}.json.gz").splitlines()]
    then = {words[0]: " ".join(words[2:]) for words in lines if words[1] == "="}
    classes = [words for words in lines if words[0] in ("S", "H")]
    now = mcnlo("generate", "--load", f"{name}.json.gz", "--events", "20", "--output", "x.lhe")
    assert now["events"] == 20
    for key in ("process", "order", "shower", "matching", "pdf-checksum"):
        assert now["settings"][key] == then[key]
    error = math.hypot(now["sigma_error_pb"], *(float(words[3]) for words in classes))
    assert abs(now["sigma_pb"] - sum(float(words[2]) for words in classes)) < 4 * error


@pytest.mark.parametrize("name", ["ww", "z-positive", "higgs-positive"])
def test_a_saved_integration_is_not_made_again(mcnlo, name):
    classes = [line.split() for line in printed(f"{name}.json.gz").splitlines()]
    then = sum(float(words[2]) for words in classes if words[0] in ("S", "H"))
    now = mcnlo("generate", "--load", f"{name}.json.gz", "--events", "20", "--output", "x.lhe")
    assert now["sigma_pb"] == pytest.approx(then, rel=1e-9)


@pytest.mark.parametrize("name", names("*.analysed.json"))
def test_an_event_file_is_analysed_as_before(mcnlo, name):
    then = json.loads((STORED / f"{name}.analysed.json").read_text())
    now = mcnlo("analyse", name, "--output", "x.yoda")
    assert_extends(now, then)
    for key in then.keys() & {"events", "sigma_pb", "scale_band_pb", "variations_pb"}:
        assert now[key] == pytest.approx(then[key], rel=1e-12)


def test_shards_are_merged_and_showered(mcnlo):
    assert mcnlo("merge", "ww-0.lhe", "ww-1.lhe.gz", "--output", "ww.lhe")["events"] == 8
    assert mcnlo("shower", "ww.lhe", "--output", "ww.hepmc")["events"] == 8
    assert mcnlo("merge", "ww-showered.hepmc.gz", "--output", "again.hepmc")["events"] == 4
