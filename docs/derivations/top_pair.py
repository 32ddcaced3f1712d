"""Derives the one-loop correction to top pairs, and writes it as C++.

    python docs/derivations/top_pair.py [--check]

Needs form, clang-format and sympy. top_pair_diagrams.py takes the traces, and
top_pair_reduction.py reduces the integrals. This script puts in the scalar integrals, renormalises,
checks the poles and has FORM optimise the result. docs/one-loop.md has the notation.
"""

import math
import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import top_pair_reduction as reduction
from form_tools import optimised, write_or_check
from sympy import QQ, field, ring
from top_pair_diagrams import LIGHT_FLAVOURS, Channel, gluon_channel, numerators, quark_channel
from top_pair_reduction import Polynomial, Scalar

HEADER = (
    Path(__file__).resolve().parents[2] / "include/mcnlo/process/detail/top_pair/loop_terms.hpp"
)

K, T, U = field("T,U", QQ)
S = T + U
FUNCTIONS = [
    *("zeta2", "log_s", "log_t", "log_u", "log_x", "dilog_t", "dilog_u"),
    *("gluon_triangle", "top_triangle", "coulomb_triangle", "coulomb_box"),
    *("triangle_rest", "log_t_rest", "log_u_rest"),
]
# Polynomials in those functions, with rational coefficients.
Terms = Any
F = ring(FUNCTIONS, K)[0]
zeta2, log_s, log_t, log_u, log_x, dilog_t, dilog_u = F.gens[:7]
gluon_triangle, top_triangle, coulomb_triangle, coulomb_box = F.gens[7:11]
triangle_rest, log_t_rest, log_u_rest = F.gens[11:]
BETA_SQUARED = 1 - 4 / S
C_F, C_A = K(4) / 3, K(3)
BETA_0 = 11 - K(2 * LIGHT_FLAVOURS) / 3


def scalar_integral(scalar: Scalar) -> list[Terms]:
    """The real parts of the coefficients of 1/eps^2, 1/eps and 1.

    They are in Beenakker, Kuijf, van Neerven and Smith, Phys. Rev. D 40 (1989) 54, and in Ellis
    and Zanderighi. log_x is ln(x)/beta, and dilog_t is Li2(t/m^2).
    """
    size, massive, channels = scalar
    x, log, dilog = (U, log_u, dilog_u) if "u" in channels else (T, log_t, dilog_t)
    one = F(1)
    factor, terms = {
        (1, 1, ""): (K(1), [0, 1, 1]),
        (2, 1, ""): (K(1), [0, 1, 2]),
        (2, 0, "s"): (K(1), [0, 1, 2 - log_s]),
        (2, 2, "s"): (K(1), [0, 1, 2 + log_x * BETA_SQUARED]),
        (2, 1, "t"): (K(1), [0, 1, 2 + log * (x / (1 - x))]),
        (3, 0, "s"): (1 / S, [1, -log_s, log_s**2 / 2 - 3 * zeta2]),
        (3, 1, "s"): (1 / S, [0, 0, gluon_triangle]),
        (3, 2, "s"): (1 / S, [0, log_x, coulomb_triangle]),
        (3, 3, "s"): (1 / S, [0, 0, top_triangle]),
        (3, 1, "t"): (-1 / x, [one / 2, -log, log**2 + dilog + zeta2 / 2]),
        (3, 2, "t"): (-1 / x, [0, 0, zeta2 - dilog]),
        (4, 1, "st"): (-1 / (S * x), [2, -2 * log - log_s, 2 * log * log_s - 3 * zeta2]),
        (4, 2, "tt"): (1 / (T * U), [1, -log_t - log_u, 2 * log_t * log_u - 3 * zeta2]),
        (4, 3, "st"): (-1 / (S * x), [0, log_x, coulomb_box - 2 * log_x * log]),
    }[size, massive, channels.replace("u", "t")]
    return [one * term * factor for term in terms]


def orders(value: Polynomial) -> list[Any]:
    """The rational coefficients of 1, eps and eps^2."""
    t, u = K.ring.gens
    denominators = [t + u, t, u, t + u - 4, 1 - t, 1 - u]
    highest = [max(value.degree(3 + i), 0) for i in range(6)]
    sums = [K.ring(0) for _ in range(3)]
    for (order, *powers), part in reduction.split(reduction.tidied(value), 2, 9).items():
        term = sum(number * (t + u) ** a * t**b for (a, b, *_), number in part.items())
        for denominator, most, power in zip(denominators, highest, powers, strict=True):
            term *= denominator ** (most - power)
        sums[order] += term
    common = K.ring(1)
    for denominator, most in zip(denominators, highest, strict=True):
        common *= denominator**most
    return [K(total) / K(common) for total in sums]


def times(coefficients: list[Any], poles: list[Terms]) -> list[Terms]:
    return [sum(poles[j] * coefficients[n - j] for j in range(n + 1)) for n in range(3)]


