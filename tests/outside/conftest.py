"""The field's own programs, in the environment that tests/ecosystem has prepared."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]


def write_set(folder, members, metadata, index=None):
    """A made-up proton whose members differ by a few per cent."""
    x = np.concatenate([np.geomspace(1e-7, 0.1, 25), np.linspace(0.15, 1, 18)])
    q = np.geomspace(1, 1e4, 13)
    folder.mkdir(parents=True)
    (folder / f"{folder.name}.info").write_text(
        f"SetDesc: made up\nFormat: lhagrid1\nDataVersion: 1\nNumMembers: {members}\n{metadata}\n"
        + (f"SetIndex: {index}\n" if index else "")
        + "Particle: 2212\nFlavors: [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 21]\nOrderQCD: 1\n"
        "XMin: 1e-7\nXMax: 1\nQMin: 1\nQMax: 10000\nMZ: 91.1876\nAlphaS_MZ: 0.118\n"
        f"AlphaS_OrderQCD: 1\nAlphaS_Type: ipol\nAlphaS_Qs: {q.tolist()}\n"
        f"AlphaS_Vals: {(0.118 / (1 + 0.118 * 1.3 * np.log(q / 91.1876))).tolist()}\n"
    )
    xs, qs = (array.ravel() for array in np.meshgrid(x, q, indexing="ij"))
    sea = 0.09 * xs ** (-0.15 - 0.01 * np.log(qs)) * (1 - xs) ** 7
    up, down = 2.1875 * xs**0.5 * (1 - xs) ** 3, 1.2305 * xs**0.5 * (1 - xs) ** 4
    partons = [sea] * 5 + [sea + down, sea + up] + [sea] * 3 + [22 * sea]
    for member in range(members):
        rows = np.transpose(partons) * (1 + 0.02 * np.sin(2.3 * member))
        lines = (" ".join(f"{value:.8e}" for value in row) for row in (x, q, *rows))
        knots_x, knots_q, *table = lines
        (folder / f"{folder.name}_{member:04}.dat").write_text(
            f"PdfType: {'error' if member else 'central'}\nFormat: lhagrid1\n---\n{knots_x}\n"
            f"{knots_q}\n-5 -4 -3 -2 -1 1 2 3 4 5 21\n" + "\n".join(table) + "\n---\n"
        )


class Tools:
    """Runs programs in one folder, which also holds the PDF sets."""

    def __init__(self, folder):
        self.folder = folder
        self.prefix = Path(os.environ["MCNLO_ECOSYSTEM"])
        self.environment = os.environ | {
            "LHAPDF_DATA_PATH": f"{folder / 'sets'}:{self.prefix / 'share/LHAPDF'}",
            "PYTHIA8DATA": str(self.prefix / "share/Pythia8/xmldoc"),
            "MPLCONFIGDIR": str(folder / "matplotlib"),
        }

    def run(self, *command, **more):
        result = subprocess.run(
            list(map(str, command)),
            cwd=self.folder,
            env=self.environment | more,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=600,
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def mcnlo(self, line):
        """The summary."""
        self.run(os.environ["MCNLO_PROGRAM"], *line.split(), "--threads=1", "--summary=s.json")
        return json.loads((self.folder / "s.json").read_text())

    def tool(self, name, *arguments):
        path = f"{self.prefix / 'bin'}:{os.environ['PATH']}"
        return self.run(self.prefix / "bin" / name, *arguments, PATH=path)

    def python(self, script):
        """What the environment's Python leaves in `result`."""
        self.tool("python", "-c", f"{script}\nimport json\njson.dump(result, open('r.json', 'w'))")
        return json.loads((self.folder / "r.json").read_text())

    def add_set(self, name, members, metadata="", index=None):
        write_set(self.folder / "sets" / name, members, metadata, index)

    def compile(self, name, headers, library, *more):
        """With the compiler and libraries of mcnlo, and of the environment only this package."""
        (self.folder / "include").mkdir(exist_ok=True)
        (self.folder / "include" / headers).symlink_to(self.prefix / "include" / headers)
        lib = self.prefix / "lib"
        active = os.environ.get("CONDA_PREFIX")  # Set if mcnlo's libraries come from conda.
        self.run(
            *shlex.split(os.environ.get("CXX", "c++")),
            *("-std=c++20", "-I", ROOT / "include", "-isystem", "include", "-o", name),
            *(["-isystem", f"{active}/include"] if active else []),
            Path(__file__).with_name(f"{name}.cpp"),
            *(lib / library, lib / "libstdc++.so.6", f"-Wl,-rpath,{lib}", *more),
            *shlex.split(os.environ.get("LDFLAGS", "")),
        )
        return self.folder / name


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    return Tools(tmp_path_factory.mktemp("tools"))
