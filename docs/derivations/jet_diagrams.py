"""Generates the tree and one-loop diagrams of four legs in massless QCD, as FORM's input.

The rules are those of Peskin and Schroeder in Feynman gauge, with g = 1. All momenta come in. Legs
1 to 3 are massless partons. Leg 4 is one too, or a vector boson, or a Higgs boson with the
interaction -H G^2/4. The invariants s12, s13 and s23 are a, b and c, and m = a + b + c.

The end of a line has a number, which is its Lorentz or Dirac index and its colour.
g(i, j, ...) is a product of Dirac matrices, and T(i, j, ...) one of colour generators.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sympy import S, symbols

Momentum = Any  # A sum of the symbols below.
BASIS = k, p1, p2, p3, n = symbols("k p1 p2 p3 n")  # k is the loop's; n is across p1, p2 and p3.
MOMENTA = (p1, p2, p3, -p1 - p2 - p3)
LIGHT_FLAVOURS = 5

# A field is a letter: g, H, V, the quarks u and d, and the ghost c. Antiparticles are capitals.
FIELDS = "guUdDcC"
IN_LOOP, FAR_END, MIRROR = 20, 30, 60  # These are added to numbers, to keep them apart.


@dataclass(frozen=True)
class Leg:
    """A line that enters a vertex, with all that hangs on it."""

    field: str
    number: int
    momentum: Momentum
    factor: str = "1"


def anti(field: str) -> str:
    return field if field in "gHV" else field.swapcase()


def linear(vector: Momentum, pattern: str) -> str:
    vector = vector.expand()
    terms = [f"({vector.coeff(p)})*{pattern.format(p)}" for p in BASIS if vector.has(p)]
    return f"({'+'.join(terms) or 0})".replace("**", "^")


def component(vector: Momentum, number: int) -> str:
    return linear(vector, f"{{}}(m{number})")


def invariant(momentum: Momentum) -> str:
    """The square of a sum of external momenta. That of one parton is empty."""
    legs = "".join(str(p)[1] for p in MOMENTA[:3] if momentum.has(p))
    return {"12": "a", "13": "b", "23": "c", "123": "m"}.get(legs, "")


def metric(x: Leg, y: Leg) -> str:
    return f"d_(m{x.number},m{y.number})"


def gluon_vertex(legs: list[Leg]) -> str:
    """With a Higgs boson the vertices of three and four gluons stay, and one of two is new."""
    if len(legs) == 2:
        x, y = legs
        product = linear(x.momentum, linear(y.momentum, "{{0}}.{}"))
        crossed = f"{component(x.momentum, y.number)}*{component(y.momentum, x.number)}"
        return f"i_*delta({x.number},{y.number})*({product}*{metric(x, y)}-{crossed})"
    if len(legs) == 3:
        terms = [
            f"{metric(x, y)}*{component(x.momentum - y.momentum, z.number)}"
            for x, y, z in (legs[i:] + legs[:i] for i in range(3))
        ]
        return f"f({','.join(str(leg.number) for leg in legs)})*({'+'.join(terms)})"
    w, *rest = legs
    inner = 2 * MIRROR + w.number
    terms = [
        f"f({w.number},{x.number},{inner})*f({y.number},{z.number},{inner})"
        f"*({metric(w, y)}*{metric(x, z)}-{metric(w, z)}*{metric(x, y)})"
        for x, y, z in (rest[i:] + rest[:i] for i in range(3))
    ]
    return f"(-i_)*({'+'.join(terms)})"


def is_vertex(fields: list[str]) -> bool:
    gluons = {"ggg", "gggg", "Hgg", "Hggg", "Hgggg"}
    return "".join(sorted(fields)) in {*gluons, "Ugu", "Ddg", "Ccg", "UVu"}


def vertex(legs: list[Leg]) -> str:
    by_field = {leg.field: leg for leg in legs}
    if "c" in by_field:
        leaving, gluon, entering = (by_field[field] for field in "Cgc")
        numbers = f"{leaving.number},{gluon.number},{entering.number}"
        rule = f"f({numbers})*{component(leaving.momentum, gluon.number)}"
    elif quark := next((field for field in "ud" if field in by_field), None):
        ends = f"{by_field[anti(quark)].number},{by_field[quark].number}"
        if "V" in by_field:
            rule = f"i_*g({ends},m{by_field['V'].number})*T({ends})"
        else:
            rule = f"i_*g({ends},m{by_field['g'].number})*T({ends},{by_field['g'].number})"
    else:
        rule = gluon_vertex([leg for leg in legs if leg.field == "g"])
    return "*".join([rule, *(leg.factor for leg in legs)])


def propagator(field: str, number: int, momentum: Momentum) -> tuple[Leg, Leg]:
    """The end at which the momentum sets out, which has the numerator, and the other end."""
    far = number + FAR_END if field in "uUdD" else number
    if field in "ud":
        factor = f"i_*T({far},{number})*{linear(momentum, f'g({far},{number},{{}})')}"
    elif field in "UD":
        factor = f"i_*T({number},{far})*{linear(-momentum, f'g({number},{far},{{}})')}"
    else:
        factor = "(-i_)" if field == "g" else "i_"
    return Leg(anti(field), number, -momentum, factor), Leg(field, far, momentum)


def partitions(legs: list[Leg]) -> Iterator[list[list[Leg]]]:
    """Into blocks, of which the first has the first leg."""
    if not legs:
        yield []
        return
    for blocks in partitions(legs[1:]):
        yield [[legs[0]], *blocks]
        for i, block in enumerate(blocks):
            yield [[legs[0], *block], *blocks[:i], *blocks[i + 1 :]]


def total(legs: list[Leg]) -> Momentum:
    return sum(leg.momentum for leg in legs)


def branches(legs: list[Leg], least: int = 1) -> Iterator[tuple[Leg, ...]]:
    """Each way in which these external legs can reach one vertex, on at least that many lines."""
    for blocks in partitions(legs):
        if len(blocks) >= least:
            yield from itertools.product(*map(currents, blocks))


def currents(legs: list[Leg]) -> list[Leg]:
    """The trees that join these external legs in one line."""
    if len(legs) == 1:
        return legs
    result = []
    mirror = legs[0].number // MIRROR * MIRROR
    number = mirror + 4 + sum(2 ** (leg.number - mirror - 1) for leg in legs)
    for lines, field in itertools.product(branches(legs, 2), FIELDS):
        if is_vertex([anti(field), *(line.field for line in lines)]):
            near, far = propagator(field, number, total(legs))
            factor = f"{vertex([*lines, near])}/{invariant(total(legs))}"
            result.append(Leg(field, far.number, far.momentum, factor))
    return result


def external(fields: str) -> list[Leg]:
    return [Leg(field, i + 1, MOMENTA[i]) for i, field in enumerate(fields)]


def mirrored(legs: list[Leg]) -> list[Leg]:
    """The legs of the reverse process, whose trees are the complex conjugates."""
    return [Leg(anti(leg.field), leg.number + MIRROR, -leg.momentum) for leg in legs]


def trees(legs: list[Leg]) -> str:
    vertices = ([legs[0], *lines] for lines in branches(legs[1:], 2))
    return "+".join(vertex(lines) for lines in vertices if is_vertex([x.field for x in lines]))


def ring(corners: tuple[tuple[Leg, ...], ...], offsets: list[Momentum]) -> Iterator[str]:
    """The loops that pass these vertices in order. Line i enters vertex i with k + offsets[i]."""
    attached = [[line.field for line in corner] for corner in corners]
    paths = list(FIELDS)
    for fields in attached:
        paths = [x + y for x in paths for y in FIELDS if is_vertex([x[-1], anti(y), *fields])]
    for path in (path[:-1] for path in paths if path[0] == path[-1]):
        factors = ["(-1)"] if path[0] in "cC" else []
        if "g" not in path and path[0] not in "cC":
            # One flavour stands for all. Loops with the vector boson attached are left out.
            if path[0] in "dD" or any("V" in fields for fields in attached):
                continue
            factors.append(str(LIGHT_FLAVOURS))
        ends = [propagator(field, IN_LOOP + i, k + offsets[i]) for i, field in enumerate(path)]
        for i, corner in enumerate(corners):
            factors.append(vertex([ends[i][1], *corner, ends[(i + 1) % len(ends)][0]]))
        yield "*".join(factors)


def loops(legs: list[Leg]) -> Iterator[tuple[tuple[Momentum, ...], str]]:
    """For each diagram, what is added to k in the loop's denominators, and all the rest."""
    for first, *others in partitions(legs):
        for order in itertools.permutations(others):
            blocks = [first, *order]
            if not order or order[0][0].number > order[-1][0].number:
                continue  # A tadpole, or the same loop backwards.
            if len(blocks) == 2 and any(len(x) == 1 and x[0].field not in "HV" for x in blocks):
                continue  # It has no scale.
            offsets = list(itertools.accumulate(map(total, blocks[:-1]), initial=S.Zero))
            for corners in itertools.product(*map(branches, blocks)):
                for text in ring(corners, offsets):
                    yield tuple(offsets), text + ("/2" if len(blocks) == 2 else "")