def expected_poles(has_gluons: bool) -> list[Terms]:
    """Over the Born term (Catani, Dittmaier and Trocsanyi, hep-ph/0011222)."""
    if has_gluons:
        born = (16 * (T**2 + U**2) - 4 * T * U) / 3
        near, far = ((2 * T * U + a**2 - 8 * b**2) / born for a, b in ((T, U), (U, T)))
        casimir, gamma = C_A, BETA_0 / 2
    else:
        near, far, casimir, gamma = K(-7) / 6, K(-1) / 3, C_F, 3 * C_F / 2
    single = (
        F(-2 * gamma - 2 * C_F)
        + log_s * (2 * (casimir + near + far))
        - log_t * (4 * near)
        - log_u * (4 * far)
        - log_x * ((C_F + near + far) * (1 + BETA_SQUARED))
    )
    return [F(-2 * casimir), single, F(0)]


def finite_part(channel: Channel, has_gluons: bool) -> Terms:
    """V at mu^2 = s, in the 't Hooft-Veltman scheme."""

    def summed(diagrams: list[Any]) -> list[Any]:
        texts = numerators(channel, diagrams) if diagrams else []
        return orders(sum(map(reduction.parsed, texts), reduction.R(0)))

    sums: dict[Scalar, Polynomial] = defaultdict(lambda: reduction.R(0))
    for diagram, text in zip(channel.loops, numerators(channel, channel.loops), strict=True):
        reduction.add_reduced(sums, reduction.parsed(text), reduction.offsets(diagram.loop))
    parts = [times(orders(value), scalar_integral(scalar)) for scalar, value in sums.items()]

    # The top's mass and field have the same counterterm. The top's loop in the coupling cancels
    # against that in the fields of two external gluons.
    born = summed(channel.trees)
    on_shell = [F(0), F(-3 * C_F), F(-4 * C_F)]
    coupling = [F(0), F(-BETA_0 + (0 if has_gluons else K(2) / 3)), F(0)]
    parts += [times(summed(channel.mass_insertions), on_shell)]
    parts += [times(born, on_shell), times(born, coupling)]

    # Taking out the poles with the Born term of D dimensions leaves that of four.
    poles = expected_poles(has_gluons)
    parts.append([-term for term in times(born, poles)])
    double, single, finite = (sum(terms) for terms in zip(*parts, strict=True))
    if double or single:
        sys.exit(f"the poles are wrong by {double} and {single}")
    return finite + (poles[0] * log_s**2 / 2 + (poles[1] + BETA_0) * log_s) * born[0]


def regular(terms: Terms) -> Terms:
    """Takes the first terms of their series out of the functions that multiply 1/beta^4 and 1/t^2.

    Those poles then cancel in the coefficients, so that no digits are lost near them.
    """
    b = BETA_SQUARED
    for function, expansion in (
        (gluon_triangle, log_s * (2 + 2 * b / 3) - 4 * b / 3 + triangle_rest * b**2),
        (log_t, log_t_rest * (1 - 1 / T) ** 2 + (1 - 1 / T)),
        (log_u, log_u_rest * (1 - 1 / U) ** 2 + (1 - 1 / U)),
    ):
        terms += (expansion - function) * terms.coeff(function)
    return terms


def cpp_function(name: str, terms: Terms) -> str:
    inputs = {"T": "p.t", "U": "p.u", **{f"over{x}": f"p.over_{x.lower()}" for x in "STU"}}
    inputs |= {f"f{i}": f"p.{function}" for i, function in enumerate(FUNCTIONS)}
    t, u = K.ring.gens
    products, denominators = [], []
    for powers, coefficient in sorted(terms.items()):
        factors = [f"f{i}^{power}" for i, power in enumerate(powers) if power]
        rest = coefficient.denom
        for x, denominator in (("S", t + u), ("T", t), ("U", u)):
            while rest % denominator == 0:
                rest //= denominator
                factors.append(f"over{x}")
        if not rest.is_ground:
            sys.exit(f"{name} still divides by {rest}")
        numerator = coefficient.numer / rest.LC
        denominators += [int(number.denominator) for number in numerator.values()]
        products.append("*".join([*factors, f"({numerator})".replace("**", "^")]))
    scale = math.lcm(*denominators)
    body = optimised([f"{scale}*({'+'.join(products)})"], inputs)
    body = re.sub(r"return \{(.*)\};", rf"return \1 * (1.0 / {scale}.0);", body)
    return f"template <class T>\n[[nodiscard]] T {name}(const LoopPoint<T>& p) {{\n{body}\n}}\n"


def header() -> str:
    quarks = cpp_function("quark_loop_terms", regular(finite_part(quark_channel(), False)))
    gluons = cpp_function("gluon_loop_terms", regular(finite_part(gluon_channel(), True)))
    return f"""// Written by docs/derivations/top_pair.py. Do not edit.
#pragma once

#include "mcnlo/process/detail/top_pair/loop_point.hpp"
#include "mcnlo/qcd/colour.hpp"

namespace mcnlo::detail::top_pair {{

static_assert(qcd::light_flavours == {LIGHT_FLAVOURS});

{quarks}
{gluons}
}}  // namespace mcnlo::detail::top_pair
"""


if __name__ == "__main__":
    write_or_check(__doc__, lambda: {HEADER: header()})
