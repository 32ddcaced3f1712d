import html.parser
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pyhepmc
import pylhe
import pytest
from analysis_support import ROOT, attempt, histograms, read_yoda, refusal, run

GENERATE = "generate --load state.json"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("events")
    run(path, "integrate --shower herwig6 --variations scale --precision 0.02 --save state.json")
    run(path, f"{GENERATE} --events 4000 --output all.lhe")
    return path


def check_histogram(found, values, weights):
    """Against numpy, with the error of a mean."""
    cells = np.digitize(values, found.edges)[:, None] == np.arange(1, len(found.edges))
    terms = cells * np.array(weights)[:, None]
    assert np.allclose(found.values, terms.mean(axis=0), rtol=1e-9)
    assert np.allclose(found.errors, terms.std(axis=0, ddof=1) / np.sqrt(len(terms)), rtol=1e-6)


def test_les_houches_histograms_equal_those_from_pylhe(folder):
    found, summary = histograms(folder, "analyse all.lhe")
    events = list(pylhe.LHEFile.fromfile(folder / "all.lhe").events)
    plus = [next(p for p in event.particles if p.id == 24) for event in events]
    weights = [event.eventinfo.weight for event in events]
    pt = np.array([np.hypot(p.px, p.py) for p in plus])
    y = np.array([np.arctanh(p.pz / p.e) for p in plus])
    check_histogram(found["pt_Wplus"], pt, weights)
    check_histogram(found["y_Wplus_cut"], y, weights * (pt > 60))
    check_histogram(found["y_Wplus[MUR2_MUF1]"], y, [e.weights["MUR2_MUF1"] for e in events])
    assert summary["sigma_pb"] == pytest.approx(np.mean(weights))
    assert summary["negative_fraction"] == np.mean(np.array(weights) < 0)


def test_shards_threads_and_gzip_change_nothing(folder):
    for shard in range(3):
        run(folder, f"{GENERATE} --events 4000 --shard {shard}/3 --output {shard}.lhe.gz")
    whole, _ = histograms(folder, "analyse all.lhe --threads 1")
    text = (folder / "out.yoda").read_bytes()
    histograms(folder, "analyse all.lhe --threads 3")
    assert (folder / "out.yoda").read_bytes() == text
    run(folder, "analyse 2.lhe.gz 0.lhe.gz 1.lhe.gz --output pooled.yoda.gz")
    for name, pooled in read_yoda(folder / "pooled.yoda.gz").items():
        assert np.allclose(pooled.values, whole[name].values, rtol=1e-9), name
        assert np.allclose(pooled.errors, whole[name].errors, rtol=1e-6), name
    assert "same events" in refusal(folder, "analyse all.lhe 1.lhe.gz --output refused.yoda")


def test_hepmc_and_les_houches_give_the_same_histograms(folder):
    run(folder, f"{GENERATE} --events 500 --output few.lhe")
    for name in ("showered.lhe", "showered.hepmc"):
        run(folder, f"shower few.lhe --output {name}")
    expected, _ = histograms(folder, "analyse showered.lhe")
    found, _ = histograms(folder, "analyse showered.hepmc")
    assert found.keys() == expected.keys()
    assert expected["pt_jet_inclusive"].values.sum() > expected["pt_jet1"].values.sum() > 0
    for name, histogram in found.items():
        assert np.allclose(histogram.values, expected[name].values, rtol=1e-7), name
    assert "differ in" in refusal(folder, "analyse few.lhe showered.lhe --output refused.yoda")


@pytest.mark.validation
def test_events_from_pythia_with_decayed_bosons(tmp_path):
    run(tmp_path, "generate --events 60 --precision 0.02 --output hard.lhe")
    script = ROOT / "examples/pythia8/shower_events.py"
    subprocess.run([sys.executable, "-B", script, "hard.lhe", "p.hepmc"], cwd=tmp_path, check=True)
    found, summary = histograms(tmp_path, "analyse p.hepmc")
    pt, weights = [], []
    with pyhepmc.open(tmp_path / "p.hepmc") as file:
        for event in file:
            pt.append([p for p in event.particles if p.pid == 24][-1].momentum.pt())
            weights.append(event.weights[0])
    check_histogram(
        found["pt_Wplus"], pt, np.array(weights) / np.mean(weights) * summary["sigma_pb"]
    )
    _, hard = histograms(tmp_path, "analyse hard.lhe")
    assert abs(summary["sigma_pb"] - hard["sigma_pb"]) < 2 * hard["sigma_error_pb"]
    # The W's hadrons make no jets: otherwise nine events in ten would have some.
    assert found["n_jets"].values[0] > 0.35 * summary["sigma_pb"]


