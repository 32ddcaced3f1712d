"""Reduces the loop integrals of top pairs to scalar ones, and gives those in closed form.

S = s, T = m^2 - t and U = m^2 - u are in units of m^2, and mu = m. Integrals are normalised as by
Ellis and Zanderighi (arXiv:0712.1851). Reciprocals are variables of their own until the end, which
spares the search for common factors.
"""

import re
from collections import defaultdict
from typing import Any

from sympy import QQ, Matrix, ring
from top_pair_diagrams import Momentum, k, p1, p2, p3

Polynomial = Any
Propagator = tuple[Momentum, int]  # What is added to the loop momentum, and the mass.

RECIPROCALS = ["overS", "overT", "overU", "overB", "overt", "overu"]
R = ring(["S", "T", "eps", *RECIPROCALS, "kk", "k1", "k2", "k3", "d0", "d1", "d2", "d3"], QQ)[0]
S, T, eps = R.gens[:3]
U = S - T
DENOMINATORS = [S, T, U, S - 4, 1 - T, 1 - U]
kk, *k_dot = R.gens[9:13]
INVERSE_PROPAGATORS = R.gens[13:]
EXTERNAL = (p1, p2, p3)
PRODUCTS = [[R(0), S / 2, T / 2], [S / 2, R(0), U / 2], [T / 2, U / 2, R(1)]]


def parsed(text: str) -> Polynomial:
    names = [str(symbol) for symbol in R.symbols]
    terms = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", text):
        value, powers = QQ(-1 if sign == "-" else 1), [0] * R.ngens
        for factor in term.split("*"):
            if factor[0].isdigit():
                value *= QQ(*map(int, factor.split("/")))
            else:
                name, _, power = factor.partition("^")
                powers[names.index(name)] = int(power or 1)
        terms[tuple(powers)] = value
    return R.from_dict(terms)


def dot(a: Momentum, b: Momentum) -> Polynomial:
    return sum(
        int(a.coeff(p) * b.coeff(q)) * PRODUCTS[i][j]
        for i, p in enumerate(EXTERNAL)
        for j, q in enumerate(EXTERNAL)
    )


def loop_dot(a: Momentum) -> Polynomial:
    return sum(int(a.coeff(p)) * product for p, product in zip(EXTERNAL, k_dot, strict=True))


def reciprocal(value: Polynomial) -> Polynomial:
    result = R(1)
    for denominator, inverse in zip(DENOMINATORS, R.gens[3:9], strict=True):
        while value % denominator == 0:
            value, result = value // denominator, result * inverse
    assert value.is_ground, value
    return result / value.LC


def tidied(value: Polynomial) -> Polynomial:
    """Cancels S and T against their reciprocals, and drops eps^3, which meets no triple pole."""
    terms: dict[tuple[int, ...], Any] = defaultdict(lambda: QQ(0))
    for (s, t, order, over_s, over_t, *rest), number in value.items():
        if order < 3:
            a, b = min(s, over_s), min(t, over_t)
            terms[(s - a, t - b, order, over_s - a, over_t - b, *rest)] += number
    return R.from_dict(terms)


def split(value: Polynomial, first: int, last: int) -> dict[tuple[int, ...], Polynomial]:
    """The coefficient of each monomial in the variables of this range."""
    parts: dict[tuple[int, ...], Polynomial] = defaultdict(lambda: R(0))
    for powers, number in value.items():
        parts[powers[first:last]][(*powers[:first], *[0] * (last - first), *powers[last:])] = number
    return parts


def substituted(value: Polynomial, first: int, images: list[Polynomial]) -> Polynomial:
    total = R(0)
    for powers, coefficient in split(value, first, first + len(images)).items():
        product = R(1)
        for image, power in zip(images, powers, strict=False):
            product *= image**power if power else 1
        total += tidied(product) * coefficient
    return tidied(total)


def shifted(numerator: Polynomial, q: Momentum, share: Polynomial = 1) -> Polynomial:
    """For k -> k - share q."""
    products = [product - share * dot(q, p) for p, product in zip(EXTERNAL, k_dot, strict=True)]
    return substituted(
        numerator, 9, [kk - 2 * share * loop_dot(q) + share**2 * dot(q, q), *products]
    )


def averaged(numerator: Polynomial, metric: list[list[Polynomial]]) -> Polynomial:
    """Over the direction of k, with <k.p_i k.p_j> = metric[i][j]. The rank is at most three."""
    total = R(0)
    for powers, coefficient in split(numerator, 10, 13).items():
        indices = [i for i, power in enumerate(powers) for _ in range(power)]
        assert len(indices) < 4
        if len(indices) % 2 == 0:
            total += coefficient * (metric[indices[0]][indices[1]] if indices else 1)
    return tidied(total)


