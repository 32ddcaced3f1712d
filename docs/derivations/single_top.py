"""Derives the one-loop corrections where a vector boson meets a quark line.

A quark with the momentum b turns into one with t. After Feynman parameters x = rho w and
y = rho (1 - w) for their propagators, the vertex in D = 4 - 2 eps is C_F alpha_s/(4 pi) times

    (4 pi mu^2)^eps int dx dy [Gamma(eps) N2/(2 Delta^eps) - Gamma(1 + eps) N0/Delta^(1 + eps)],

with Delta = (x t + y b)^2. FORM projects the numerators N2 and N0 on form factors. An anticommuting
gamma_5 goes to the massless quark's spinor, so a left-handed current has those of a vector current.
Single top needs no more: a gluon between its two quark lines does not interfere with the Born term.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path

import mpmath
import sympy as sp
from form_tools import run_form, write_or_check

HEADER = Path(__file__).resolve().parents[2] / "include/mcnlo/process/detail/one_loop"

eps, rho, w, r, zeta2 = sp.symbols("eps rho w r zeta2")
# ln(mu^2/m^2), or ln(-mu^2/q^2) without masses; ln(1 - r) and Li2(r), where r = q^2/m^2.
log_mu, log_rest, dilogarithm = sp.symbols("log_mu log_rest dilogarithm")
# It multiplies the orders of eps that are not worked out, and must drop out.
unknown = sp.Symbol("unknown")

NUMERATORS = {
    "n2": "g_(1,al,be,mu,be,al)",
    "n0": "g_(1,al)*((1-x)*g_(1,t)-y*g_(1,b)+mt)*g_(1,mu)*((1-y)*g_(1,b)-x*g_(1,t)+mb)*g_(1,al)",
}
BASIS = ["g_(1,mu)", "t(mu)", "b(mu)"]


def require(condition: bool, what: str) -> None:
    if not condition:
        sys.exit(f"the derivation failed: {what}")


def traces(vertices: list[str], projectors: list[str], kinematics: dict[str, sp.Expr]) -> sp.Matrix:
    """Of each vertex between the quarks' spinors, in a row for each projector."""
    terms = [
        f"(g_(1,t)+mt)*{vertex}*(g_(1,b)+mb)*{projector}"
        for projector in projectors
        for vertex in vertices
    ]
    output = run_form(
        "#-\nOff statistics;\nSymbols D,x,y,mt,mb,tb;\nDimension D;\n"
        "Vectors t,b;\nIndices al,be,mu;\n"
        + "".join(f"Local F{i} = {term}*gi_(1);\n" for i, term in enumerate(terms))
        + "tracen,1;\nid t.t = mt^2;\nid b.b = mb^2;\nid t.b = tb;\nPrint;\n.end\n"
    )
    names = kinematics | {"D": 4 - 2 * eps, "x": rho * w, "y": rho * (1 - w)}
    values = [sp.sympify(text, locals=names) for text in re.findall(r"F\d+=(.*?);", output)]
    return sp.Matrix(len(projectors), len(vertices), values)


def form_factors(basis: list[str], kinematics: dict[str, sp.Expr]) -> sp.Matrix:
    """The coefficients of the basis, in a column for each of N2 and N0."""
    gram = traces(basis, basis, kinematics)
    projected = traces(list(NUMERATORS.values()), basis, kinematics)
    return (gram.adjugate() * projected / gram.det()).applyfunc(sp.cancel)


def truncated_exp(exponent: sp.Expr) -> sp.Expr:
    return 1 + exponent + exponent**2 / 2 + unknown * eps**3


def gamma(n: int, slope: int) -> sp.Expr:
    """Gamma(n + slope eps) for n >= 0, without Euler's constant, which cancels."""
    at_one = truncated_exp(zeta2 * (slope * eps) ** 2 / 2)
    return at_one / (slope * eps) if n == 0 else at_one * sp.rf(1 + slope * eps, n - 1)


