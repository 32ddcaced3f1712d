"""mcnlo's histograms and HepMC3 files in YODA, Rivet and HepMC3."""

import numpy as np
import pytest

READ = """
import yoda
result = {{path: [[b.sumW(), b.sumW2()] for b in h.bins()] for path, h in yoda.read({!r}).items()}}
"""


@pytest.fixture(scope="module", autouse=True)
def runs(tools):
    tools.mcnlo("integrate --process z --shower herwig6 --precision 0.02 --save z.json")
    for name, options in (("a", "--seed 1 --events 100"), ("b", "--seed 2 --events 300")):
        tools.mcnlo(f"generate --load z.json --variations scale {options} --output {name}.hepmc")
        tools.mcnlo(f"analyse {name}.hepmc --output {name}.yoda")


def test_yodamerge_gives_the_histograms_of_all_events(tools):
    tools.tool("yodamerge", "-o", "merged.yoda", "a.yoda", "b.yoda")
    tools.mcnlo("analyse a.hepmc b.hepmc --output pooled.yoda")
    merged, pooled = (tools.python(READ.format(name)) for name in ("merged.yoda", "pooled.yoda"))
    assert merged.keys() == pooled.keys()
    for path, bins in pooled.items():
        if "[scale_" not in path:  # The mean of two envelopes is not the envelope of the means.
            assert np.allclose(np.array(merged[path])[:, 0], np.array(bins)[:, 0], rtol=1e-5), path


def test_yodamerge_gives_the_mean_of_fixed_order_runs(tools):
    line = "fixed-order --process z --precision 0.05 --points 0"
    a, b = (tools.mcnlo(f"{line} --seed {seed} --output {seed}.yoda") for seed in (1, 2))
    tools.tool("yodamerge", "-o", "merged.yoda", "1.yoda", "2.yoda")
    ((value, variance),) = tools.python(READ.format("merged.yoda"))["/MCNLO/total"]
    assert value == pytest.approx((a["sigma_pb"] + b["sigma_pb"]) / 2, rel=1e-6)
    error = np.hypot(a["sigma_error_pb"], b["sigma_error_pb"]) / 2
    assert variance == pytest.approx(error**2, rel=1e-5)


def test_rivet_mkhtml_shows_axis_labels(tools):
    tools.tool("rivet-mkhtml", "a.yoda", "-m", "/pt_Z$", "-m", "/y_Z_cut$", "-o", "html")
    for name, x, y in (("pt_Z", "p_T(Z)", "pb / GeV"), ("y_Z_cut", "p_T > 60", "pb / unit")):
        lines = (tools.folder / f"html/MCNLO/{name}.py").read_text().splitlines()
        labels = dict(line.split(" = ", 1) for line in lines if line.startswith("ax_"))
        assert x in labels["ax_xLabel"]
        assert y in labels["ax_yLabel"]
        assert (tools.folder / f"html/MCNLO/{name}.png").stat().st_size > 0


def test_rivet_finds_the_weights_and_the_pdf_information(tools):
    tools.tool("rivet", "-a", "MC_PDFS", "-o", "rivet.yoda", "a.hepmc")
    script = "import yoda\nresult = {p: h.sumW(False) for p, h in yoda.read('rivet.yoda').items()"
    sums = tools.python(script + " if p.startswith('/RAW/MC_PDFS/PdfX')}")
    summary = tools.mcnlo("analyse a.hepmc --output a.yoda")
    # Each of the 100 events has two partons.
    assert sums["/RAW/MC_PDFS/PdfX"] == pytest.approx(200 * summary["sigma_pb"], rel=1e-5)
    for name, value in summary["variations_pb"].items():
        assert sums[f"/RAW/MC_PDFS/PdfX[{name}]"] == pytest.approx(200 * value, rel=1e-5)
