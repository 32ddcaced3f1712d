"""Derives the one-loop remainder of quark exchange, and writes it as C++.

    python docs/derivations/one_loop.py [--check]

Needs form, clang-format, sympy and mpmath. quark_exchange.frm does the Dirac algebra and the
reduction; this script checks the poles and the Ward identities, sums over polarisations for bosons
on their mass shell, and has FORM optimise the result. It also evaluates the formulas with 130
digits where doubles fail, for the tests. docs/one-loop.md has the notation.
"""

import itertools
import re
import sys
from pathlib import Path
from typing import Any

import mpmath as mp
from form_tools import optimised, run_form, write_or_check
from sympy import ZZ, field

HERE = Path(__file__).resolve().parent
POINTS = HERE.parents[1] / "tests/process/one_loop_points.tsv"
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
# The real parts of the transcendental functions, and their imaginary parts over pi.
REAL = {"G": "box", "Lt": "logtau", "La": "loga", "Lb": "logb", "C0": "triangle", "": "1"}
IMAGINARY = {"G": "boxphase", "Lt": "1"}
# The members of the C++ argument, by FORM's names for them, which have no underscores.
MEMBERS = "a b tau x y w box triangle log_a log_b log_tau box_phase"
INVERSES = "over_tau over_x over_y over_w over_lambda"
INPUTS = {name.replace("_", ""): f"p.{name}" for name in f"{MEMBERS} {INVERSES}".split()}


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
        if extra := set(terms) - set(REAL):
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


def linear_form(terms: Terms, functions: dict[str, str], factors: dict[str, Ratio]) -> str:
    return "+".join(
        f"{factorised(terms[f], factors)}*{value}" for f, value in functions.items() if f in terms
    )


def header(comment: str, signature: str, body: str) -> str:
    return f"""// Generated by docs/derivations/one_loop.py. Do not edit.
#pragma once

#include <array>

#include "mcnlo/process/detail/one_loop/integrals.hpp"

namespace mcnlo::detail::one_loop {{

{comment}
template <Real T>
[[nodiscard]] inline {signature} {{
{body}
}}

}}  // namespace mcnlo::detail::one_loop
"""


def terms_header(comment: str, name: str, outputs: list[str]) -> str:
    signature = f"std::array<T, {len(outputs)}> {name}(const Point<T>& p)"
    return header(comment, signature, optimised(outputs, INPUTS))


def form_factors(remainder: Amplitude) -> list[Terms]:
    """Without the powers of pT that angular momentum demands: the caller puts them back."""
    result = []
    for i, j in itertools.product(range(3), range(3)):
        power = max(0, 1 + (i, j).count(1) - (i, j).count(2))
        terms = remainder[i, j].items()
        result.append({f: GENERAL.new(r.numer, r.denom * w.numer**power) for f, r in terms})
    return result


def exchange_header(general: list[Terms]) -> str:
    t = -x * y - w
    factors = {"x": x, "y": y, "w": w, "tau": -t, "a": y + t, "b": x + t}
    factors["lambda"] = (1 - x - y) ** 2 + 4 * w
    outputs = [linear_form(terms, part, factors) for part in (REAL, IMAGINARY) for terms in general]
    comment = """/// The real parts of the form factors 00, 01, ..., 22, and then their imaginary
/// parts over pi, in units of C_F/2."""
    return terms_header(comment, "exchange_terms", outputs)


def on_shell_header(sums: list[Terms]) -> str:
    factors = {"a": a, "tau": tau, "y": a + tau, "w": at_equal_masses(w), "lambda": 1 - 4 * a}
    comment = """/// Twice the real part of the remainder times the exchange tree, and times the
/// s-channel tree, summed over the polarisations of two bosons of equal mass, in units of C_F."""
    return terms_header(
        comment, "on_shell_terms", [linear_form(terms, REAL, factors) for terms in sums]
    )


def functions_at(first: Any, second: Any, t: Any) -> dict[str, Any]:
    """With mpmath's complex functions, and another form of the triangle than the library's."""
    root = mp.sqrt((1 - first - second) ** 2 - 4 * first * second)
    z, zbar = (1 + first - second + root) / 2, (1 + first - second - root) / 2
    dilogs = mp.polylog(2, z) - mp.polylog(2, zbar)
    triangle = (2 * dilogs + mp.log(first) * mp.log((1 - z) / (1 - zbar))) / root
    above = mp.mpc(1, mp.eps)  # s and the virtualities lie above the real axis.
    logs = {"La": mp.log(first), "Lb": mp.log(second), "Lt": mp.log(t / above)}
    box = logs["La"] * logs["Lb"] - logs["Lt"] ** 2
    box -= 2 * sum(mp.polylog(2, 1 - mass * above / t) for mass in (first, second))
    box -= (1 - first - second + 2 * first * second / t) * triangle
    return {"": 1, "G": box, "C0": triangle, **logs}


