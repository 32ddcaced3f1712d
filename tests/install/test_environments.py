"""Where examples/setup.sh takes libraries from, with stand-ins for the package tools and CMake."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADERS = re.findall(r"^    '.* <(.*)>'$", (ROOT / "examples/setup.sh").read_text(), re.MULTILINE)
TOOLS = {
    "dpkg-query": '[ -n "$SYSTEM_IS_COMPLETE" ] && echo installed',
    "apt-get": 'echo "apt-get $*"',
    "sudo": 'exec "$@"',
    "micromamba": """echo "micromamba $*"; prefix=$5; shift 8; mkdir -p "$prefix/conda-meta"
        for name; do touch "$prefix/conda-meta/$name-1.0-0.json"; done""",
    "cmake": """[ "$1" = -S ] || exit 0; build=$4; touch "$build/build.ninja"
        { echo "CMAKE_HOME_DIRECTORY:INTERNAL=$2"; echo MCNLO_NATIVE:BOOL=ON
          for word; do echo "$word"; done | sed -n 's/^-D\\([^=]*\\)/\\1:STRING/p'
        } >"$build/CMakeCache.txt" """,
    "ninja": "",
    "c++": "",
}


@pytest.fixture
def build(tmp_path):
    """Returns what the script said, and the environment in which it would have compiled."""
    for name, body in TOOLS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    def run(before="is_root() { false; }", **variables):
        environment = {"PATH": f"{tmp_path}:{os.defpath}", **variables}
        environment["MCNLO_BUILD_DIR"] = str(tmp_path / "a build")
        if prefix := variables.get("CONDA_PREFIX"):
            environment["PATH"] = f"{prefix}/bin:{environment['PATH']}"
        script = f'source "$0"; {before}; build_targets mcnlo_program; env'
        command = ["bash", "-c", script, ROOT / "examples/setup.sh"]
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stderr, dict(line.split("=", 1) for line in result.stdout.splitlines())

    return run


def environment_with(prefix, headers):
    (prefix / "conda-meta").mkdir(parents=True)
    for header in headers:
        (prefix / "include" / header).parent.mkdir(parents=True, exist_ok=True)
        (prefix / "include" / header).touch()
    return str(prefix)


def test_without_root_an_environment_is_made_once(build, tmp_path):
    said, variables = build()
    assert "micromamba create" in said
    assert "apt-get" not in said
    assert variables["CMAKE_PREFIX_PATH"] == str(tmp_path / "a build/conda")
    said, again = build()
    assert said == ""
    assert again == variables


def test_root_and_a_complete_system_need_no_environment(build):
    assert "micromamba" not in build(SYSTEM_IS_COMPLETE="1")[0]
    said, variables = build("is_root() { true; }")
    assert "apt-get install" in said
    assert "CONDA_PREFIX" not in variables


def test_a_complete_active_environment_is_used(build, tmp_path):
    build(SYSTEM_IS_COMPLETE="1")
    prefix = environment_with(tmp_path / "mine", HEADERS)
    said, variables = build(CONDA_PREFIX=prefix, SYSTEM_IS_COMPLETE="1")
    assert f"the libraries now come from {prefix}" in said
    assert "install" not in said.replace(str(tmp_path), "")
    assert variables["CMAKE_PREFIX_PATH"] == prefix


@pytest.mark.parametrize("system", ["1", ""])
def test_an_incomplete_active_environment_is_hidden_and_left_alone(build, tmp_path, system):
    prefix = environment_with(tmp_path / "mine", HEADERS[:2])
    said, variables = build(
        CONDA_PREFIX=prefix,
        CXX="x86_64-conda-linux-gnu-c++",
        CXXFLAGS=f"-isystem {prefix}/include",
        CMAKE_PREFIX_PATH=prefix,
        SYSTEM_IS_COMPLETE=system,
    )
    assert prefix not in said + str(variables)
    assert "CXX" not in variables


def test_a_build_from_another_processor_is_noticed(build, tmp_path):
    build(SYSTEM_IS_COMPLETE="1")
    said, _ = build("processor_checksum() { echo 7; }", SYSTEM_IS_COMPLETE="1")
    assert "another kind of processor" in said
    assert "MCNLO_PROCESSOR:STRING=7\n" in (tmp_path / "a build/CMakeCache.txt").read_text()


def test_cmake_refuses_libraries_from_two_places(tmp_path):
    prefix = environment_with(tmp_path / "mine", ["HepMC3/GenEvent.h"])
    options = ["-DMCNLO_BUILD_EXAMPLES=ON", f"-DHepMC3_INCLUDE_DIR={prefix}/include"]
    command = ["cmake", "-S", ROOT, "-B", tmp_path / "build", *options]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode != 0
    assert "Some of these come from a conda environment" in result.stderr
