import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_header_is_what_its_script_writes():
    script = ROOT / "docs/derivations/builtin_density.py"
    subprocess.run([sys.executable, script, "--check"], check=True)


def test_header_is_small():
    assert (ROOT / "include/mcnlo/pdf/detail/builtin_data.hpp").stat().st_size < 400_000
