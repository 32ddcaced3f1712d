"""The tree and one-loop diagrams of top pairs, and their traces with FORM.

The rules are those of Peskin and Schroeder in Feynman gauge, with g = 1 and a top mass of 1. The
partons p1 and p2 come in, and the top p3 and the antitop p4 go out. A gluon has a name, which gives
both its Lorentz index and its colour. The external gluons are "1" and "2".
"""

from dataclasses import dataclass
from typing import Any

from form_tools import run_form
from sympy import symbols

Momentum = Any  # A sum of the symbols below.
BASIS = k, p1, p2, p3 = symbols("k p1 p2 p3")  # k is the loop momentum.
P = p1 + p2
p4 = P - p3
LIGHT_FLAVOURS = 5

# The names of vertices and the momenta of propagators in turn, against the fermion's arrow.
Line = tuple[str | Momentum, ...]


@dataclass(frozen=True)
class Diagram:
    """A part of a diagram. `loop` has the momentum and the mass of each propagator in the loop."""

    factor: str = "1"
    top: Line = ()
    light: Line = ()
    loop: tuple[tuple[Momentum, int], ...] = ()

    def __mul__(self, other: "Diagram") -> "Diagram":
        return Diagram(
            f"{self.factor}*{other.factor}",
            self.top + other.top,
            self.light + other.light,
            self.loop + other.loop,
        )


def linear(momentum: Momentum, pattern: str) -> str:
    terms = [f"({momentum.coeff(p)})*{pattern.format(p)}" for p in BASIS if momentum.has(p)]
    return f"({'+'.join(terms)})"


def momenta_of(line: Line) -> list[Momentum]:
    return [item for item in line if not isinstance(item, str)]


def in_loop(line: Line, mass: int) -> tuple[tuple[Momentum, int], ...]:
    return tuple((q, mass) for q in momenta_of(line) if q.has(k))


def top(*line: str | Momentum) -> Diagram:
    """Propagators outside the loop are 1/(t - m^2) = -1/T, or the same with u and U."""
    poles = [
        {p3 - p1: "(-overT)", p3 - p2: "(-overU)"}[q] for q in momenta_of(line) if not q.has(k)
    ]
    return Diagram("*".join(["1", *poles]), top=line, loop=in_loop(line, 1))


def light(*line: str | Momentum) -> Diagram:
    return Diagram(light=line, loop=in_loop(line, 0))


def gluons(*momenta: Momentum) -> Diagram:
    """Propagators. Those outside the loop are in the s channel."""
    factors = ["(-i_)" if q.has(k) else "(-i_*overS)" for q in momenta]
    return Diagram("*".join(factors), loop=tuple((q, 0) for q in momenta if q.has(k)))


def three(a: str, qa: Momentum, b: str, qb: Momentum, c: str) -> Diagram:
    """The momenta come in."""
    qc = -qa - qb
    terms = [
        f"d_(m{x},m{y})*{linear(q, '{}(m' + z + ')')}"
        for x, y, z, q in ((a, b, c, qa - qb), (b, c, a, qb - qc), (c, a, b, qc - qa))
    ]
    return Diagram(f"f(c{a},c{b},c{c})*({'+'.join(terms)})")


def four(a: str, b: str, c: str, d: str) -> Diagram:
    terms = [
        f"f(c{a},c{x},cz)*f(c{y},c{z},cz)*(d_(m{a},m{y})*d_(m{x},m{z})-d_(m{a},m{z})*d_(m{x},m{y}))"
        for x, y, z in ((b, c, d), (c, b, d), (d, b, c))
    ]
    return Diagram(f"(-i_)*({'+'.join(terms)})")


def dirac(number: int, line: Line, mass: int, unit: str = "i_") -> list[str]:
    """The vertex "mass" is the counterterm, without its value."""
    factors = []
    for item in line:
        if item == "mass":
            factors.append(f"(-{unit})")
        elif isinstance(item, str):
            factors.append(f"{unit}*g_({number},m{item})")
        else:
            factors.append(f"{unit}*{slashed(number, item, mass)}")
    return factors