def vertex(n2: sp.Expr, n0: sp.Expr, over_w: Callable[[int, int], sp.Expr]) -> sp.Expr:
    """Over C_F alpha_s/(4 pi) (4 pi)^eps/Gamma(1 - eps).

    over_w(n, power) is the integral of w^n (Delta/rho^2)^(-power - eps).
    """
    total = sp.Integer(0)
    for power, factor, numerator in ((0, gamma(0, 1) / 2, n2), (1, -gamma(1, 1), n0)):
        for (k, n), coefficient in sp.Poly(numerator, rho, w).terms():
            if coefficient != 0:
                total += factor * coefficient * over_w(n, power) / (k + 2 - 2 * power - 2 * eps)
    return total * gamma(1, -1) * truncated_exp(eps * log_mu)


def laurent(expression: sp.Expr) -> list[sp.Expr]:
    """The coefficients of 1/eps^2, 1/eps and 1."""
    regular = sp.together(expression * eps**2)
    numerator, denominator = (sp.Poly(part, eps).terms_gcd() for part in sp.fraction(regular))
    shift = numerator[0][0] - denominator[0][0]
    require(shift >= 0, "there is a triple pole")
    above, below = numerator[1] * eps**shift, denominator[1]
    terms: list[sp.Expr] = []
    for k in range(3):
        rest = above.nth(k) - sum(terms[j] * below.nth(k - j) for j in range(k))
        terms.append(sp.expand(sp.cancel(rest / below.nth(0))))
    require(not any(term.has(unknown) for term in terms), "an expansion in eps is too short")
    return terms


def massless() -> list[sp.Expr]:
    """In units of -q^2, Delta = rho^2 w (1 - w). The quarks' self-energies have no scale."""
    n2, n0 = form_factors(BASIS[:1], {"mt": 0, "mb": 0, "tb": sp.Rational(1, 2)})

    def beta(n: int, power: int) -> sp.Expr:
        return gamma(n + 1 - power, -1) * gamma(1 - power, -1) / gamma(n + 2 - 2 * power, -2)

    return laurent(vertex(n2, n0, beta))


def field_renormalisation() -> sp.Expr:
    """Z2 - 1 of the heavy quark. By the Ward identity it cancels the vertex at q = 0."""
    n2, n0 = form_factors(["t(mu)"], {"mt": 1, "mb": 1, "tb": 1})
    return -vertex(n2, n0, lambda n, _: sp.Rational(1, n + 1))


def heavy_light_integral(n: int, power: int) -> sp.Expr:
    """In units of m^2, Delta = rho^2 w (1 - r + r w). Each result is checked by quadrature."""
    if power == 0:
        require(n == 0, "N2 depends on the Feynman parameters")
        value = 1 + eps * (2 + (1 - r) * log_rest / r) + unknown * eps**2
    elif n == 0:
        value = -1 / eps + 2 * log_rest - 2 * eps * (dilogarithm + log_rest**2)
        value = value / (1 - r) + unknown * eps**2
    else:
        quotient, remainder = sp.div(w ** (n - 1), 1 - r + r * w, w)
        value = sp.integrate(quotient, (w, 0, 1)) - remainder * log_rest / r + unknown * eps

    # The integral converges for negative eps. Its pole, from w = 0, is taken out by hand.
    with mpmath.workdps(40):
        at, small = mpmath.mpf(-0.75), mpmath.mpf(2) ** -30
        exponent = n + 1 - power + small

        def integrand(v: mpmath.mpf) -> mpmath.mpf:
            rest = (1 - at + at * v) ** (small - power) - (1 - at) ** (small - power)
            return v ** (exponent - 1) * rest

        exact = mpmath.quad(integrand, [0, 1]) + (1 - at) ** (small - power) / exponent
        numbers = (at, -small, mpmath.log(1 - at), mpmath.polylog(2, at))
        evaluate = sp.lambdify((r, eps, log_rest, dilogarithm, unknown), value, "mpmath")
        left_out = abs(evaluate(*numbers, 10) - evaluate(*numbers, 0))
        require(abs(evaluate(*numbers, 0) - exact) < left_out, f"the integral {n}, {power}")
    return value