def evaluated(terms: Terms, variables: tuple[Any, ...], functions: dict[str, Any]) -> Any:
    def value(monomials: Ratio) -> Any:
        return sum(int(c) * mp.fprod(map(pow, variables, n)) for n, c in monomials.items())

    return sum(value(r.numer) / value(r.denom) * functions[f] for f, r in terms.items())


def threshold_header(sums: list[Terms]) -> str:
    """Taylor series in lambda and d = (u - t)/2s, from differences over a tiny step.

    The sums are analytic there. Since |d| <= beta/2, a power of lambda counts as two of d.
    """
    powers = [(i, j) for i in range(4) for j in range(8 - 2 * i)]
    step = mp.mpf("1e-9")
    nodes = [(i + mp.pi, j - mp.e) for i, j in powers]
    matrix = mp.matrix([[lam**i * d**j for i, j in powers] for lam, d in nodes])
    values = []
    for lam, d in nodes:
        mass = (1 - lam * step**2) / 4
        t = mass - mp.mpf(1) / 2 - d * step
        functions = functions_at(mass, mass, t)
        values.append([mp.re(evaluated(terms, (mass, -t), functions)) for terms in sums])

    def horner(coefficients: list[str], variable: str) -> str:
        first, *rest = coefficients
        return f"{first} + {variable} * ({horner(rest, variable)})" if rest else first

    series = []
    for column in zip(*values, strict=True):
        rows: list[list[str]] = [[] for _ in range(4)]
        for (i, j), c in zip(powers, mp.lu_solve(matrix, mp.matrix(column)), strict=True):
            rows[i].append(f"{float(mp.chop(c / step ** (2 * i + j), 1e-30)):.{15 - 2 * i - j}g}")
        series.append(horner([f"({horner(row, 'd')})" for row in rows], "lambda"))
    comment = "/// on_shell_terms near threshold, to order beta^7. d is (u - t)/2s."
    body = f"return {{{', '.join(series)}}};"
    return header(comment, "std::array<T, 2> threshold_terms(const T& lambda, const T& d)", body)


def points_table(general: list[Terms], sums: list[Terms]) -> str:
    """Pairs of masses, from threshold to 100 TeV and from equal to lopsided, at five angles."""
    masses = [(0.3, 0.3), (0.499, 0.499), (0.5 - 1e-13, 0.5 - 1e-13), (8e-4, 8e-4), (0.2, 0.5)]
    masses += [(0.3, 0.7 - 1e-9), (3e-8, 9e-4), (3e-8, 4e-8), (3e-5, 0.9999), (1 - 1e-6, 1e-7)]
    parts = [f"{part}{i}{j}" for part in ("re", "im") for i in range(3) for j in range(3)]
    lines = [
        "# Generated by docs/derivations/one_loop.py with mpmath. Do not edit.",
        "# The values of exchange_terms, and where a = b those of on_shell_terms.",
        "\t".join(["a", "b", "tau", *parts, "exchange", "s_channel"]),
    ]
    for (m1, m2), share in itertools.product(masses, (1e-15, 1e-5, 0.4, 1 - 1e-5, 1 - 1e-13)):
        first, second = mp.mpf(m1 * m1), mp.mpf(m2 * m2)
        root = mp.sqrt((1 - first - second) ** 2 - 4 * first * second)
        t = -mp.mpf(float((1 - first - second - root) / 2 + share * root))
        fractions = (second - t, first - t, -t - (second - t) * (first - t))
        functions = functions_at(first, second, t)
        values = [evaluated(terms, fractions, functions) for terms in general]
        row = [first, second, -t, *map(mp.re, values), *(mp.im(v) / mp.pi for v in values)]
        row += [mp.re(evaluated(s, (first, -t), functions)) * (m1 == m2) for s in sums]
        lines.append("\t".join(repr(float(value)) for value in row))
    return "\n".join(lines) + "\n"


def derived_files() -> dict[Path, str]:
    output = run_form((HERE / "quark_exchange.frm").read_text())
    tree, s_channel, remainder, vertex = (
        read_amplitude(output, name) for name in ("tree", "schannel", "remainder", "vertex")
    )
    check(remainder, vertex[0, 0])
    general = form_factors(remainder)
    sums = [polarisation_sum(diagram, remainder) for diagram in (tree, s_channel)]

    mp.mp.dps = 130
    files = {POINTS: points_table(general, sums)}
    headers = {
        "exchange": exchange_header(general),
        "on_shell": on_shell_header(sums),
        "threshold": threshold_header(sums),
    }
    return files | {HEADERS / f"{name}_terms.hpp": text for name, text in headers.items()}


if __name__ == "__main__":
    write_or_check(__doc__, derived_files)