def test_bad_files_are_refused(folder):
    text = (folder / "all.lhe").read_text()
    (folder / "cut.lhe").write_text(text[: len(text) // 2])
    shutil.copy(folder / "all.lhe", folder / "copy.lhe")
    assert "cut.lhe:" in refusal(folder, "analyse cut.lhe --output refused.yoda")
    assert "absent.lhe" in refusal(folder, "analyse absent.lhe --output refused.yoda")
    assert "same events" in refusal(folder, "analyse all.lhe copy.lhe --output refused.yoda")


def test_every_public_file_gives_histograms_or_a_reason(tmp_path):
    data = Path(os.environ.get("MCNLO_DATA_DIR", "absent")) / "lhe"
    if not data.is_dir():
        pytest.skip(f"{data} is absent")
    for path in sorted(data.iterdir()):
        found, summary = histograms(tmp_path, "analyse", path)
        if summary["sigma_pb"] is None:
            assert "no cross section" in attempt(tmp_path, "analyse --output x.yoda", path).stderr
        else:
            assert found["total"].values[0] == summary["sigma_pb"], path
        if "-Z" in path.name:
            assert found["y_Z"].values.sum() > 0.8 * found["total"].values[0], path


def test_babyyoda_reads_the_file(folder):
    grogu = pytest.importorskip("babyyoda.grogu")
    found, _ = histograms(folder, "analyse all.lhe")
    theirs = grogu.read(str(folder / "out.yoda"))
    assert len(theirs) == len(found)
    bins = theirs["/MCNLO/m_WW[MUR2_MUF2]"].bins()
    assert [one.sumW() for one in bins] == list(found["m_WW[MUR2_MUF2]"].values)
    assert np.allclose([one.errW() for one in bins], found["m_WW[MUR2_MUF2]"].errors)


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.images = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        if tag == "img":
            self.images.append(dict(attributes)["alt"])


@pytest.mark.parametrize(
    ("process", "expected"),
    [
        ("higgs", {"y_H", "pt_H", "pt_jet1"}),
        pytest.param("ww", {"y_Wplus_cut", "pt_WW", "dphi_WW"}, marks=pytest.mark.validation),
        pytest.param("higgs --hadronize", {"pt_H", "pt_jet1"}, marks=pytest.mark.validation),
        pytest.param("w+z", {"m_WZ", "mt_lnu", "pt_lplus"}, marks=pytest.mark.validation),
    ],
)
def test_plots_land_on_one_page(tmp_path, process, expected):
    output = tmp_path / "my plots"
    options = f"--process {process} --events 1000 --points 0 --precision 0.05".split()
    subprocess.run([ROOT / "examples/plots/run", "--output", output, *options], check=True)
    assert expected <= set(Page(output / "index.html").images)
    assert {path.suffix for path in output.iterdir()} == {".html", ".png", ".yoda"}


@pytest.mark.parametrize(
    ("card", "options"),
    [
        ('top-decay = "leptonic"\nmass-t = 134', ""),
        pytest.param('top-decay = "none"', "--matching positive", marks=pytest.mark.validation),
        pytest.param("", "--hadronize", marks=pytest.mark.validation),
    ],
)
def test_top_pairs_get_their_page_through_pythia(tmp_path, card, options):
    (tmp_path / "tops.toml").write_text(f'process = "ttbar"\n{card}\n')
    options = f"{options} --card tops.toml --events 100 --points 0 --precision 0.05 --output ."
    subprocess.run([ROOT / "examples/plots/run", *options.split()], cwd=tmp_path, check=True)
    images = set(Page(tmp_path / "index.html").images)
    assert {"pt_top", "m_tt", "pt_tt", "dy_tt", "pt_jet1"} <= images
    assert ("cos_theta_star" in images) == ("none" not in card)
    matched, nlo = (read_yoda(tmp_path / f"{name}.yoda")["total"] for name in ("mcatnlo", "nlo"))
    assert matched.annotations["mcnlo-shower"] == "pythia8"
    assert abs(matched.values - nlo.values) < 4 * matched.errors + 0.15 * nlo.values


def test_histograms_are_drawn_from_their_files(tmp_path):
    options = "--process higgs --order lo --variations scale --points 0 --precision 0.1"
    run(tmp_path, f"fixed-order {options} --output lo.yoda.gz")

    def draw(line):
        command = [ROOT / "examples/plots/draw", *line.split(), "--output", "my plots"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert "no histogram y_h; it has" in draw("lo.yoda.gz --histogram y_H y_h").stderr
    assert not (tmp_path / "my plots").exists()
    assert draw("lo.yoda.gz lo.yoda.gz --histogram y_H").returncode == 0
    assert (tmp_path / "my plots/y_H.png").read_bytes().startswith(b"\x89PNG")


def check_pdf_info(showered, hard):
    """GenPdfInfo holds the partons of the hard process, whatever the shower has made of them."""
    hard_events = list(pylhe.LHEFile.fromfile(hard).events)
    with pyhepmc.open(showered) as file:
        events = list(file)
    assert events
    for event in events:
        first, second, *_ = hard_events[event.event_number].particles
        info = event.pdf_info
        assert (info.parton_id1, info.parton_id2) == (first.id, second.id)
        assert (info.x1, info.x2) == pytest.approx((first.e / 6800, second.e / 6800))
        assert info.scale > 0


def test_showered_events_carry_the_hard_partons_and_the_bands(folder):
    run(folder, f"{GENERATE} --events 20 --output hard.lhe")
    run(folder, "shower hard.lhe --output partons.hepmc")
    check_pdf_info(folder / "partons.hepmc", folder / "hard.lhe")
    script = ROOT / "examples/pythia8/shower_events.py"
    command = [sys.executable, "-B", script, "partons.hepmc", "hadrons.hepmc", "--hadronize-only"]
    subprocess.run([*command, "--threads", "1"], cwd=folder, check=True)
    check_pdf_info(folder / "hadrons.hepmc", folder / "hard.lhe")
    hard, hadrons = (histograms(folder, f"analyse {f}")[1] for f in ("hard.lhe", "hadrons.hepmc"))
    assert np.array(hadrons["scale_band_pb"]) / hadrons["sigma_pb"] == pytest.approx(
        np.array(hard["scale_band_pb"]) / hard["sigma_pb"]
    )
    assert attempt(folder, "analyse hadrons.hepmc --quiet --output out.yoda").stderr == ""