def slashed(number: int, momentum: Momentum, mass: int) -> str:
    return f"({linear(momentum, f'g_({number},{{}})')}+({mass})*gi_({number}))"


def colour(line: Line) -> str:
    names = [item.removesuffix("x") if item in ("1x", "2x") else item for item in line]
    return f"tr({','.join(f'c{a}' for a in names if isinstance(a, str) and a != 'mass')})"


def closed_loops(*legs: tuple[str, Momentum]) -> list[Diagram]:
    """Gluons, ghosts and quarks that pass these incoming gluons in their order."""
    gluon, ghost, momentum = Diagram("1/2"), Diagram("(-1)"), k
    line: Line = ()
    for i, (name, incoming) in enumerate(legs):
        before, after = "abc"[i], "abc"[(i + 1) % len(legs)]
        gluon *= gluons(momentum) * three(before, momentum, name, incoming, after)
        momentum += incoming
        vertex = f"(-i_)*f(c{after},c{name},c{before})*{linear(momentum, '{}(m' + name + ')')}"
        ghost *= Diagram(vertex, loop=((momentum, 0),))
        line = (momentum, name, *line)
    quarks = [
        Diagram(
            "*".join([f"(-{count})", colour(line), *dirac(3, line, mass)]),
            loop=in_loop(line, mass),
        )
        for count, mass in ((LIGHT_FLAVOURS, 0), (1, 1))
    ]
    return [gluon, ghost, *quarks]


def s_channel_loops(source: Diagram) -> list[Diagram]:
    """The corrections to the gluon "s" that `source` emits, and to its vertex with the top."""
    corrections = [
        top("a", p3 + k, "s", k - p4, "a") * gluons(k),
        top("a", p3 + k, "b") * gluons(k, k + P) * three("a", k, "s", P, "b"),
        *(top("r") * gluons(P) * loop for loop in closed_loops(("s", P), ("r", -P))),
    ]
    return [source * gluons(P) * correction for correction in corrections]


@dataclass(frozen=True)
class Channel:
    trees: list[Diagram]
    conjugates: list[Diagram]  # The trees again, with other names.
    loops: list[Diagram]
    mass_insertions: list[Diagram]
    spin_sum: str  # Over the gluons' physical polarisations.
    states: int  # Of the incoming partons.


def quark_channel() -> Channel:
    exchange = top("a", p3 + k, "b") * gluons(k, k + P)
    loops = [
        *s_channel_loops(light("s")),
        light("a", k - p2, "s", k + p1, "a") * gluons(k, P) * top("s"),
        light("b", p1 - k, "a") * gluons(k, P - k, P) * three("a", k, "b", P - k, "s") * top("s"),
        light("b", p1 + k, "a") * exchange,
        light("a", -k - p2, "b") * exchange,
    ]
    tree, conjugate = ([light(name) * gluons(P) * top(name)] for name in "sx")
    return Channel(tree, conjugate, loops, [], "1", 36)


def gluon_trees(one: str, two: str, inner: str) -> list[Diagram]:
    return [
        top(one, p3 - p1, two),
        top(two, p3 - p2, one),
        three(one, p1, two, p2, inner) * gluons(P) * top(inner),
    ]


