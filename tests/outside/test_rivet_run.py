"""examples/rivet/run, from a card or from events to Rivet's plots."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

RUN = Path(__file__).resolve().parents[2] / "examples/rivet/run"
QUICK = ("--pythia-set", "PartonLevel:MPI = off", "--threads", "1")
TUNED_ON = "ATLAS_2019_I1768911"
READ = """
import yoda
result = {{
    path: [[b.xMin(), b.xMax(), b.val(), b.totalErrAvg()] for b in h.bins()]
    for path, h in yoda.read({!r}, patterns={!r}).items() if not path.startswith("/RAW")
}}
"""


@pytest.fixture(scope="module", autouse=True)
def card(tools):
    (tools.folder / "z.toml").write_text('process = "z"\nenergy = 13000\nprecision = 0.02\n')


def attempt(tools, line, *more):
    command = [RUN, *line.split(), *more]
    return subprocess.run(command, cwd=tools.folder, capture_output=True, text=True, timeout=7200)


def test_a_card_gives_histograms_in_pb_and_plots_with_bands(tools):
    analyses = "--analysis MC_XS CMS_2019_I1753680:LMODE=EL"
    line = f"z.toml {analyses} --events 300 --plot d26-x01-y02"
    result = attempt(tools, line, *QUICK, "--output", "a: b")
    assert result.returncode == 0, result.stderr
    output = tools.folder / "a: b"
    assert {path.name for path in output.iterdir()} == {"mcnlo.yoda", "rivet-plots", "summary.json"}
    assert "ParticleDecays:tau0Max = 10" in (output / "summary.json").read_text()

    found = tools.python(READ.format("a: b/mcnlo.yoda", "d26-x01-y02"))
    assert len(found) == 1 + 7
    low, high, value, error = np.transpose(found["/CMS_2019_I1753680:LMODE=EL/d26-x01-y02"])
    rate, rate_error = np.sum(value * (high - low)), np.linalg.norm(error * (high - low))
    # CMS has 699(18) pb.
    assert abs(rate - 699) < 4 * rate_error < 400
    (picture,) = output.glob("rivet-plots/*/*.png")
    assert "fill_between" in picture.with_suffix(".py").read_text()
    assert "Data" in picture.with_name(f"{picture.stem}__data.py").read_text()


@pytest.mark.parametrize("name", ["z.lhe.gz", "z.hepmc.gz"])
def test_events_are_taken_as_they_are(tools, name):
    summary = tools.mcnlo(f"generate z.toml --events 20 --output {name}")
    options = QUICK if "lhe" in name else ()
    result = attempt(tools, f"{name} --analysis MC_XS --no-plots --output events", *options)
    assert result.returncode == 0, result.stderr
    script = "import yoda\nall = yoda.read('events/mcnlo.yoda')\n"
    events, sigma = tools.python(
        script + "result = all['/RAW/_EVTCOUNT'].numEntries(), all['/_XSEC'].val()"
    )
    assert (events, sigma) == (20, pytest.approx(summary["sigma_pb"], rel=1e-6))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("z.toml --analysis CMS_2019_I175368", "did you mean CMS_2019_I1753680?"),
        ("absent.toml --analysis MC_XS", "no such file"),
        ("z.toml --analysis MC_XS --evnts 5", "did you mean --events?"),
        ("z.toml --analysis MC_XS --pythia-set Absent:key=1", "does not accept"),
        (f"z.toml --analysis {TUNED_ON} --energy 7000", "Rivet failed"),
    ],
)
def test_a_failure_is_named_and_keeps_earlier_results(tools, line, words):
    earlier = tools.folder / "earlier/mcnlo.yoda"
    earlier.parent.mkdir(exist_ok=True)
    earlier.write_text("earlier")
    result = attempt(tools, f"{line} --output earlier", *QUICK)
    assert result.returncode != 0 and words in result.stderr and "Traceback" not in result.stderr
    assert list(earlier.parent.iterdir()) == [earlier] and earlier.read_text() == "earlier"


@pytest.mark.validation
@pytest.mark.parametrize("scheme", ["additive", "positive"])
def test_the_defaults_describe_the_z_spectrum_within_ten_per_cent(tools, scheme):
    """At hadron level. The first bin has an error of 1.3%."""
    line = f"z.toml --analysis {TUNED_ON} --matching {scheme} --events 1e5 --variations none"
    result = attempt(tools, f"{line} --no-plots --output {scheme}")
    assert result.returncode == 0, result.stderr
    assert json.loads((tools.folder / scheme / "summary.json").read_text())["lost_events"] < 100

    def shares(path):
        (bins,) = tools.python(READ.format(str(path), "d27-x01-y01")).values()
        low, high, value, _ = np.transpose(bins)
        return np.histogram(low, [0, 4, 8, 16, 30, 60.9], weights=value * (high - low))[0]

    data = shares(tools.prefix / f"share/Rivet/{TUNED_ON}.yoda.gz")
    ratios = shares(f"{scheme}/mcnlo.yoda") / data
    print(scheme, ratios)
    assert ratios == pytest.approx(1, abs=0.1)