def in_propagators(numerator: Polynomial, loop: list[Propagator]) -> Polynomial:
    """The part of k along the legs is a sum of inverse propagators; the rest is averaged."""
    d, legs = INVERSE_PROPAGATORS, [q for q, _ in loop[1:]]
    square = d[0] + loop[0][1]
    along = [(d[j] + mass - dot(q, q) - square) / 2 for j, (q, mass) in enumerate(loop) if j]
    n = len(legs)
    if n == 3:
        inverse = Matrix([[q.coeff(p) for p in EXTERNAL] for q in legs]).inv()
        images = [sum(int(inverse[i, j]) * along[j] for j in range(3)) for i in range(3)]
        return substituted(numerator, 9, [square, *images])
    gram = [[dot(a, b) for b in legs] for a in legs]
    if n == 2:
        over = reciprocal(gram[0][0] * gram[1][1] - gram[0][1] ** 2)
        dual = [[over * gram[1][1], -over * gram[0][1]], [-over * gram[0][1], over * gram[0][0]]]
    else:
        dual = [[reciprocal(gram[0][0])]] if n else []

    def parallel(a: list[Polynomial], b: list[Polynomial]) -> Polynomial:
        return tidied(sum((a[i] * dual[i][j] * b[j] for i in range(n) for j in range(n)), R(0)))

    rows = [[dot(p, q) for q in legs] for p in EXTERNAL]
    over_dimensions = sum((2 * eps) ** j / (4 - n) ** (j + 1) for j in range(3))
    across = (square - parallel(along, along)) * over_dimensions
    metric = [
        [tidied((PRODUCTS[i][j] - parallel(rows[i], rows[j])) * across) for j in range(3)]
        for i in range(3)
    ]
    images = [parallel(row, along) + product for row, product in zip(rows, k_dot, strict=True)]
    return averaged(substituted(numerator, 9, [square, *images]), metric)


# The number of propagators, how many are massive, and the channels that the integral depends on.
Scalar = tuple[int, int, str]
TADPOLE: Scalar = (1, 1, "")


def scalar_of(loop: list[Propagator]) -> Scalar:
    squares = [dot(a - b, a - b) for a, _ in loop for b, _ in loop]
    channels = [name for name, value in (("s", S), ("t", 1 - T), ("u", 1 - U)) if value in squares]
    return len(loop), sum(mass for _, mass in loop), "".join(channels)


def add_reduced(
    sums: dict[Scalar, Polynomial], numerator: Polynomial, loop: list[Propagator]
) -> None:
    scalar, origin = scalar_of(loop), loop[0][0]
    if scalar[1:] == (0, ""):
        return  # It has no scale.
    numerator = shifted(numerator, origin)
    loop = [(q - origin, mass) for q, mass in loop]
    d = INVERSE_PROPAGATORS
    if scalar == (2, 2, ""):
        # A lightlike leg has no dual vector, so take a Feynman parameter, here d0.
        parts = split(substituted(numerator, 9, [kk + 1]), 9, 10)
        numerator = parts.pop((0,), R(0))
        add_reduced(
            sums, sum((c * (kk - 1) ** (n - 1) for (n,), c in parts.items()), R(0)), loop[1:]
        )
        for (power,), part in split(shifted(numerator, loop[1][0], d[0]), 13, 14).items():
            constant = split(part, 9, 13)[0, 0, 0, 0]
            tensor = averaged(part - constant, [[x / 2 for x in row] for row in PRODUCTS])
            sums[TADPOLE] += tidied((1 - eps) * constant + tensor) / (power + 1)
        return
    inverses = [kk + 2 * loop_dot(q) + dot(q, q) - mass for q, mass in loop]
    pinched = [R(0) for _ in loop]
    for powers, coefficient in split(in_propagators(numerator, loop), 13, 17).items():
        if not any(powers):
            sums[scalar] += coefficient
            continue
        j = next(j for j, power in enumerate(powers) if power)
        pinched[j] += coefficient * R.from_dict({(0,) * 13 + powers: 1}).exquo(d[j])
    for j, rest in enumerate(pinched):
        if rest and len(loop) > 1:
            add_reduced(sums, substituted(rest, 13, inverses), loop[:j] + loop[j + 1 :])


def offsets(loop: tuple[Propagator, ...]) -> list[Propagator]:
    return [(q * q.coeff(k) - k, mass) for q, mass in loop]
