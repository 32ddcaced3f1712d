"""Derives the one-loop corrections to V + jet, H + jet and dijets, and writes them as C++.

    python docs/derivations/jets.py [--check]

Needs form, clang-format and sympy. jet_diagrams.py generates the diagrams, and jet_reduction.py
reduces the integrals. This script takes the traces, renormalises and checks the poles.
docs/one-loop.md has the notation.
"""

import itertools
import re
import sys
from pathlib import Path
from typing import Any

import jet_diagrams as diagrams
from form_tools import optimised, run_form, write_or_check
from jet_diagrams import LIGHT_FLAVOURS, MIRROR, MOMENTA, Leg, Momentum, component, n
from jet_reduction import SUMS, Reduction, a, b, c, dot, products, text
from sympy import Add, LeviCivita, Rational, Symbol, cancel, factor, fraction, lcm, sympify

FOLDER = Path(__file__).resolve().parents[2] / "include/mcnlo/process/detail/one_loop"

Terms = dict[Any, Any]  # The rational coefficient of each product of functions.
Spins = list[tuple[str, str]]  # For each state, what multiplies the amplitude and its conjugate.

C_F = Rational(4, 3)
BETA_0 = 11 - Rational(2 * LIGHT_FLAVOURS, 3)
WILSON_COEFFICIENT = 11  # Twice 11 alpha_s/(4 pi), in units of alpha_s/(2 pi).
COLOUR = MIRROR - 1  # Of the gluon in T_i.T_j.
eps, born, z = map(Symbol, ("eps", "born", "z"))

# The symbols for logarithms and boxes, and where JetPoint has their real parts.
FUNCTIONS = {
    **{f"log{x}": f"p.log[{x}]" for x in "abc"},
    **{f"square{x}": f"p.log_squared[{x}]" for x in "abc"},
    **{f"box{'abc'.replace(x, '')}": f"p.box[{x}]" for x in "abc"},
    "logm": "p.log_mass",
}
# With a mass, ln(-a/mu^2) is split into ln(a/m) and ln(-m/mu^2), which shortens the result.
MASSIVE = "multiply replace_(loga,loga+logm,logb,logb+logm,logc,logc+logm);"
MASSLESS = "id m = 0; multiply replace_(ab,-c,ac,-b,bc,-a);"

# Colour comes first, and once for each structure. Then the chains of Dirac matrices are closed.
TRACES = """
    Bracket f,T,delta;
    .sort
    Keep brackets;
    term;
    repeat id T(x?,y?,?u)*T(y?,w?,?v) = T(x,w,?u,?v);
    id T(x?,x?,?u) = tr(?u);
    repeat id delta(x?,y?)*either?{f,tr,delta}(?u,y?,?v) = either(?u,x,?v);
    repeat id delta(x?,y?)*either?{f,tr,delta}(?u,x?,?v) = either(?u,y,?v);
    id f(x?,y?,w?) = -2*i_*(tr(x,y,w) - tr(w,y,x));
    repeat;
        id once tr(?u,x?,?v,x?,?r) = tr(?u,?r)*tr(?v)/2 - tr(?u,?v,?r)/6;
        id tr(x?) = 0;
        id once tr(?u,x?,?v)*tr(?r,x?,?s) = tr(?u,?s,?r,?v)/2 - tr(?u,?v)*tr(?r,?s)/6;
    endrepeat;
    id tr = 3;
    sort;
    endterm;
    .sort
    repeat id g(x?,y?,?u)*g(y?,w?,?v) = g(x,w,?u,?v);
* A sign for each trace is that of closed loops, and that between identical quarks.
    #do line = 1,3
        id once g(x?,x?,?u) = -g_(`line',?u);
        tracen,`line';
    #enddo
"""


def joined(legs: list[Leg], charges: tuple[Leg, ...] = ()) -> str:
    """Sums over colours and the quarks' spins, with the colour charges of these legs put in."""
    factors = []
    for leg in legs:
        ends = [leg.number, leg.number + MIRROR][:: -1 if leg.field.isupper() else 1]
        pair, has_charge = f"{ends[0]},{ends[1]}", leg in charges
        if leg.field == "g":
            factors.append(f"(-i_)*f({COLOUR},{pair})" if has_charge else f"delta({pair})")
        elif leg.field not in "HV":
            sign = -1 if leg.field.isupper() else 1
            factors.append(f"({sign})*T({pair},{COLOUR})" if has_charge else f"T({pair})")
            factors.append(diagrams.linear(leg.momentum, f"g({pair},{{}})"))
    return "*".join(factors)


