"""Samples with generation cuts, a bias or unequal beams, after Pythia."""

import pyhepmc
import pytest
from pythia_support import NO_MPI, attempt, pythia_on

MARGINS = [(25, 2.5), (20, 3), (15, 3), (10, 3.5), (5, 4)]


def test_a_biased_sample_of_unequal_beams_keeps_its_weights_and_its_frame(sample, tmp_path):
    file = sample("--process z --bias 2 --beam-energies 6500 2560", events=30)
    result = attempt(file.path, tmp_path / "out.hepmc", *NO_MPI)
    assert result.returncode == 0, result.stderr
    assert "warning" not in result.stderr
    with pyhepmc.open(tmp_path / "out.hepmc") as showered:
        events = list(showered)
    assert [event.weights[0] for event in events] == pytest.approx([e.weight for e in file])
    assert len({round(abs(event.weight), 3) for event in file}) > 10
    for event in events:
        final = [particle.momentum for particle in event.particles if particle.status == 1]
        assert sum(p.e for p in final) == pytest.approx(6500 + 2560)
        assert sum(p.pz for p in final) == pytest.approx(6500 - 2560, rel=1e-5)


def passes(record, pt, eta):
    leptons = [one for one in record if one.isFinal() and one.idAbs() in (11, 13)]
    return all(one.pT() > pt and abs(one.eta()) < eta for one in leptons)


@pytest.mark.validation
@pytest.mark.parametrize("process", ["z", "ww-leptonic"])
def test_generation_cuts_with_a_margin_lose_little(sample, process):
    """With -s it prints the table of docs/samples.md."""
    file = sample(f"--process {process}", events=12000)
    off = [f"{key} = off" for key in ("PartonLevel:MPI", "PartonLevel:FSR", "HadronLevel:all")]
    pythia = pythia_on(file.path, [*file.commands, *off])
    fiducial, lost = 0.0, dict.fromkeys(MARGINS, 0.0)
    for hard in file:
        if pythia.next() and passes(pythia.event, *MARGINS[0]):
            fiducial += hard.weight
            for cuts in MARGINS:
                lost[cuts] += 0.0 if passes(pythia.process, *cuts) else hard.weight
    print(process, {cuts: f"{weight / fiducial:.2%}" for cuts, weight in lost.items()})
    assert lost[25, 2.5] > 0.04 * fiducial
    assert lost[10, 3.5] < 0.01 * fiducial
