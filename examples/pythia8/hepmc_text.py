"""Pythia's event records as HepMC3 ASCII, a batch at a time.

Pythia's Python module has no HepMC3 interface, and asking it for each particle takes about as long
as making the event. So this works on the columns that Pythia.nextBatch returns.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import awkward as ak
import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

CLOSING = "HepMC::Asciiv3-END_EVENT_LISTING\n\n"
PARTICLE = "P %d %d %d %.12g %.12g %.12g %.12g %.12g %d\n"
POSITION = " @ %.9g %.9g %.9g %.9g"
LONGEST_LINE = 262_000  # That HepMC3 reads.
COMPONENTS = ("px", "py", "pz", "e")


@dataclass(frozen=True)
class Heading:
    """What an event has beside its particles."""

    number: int
    weights: list[float]
    attributes: dict[str, object]


def opening(weight_names: list[str], pythia_version: str, weight_tags: str = "") -> str:
    """The attribute tells mcnlo analyse that the weights are in pb, and how they combine."""
    tags = (weight_tags or "<initrwgt></initrwgt>").replace("\\", "\\\\").replace("\n", "")
    return (
        "HepMC::Version 3.02.00\nHepMC::Asciiv3-START_EVENT_LISTING\n"
        + "W {}\n".format("\\|".join(["Default", *weight_names]))
        + f"T Pythia8\\|{pythia_version}\\|Shower and hadronization of mcnlo's MC@NLO events\n"
        + (f"A mcnlo_weights {tags}\n" if len(tags.encode()) < LONGEST_LINE else "")
    )


def pdf_info(info: Any, pdf_ids: tuple[int, ...]) -> str:
    """GenPdfInfo. Pythia takes it from a #pdf line, or else from the incoming partons."""
    partons = (info.id1pdf(), info.id2pdf(), info.x1pdf(), info.x2pdf())
    return " ".join(map(str, (*partons, info.QFac(), info.pdf1(), info.pdf2(), *pdf_ids)))


def column(values: Any) -> NDArray[Any]:
    return np.asarray(ak.to_numpy(ak.flatten(values), allow_missing=False))


def hepmc_status(pdg: Integers, status: Integers, daughter: Integers) -> Integers:
    """As Particle::statusHepMC: 1 is final, 2 a decayed hadron or lepton, and 4 a beam."""
    size = np.abs(pdg)
    is_hadron = (size > 100) & (size % 100 > 10) & (size // 100 % 10 > 0) | (size == 130)
    is_hadron = (is_hadron | (size == 310)) & (size < 9_900_000)
    decays = (np.abs(status[daughter]) > 90) & (np.abs(status[daughter]) < 95)
    decayed = (is_hadron | (size == 13) | (size == 15)) & decays & (pdg[daughter] != pdg)
    return np.select([status > 0, status == -12, decayed], [1, 4, 2], -status)


def end_vertices(first: Integers, last: Integers, has_mother: Any, is_range: Any) -> Integers:
    """A vertex is named after its first incoming particle. -1 is none."""
    none = len(first)
    ends = np.full(none, none)
    np.minimum.at(ends, first[has_mother], first[has_mother])
    np.minimum.at(ends, last[has_mother], first[has_mother])
    for begin, end in set(zip(first[is_range].tolist(), last[is_range].tolist(), strict=True)):
        np.minimum(ends[begin:end], begin, out=ends[begin:end])
    return np.where(ends == none, -1, ends)


def generations(origins: Integers, ends: Integers) -> Integers:
    """The length of each particle's longest line of ancestors."""
    incoming = np.flatnonzero(ends >= 0)
    their_origins, their_ends = origins[incoming], ends[incoming]
    depths = np.zeros(len(origins) + 1, dtype=np.int64)  # Of vertices; the last is for none.
    for _ in incoming:
        reached = depths[their_origins] + 1
        behind = np.flatnonzero(reached > depths[their_ends])
        if len(behind) == 0:
            return depths[origins]
        np.maximum.at(depths, their_ends[behind], reached[behind])
    raise ValueError("a particle in Pythia's record is its own ancestor")


def event_texts(particles: Any, headings: list[Heading]) -> Iterator[str]:
    sizes = ak.to_numpy(ak.num(particles))
    event = np.repeat(np.arange(len(sizes)), sizes)
    # Indices run over the whole batch from here on. Entry 0 of each event stands for all of it.
    start = (np.cumsum(sizes) - sizes)[event]
    pdg, status, mother1, mother2, daughter = (
        column(particles[name]) for name in ("id", "status", "mother1", "mother2", "daughter1")
    )
    # The two mothers are a range for hadrons from a string, and otherwise one particle or two.
    mother2 = np.where(mother2 == 0, mother1, mother2)
    first, last = start + np.minimum(mother1, mother2), start + np.maximum(mother1, mother2)
    has_mother = first > start
    code = np.abs(status)
    is_range = has_mother & ((code > 80) & (code < 90) | (code > 100) & (code < 107))
    ends = end_vertices(first, last, has_mother, is_range)
    origins = np.where(has_mother, ends[first], -1)

    # Backward evolution puts mothers after their daughters, and readers need them before.
    order = np.lexsort((origins, generations(origins, ends), event))
    order = order[order > start[order]]
    edges = np.concatenate([[0], np.cumsum(sizes - 1)])
    numbers = np.zeros(len(event), dtype=np.int64)
    numbers[order] = np.arange(1, len(order) + 1) - edges[event[order]]

    # A vertex's line comes before the first of its outgoing particles.
    opens = (origins[order] >= 0) & (np.diff(origins[order], prepend=-1) != 0)
    vertices_before = np.concatenate([[0], np.cumsum(opens)])
    parents = (vertices_before[edges[event[order]]] - vertices_before[1:]) * (origins[order] >= 0)
    fields = [numbers[order], parents, pdg[order]]
    fields += [column(particles["p"][name])[order] for name in COMPONENTS]
    fields += [column(particles["m"])[order], hepmc_status(pdg, status, start + daughter)[order]]
    lines = [PARTICLE % row for row in zip(*(field.tolist() for field in fields), strict=True)]

    incoming: dict[int, list[str]] = {}
    ending = order[ends[order] >= 0]
    for vertex, number in zip(ends[ending].tolist(), numbers[ending].tolist(), strict=True):
        incoming.setdefault(vertex, []).append(str(number))
    rows = np.flatnonzero(opens)
    place = [column(ak.fill_none(particles["vProd"][name], 0.0)) for name in COMPONENTS]
    positions = np.transpose(place)[order[rows]]
    for row, parent, vertex, position in zip(
        *(array.tolist() for array in (rows, parents[rows], origins[order[rows]], positions)),
        strict=True,
    ):
        at = POSITION % tuple(position) if any(position) else ""
        lines[row] = f"V {parent} 0 [{','.join(incoming[vertex])}]{at}\n{lines[row]}"

    for heading, begin, end in zip(headings, edges[:-1], edges[1:], strict=True):
        yield (
            f"E {heading.number} {vertices_before[end] - vertices_before[begin]} {end - begin}\n"
            f"U GEV MM\nW {' '.join(f'{weight:.12e}' for weight in heading.weights)}\n"
            + "".join(f"A 0 {name} {value}\n" for name, value in heading.attributes.items())
            + "".join(lines[begin:end])
        )
