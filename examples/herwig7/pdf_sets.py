"""The PDF sets of Herwig's tune, without which it does not start."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from messages import Failure, say

SETS = ("CT14lo", "CT14nlo")


def missing_from(folders: list[Path]) -> list[str]:
    def has(folder: Path, name: str) -> bool:
        return all((folder / name / file).exists() for file in (f"{name}.info", f"{name}_0000.dat"))

    return [name for name in SETS if not any(has(folder, name) for folder in folders)]


def provide_sets() -> None:
    """Has LHAPDF install those that are not on its path, and passes that path on to Herwig."""
    listed = os.environ.get("LHAPDF_DATA_PATH") or os.environ.get("LHAPATH", "")
    # Herwig runs in another folder.
    folders = [Path(entry).absolute() for entry in listed.split(":") if entry]
    if shutil.which("lhapdf-config"):
        own = subprocess.check_output(["lhapdf-config", "--datadir"], text=True).strip()
        folders.append(Path(own))
        if (missing := missing_from(folders)) and not os.environ.get("MCNLO_NO_INSTALL"):
            say(f"installing with lhapdf into {own}: {' '.join(missing)}")
            command = ["lhapdf", "--listdir", own, "--pdfdir", own, "install", *missing]
            subprocess.run(command, stdout=sys.stderr, check=False)
    if missing := missing_from(folders):
        raise Failure(
            f"Herwig needs the PDF sets {' and '.join(missing)}: get them with `lhapdf install`, "
            "or name their folder in LHAPDF_DATA_PATH"
        )
    os.environ["LHAPDF_DATA_PATH"] = ":".join(map(str, folders))
