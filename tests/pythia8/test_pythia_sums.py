"""Pythia takes sums of final states: it showers and hadronizes the quarks of each W and Z."""

import re

import numpy as np
import pytest
from pythia_support import NO_MPI, mass, momentum, pythia_on, run
from test_pythia_taus import assert_mean, decay_cosine, tau_decays

ROUTINE = r"Fragmentation|hadronLevel failed|BeamRemnants|^Warning"
CKM = "--ckm 0.9 0.3 0.3 0.3 0.9 0.3"


@pytest.mark.parametrize(
    "options",
    [
        f"wz --leptons all+quarks all+nu+quarks {CKM} --matching positive",
        pytest.param("z --leptons quarks --mll 4 12", marks=pytest.mark.validation),
    ],
)
def test_quarks_are_showered_from_their_bosons_mass_and_keep_it(sample, options):
    file = sample(f"--process {options}", 60)
    pythia = pythia_on(
        file.path, [*file.commands, "PartonLevel:MPI = off", "HadronLevel:all = off"]
    )
    partons = []
    for hard in file:
        assert pythia.next()
        event, process = pythia.event, pythia.process
        masses = [process[i + 3].m() for i in range(len(hard.ids))]
        assert np.allclose(sorted(masses), sorted(hard.masses), atol=1e-6)
        bosons = [event[i] for i in range(event.size()) if event[i].status() == -22]
        for boson, expected in zip(bosons, hard.masses[hard.status == 2], strict=True):
            last = event[boson.iBotCopyId()]
            final = [event[i] for i in set(last.daughterListRecursive()) if event[i].isFinal()]
            total = np.sum([momentum(particle) for particle in final], axis=0)
            assert mass(total) == pytest.approx(expected, rel=1e-5)
            if event[last.daughter1()].idAbs() < 6 and expected > 60:
                partons.append(len(final))
    # A shower that began at the soft scale of a first emission would leave the pair nearly bare.
    assert "--mll" in options or np.mean(partons) > 6


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        *(
            pytest.param(options, NO_MPI, marks=pytest.mark.validation)
            for options in (
                f"ww-leptonic --leptons quarks all+quarks {CKM}",
                "z --leptons quarks --mll 2 12 --energy 1000",
            )
        ),
        ("w --leptons tau+quarks --shower herwig6 --matching positive", ("--hadronize-only",)),
    ],
)
def test_quarks_hadronize(sample, tmp_path, options, arguments):
    file = sample(f"--process {options}", 60)
    summary = run(file.path, tmp_path / "out.hepmc", *arguments)
    assert (summary["events"], summary["lost"]) == (60, 0)
    assert [text for text in summary["messages"] if not re.search(ROUTINE, text)] == []


@pytest.mark.validation
def test_the_taus_of_a_sum_decay_with_their_helicities(sample):
    file = sample("--process z --leptons all", 1200)
    values = [
        3 * np.sign(code) * hard.helicities[hard.ids == code][0] * decay_cosine(tau, pion)
        for hard, decays in tau_decays(file)
        for code, (tau, pion, _) in decays.items()
    ]
    assert_mean(values, 1.0)
