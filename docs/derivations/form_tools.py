"""Runs FORM, and turns polynomials into optimised C++ with it."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path


def run(command: list[str], text: str = "") -> str:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            command, input=text, cwd=folder, capture_output=True, text=True, check=False
        )
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_form(program: str) -> str:
    """FORM's output, without the blanks and backslashes that its line breaks put anywhere."""
    with tempfile.NamedTemporaryFile("w", suffix=".frm") as file:
        file.write(program)
        file.flush()
        return re.sub(r"[\s\\]", "", run(["form", "-q", file.name]))


def literal(number: Fraction) -> str:
    if Fraction(float(number)) != number:
        sys.exit(f"{number} is not exact as a double")
    return repr(float(number))


def optimised(outputs: list[str], inputs: dict[str, str]) -> str:
    """The body of a function that returns the outputs, with common subexpressions shared.

    `inputs` gives the C++ expression for each of FORM's symbols.
    """
    tagged = "+".join(f"output^{i + 2}*({text or 0})" for i, text in enumerate(outputs))
    code = run_form(
        f"""#-
        Off statistics;
        Symbols output,{",".join(inputs)};
        ExtraSymbols underscore, Z;
        Local all = {tagged};
        Bracket output;
        .sort
        Format O2;
        Format nospaces;
        #optimize all
        #write "%O"
        #write "all=%e", all
        .end\n"""
    )
    current: dict[str, str] = {}  # FORM reuses its temporaries, and we number them afresh.

    def translated(text: str) -> str:
        text = re.sub(r"(\w+)\^(\d+)", lambda m: "*".join([m[1]] * int(m[2])), text)
        text = re.sub(r"(?<!\w)\d+(/\d+)?", lambda m: literal(Fraction(m[0])), text)
        return re.sub(r"[A-Za-z]\w*", lambda m: (current | inputs)[m[0]], text).lstrip("+")

    *steps, last = [line.split("=") for line in code.split(";") if line]
    lines: list[str] = []
    for target, value in steps:
        lines.append(f"const T z{len(lines)} = {translated(value)};")
        current[target] = f"z{len(lines) - 1}"
    values = dict(re.findall(r"output\^(\d+)\*(Z\d+_)", last[1]))
    results = [translated(values[str(i + 2)]) for i in range(len(outputs))]
    return "\n".join([*lines, f"return {{{', '.join(results)}}};"])


def write_or_check(description: str, derive: Callable[[], dict[Path, str]]) -> None:
    """The command line of a script that derives these files. Headers are formatted."""
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    parser.add_argument("--check", action="store_true", help="compare the files, write nothing")
    only_check = parser.parse_args().check
    formatter = shutil.which("clang-format-19") or shutil.which("clang-format")
    if not formatter or not shutil.which("form"):
        sys.exit("this needs form and clang-format on the PATH")
    for path, raw in derive().items():
        text = run([formatter, f"--assume-filename={path}"], raw) if path.suffix == ".hpp" else raw
        if not only_check:
            path.write_text(text)
        elif path.read_text().split() != text.split():
            sys.exit(f"{path} is not what the derivation gives")