def heavy_light() -> tuple[list[sp.Expr], list[sp.Expr]]:
    """The coefficients of gamma^mu and of t^mu/m. Against a massless current b^mu equals t^mu."""
    factors = form_factors(BASIS, {"mt": 1, "mb": 0, "tb": (1 - r) / 2})
    n2, n0 = factors.row(0)
    vector = vertex(n2, n0, heavy_light_integral) + field_renormalisation() / 2
    n2, n0 = (factors.row(1) + factors.row(2)).applyfunc(sp.cancel)
    scalar = vertex(n2, n0, heavy_light_integral)
    return laurent(vector), laurent(scalar)


def check_poles(found: list[sp.Expr], expected: list[sp.Expr], what: str) -> None:
    """The expected ones are those of Catani, Dittmaier and Trocsanyi, hep-ph/0011222."""
    differences = (sp.expand(a - b) for a, b in zip(found[:2], expected, strict=True))
    require(all(difference == 0 for difference in differences), f"the poles of {what}")


def cpp(expression: sp.Expr) -> str:
    """Squares of logarithms and ln(1 - r)/r are arguments, as their callers continue them."""
    terms = []
    expression = sp.expand(expression).subs(log_rest**2, sp.Symbol("log_squared"))
    for term in expression.subs(log_rest / r, sp.Symbol("ratio")).as_ordered_terms():
        number, symbols = term.as_coeff_Mul()
        factors = [] if abs(number) == 1 and symbols != 1 else [repr(float(abs(number)))]
        for symbol, power in symbols.as_powers_dict().items() if symbols != 1 else ():
            require(power > 0 and symbol != r, "a power of r is left")
            factors += [str(symbol)] * power
        terms.append(("- " if number < 0 else "+ ") + " * ".join(factors))
    return " ".join(terms).removeprefix("+ ")


def derive() -> dict[Path, str]:
    light = massless()
    vector, scalar = heavy_light()
    check_poles(light, [-2, -3 - 2 * log_mu], "the massless vertex")
    check_poles(vector, [-1, 2 * log_rest - log_mu - sp.Rational(5, 2)], "the heavy-light vertex")
    check_poles(scalar, [0, 0], "its scalar part")
    light_text = cpp(light[2].subs(log_mu**2, sp.Symbol("log_squared")))
    text = f"""#pragma once

// docs/derivations/single_top.py wrote this file.

#include <array>

#include "mcnlo/core/math.hpp"

// Finite parts of the one-loop vertices of quarks, over C_F alpha_s/(4 pi).
namespace mcnlo::detail::one_loop {{

/// `log_mu` is ln(-mu^2/q^2), and `log_squared` its square. Both are real parts.
template <Number T>
[[nodiscard]] T massless_vertex_term(const T& log_mu, const T& log_squared) {{
return {light_text};
}}

/// The coefficients of gamma^mu and t^mu/m. With r = q^2/m^2, the arguments are the real parts of
/// ln(mu^2/m^2), ln(1 - r), its square, ln(1 - r)/r and Li2(r).
template <Number T>
[[nodiscard]] std::array<T, 2> heavy_light_vertex_terms(const T& log_mu, const T& log_rest,
const T& log_squared, const T& ratio, const T& dilogarithm) {{
constexpr double zeta2 = pi * pi / 6.0;
return {{{cpp(vector[2])}, {cpp(scalar[2])}}};
}}

}}  // namespace mcnlo::detail::one_loop
"""
    return {HEADER / "vertex_terms.hpp": text}


if __name__ == "__main__":
    write_or_check(__doc__, derive)