def gluon_channel() -> Channel:
    to_tops = gluons(P) * top("s")
    bubble = Diagram("1/2") * four("1", "2", "a", "b") * gluons(k, P - k)
    loops = [
        *s_channel_loops(three("1", p1, "2", p2, "s")),
        top("a", p3 + k, "b") * gluons(k, k + P) * four("a", "1", "2", "b"),
        bubble * three("a", k, "b", P - k, "s") * to_tops,
    ]
    insertions = []
    for g, q, h, r in (("1", p1, "2", p2), ("2", p2, "1", p1)):
        t = p3 - q
        first, second = (gluons(k, k + p) * three("a", k, x, p, "b") for x, p in ((g, q), (h, r)))
        loops += [
            top(g, t, "a", t + k, "a", t, h) * gluons(k),
            top("a", p3 + k, g, t + k, "a", t, h) * gluons(k),
            top(g, t, "a", t + k, h, k - p4, "a") * gluons(k),
            top("a", p3 + k, "b", t, h) * first,
            top(g, t, "a", t + k, "b") * second,
            top("a", p3 + k, g, t + k, h, k - p4, "a") * gluons(k),
            top("a", p3 + k, "c") * first * gluons(k + P) * three("b", k + q, h, r, "c"),
            top("a", p3 + k, g, t + k, "b") * second,
            *(loop * to_tops for loop in closed_loops((g, q), (h, r), ("s", -P))),
        ]
        insertions.append(top(g, t, "mass", t, h))
    spin_sum = "*".join(
        f"(-d_(m{g},m{g}x)+2*overS*(p1(m{g})*p2(m{g}x)+p2(m{g})*p1(m{g}x)))" for g in "12"
    )
    trees, conjugates = gluon_trees("1", "2", "s"), gluon_trees("1x", "2x", "x")
    return Channel(trees, conjugates, loops, insertions, spin_sum, 256)


def interference(diagram: Diagram, tree: Diagram) -> str:
    factors = [diagram.factor, tree.factor.replace("i_", "(-i_)")]
    for number, line, other, mass, left, right in (
        (1, diagram.top, tree.top, 1, slashed(1, p3, 1), slashed(1, p4, -1)),
        (2, diagram.light, tree.light, 0, slashed(2, p2, 0), slashed(2, p1, 0)),
    ):
        if line:
            factors += [colour(line + other[::-1]), left, *dirac(number, line, mass), right]
            factors += dirac(number, other[::-1], mass, "(-i_)")
    return "*".join(factors)


def numerators(channel: Channel, diagrams: list[Diagram]) -> list[str]:
    """Each diagram times the conjugate of the trees, averaged, in D = 4 - 2 eps dimensions.

    They are polynomials in S, T, eps, the reciprocals of S, T and U, and k.k, k.p1, k.p2, k.p3.
    """
    names = ["1", "2", "1x", "2x", *"abcrsxz"]
    expressions = [
        f"Local N{i} = {'i_' if diagram.loop else 1}/{channel.states}*spins*"
        f"({'+'.join(interference(diagram, tree) for tree in channel.conjugates)});"
        for i, diagram in enumerate(diagrams)
    ]
    output = run_form(
        f"""#-
        Off statistics;
        Symbols D,eps,S,T,overS,overT,overU,kk,k1,k2,k3,spins,{",".join("c" + a for a in names)};
        Dimension D;
        Vectors k,p1,p2,p3;
        Indices {",".join("m" + a for a in names)};
        CFunctions f,tr;
        {chr(10).join(expressions)}
        Bracket f,tr;
        .sort
        Keep brackets;
        argument f;
            multiply replace_(c1x,c1,c2x,c2);
        endargument;
        id f(ca?,cb?,cc?) = -2*i_*(tr(ca,cb,cc) - tr(cc,cb,ca));
        repeat;
            id once tr(?a,ca?,?b,ca?,?c) = tr(?a,?c)*tr(?b)/2 - tr(?a,?b,?c)/6;
            id once tr(?a,ca?,?b)*tr(?c,ca?,?d) = tr(?a,?d,?c,?b)/2 - tr(?a,?b)*tr(?c,?d)/6;
        endrepeat;
        id tr = 3;
        .sort
        id spins = {channel.spin_sum};
        id p1.p1 = 0;
        id p2.p2 = 0;
        #do line = 3,1,-1
            .sort
            tracen,`line';
            id p1.p1 = 0;
            id p2.p2 = 0;
            id p3.p3 = 1;
            id p1.p2 = S/2;
            id p1.p3 = T/2;
            id p2.p3 = (S - T)/2;
            id S*overS = 1;
            id T*overT = 1;
        #enddo
        id D = 4 - 2*eps;
        id k.k = kk;
        id k.p1 = k1;
        id k.p2 = k2;
        id k.p3 = k3;
        Print;
        .end\n"""
    )
    return [text.split("=")[1] for text in output.split(";") if text]
