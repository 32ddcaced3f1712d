"""Large samples through Pythia. They pass through pipes, since they would fill gigabytes."""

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
    """With hadronization, but for speed without multiparton interactions or decays."""
    mcnlo(f"{WW} --events 100000 --variations scale --output", tmp_path / "ww.lhe")
    file = HardEvents(tmp_path / "ww.lhe")
    quick = (*NO_MPI, "--set", "HadronLevel:Decay = off", "--stable-bosons")
    numbers, after = showered(file, tmp_path, *quick).T
    kept = [file[int(number)] for number in numbers]
    weights = np.array([event.weight for event in kept])
    before = mass(np.array([event.singlet.sum(axis=0) for event in kept]))

    lines = (ROOT / "tests/reference/nlo/hist_ww_13tev_nlo.tsv").read_text().splitlines()
    table = [line.split()[1:] for line in lines if line.startswith("m_WW\t")]
    low, high, reference, _ = np.array(table, dtype=float).T
    edges = np.append(low, high[-1])

    # 100,000 events fix the last bin to 3% only. But few of them change their bin in Pythia, so
    # they fix that change well, and it is added to the spectrum of a far larger sample.
    moved = np.digitize(before, edges) != np.digitize(after, edges)
    gain, loss = (histogram(masses, weights * moved, edges) for masses in (after, before))
    _, (many_weights, many_masses) = through_pipe(
        tmp_path / "many.lhe",
        lambda path: mcnlo(f"{WW} --events 4000000 --seed 2 --output", path),
        unshowered_masses,
    )
    assert len(many_masses) == 4_000_000
    many = histogram(many_masses, many_weights, edges)
    ratio = (many[0] + gain[0] - loss[0]) / reference
    error = np.sqrt(many[1] ** 2 + gain[1] ** 2 + loss[1] ** 2) / reference
    direct, direct_error = np.divide(histogram(after, weights, edges), reference)
    print(np.column_stack([low, high, ratio, error, direct, direct_error]).round(4))
    assert np.all(abs(ratio - 1) < 0.02)
    assert np.all(abs(direct - ratio) < 4 * direct_error)
