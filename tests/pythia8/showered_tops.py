"""Top pairs before and after Pythia, as arrays."""

import re
import sys

import awkward as ak
import numpy as np
from pythia_support import ROOT, mcnlo, pythia_on

sys.path.insert(0, str(ROOT / "examples/plots"))

from yoda_file import read as read_yoda

SCHEMES = ["additive", "positive"]
# Softer emissions would take most of the time, and hardly move a top.
PERTURBATIVE = [
    *(f"{part} = off" for part in ("PartonLevel:MPI", "PartonLevel:Remnants", "HadronLevel:all")),
    *("SpaceShower:pTmin = 3", "TimeShower:pTmin = 1", "Check:event = off"),
    *(f"{shower}Shower:QEDshowerByQ = off" for shower in ("Space", "Time")),
    # Pythia counts a top quark among the other particles. Its photons would not scale with alpha_s.
    "TimeShower:QEDshowerByOther = off",
]


def histograms(folder, line, *more):
    mcnlo(line, *more, "--output", folder / "out.yoda")
    return read_yoda(folder / "out.yoda")


def through_pythia(path, events, codes, commands, forced=()):
    """The weights, and by PDG code the momenta of the hard process's particles and of their last
    copies. Each code must stand for one particle of the hard process."""
    with path.open() as file:
        header = re.search(r"<mcnlo_shower.*?>(.*?)<", file.read(1 << 16), re.S)[1].splitlines()
    pythia = pythia_on(path, [*header, *commands], forced=forced)
    weights, before, after = [], [], []
    for begin in range(0, events, 2000):
        batch = pythia.nextBatch(min(2000, events - begin), "none")
        assert not ak.any(ak.is_none(batch))
        particles = batch["prt"]
        sizes = ak.to_numpy(ak.num(particles))
        start = np.repeat(np.cumsum(sizes) - sizes, sizes)
        ids, status, daughter = (column(particles[name]) for name in ("id", "status", "daughter1"))
        momenta = np.column_stack(
            [column(particles["p"][name]) for name in ("e", "px", "py", "pz")]
        )
        # An emitter's copy is its first daughter.
        goes_on = (daughter > 0) & (ids[start + daughter] == ids)
        is_hard = np.isin(abs(status), (22, 23))
        first = np.array([np.flatnonzero(is_hard & (ids == code)) for code in codes])
        assert first.shape == (len(codes), len(sizes))
        last = first
        while goes_on[last].any():
            last = np.where(goes_on[last], (start + daughter)[last], last)
        weights.append(ak.to_numpy(batch["info"]["weights"][:, 0], allow_missing=False))
        before.append(momenta[first])
        after.append(momenta[last])
    by_code = (dict(zip(codes, np.hstack(parts), strict=True)) for parts in (before, after))
    return np.concatenate(weights), *by_code


def column(values):
    return ak.to_numpy(ak.flatten(values), allow_missing=False)


def weighted_mean(values, weights):
    """And its error."""
    mean = np.average(values, weights=weights)
    return mean, np.linalg.norm(weights * (values - mean)) / weights.sum()
