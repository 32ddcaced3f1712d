"""Keeps Herwig from discarding an event whose one parton is too soft for its constituent mass.

The library does this to events that are matched to Herwig, and has the reasoning in
shower/detail/herwig7_soft_parton.hpp. Those that are matched to Pythia get it here.
"""

import math

CONSTITUENT_MASSES = {1: 0.325, 2: 0.325, 3: 0.45, 4: 1.6, 5: 5.0, 21: 0.95}
MARGIN = 0.05
# The columns of a particle's line.
ID, MOTHER, PX, PY, PZ, ENERGY = 0, 2, 6, 7, 8, 9


def make_room_for_mass(particles: list[list[float]], beam_energies: list[float]) -> None:
    first, second, *rest = particles
    partons = [p for p in rest if p[MOTHER] == 1 and abs(p[ID]) in CONSTITUENT_MASSES]
    if len(partons) != 1:
        return
    (k,) = partons
    plus, minus = 2 * first[ENERGY] - k[ENERGY] - k[PZ], 2 * second[ENERGY] - k[ENERGY] + k[PZ]
    pt_squared = k[PX] ** 2 + k[PY] ** 2
    room = CONSTITUENT_MASSES[abs(int(k[ID]))] + MARGIN
    least_s = (math.sqrt(plus * minus - pt_squared) + room) ** 2
    if 4 * first[ENERGY] * second[ENERGY] >= least_s:
        return
    product = pt_squared / (plus * minus)
    half_sum = (least_s / (plus * minus) - 1 - product) / 2
    u = half_sum + math.sqrt(max(half_sum**2 - product, 0))
    v = product / u
    if (k[ENERGY] + k[PZ]) / plus <= (k[ENERGY] - k[PZ]) / minus:
        u, v = v, u
    forward, backward = plus * (1 + u) / 2, minus * (1 + v) / 2
    if forward < beam_energies[0] and backward < beam_energies[1]:
        first[PZ], first[ENERGY] = forward, forward
        second[PZ], second[ENERGY] = -backward, backward
        k[PZ], k[ENERGY] = (u * plus - v * minus) / 2, (u * plus + v * minus) / 2
