"""A project outside the checkout builds and runs examples/ww_events.cpp in each documented way."""

import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

CONSUMER = """\
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
enable_testing()
{obtain}
add_executable(ww_events ww_events.cpp)
target_link_libraries(ww_events PRIVATE mcnlo::mcnlo)
add_executable(version version.cpp)
target_link_libraries(version PRIVATE mcnlo::mcnlo)
"""

# Small, but it needs each library that the target brings.
VERSION = """\
#include <Eigen/Core>
#include <gsl/gsl_version.h>
#include <yaml-cpp/node/parse.h>
#include <yaml-cpp/node/impl.h>
#include <zlib.h>

#include <mcnlo/core/version.hpp>

int main() {
    static_assert(__cplusplus >= 202002L && !mcnlo::version.empty());
    return gsl_version != nullptr && zlibVersion() != nullptr && YAML::Load("a: 1").IsMap() ? 0 : 1;
}
"""


def run(*command, cwd=None):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def find_package(prefix):
    return f'find_package(mcnlo 1.0 REQUIRED PATHS "{prefix}" NO_DEFAULT_PATH)'


def installed(folder):
    run("cmake", "-S", ROOT, "-B", folder / "build")
    run("cmake", "--install", folder / "build", "--prefix", folder / "first")
    shutil.rmtree(folder / "build")
    return find_package((folder / "first").rename(folder / "moved prefix"))


def packed(folder):
    run("cmake", "-S", ROOT, "-B", folder / "build")
    run("cpack", cwd=folder / "build")
    (tarball,) = (folder / "build").glob("mcnlo-*.tar.gz")
    run("tar", "xf", tarball, cwd=folder)
    shutil.rmtree(folder / "build")
    return find_package(folder / tarball.name.removesuffix(".tar.gz"))


def fetched(folder):
    # A repository of the files as they are now, committed or not.
    origin = folder / "origin"
    for name in ("include", "examples", "tests"):
        shutil.copytree(ROOT / name, origin / name)
    for name in ("CMakeLists.txt", "LICENSE"):
        shutil.copy(ROOT / name, origin)
    run("git", "init", "--initial-branch", "main", cwd=origin)
    run("git", "add", ".", cwd=origin)
    identity = ("-c", "user.name=test", "-c", "user.email=test@localhost")
    run("git", *identity, "commit", "--no-gpg-sign", "--message", "All", cwd=origin)
    return f"""include(FetchContent)
FetchContent_Declare(mcnlo GIT_REPOSITORY {origin.as_uri()} GIT_TAG main)
FetchContent_MakeAvailable(mcnlo)"""


@pytest.fixture(params=[installed, packed, fetched])
def consumer(request, tmp_path):
    """The build folder of a configured project."""
    source = tmp_path / "consumer"
    source.mkdir()
    (source / "CMakeLists.txt").write_text(CONSUMER.format(obtain=request.param(tmp_path)))
    (source / "version.cpp").write_text(VERSION)
    shutil.copy(ROOT / "examples/ww_events.cpp", source)
    run(
        "cmake",
        "-S",
        source,
        "-B",
        source / "build",
        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        "-DCMAKE_BUILD_TYPE=Release",
    )
    return source / "build"


def test_a_consumer_gets_the_libraries_and_nothing_else(consumer):
    entries = json.loads((consumer / "compile_commands.json").read_text())
    assert sorted(Path(entry["file"]).name for entry in entries) == ["version.cpp", "ww_events.cpp"]
    own_flags = shlex.split(os.environ.get("CXXFLAGS", ""))
    for entry in entries:
        flags = [flag for flag in shlex.split(entry["command"]) if flag not in own_flags]
        assert [flag for flag in flags if flag.startswith(("-W", "-m", "-f"))] == []
        assert not any(str(ROOT / "include") in flag for flag in flags)
    assert "Total Tests: 0" in run("ctest", "--show-only", cwd=consumer)
    run("cmake", "--build", consumer, "--target", "version")
    run(consumer / "version")


@pytest.mark.validation
def test_a_consumer_runs_the_example(consumer):
    run("cmake", "--build", consumer, "--target", "ww_events")
    run(consumer / "ww_events", cwd=consumer)
    text = (consumer / "ww.lhe").read_text()
    assert text.count("<event>") == 100_000
    assert text.endswith("</LesHouchesEvents>\n")


@pytest.mark.validation
def test_the_project_of_getting_started_builds_as_the_page_says(tmp_path):
    for name in ("CMakeLists.txt", "LICENSE", "include", "examples"):
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        copy(ROOT / name, tmp_path / name)
    page = (ROOT / "docs/getting-started.md").read_text()
    (commands,) = re.findall(r"```shell\n(.*?)```", page, re.DOTALL)
    printed = run("bash", "-ec", commands, cwd=tmp_path)
    total, hard = map(float, re.findall(r": (\S+) pb", printed))
    assert 0 < hard < total
    assert (tmp_path / "ttbar.lhe").read_text().count("<event>") == 10_000


def test_a_missing_compiled_library_is_named_with_its_cure(tmp_path):
    obtain = installed(tmp_path).replace("REQUIRED", "REQUIRED COMPONENTS compiled")
    (tmp_path / "CMakeLists.txt").write_text(CONSUMER.format(obtain=obtain))
    result = subprocess.run(["cmake", "-B", "b"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode != 0
    assert "-DMCNLO_BUILD_COMPILED=ON" in result.stderr


def installed_from_a_native_build(folder):
    run("cmake", "-S", ROOT, "-B", folder / "b", "-DMCNLO_BUILD_COMPILED=ON", "-DMCNLO_NATIVE=ON")
    run("cmake", "--install", folder / "b", "--prefix", folder / "first")
    shutil.rmtree(folder / "b")
    obtain = find_package((folder / "first").rename(folder / "moved prefix"))
    return obtain.replace("REQUIRED", "REQUIRED COMPONENTS compiled")


def fetched_and_compiled(folder):
    return "set(MCNLO_BUILD_COMPILED ON)\n" + fetched(folder)


@pytest.mark.validation
@pytest.mark.parametrize("obtain", [installed_from_a_native_build, fetched_and_compiled])
def test_a_consumer_runs_the_example_with_the_compiled_library(obtain, tmp_path):
    text = CONSUMER.format(obtain=obtain(tmp_path)).replace("mcnlo::mcnlo", "mcnlo::compiled")
    (tmp_path / "CMakeLists.txt").write_text(text)
    (tmp_path / "version.cpp").write_text(VERSION)
    shutil.copy(ROOT / "examples/ww_events.cpp", tmp_path)
    run("cmake", "-B", "consumer", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", cwd=tmp_path)
    assert "-march=native" not in (tmp_path / "consumer/compile_commands.json").read_text()
    run("cmake", "--build", "consumer", "--target", "ww_events", cwd=tmp_path)
    run(tmp_path / "consumer/ww_events", cwd=tmp_path)
    assert (tmp_path / "ww.lhe").read_text().count("<event>") == 100_000
