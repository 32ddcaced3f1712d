"""Jets and Z bosons before and after Pythia, as arrays."""

import re
from typing import NamedTuple

import awkward as ak
import numpy as np
from pythia_support import pythia_on
from showered_tops import column

RADIUS = 0.4
MOST_JETS = 4


class Objects(NamedTuple):
    """For each event. Jets come by falling pT, and those that it lacks have none."""

    z_pt: np.ndarray
    jet_pt: np.ndarray
    jet_y: np.ndarray


def pt_y_phi(p):
    pt = np.hypot(p[..., 1], p[..., 2])
    plus, minus = (np.maximum(p[..., 0] + sign * p[..., 3], 1e-300) for sign in (1, -1))
    return pt, 0.5 * (np.log(plus) - np.log(minus)), np.arctan2(p[..., 2], p[..., 1])


def anti_kt(momenta):
    """Each step merges a pair, or makes a jet, in each of some events of equal multiplicity."""
    momenta = momenta.copy()
    events, count = momenta.shape[:2]
    rows, jets = np.arange(events), np.zeros((events, max(count, MOST_JETS), 4))
    for left in range(count, 0, -1):
        pt, y, phi = pt_y_phi(momenta[:, :left])
        turn = np.pi - abs(np.pi - abs(phi[:, :, None] - phi[:, None]))
        distance = ((y[:, :, None] - y[:, None]) ** 2 + turn**2) / RADIUS**2 + np.eye(left)
        distance /= np.maximum(pt[:, :, None], pt[:, None]) ** 2
        i, j = np.divmod(distance.reshape(events, -1).argmin(axis=1), left)
        i, j = np.minimum(i, j), np.maximum(i, j)
        is_jet = (i == j)[:, None]
        jets[:, left - 1] = is_jet * momenta[rows, j]
        momenta[rows, i] += ~is_jet * momenta[rows, j]
        momenta[rows, j] = momenta[:, left - 1]
    order = np.argsort(-pt_y_phi(jets)[0], axis=1)[:, :MOST_JETS]
    return jets[rows[:, None], order]


def objects_of(event, ids, momenta, events):
    """The first three have a row for each particle. All but the partons make up the Z."""
    z, jets = np.zeros((events, 4)), np.zeros((events, MOST_JETS, 4))
    is_parton = (abs(ids) <= 5) | (ids == 21)
    np.add.at(z, event[~is_parton], momenta[~is_parton])
    counts = np.bincount(event[is_parton], minlength=events)
    for count in np.unique(counts[counts > 0]):
        partons = momenta[is_parton & (counts[event] == count)]
        jets[counts == count] = anti_kt(partons.reshape(-1, count, 4))
    return pt_y_phi(z)[0], *pt_y_phi(jets)[:2]


def jets_through_pythia(path, events, commands, forced=()):
    """The weights, and the Objects of the hard process and of the final state. None may be lost."""
    with path.open() as file:
        header = re.search(r"<mcnlo_shower.*?>(.*?)<", file.read(1 << 18), re.S)[1].splitlines()
    pythia = pythia_on(path, [*header, *commands], forced=forced)
    weights, before, after = [], [], []
    for begin in range(0, events, 2000):
        batch = pythia.nextBatch(min(2000, events - begin), "none")
        assert not ak.any(ak.is_none(batch))
        particles = batch["prt"]
        event = np.repeat(np.arange(len(batch)), ak.to_numpy(ak.num(particles)))
        ids, status = column(particles["id"]), column(particles["status"])
        momenta = np.column_stack([column(particles["p"][k]) for k in ("e", "px", "py", "pz")])
        # The Z's leptons come after the shower, with the status of the hard process.
        is_hard = np.isin(abs(status), (22, 23)) & (abs(ids) != 11)
        for found, kept in ((before, is_hard), (after, status > 0)):
            found.append(objects_of(event[kept], ids[kept], momenta[kept], len(batch)))
        weights.append(ak.to_numpy(batch["info"]["weights"][:, 0], allow_missing=False))
    joined = (Objects(*map(np.concatenate, zip(*parts, strict=True))) for parts in (before, after))
    return np.concatenate(weights), *joined