def interference(fields: str, conjugate: str, spins: Spins) -> Terms:
    """V over the Born term, in the 't Hooft-Veltman scheme.

    FORM's sum is eps^2 times V less the expected poles, plus the Born term marked by a symbol.
    """
    legs = diagrams.external(fields)
    partons = [leg for leg in legs if leg.field not in "HV"]
    reduction = Reduction(massive=len(partons) == 3)
    loops = [f"i_*{reduction.symbol(offsets)}*{rest}" for offsets, rest in diagrams.loops(legs)]

    # The counterterm of alpha_s, less the poles of Catani's formula (hep-ph/9802439). Taking
    # them out with the Born term of D dimensions leaves that of four.
    power = {"V": 1, "H": 3}.get(fields[3], 2)
    gammas = sum(BETA_0 / 2 if leg.field == "g" else 3 * C_F / 2 for leg in partons)
    poles = [f"(({gammas - power * BETA_0 / 2})*eps+born*eps^2)*{joined(legs)}"]
    for pair in itertools.combinations(partons, 2):
        logarithm = f"log{diagrams.invariant(diagrams.total(list(pair)))}"
        poles.append(f"(-2)*(1-eps*{logarithm})*{joined(legs, pair)}")

    states = [
        f"Local A{i} = Loops*{x};\nLocal B{i} = Trees*{x};\nLocal C{i} = Conjugate*{y};"
        for i, (x, y) in enumerate(spins)
    ]
    # Common factors are sought only at the end, when there are few terms.
    sums = {name: value for value, name in SUMS.items()} if reduction.massive else {c: -a - b}
    ending = [f"id {x} = ratio({y},1); id 1/{x} = ratio(1,{y});" for x, y in sums.items()]
    output = run_form(
        f"""#-
        Off statistics;
        Symbols D,eps(:2),a,b,c,ab,ac,bc,m,z,kk,k1,k2,k3,d0,...,d3,across,rank,x,y,w,born;
        Symbols {",".join(FUNCTIONS)},squarem,loop0,...,loop99;
        Set channels: a,b,c,m;
        Set logs: loga,logb,logc,logm;
        Set squares: squarea,squareb,squarec,squarem;
        Dimension D;
        Vectors k,p1,p2,p3,n,t1,t2,t3;
        Indices m1,...,m{2 * MIRROR};
        CFunctions f,T,delta,tr,g,power,whole,ratio,either;
        CTensor tensor;
        Local Loops = {"+".join(loops)};
        Local Trees = {diagrams.trees(legs)};
        Local Conjugate = {conjugate};
        {products()}
        .sort
        Drop Loops,Trees,Conjugate;
        {chr(10).join(states)}
        {products()}
        .sort
        Drop;
        Local Virtual = {"+".join(f"A{i}*C{i}" for i in range(len(spins)))};
        Local Born = {"+".join(f"B{i}*C{i}" for i in range(len(spins)))};
        .sort
        Drop;
        Local Sum = Virtual*{joined(legs)}+Born*({"+".join(poles)});
        {TRACES}
        {products()}
        id D = 4 - 2*eps;
        .sort
        {reduction.statements()}
        id power(x?channels[w]) = 1 - eps*logs[w] + eps^2*squares[w]/2;
        {MASSIVE if reduction.massive else MASSLESS}
        .sort
        AntiBracket {"a,b,c" if reduction.massive else "a,b"};
        .sort
        Collect whole;
        .sort
        PolyRatFun ratio;
        id whole(x?) = ratio(x,1);
        {chr(10).join(ending)}
        Print;
        .end\n"""
    )
    terms = {}
    for functions, top, bottom in re.findall(r"([^+=]*)ratio\((.*?),(.*?)\)", output):
        terms[sympify(functions + "1") / eps**2] = sympify(f"({top})/({bottom})")
    if wrong := {key: value for key, value in terms.items() if key.has(eps)}:
        sys.exit(f"the poles of {fields} are wrong by {wrong}")
    tree = terms.pop(born)
    if fields[3] == "H":
        terms[sympify(1)] += WILSON_COEFFICIENT * tree
    return {key: factor(value / tree) for key, value in terms.items()}


def summed(fields: str) -> Terms:
    """Over all spins. A gluon is polarised in the plane of scattering or across it."""
    legs = diagrams.external(fields)
    choices = []
    for leg in legs:
        if leg.field == "g":
            p, q = [x.momentum for x in legs if x != leg][:2]
            within = p * dot(q, leg.momentum) - q * dot(p, leg.momentum)
            # The squares of these vectors are -n.n and n.n.
            choices.append([(leg.number, within, 1), (leg.number, n, -1)])
    spins = [
        (
            "*".join(["1", *(component(vector, i) for i, vector, _ in state)]),
            "*".join(["1", *(component(sign * vector, i + MIRROR) for i, vector, sign in state)]),
        )
        for state in itertools.product(*choices)
    ]
    return interference(fields, diagrams.trees(diagrams.mirrored(legs)), spins)


