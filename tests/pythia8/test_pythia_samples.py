"""Large samples through Pythia. They pass through pipes, since they would fill gigabytes."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyhepmc
import pytest
from pythia_support import NO_MPI, ROOT, HardEvents, mass, mcnlo, reader_messages, run

pytestmark = pytest.mark.validation

# The setup of the reference histogram.
WW = "generate --energy 13000 --scale 80.385"
HOURS = 4 * 3600


def through_pipe(path, write, read):
    """Returns the results of both functions of the path."""
    os.mkfifo(path)

    def written():
        # The reader must see the pipe end even if the writer fails before it opens it.
        with path.open("wb"):
            return write(path)

    with ThreadPoolExecutor() as pool:
        writer = pool.submit(written)
        with path.open("rb") as pipe:
            contents = read(pipe)
        return writer.result(), contents


def showered(file, folder, *arguments):
    """Checks every event, and returns rows of its position in the file and M(WW)."""

    def read(pipe):
        rows = []
        with pyhepmc.io.ReaderAscii(pyhepmc.io.pyiostream(pipe)) as reader:
            for event in reader:
                hard = file[event.event_number]
                assert event.weight_names == ["Default", *hard.variations]
                weights = [hard.weight, *hard.variations.values()]
                assert np.allclose(event.weights, weights, rtol=1e-11, atol=0)
                p = event.numpy.particles
                final = p.status == 1
                momenta, ids = np.transpose([p.e, p.px, p.py, p.pz])[final], abs(p.pid[final])
                assert np.allclose(momenta.sum(axis=0), [13000, 0, 0, 0], rtol=0, atol=0.02)
                assert not np.any((ids < 10) | (ids == 21))
                rows.append((event.event_number, mass(momenta[ids == 24].sum(axis=0))))
        return np.array(rows)

    def write(path):
        return run(file.path, path, *arguments, timeout=HOURS)

    summary, rows = through_pipe(folder / "out.hepmc", write, read)
    print(summary)
    assert summary["events_read"] == len(file) and summary["events"] == len(rows)
    assert summary["lost"] < 1e-3 * len(file)
    assert reader_messages(summary) == []
    error = np.hypot(summary["mean_weight_error_pb"], summary["sigma_error_pb"])
    assert abs(summary["mean_weight_pb"] - summary["sigma_pb"]) < 4 * error
    return rows


def histogram(masses, weights, edges):
    """Means over the events, with their errors."""
    means, squares = (np.histogram(masses, edges, weights=w)[0] for w in (weights, weights**2))
    return means / len(masses), np.sqrt(squares) / len(masses)


def unshowered_masses(pipe):
    """Weights and M(WW) of a stream of Les Houches events."""
    pattern = re.compile(
        rb"<event>\n\d+ 1 (\S+).*\n.*\n.*\n" + 2 * rb"-?24 (?:\S+ ){5}(.*) \S+ 0 9\n"
    )
    rest, tables = b"", []
    while piece := pipe.read(1 << 24):
        text, _, rest = (rest + piece).rpartition(b"</event>")
        numbers = b" ".join(b" ".join(match) for match in pattern.findall(text))
        table = np.array(numbers.split(), dtype=float).reshape(-1, 9)
        pair = table[:, [4, 1, 2, 3]] + table[:, [8, 5, 6, 7]]
        tables.append(np.column_stack([table[:, 0], mass(pair)]))
    return np.concatenate(tables).T


def test_with_pythias_defaults(tmp_path):
    mcnlo(f"{WW} --events 3000 --variations scale --output", tmp_path / "ww.lhe")
    showered(HardEvents(tmp_path / "ww.lhe"), tmp_path)


def test_hundred_thousand_events(tmp_path):
    """With hadronization, but for speed without multiparton interactions or decays.

    QCD radiation recoils against the beams, so each event keeps its M(WW). Photons would not.
    """
    mcnlo(f"{WW} --events 100000 --variations scale --output", tmp_path / "ww.lhe")
    file = HardEvents(tmp_path / "ww.lhe")
    # A photon off a beam may split, and it and its products can take a W as their recoiler.
    radiators = ("Q", "L", "Gamma", "Other")
    off = ("HadronLevel:Decay", *(f"TimeShower:QEDshowerBy{kind}" for kind in radiators))
    quick = (*NO_MPI, "--stable-bosons", *(f"--set={part} = off" for part in off))
    numbers, after = showered(file, tmp_path, *quick).T
    before = mass(np.array([file[int(number)].singlet.sum(axis=0) for number in numbers]))
    assert np.max(abs(after / before - 1)) < 1e-5


def test_the_spectrum_that_pythia_keeps_is_that_of_nlo(tmp_path):
    """The matching does not change M(WW), so there are no terms of higher order to allow for."""
    lines = (ROOT / "tests/reference/nlo/hist_ww_13tev_nlo.tsv").read_text().splitlines()
    table = [line.split()[1:] for line in lines if line.startswith("m_WW\t")]
    low, high, reference, reference_error = np.array(table, dtype=float).T

    summary = tmp_path / "summary.json"
    line = f"{WW} --events 4000000 --seed 2 --summary"
    _, (weights, masses) = through_pipe(
        tmp_path / "many.lhe",
        lambda path: mcnlo(line, summary, "--output", path),
        unshowered_masses,
    )
    assert len(masses) == 4_000_000
    spectrum, error = histogram(masses, weights, np.append(low, high[-1]))
    total = json.loads(summary.read_text())
    normalisation_error = spectrum * total["sigma_error_pb"] / total["sigma_pb"]
    error = np.sqrt(error**2 + reference_error**2 + normalisation_error**2)
    print(np.column_stack([low, high, spectrum / reference, error / reference]).round(4))
    assert np.all(abs(spectrum - reference) < 4 * error)
