"""Derives the one-loop remainder of quark exchange, and writes it as C++.

    python docs/derivations/one_loop.py [--check]

Needs form, clang-format and sympy. quark_exchange.frm does the Dirac algebra and the reduction;
this script checks the poles and the Ward identities, sums over polarisations for bosons on their
mass shell, and has FORM optimise the result. docs/one-loop.md has the notation.
"""

import argparse
import itertools
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

from sympy import ZZ, field  # type: ignore[import-untyped]

HERE = Path(__file__).resolve().parent
HEADERS = HERE.parents[1] / "include/mcnlo/process/detail/one_loop"

# An element of one of sympy's fields of rational functions, or of its ring of polynomials.
Ratio = Any
# The coefficient of each transcendental function, by the function's name; "" is the constant.
Terms = dict[str, Ratio]
# By the polarisations of the two bosons.
Amplitude = dict[tuple[int, int], Terms]

GENERAL, x, y, w = field("x,y,w", ZZ)
ON_SHELL, a, tau = field("a,tau", ZZ)
MOMENTUM = 3
FUNCTIONS = {"G": "box", "Lt": "log_tau", "La": "log_a", "Lb": "log_b", "C0": "triangle", "": "1"}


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


def polynomial(text: str) -> Ratio:
    terms = {}
    for sign, monomial in re.findall(r"([+-]?)([^+-]+)", text):
        powers = {name: int(n or 1) for name, n in re.findall(r"([xyw])\^?(\d*)", monomial)}
        number = re.match(r"\d+", monomial)
        terms[tuple(powers.get(name, 0) for name in "xyw")] = int(
            sign + (number[0] if number else "1")
        )
    return GENERAL.ring(terms)


def read_amplitude(output: str, name: str) -> Amplitude:
    body = output.split(f"{name}=")[1].split(";")[0]
    result: Amplitude = {}
    term = r"ratio\(([^,]*),([^)]*)\)(?:\*bosons\((\d),(\d)\))?\*?([^+]*)"
    for numerator, denominator, i, j, function in re.findall(term, body):
        ratio = GENERAL.raw_new(polynomial(numerator), polynomial(denominator))
        result.setdefault((int(i or 0), int(j or 0)), {})[function] = ratio
    return result


def check(remainder: Amplitude, vertex: Terms) -> None:
    """Stops unless the result has the properties that it must have."""
    if vertex != {"pole^2": -2, "pole": -3, "": -8}:
        sys.exit(f"the quark form factor is wrong: {vertex}")
    for polarisations, terms in remainder.items():
        if MOMENTUM in polarisations:
            sys.exit(f"the Ward identity fails for the polarisations {polarisations}")
        if extra := set(terms) - set(FUNCTIONS):
            sys.exit(f"{sorted(extra)} do not cancel for the polarisations {polarisations}")


def at_equal_masses(ratio: Ratio) -> Ratio:
    fraction = (a + tau).numer
    values = (fraction, fraction, tau.numer - fraction**2)

    def substituted(terms: Ratio) -> Ratio:
        return sum(
            c * values[0] ** i * values[1] ** j * values[2] ** k for (i, j, k), c in terms.items()
        )

    return ON_SHELL(substituted(ratio.numer)) / ON_SHELL(substituted(ratio.denom))


def polarisation_sum(tree: Amplitude, remainder: Amplitude) -> Terms:
    """The sum of tree times remainder over the polarisations of two bosons of equal mass."""
    pt2 = at_equal_masses(w)
    # Each physical state in terms of FORM's vectors, and the factor that normalises its square.
    states = [
        ({MOMENTUM: ON_SHELL(1), 0: -2 * a / (a + tau)}, 1 / a),
        ({1: ON_SHELL(1)}, 2 / pt2),
        ({2: ON_SHELL(1)}, 2 * pt2),
    ]

    def project(amplitude: Amplitude, first: dict[int, Ratio], second: dict[int, Ratio]) -> Terms:
        result: Terms = {}
        for i, j in itertools.product(first, second):
            for function, ratio in amplitude.get((i, j), {}).items():
                name = "La" if function == "Lb" else function
                result[name] = result.get(name, 0) + first[i] * second[j] * at_equal_masses(ratio)
        return result

    total: Terms = {}
    for (first, first_norm), (second, second_norm) in itertools.product(states, states):
        # 4/pT^2 normalises the quark current.
        weight = 4 / pt2 * first_norm * second_norm * project(tree, first, second).get("", 0)
        for function, ratio in project(remainder, first, second).items():
            total[function] = total.get(function, 0) + weight * ratio
    return total


def factorised(ratio: Ratio, factors: dict[str, Ratio]) -> str:
    """For FORM, with the named factors taken out: they are known to full relative accuracy."""
    numerator, denominator = ratio.numer, ratio.denom
    parts = []
    for name, factor in factors.items():
        while numerator and not numerator.rem(factor.numer):
            numerator = numerator.quo(factor.numer)
            parts.append(name)
        while not denominator.rem(factor.numer):
            denominator = denominator.quo(factor.numer)
            parts.append(f"over{name}")
    if not denominator.is_ground:
        sys.exit(f"unexpected denominator {denominator}")
    return "*".join([*parts, f"({numerator})/({denominator})"]).replace("**", "^")