def outer(i: int, j: int) -> Momentum:
    """The vector |i>[j| for partons counted from zero. Their three spinors sum to zero."""
    if i == j:
        return MOMENTA[i]
    p, q, r = MOMENTA[i], MOMENTA[j], MOMENTA[3 - i - j]
    trace = p * dot(q, r) + q * dot(p, r) - r * dot(p, q) + LeviCivita(i, j, 3 - i - j) * n
    return -trace / (2 * dot(p, r))


def boson_jet() -> Terms:
    """One helicity amplitude, as a polynomial in z. The lepton's spinor is |l> = |1> + z |2>."""
    # The leptons' current is along the sum of |l>[j| <j l> over the partons.
    current = sum((outer(0, j) + z * outer(1, j)) * x for j, x in enumerate((z, -1, 1 - z)))
    # A null vector across both quarks picks their chirality, so there is no gamma_5.
    ends = f"{1 + MIRROR},{2 + MIRROR}"
    projector = f"i_*T({ends},{3 + MIRROR})*{diagrams.linear(outer(1, 0), f'g({ends},{{}})')}"
    state = f"{component(outer(1, 2), 3)}*{component(current, 4)}"
    return interference("uUgV", projector, [(state, "1")])


def cpp_function(name: str, comment: str, outputs: list[Any], inputs: dict[str, str]) -> str:
    body = optimised([text(output) for output in outputs], inputs)
    indices = ", ".join(
        f"std::size_t {x}" if f"[{x}]" in body else "std::size_t /*unused*/" for x in "abc"
    )
    head = f"[[nodiscard]] std::array<T, {len(outputs)}> {name}(const JetPoint<T>& p, {indices})"
    return f"/// {comment}\ntemplate <class T>\n{head} {{\n{body}\n}}\n"


def fraction_function(name: str, comment: str, fields: str) -> str:
    """The denominator is that factor of the Born term which has no zeros."""
    terms = summed(fields)
    denominator = lcm([fraction(value)[1] for value in terms.values()])
    numerator = Add(*(key * cancel(value * denominator) for key, value in terms.items()))
    inputs = {x: f"p.invariant[{x}]" for x in "abc"} | FUNCTIONS
    return cpp_function(name, comment, [numerator, denominator], inputs)


def boson_jet_function() -> str:
    """The sums in the denominators are not multiplied out, since they may be small."""
    reciprocals = {x**-i: Symbol(f"over{y}") ** i for x, y in SUMS.items() for i in (1, 2)}
    sums = [0, 0, 0]
    for key, value in boson_jet().items():
        function, power = key.as_coeff_exponent(z)
        sums[power] += 3 * function * value.xreplace(reciprocals)
    inputs = {x: f"p.invariant[{x}]" for x in "abc"} | FUNCTIONS | {"overm": "p.over_mass"}
    inputs |= {f"over{'abc'.replace(x, '')}": f"p.over_rest[{x}]" for x in "abc"}
    inputs |= {f"im{x}": value.replace("[", "_phase[") for x, value in FUNCTIONS.items()}
    phases = [
        Add(*(part.diff(x) * Symbol(f"im{x}") for x in FUNCTIONS))
        for part in map(sympify, sums[1:])
    ]
    comment = "Three times Re F0, Re F1, Re F2, Im F1 and Im F2."
    return cpp_function("boson_jet_terms", comment, sums + phases, inputs)


def header(*functions: str) -> str:
    return f"""// Written by docs/derivations/jets.py. Do not edit.
#pragma once

#include <array>
#include <cstddef>

#include "mcnlo/process/detail/one_loop/jet_point.hpp"
#include "mcnlo/qcd/colour.hpp"

// With all legs incoming, s12, s13 and s23 are the invariants of the point at a, b and c.
namespace mcnlo::detail::one_loop {{

static_assert(qcd::light_flavours == {LIGHT_FLAVOURS});

{chr(10).join(functions)}
}}  // namespace mcnlo::detail::one_loop
"""


def headers() -> dict[Path, str]:
    def fractions(*processes: tuple[str, str, str]) -> str:
        comment = "The numerator and the denominator of V/Born for {}."
        return header(
            *(fraction_function(f"{x}_terms", comment.format(y), w) for x, y, w in processes)
        )

    return {
        FOLDER / "boson_jet_terms.hpp": header(boson_jet_function()),
        FOLDER / "higgs_jet_terms.hpp": fractions(
            ("higgs_quark", "q qbar g H", "uUgH"), ("higgs_gluon", "g g g H", "gggH")
        ),
        FOLDER / "dijet_terms.hpp": fractions(
            ("two_flavour", "q qbar r rbar", "uUdD"),
            ("one_flavour", "q qbar q qbar", "uUuU"),
            ("two_gluon", "q qbar g g", "uUgg"),
            ("four_gluon", "g g g g", "gggg"),
        ),
    }


if __name__ == "__main__":
    write_or_check(__doc__, headers)
