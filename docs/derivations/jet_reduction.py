"""FORM's statements that reduce massless four-point loops, and put in the scalar integrals.

The notation is that of jet_diagrams.py. ab, ac and bc are the sums of two invariants. A numerator
is a polynomial in kk = k.k, k1 = k.p1, k2, k3 and k.n. Integrals are normalised as by Ellis and
Zanderighi (arXiv:0712.1851).
"""

import itertools
from typing import Any

from jet_diagrams import MOMENTA, Momentum, invariant, n
from sympy import Matrix, Rational, factor, symbols

Offsets = tuple[Momentum, ...]  # What is added to k in each denominator. The first is zero.

a, b, c, ab, ac, bc, m, kk = symbols("a b c ab ac bc m kk")
K_DOT = symbols("k1:4")
INVERSE_PROPAGATORS = symbols("d0:4")
EXTERNAL = MOMENTA[:3]
PRODUCTS = Matrix([[0, a, b], [a, 0, c], [b, c, 0]]) / 2
N_SQUARED = a * b * c / 4  # With this, n is i times the epsilon tensor of p1, p2 and p3.
SUMS = {a + b + c: m, a + b: ab, a + c: ac, b + c: bc}


def row(momentum: Momentum) -> Any:
    return Matrix([[momentum.coeff(p) for p in EXTERNAL]])


def dot(x: Momentum, y: Momentum) -> Any:
    return (row(x) * PRODUCTS * row(y).T)[0].expand()


def text(value: Any) -> str:
    return f"({value})".replace("**", "^")


def tidied(value: Any) -> Any:
    """A rational function, with the sums in its denominator as symbols."""
    return factor(value).xreplace(SUMS)


def products() -> str:
    """Replaces the scalar products, but for k.n."""
    rules = [f"id k.k = kk; id n.n = {text(N_SQUARED)};"]
    for i, p in enumerate(EXTERNAL):
        rules += [f"id k.{p} = {K_DOT[i]}; id {n}.{p} = 0;"]
        rules += [f"id {p}.{q} = {text(dot(p, q))};" for q in EXTERNAL[i:]]
    return "\n".join(rules)


def scalar_integral(offsets: Offsets, massive: bool) -> str:
    """Times eps^2 (Bern, Dixon and Kosower, hep-ph/9306240). power(x) is (-x/mu^2)^-eps."""
    squares = {invariant(x - y) for x, y in itertools.combinations(offsets, 2)}
    channels = sorted(squares - {"", "m"})
    fourth = "power(m)" if massive else "0"
    if len(offsets) == 2:
        return f"eps*(1+2*eps)*{f'power({channels[0]})' if channels else fourth}"
    if len(offsets) == 4:
        x, y = channels
        return f"2/{x}/{y}*(power({x})+power({y})-{fourth}+eps^2*box{x}{y})"
    (x,) = channels
    if "m" in squares:
        return f"({fourth}-power({x}))/{'abc'.replace(x, '')}"
    return f"power({x})/{x}"


class Reduction:
    """Keeps the loops that have turned up. Each has a symbol, which multiplies its numerator."""

    def __init__(self, massive: bool) -> None:
        self.massive = massive
        self.symbols: dict[Offsets, str] = {}

    def symbol(self, offsets: Offsets) -> str:
        if len(offsets) == 2 and invariant(offsets[1]) in ("", "" if self.massive else "m"):
            return "0"  # It has no scale.
        return self.symbols.setdefault(offsets, f"loop{len(self.symbols)}")

    def split(self, offsets: Offsets) -> tuple[str, str]:
        """Statements that split k into its part along the legs, which is a sum of inverse
        propagators, and the rest. t1, t2 and t3 are the parts of p1, p2 and p3 across the legs.
        """
        # A bubble that loses a propagator has no scale.
        d = INVERSE_PROPAGATORS if len(offsets) > 2 else (0, 0)
        legs = Matrix.vstack(*map(row, offsets[1:]))
        dual = (legs * PRODUCTS * legs.T).inv().applyfunc(tidied)
        along = Matrix([d[j] - d[0] - dot(q, q) for j, q in enumerate(offsets) if j]) / 2
        overlaps = PRODUCTS * legs.T
        expanded = {name: value for value, name in SUMS.items()}
        shares = (overlaps * dual.xreplace(expanded)).applyfunc(tidied)
        across = (PRODUCTS - shares.xreplace(expanded) * overlaps.T).applyfunc(tidied)
        before = [f"id kk = {d[0]};"]
        after = [f"id across = {text(d[0] - (along.T * dual * along)[0])};"]
        for i, parallel in enumerate(shares * along):
            rest = f"+k.t{i + 1}" if any(across[i, :]) else ""
            before.append(f"id {K_DOT[i]} = {text(parallel)}{rest};")
            after += [f"id t{i + 1}.t{j + 1} = {text(across[i, j])};" for j in range(i, 3)]
        return "\n".join(before), "\n".join(after)

    def cancel(self, offsets: Offsets) -> str:
        """An inverse propagator leaves a smaller loop. Without any, the integral is scalar."""
        d, lines = INVERSE_PROPAGATORS, []
        for j in range(len(offsets) if len(offsets) > 2 else 0):
            origin = offsets[1] if j == 0 else 0
            shifted = [q - origin for q in offsets]
            smaller = self.symbol((*shifted[:j], *shifted[j + 1 :]))
            lines += [f"if (count({d[j]},1) > 0);", f"multiply {smaller}/{d[j]};"]
            for inverse, q in zip(d, shifted, strict=False):
                lines.append(f"id {inverse} = {text(kk + 2 * row(q).dot(K_DOT) + dot(q, q))};")
            lines.append("else;")
        lines.append(f"multiply {scalar_integral(offsets, self.massive)};")
        return "\n".join([*lines, *["endif;"] * lines.count("else;")])

    def statements(self) -> str:
        """Boxes, then triangles, then bubbles."""
        program = []
        for size in (4, 3, 2):
            loops = {name: loop for loop, name in self.symbols.items() if len(loop) == size}
            splits = {name: self.split(loop) for name, loop in loops.items()}

            def module(statements: dict[str, str]) -> str:
                cases = [f"if (count({x},1) > 0);\n{y}\nendif;" for x, y in statements.items()]
                return "\n".join([*cases, ".sort"])

            # Each pair of k's across the legs brings the metric there, over its dimension.
            average = ["totensor nosquare,k,tensor;", "id tensor(?x) = dd_(?x)*rank^nargs_(?x);"]
            weight = "1"
            for pairs in (1, 2):
                dimension = Rational(5 - size + 2 * (pairs - 1))
                weight += f"*across*({1 / dimension}+{2 / dimension**2}*eps"
                weight += f"+{4 / dimension**3}*eps^2)"
                average.insert(2, f"id rank^{2 * pairs} = {weight};")
            average += [f"id {x} = 0;" for x in ("rank", "n.t1", "n.t2", "n.t3")]
            average.append(f"id n.n = {text(N_SQUARED)};")
            program += [
                module({x: "\n".join([splits[x][0], *average]) for x in loops}),
                module({x: splits[x][1] for x in loops}),
                module({x: f"id {x} = 1;\n{self.cancel(loop)}" for x, loop in loops.items()}),
            ]
        return "\n".join(program)