def linear_form(terms: Terms, functions: Iterable[str], factors: dict[str, Ratio]) -> str:
    return "+".join(
        f"{factorised(terms[f], factors)}*{FUNCTIONS[f].replace('_', '')}"
        for f in functions
        if f in terms
    )


def optimised(outputs: list[str], inputs: dict[str, str]) -> str:
    """The body of a function that returns the outputs, with common subexpressions shared."""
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
    lines = []
    for target, value in steps:
        lines.append(f"const T z{len(lines)} = {translated(value)};")
        current[target] = f"z{len(lines) - 1}"
    values = dict(re.findall(r"output\^(\d+)\*(Z\d+_)", last[1]))
    results = [translated(values[str(i + 2)]) for i in range(len(outputs))]
    return "\n".join([*lines, f"return {{{', '.join(results)}}};"])


def literal(number: Fraction) -> str:
    if Fraction(float(number)) != number:
        sys.exit(f"{number} is not exact as a double")
    return repr(float(number))


def names(*fields: str) -> dict[str, str]:
    """FORM's names, which have no underscores, for members of the argument `p`."""
    return {name.replace("_", ""): f"p.{name}" for name in fields}


def header(comment: str, name: str, size: int, body: str) -> str:
    return f"""// Generated by docs/derivations/one_loop.py. Do not edit.
#pragma once

#include <array>

#include "mcnlo/process/detail/one_loop/integrals.hpp"

namespace mcnlo::detail::one_loop {{

{comment}
template <Real T>
[[nodiscard]] inline std::array<T, {size}> {name}(const Point<T>& p) {{
{body}
}}

}}  // namespace mcnlo::detail::one_loop
"""


INPUTS = names(
    *("a", "b", "tau", "x", "y", "w", "box", "triangle", "log_a", "log_b", "log_tau"),
    *("box_phase", "over_tau", "over_x", "over_y", "over_w", "over_lambda"),
)


def exchange_header(remainder: Amplitude) -> str:
    t = -x * y - w
    factors = {"x": x, "y": y, "w": w, "tau": -t, "a": y + t, "b": x + t}
    factors["lambda"] = (1 - x - y) ** 2 + 4 * w
    real, imaginary = [], []
    for i, j in itertools.product(range(3), range(3)):
        # The powers of pT that angular momentum demands are put back by the caller.
        power = max(0, 1 + (i, j).count(1) - (i, j).count(2))
        terms = {
            f: GENERAL.raw_new(r.numer, r.denom * w.numer**power)
            for f, r in remainder[i, j].items()
        }
        terms = {f: GENERAL.new(r.numer, r.denom) for f, r in terms.items()}
        real.append(linear_form(terms, FUNCTIONS, factors))
        phases = [("G", "boxphase"), ("Lt", "1")]
        imaginary.append(
            "+".join(f"{factorised(terms[f], factors)}*{z}" for f, z in phases if f in terms)
        )
    comment = """/// The real parts of the form factors 00, 01, ..., 22, and then their imaginary parts over pi, in
/// units of C_F/2."""
    return header(comment, "exchange_terms", 18, optimised(real + imaginary, INPUTS))


def on_shell_header(trees: list[Amplitude], remainder: Amplitude) -> str:
    factors = {"a": a, "tau": tau, "y": a + tau, "w": at_equal_masses(w), "lambda": 1 - 4 * a}
    sums = [linear_form(polarisation_sum(tree, remainder), FUNCTIONS, factors) for tree in trees]
    comment = """/// Twice the real part of the remainder times the exchange tree, and times the s-channel tree,
/// summed over the polarisations of two bosons of equal mass, in units of C_F."""
    return header(comment, "on_shell_terms", 2, optimised(sums, INPUTS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--check", action="store_true", help="compare the headers, write nothing")
    only_check = parser.parse_args().check
    formatter = shutil.which("clang-format-19") or shutil.which("clang-format")
    if not formatter or not shutil.which("form"):
        sys.exit("this needs form and clang-format on the PATH")

    output = run_form((HERE / "quark_exchange.frm").read_text())
    tree, s_channel, remainder, vertex = (
        read_amplitude(output, name) for name in ("tree", "schannel", "remainder", "vertex")
    )
    check(remainder, vertex[0, 0])
    headers = {
        HEADERS / "exchange_terms.hpp": exchange_header(remainder),
        HEADERS / "on_shell_terms.hpp": on_shell_header([tree, s_channel], remainder),
    }
    for path, text in headers.items():
        formatted = run([formatter, f"--assume-filename={path}"], text)
        if not only_check:
            path.write_text(formatted)
        elif path.read_text().split() != formatted.split():
            sys.exit(f"{path} is not what the derivation gives")


if __name__ == "__main__":
    main()
