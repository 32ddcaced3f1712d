"""Flags for one processor give an error elsewhere, and never wrong numbers or a crash."""

import itertools
import os
import platform
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
WIDTHS = ["-march=x86-64", "-march=x86-64-v3", "-march=x86-64-v4"]
CURE = "mcnlo_needs_the_same_march_flag_in_every_file"

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="these flags are x86-64's")

# No name that the two files share has a pack in it.
SHARED = """\
#include <mcnlo/core/pack.hpp>
struct Holder { const mcnlo::Pack* packs; };
double second(Holder holder);
"""
SOURCES = {
    "main": SHARED + "int main() { mcnlo::Pack packs[]{1.0, 2.0}; return second({packs}) != 2.0; }",
    "second": SHARED + "double second(Holder holder) { return holder.packs[1][0]; }",
}


def attempt(*command):
    return subprocess.run(command, capture_output=True, text=True)


def compiler(*arguments):
    command = shlex.split(os.environ.get("CXX", "c++"))
    return attempt(*command, "-std=c++20", "-I", ROOT / "include", *arguments)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("objects")

    def object_file(name, *flags):
        source, target = folder / f"{name}.cpp", folder / f"{name}{''.join(flags)}.o"
        if not target.exists():
            source.write_text(SOURCES[name])
            result = compiler("-O2", "-fPIC", *flags, "-c", source, "-o", target)
            assert result.returncode == 0, result.stderr
        return target

    return object_file


@pytest.mark.parametrize(("one", "other"), list(itertools.product(WIDTHS, WIDTHS)))
def test_only_files_of_one_width_link(compiled, tmp_path, one, other):
    result = compiler(compiled("main", one), compiled("second", other), "-o", tmp_path / "a")
    assert (result.returncode == 0) == (one == other)
    assert (CURE in result.stderr) == (one != other)


@pytest.mark.parametrize("width", WIDTHS[:2])
def test_the_same_holds_with_link_time_optimisation(compiled, tmp_path, width):
    objects = compiled("main", WIDTHS[0], "-flto"), compiled("second", width, "-flto")
    result = compiler("-flto", *objects, "-o", tmp_path / "a")
    assert (result.returncode == 0) == (width == WIDTHS[0]), result.stderr


@pytest.mark.parametrize("width", [WIDTHS[0], "-mavx"])
def test_a_shared_library_of_another_width_is_refused_at_the_start(compiled, tmp_path, width):
    library = tmp_path / "libsecond.so"
    compiler("-shared", compiled("second", width, "-fvisibility-inlines-hidden"), "-o", library)
    compiler(compiled("main", WIDTHS[0]), library, "-o", tmp_path / "a")
    result = attempt(tmp_path / "a")
    assert (result.returncode == 0) == (width == WIDTHS[0])
    assert ("same -march" in result.stderr) == (width != WIDTHS[0])


def test_the_compiled_library_links_with_one_width_alone(tmp_path):
    library = Path(os.environ["MCNLO_BIN_DIR"]).parent / "include/compiled/libmcnlo_compiled.a"
    source = tmp_path / "a.cpp"
    source.write_text(
        "#include <mcnlo/pdf/builtin_density.hpp>\n"
        "int main() { return mcnlo::BuiltinDensity{}.alpha_s(91.0) < 0.1; }"
    )
    results = [
        compiler("-DMCNLO_COMPILED", width, source, library, "-lgsl", "-lz", "-o", tmp_path / "a")
        for width in WIDTHS
    ]
    assert sorted(CURE in result.stderr for result in results) == [False, True, True]


@pytest.fixture
def emulated():
    qemu = shutil.which("qemu-x86_64") or pytest.skip("qemu-user is not installed")
    return lambda processor, *command: attempt(qemu, "-cpu", processor, *command)


def test_the_program_names_what_an_old_processor_lacks(emulated):
    cache = (Path(os.environ["MCNLO_BIN_DIR"]).parent / "CMakeCache.txt").read_text()
    if "MCNLO_ARCH:STRING=x86-64-v3\n" not in cache:
        pytest.skip("the program may be built for old processors")
    for processor in ("qemu64", "Nehalem", "SandyBridge"):
        result = emulated(processor, os.environ["MCNLO_PROGRAM"], "--version")
        message = result.stderr.splitlines()[-1]
        assert (result.returncode, result.stdout) == (1, "")
        assert "AVX2, FMA" in message
        assert ("SSE4.2" in message) == (processor == "qemu64")
        assert "MCNLO_ARCH=x86-64" in message


def test_the_check_precedes_the_initialisers_of_shared_libraries(emulated, tmp_path):
    folder = ROOT / "examples/mcnlo"
    (tmp_path / "early.cpp").write_text('[[gnu::constructor]] void early() { asm("vzeroall"); }')
    (tmp_path / "main.cpp").write_text("void early(); int main() { early(); }")
    compiler("-shared", "-fPIC", tmp_path / "early.cpp", "-o", tmp_path / "libearly.so")
    compiler("-I", folder.parent, "-c", folder / "processor_check.cpp", "-o", tmp_path / "check.o")
    parts = [tmp_path / name for name in ("main.cpp", "check.o", "libearly.so")]
    parts.append(folder / "instruction_sets.cpp")
    compiler("-I", folder.parent, WIDTHS[1], *parts, "-o", tmp_path / "a")
    assert emulated("Haswell", tmp_path / "a").returncode == 0
    assert emulated("Nehalem", tmp_path / "a").returncode == 1
    # The processor has AVX, but the system does not save its registers.
    assert emulated("Haswell,-xsave", tmp_path / "a").returncode == 1
