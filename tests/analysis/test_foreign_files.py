"""analyse and merge on other programs' files, and on files that contradict themselves."""

import json
import os
import re
import sys
from pathlib import Path

import numpy as np
import pyhepmc
import pylhe
import pytest
from analysis_support import ROOT, attempt, read_yoda, run
from foreign_files import hepmc, lhe, lhe_event

sys.path.insert(0, str(ROOT / "examples/pythia8"))

from contradictions import contradictions
from event_file import read_header


def outcome(folder, command, *texts, suffix="lhe"):
    """The summary and the warnings."""
    names = [f"{index}.{suffix}" for index in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        (folder / name).write_bytes(text.encode())
    output = "out.yoda" if command == "analyse" else f"out.{suffix}"
    result = attempt(folder, f"{command} --quiet --summary out.json --output {output}", *names)
    assert result.returncode == 0, result.stderr
    return json.loads((folder / "out.json").read_text()), result.stderr


def with_weights(groups, extra_header="", pdf=0):
    """`groups` maps a group's attributes to the rest of each weight's tag, and its ratio."""
    header, variations = "<initrwgt>\n", []
    for attributes, weights in groups.items():
        header += f"<weightgroup {attributes}>\n"
        for rest, ratio in weights.items():
            variations.append((len(variations) + 1, ratio))
            header += f"<weight id='{len(variations)}'{rest}</weight>\n"
        header += "</weightgroup>\n"
    events = [(10, 1, variations)] * 2
    return lhe(-4, "10 0.1 10 1", events, f"{extra_header}\n{header}</initrwgt>", pdf=pdf)


SCALES = "name='Central scale variation' combine='envelope'"
TRUE = {" MUR='0.5' MUF='1'>": 1.1, " MUR='2' MUF='1'>": 0.9}
SCALE_FILES = {
    "dynamic scale": with_weights({SCALES: TRUE | {" MUR='2' MUF='2' DYN_SCALE='4'>": 0.5}}),
    "in the text": with_weights({SCALES: TRUE | {">MUF=2 dyn_scale_choice=HT/2": 0.5}}),
    "another PDF": with_weights({SCALES: TRUE | {" MUF='2' PDF='13100'>": 0.5}}, pdf=260000),
    "emission": with_weights(
        {SCALES: TRUE, "name='Emission scale variation'": {" MUR='1' ALPSFACT='2'>": 0.5}}
    ),
    "merging": with_weights(
        {"type='Merging scale variation'": {">qcut=20": 2.0, ">up": 0.5}, SCALES: TRUE}
    ),
    "shower": with_weights({"name='shower scales'": {">muR=0.25": 2.0}, SCALES: TRUE}),
    "aMC@NLO with its nominal scale second": with_weights(
        {
            "name='scale_variation -1'": {">dyn= -1 muR=0.1E+01": 0.7, ">dyn= -1 muR=0.2E+01": 0.5},
            "name='scale_variation 3'": {
                ">dyn= 3 muR=0.1E+01 muF=0.1E+01": 1.0,
                ">dyn= 3 muR=0.2E+01 muF=0.1E+01": 0.9,
                ">dyn= 3 muR=0.5E+00 muF=0.1E+01": 1.1,
            },
        }
    ),
    "named by the run card": with_weights(
        {SCALES: {">dyn=-1 muR=2": 0.5, ">dyn=3 muR=2": 0.9, ">dyn=3 muR=0.5": 1.1}},
        " 3, -1 = dynamical_scale_choice ! comment",
    ),
    "POWHEG": with_weights(
        {
            "name='First-Weights'": {
                "> renscfact=2d0 facscfact=1d0 lhapdf=13100 ": 0.5,
                "> renscfact=2d0 facscfact=1d0 lhapdf=10800 ": 0.9,
                "> renscfact=0.5d0 facscfact=1d0 lhapdf=10800 ": 1.1,
                "> renscfact=2d0 facscfact=2d0 hdamp=100 ": 0.4,
            }
        },
        "lhans1 10800 ! pdf set",
        pdf=-1,
    ),
    "Sherpa": with_weights(
        {
            "name='variations'": {
                ">ME_ONLY_MUR2_MUF1_PDF261000": 0.5,
                ">MUR2_MUF1_PDF261000": 0.9,
                ">MUR0.5_MUF1_PDF261000": 1.1,
                ">MUR1_MUF1_PDF261000_ASSEW": 0.6,
                ">MUR1_MUF1_PDF13000": 1.5,
            }
        }
    ),
    "two groups": with_weights(
        {"name='muR'": {">muR = 2.0, muF = 1.0": 0.9}, "name='muF'": {">muR = 1.0, muF = 2.0": 1.1}}
    ),
    "a second calculation": with_weights({SCALES: TRUE, "name='scale NNLOPS'": {">muR=2": 0.5}}),
    "no factors": with_weights({"name='scale'": {">up": 1.1, ">down": 0.9}}),
}


@pytest.mark.parametrize("name", SCALE_FILES)
def test_the_scale_band_holds_only_the_nominal_calculation(tmp_path, name):
    summary, warnings = outcome(tmp_path, "analyse", SCALE_FILES[name])
    assert summary["scale_band_pb"] == pytest.approx([9, 11])
    assert warnings == ""


def test_other_scales_alone_give_no_band(tmp_path):
    text = with_weights({SCALES: {" MUR='2' DYN_SCALE='4'>": 0.5, " MUR='1' DYN_SCALE='4'>": 0.6}})
    assert "scale_band_pb" not in outcome(tmp_path, "analyse", text)[0]


def test_hepmc_weights_are_known_by_their_names(tmp_path):
    names = "MUR=2__MUF=2__LHAPDF=93300 Weight ME_ONLY_MUR=2__MUF=2__LHAPDF=93300 EXTRA__NTrials"
    text = hepmc(["1.8 2 1 40 2.2"] * 2, f"{names} MUR=0.5__MUF=0.5__LHAPDF=93300")
    summary, warnings = outcome(tmp_path, "analyse", text, suffix="hepmc")
    assert summary["scale_band_pb"] == pytest.approx([9, 11])
    assert warnings == ""


@pytest.mark.parametrize(
    ("rule", "numbers", "expected"),
    [
        ("hessian", range(100, 105), [9, 15]),
        ("hessian", range(101, 105), [9, 15]),
        ("gaussian", range(100, 105), [12 - (14 / 3) ** 0.5, 12 + (14 / 3) ** 0.5]),
        ("symmhessian+as", range(100, 105), [10 - 10**0.5, 10 + 26**0.5]),
        ("hessian", [100, 101, 102, 200, 300], None),
        ("unknown", range(100, 105), None),
    ],
)
def test_the_pdf_band_follows_the_group(tmp_path, rule, numbers, expected):
    ratios = [1.0, 1.3, 0.9, 1.4, 1.2][-len(numbers) :]
    members = {f" PDF='{number}'>": ratio for number, ratio in zip(numbers, ratios, strict=True)}
    groups = {"name='other' combine='replicas'": {" PDF='7'>": 3.0, " PDF='8'>": 0.1}}
    groups = (groups if expected else {}) | {f"name='a set' combine='{rule}'": members}
    summary, _ = outcome(tmp_path, "analyse", with_weights(groups, pdf=100))
    assert summary.get("pdf_band_pb") == (expected and pytest.approx(expected))


DECLARED = "<initrwgt><weight id='a'>x</weight></initrwgt>"
CONTRADICTIONS = {
    "sum of the weights": lhe(-4, "10 0.1 10 1", [2.5] * 4),
    "mean of the weights, against": lhe(-4, "10 0.1 10 1", [10] * 4, "sum = event_norm"),
    "gives 10000 pb": lhe(-4, "10 0.1 1 1", [1e4] * 4),
    "gives 20 pb": lhe(1, "10 0.1 20 1", [20] * 4),
    "gives 0.01 pb": lhe(4, "10 0.1 1 1", [0.008, 0.012, 0.009, 0.011]),
    "gives 11 pb": lhe(-4, "10 0.01 10 1", [11] * 4),
    "gives 8 pb": lhe(-4, "2 0.01 10 1", [10] * 180 + [-10] * 20),
    "other sign": lhe(-3, "10 0.1 1 1", [-1, -1, 1]),
    "no negative": lhe(3, "10 0.1 1 1", [1, 1, -1]),
    "one size": lhe(3, "10 0.1 1 1", [1, 2]),
    "XMAXUP": lhe(2, "10 0.1 1 1", [0.5, 3]),
    "subprocess 1 is 9 pb": lhe(3, ["9 0.1 1 1", "1 0.1 1 2"], [(1, 1), (1, 2), (1, 2)] * 100),
    "IDPRUP": lhe(3, "10 0.1 1 1", [(1, 1), (1, 2)]),
    "subprocess 1 again": lhe(3, ["10 0.1 1 1"] * 2, [1]),
    "NPRUP is 1": lhe(3, "6 0.1 1 1\n4 0.1 1 2", [1]),
    "<xsecinfo> gives 20": lhe(3, "10 0.1 1 1", [1], tags="<xsecinfo neve='1' totxsec='20'/>"),
    "not the 5": lhe(3, "10 0.1 1 1", [1], tags="<xsecinfo neve='5' totxsec='10'/>"),
    "not in the events": lhe(3, "10 0.1 1 1", [1], DECLARED),
    "does not declare": lhe(3, "10 0.1 1 1", [(1, 1, [("a", 1), ("b", 1)])], DECLARED),
    "not the nominal weight": with_weights({SCALES: TRUE | {" MUR='1' MUF='1'>": 0.1}}),
    "beams of 50": lhe(3, "10 0.1 1 1", [1], beams="50 50"),
    "do not add up": lhe(3, "10 0.1 1 1", [1, lhe_event(1).replace("1 2 0 0 0 0", "1 2 0 0 9 0")]),
}


@pytest.mark.parametrize("words", CONTRADICTIONS)
@pytest.mark.parametrize("command", ["analyse", "merge"])
def test_a_file_that_contradicts_itself_gets_a_warning(tmp_path, command, words):
    (warning,) = outcome(tmp_path, command, CONTRADICTIONS[words])[1].splitlines()
    assert words in warning
    assert "0.lhe" in warning


def test_honest_samples_get_no_warning(tmp_path):
    random = np.random.default_rng(1)
    for size in (3, 10, 100, 1000):
        for share in (0.01, 0.1, 0.2):
            signs = np.where(random.random(size) < share, -1.0, 1.0)
            text = lhe(-4, "10 0.01 1 1", (signs * 10 / (1 - 2 * share)).tolist())
            assert outcome(tmp_path, "analyse", text)[1] == "", (size, share)
        weights = 10 * random.lognormal(-2, 2, size)
        assert outcome(tmp_path, "analyse", lhe(4, "10 0.01 5000 1", weights.tolist()))[1] == ""


def test_public_files_get_no_warning_and_the_band_of_their_nominal_scale(tmp_path):
    data = Path(os.environ.get("MCNLO_DATA_DIR", "absent")) / "lhe"
    if not data.is_dir():
        pytest.skip(f"{data} is absent")
    true_variations = {
        "madgraph5-3.5.8-pp_to_jj.lhe.gz": (1, 6, 11, 16, 25, 30, 35, 40),
        "mg5amc-ttbar_nlo.lhe.gz": range(1001, 1010),
        "madgraph-2.0.0-wbj.lhe": range(1001, 1010),
    }
    for path in sorted(data.iterdir()):
        result = attempt(tmp_path, "analyse --quiet --output out.yoda --summary out.json", path)
        assert result.returncode == 0
        assert [line for line in result.stderr.splitlines() if "no cross section" not in line] == []
        if path.name in true_variations:
            summary = json.loads((tmp_path / "out.json").read_text())
            means = [summary["variations_pb"][str(name)] for name in true_variations[path.name]]
            assert summary["scale_band_pb"] == pytest.approx([min(means), max(means)])


def sherpa(weight, trials):
    return lhe(1, "1 1 1 1", [lhe_event(weight, attributes=f" trials='{n}'") for n in trials])


SUM = "sum = event_norm"
TWO = ["6 0.1 1 1", "4 0.1 1 2"]
# The files, the merged cross section and IDWTUP, and the merged weights up to a common factor.
MERGES = {
    "placeholders": (
        [lhe(-4, "-1 -1 1 1", [10, 10]), lhe(-4, "-1 -1 -1 1", [10.6])],
        (10.2, -4, [10, 10, 10.6]),
    ),
    "one placeholder": (
        [lhe(4, "0 0 0 1", [10.2]), lhe(-4, "10 0.1 10 1", [10], beams="6.5E+03 6500.0001", pdf=7)],
        (10.1, -4, [10.2, 10]),
    ),
    "units": ([lhe(3, "10 0.1 10 1", [10]), lhe(3, "10 0.1 10 1", [2.5] * 4)], (10, 3, [1] * 5)),
    "signs": (
        [lhe(3, "10 0.1 1 1", [1]), lhe(-3, "10.4 0.1 7 1", [7, -7, 7])],
        (10.3, -3, [1, 1, -1, 1]),
    ),
    "units under 2": (
        [lhe(2, "10 0.1 4 1", [1, 3]), lhe(2, "10 0.1 400 1", [200, 200])],
        (10, 2, [1, 3, 2, 2]),
    ),
    "subprocesses under 2": (
        [lhe(2, TWO, [(0.5, 1), (0.5, 2)]), lhe(2, TWO[::-1], [(0.1, 1), (1, 2)])],
        (10, 2, [6, 4, 6, 4]),
    ),
    "subprocesses under 1": (
        [lhe(1, ["6 0.1 6 1", "4 0.1 4 2"], [(6, 1), (6, 1), (4, 2)]) for _ in range(2)],
        (10, 1, [6, 6, 4] * 2),
    ),
    "lists": (
        [lhe(3, "10 0.1 1 1", [1, 1]), lhe(3, TWO[::-1], [(1, 1), (1, 2)])],
        (10, 3, [1] * 4),
    ),
    "strategies": (
        [lhe(3, "10 0.1 1 1", [1, 1]), lhe(-4, "10 0.1 15 1", [5, 15])],
        (10, -4, [10, 10, 5, 15]),
    ),
    "sum and mean": (
        [lhe(-4, "10 0.1 5 1", [5, 5], SUM), lhe(-4, "10 0.1 10 1", [10] * 3)],
        (10, -4, [1] * 5),
    ),
    "sums under 3": (
        [lhe(3, "10 0.1 5 1", [5, 5], SUM), lhe(3, "10.2 0.1 5.1 1", [5.1, 5.1], SUM)],
        (10.1, 3, [1] * 4),
    ),
    "trials": ([sherpa(30, [1, 5]), sherpa(20, [3, 1])], (10, 1, [1, 1, 1, 1])),
    "an empty file": ([lhe(3, "10 0.1 1 1", [1]), lhe(3, "0 0 0 1", [])], (10, 3, [1])),
    "xsecinfo": (
        [lhe(3, "1 1 1 1", [1], tags="<xsecinfo neve='1' totxsec='10'/>\n") for _ in range(2)],
        (10, 3, [1, 1]),
    ),
}


@pytest.mark.parametrize("name", MERGES)
def test_a_merged_file_is_normalised(tmp_path, name):
    texts, (cross_section, strategy, weights) = MERGES[name]
    summary, warnings = outcome(tmp_path, "merge", *texts)
    assert (summary["sigma_pb"], warnings) == (pytest.approx(cross_section), "")
    text = (tmp_path / "out.lhe").read_text()
    (tmp_path / "plain.lhe").write_text(re.sub("<xsecinfo.*\n", "", text))
    merged = pylhe.LHEFile.fromfile(tmp_path / "plain.lhe")
    assert merged.init.initInfo.weightingStrategy == strategy
    assert sum(line.xSection for line in merged.init.procInfo) == pytest.approx(cross_section)
    found = np.array([event.eventinfo.weight for event in merged.events])
    assert found / found[0] == pytest.approx(np.array(weights) / weights[0])
    summary, warnings = outcome(tmp_path, "analyse", text)
    assert (summary["sigma_pb"], warnings) == (pytest.approx(cross_section), "")


def test_the_error_of_pooled_files_is_that_of_all_their_events(tmp_path):
    texts = [lhe(-4, "-1 -1 1 1", [0.001, 0.003]) for _ in range(8)]
    summary, _ = outcome(tmp_path, "analyse", *texts)
    assert summary["sigma_error_pb"] == pytest.approx(0.001 / 15**0.5)


def test_a_merge_scales_further_weights_along(tmp_path):
    texts = [lhe(3, "10 0.1 1 1", [(unit, 1, [("a", 1.5)])], DECLARED) for unit in (1, 40)]
    outcome(tmp_path, "merge", *texts)
    summary, _ = outcome(tmp_path, "analyse", (tmp_path / "out.lhe").read_text())
    assert summary["variations_pb"]["a"] == pytest.approx(15)


def test_under_idwtup_2_each_subprocess_has_its_own_cross_section(tmp_path):
    central = lhe_event(0.01, 2)
    forward = "<event>\n3 1 1 125 0 0\n21 -1 0 0 1 2 0 0 625 625 0 0 9\n"
    forward += (
        "21 -1 0 0 2 1 0 0 -6.25 6.25 0 0 9\n25 1 1 2 0 0 0 0 618.75 631.25 125 0 9\n</event>"
    )
    assert outcome(tmp_path, "analyse", lhe(2, TWO, [central, forward]))[1] == ""
    values = read_yoda(tmp_path / "out.yoda")["y_H"].values
    assert values[values > 0] == pytest.approx([4, 6])


@pytest.mark.parametrize("command", ["analyse", "merge"])
def test_runs_that_disagree_are_not_averaged_in_silence(tmp_path, command):
    texts = [lhe(-4, "-1 -1 1 1", [weight] * 2) for weight in (10, 15)]
    assert "are averaged" in outcome(tmp_path, command, *texts)[1]


CLEAN = hepmc([1, 3])
LAYOUTS = {
    "blanks": CLEAN.replace(" ", "  "),
    "tabs and CRLF": CLEAN.replace(" 0 ", "\t0\t").replace("\n", " \r\n"),
    "banner": "job started\nEvents: 2\n" + CLEAN + "Exit status 0",
    "empty lines and comments": CLEAN.replace("\nU", "\n\n# a comment\nU"),
    "no version": CLEAN.partition("\n")[2],
    "no heading": CLEAN[CLEAN.index("E 0") :],
    "Fortran": CLEAN.replace("25 30 ", "25 0.3D+02 "),
    "list": CLEAN.replace("[1,2]", "[1, 2] @ 0 0 0 0"),
    "attributes": CLEAN.replace("U GEV MM", "U GEV MM\nA 0 alphaQCD nan\nA 0 note two  words"),
    "joined": CLEAN.replace("\nE 1", "\n" + CLEAN[CLEAN.rindex("HepMC") :] + hepmc([]) + "E 1"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_hepmc_layouts_give_the_same_histograms(tmp_path, name):
    outcome(tmp_path, "analyse", CLEAN, suffix="hepmc")
    expected = (tmp_path / "out.yoda").read_text()
    summary, warnings = outcome(tmp_path, "analyse", LAYOUTS[name], suffix="hepmc")
    assert (tmp_path / "out.yoda").read_text() == expected
    assert summary["events"] == 2
    assert warnings == "" or name == "joined"


def test_hepmc_files_of_the_library_are_read(tmp_path):
    with pyhepmc.open(tmp_path / "library.hepmc", "w") as file:
        for number in range(3):
            event = pyhepmc.GenEvent(pyhepmc.Units.MEV, pyhepmc.Units.CM)
            event.event_number = -number
            event.cross_section = pyhepmc.GenCrossSection()
            event.cross_section.set_cross_section(10, 1)
            if number != 1:  # That event is empty, and the others' vertices have no origin.
                vertex = pyhepmc.GenVertex((1, 2, 3, 4))
                vertex.add_particle_out(pyhepmc.GenParticle((3e4, 0, number, 1.3e5), 25, 1))
                event.add_vertex(vertex)
            file.write(event)
    text = (tmp_path / "library.hepmc").read_text()
    summary, warnings = outcome(tmp_path, "analyse", text, suffix="hepmc")
    assert (summary["events"], summary["sigma_pb"], warnings) == (3, pytest.approx(10), "")


def test_the_order_of_hepmc_vertices_changes_nothing(tmp_path):
    """A Z decays to two pions, which must make no jets. Parents may follow their children."""
    random = np.random.default_rng(2)
    with pyhepmc.open(tmp_path / "shuffled.hepmc", "w") as file:
        for _ in range(30):
            beams, partons, quarks, pions = (
                [pyhepmc.GenParticle((s * x, 0, s * z, x + z), pid, status) for s in (1, -1)]
                for x, z, pid, status in (
                    (0, 6500, 2212, 4),
                    (0, 45, 21, 21),
                    (45, 0, 1, 23),
                    (45, 0, 211, 1),
                )
            )
            first, last = ([pyhepmc.GenParticle((0, 0, 0, 90), 23, code)] for code in (22, 62))
            steps = [(beams[:1], partons[:1]), (beams[1:], partons[1:]), (partons, first)]
            steps += [(first, last), (last, quarks), (quarks, pions)]
            event = pyhepmc.GenEvent()
            for step in random.permutation(len(steps)):
                vertex = pyhepmc.GenVertex()
                for particle in steps[step][0]:
                    vertex.add_particle_in(particle)
                for particle in steps[step][1]:
                    vertex.add_particle_out(particle)
                event.add_vertex(vertex)
            file.write(event)
    outcome(tmp_path, "analyse", (tmp_path / "shuffled.hepmc").read_text(), suffix="hepmc")
    found = read_yoda(tmp_path / "out.yoda")
    assert found["y_Z"].values.sum() == found["n_jets"].values[0] == 1


HEPMC_WARNINGS = {
    "may be truncated": CLEAN[: CLEAN.rindex("HepMC")],
    "passed over": CLEAN.replace("\nU", "\nlogged by the job\nU"),
    "mean weight is -2": hepmc([-1, -3]),
    "beams of 6500": CLEAN.replace("25 30 0", "22 2e4 0 0 2e4 0 1\n#"),
    "in earlier events": hepmc([1] * 8).replace("Section 10", "Section 1000", 5),
    "they are averaged": hepmc([1, 1]) + hepmc([1, 1], stated="20 0.1"),
    "different sizes": hepmc([1, 1]) + hepmc([5, 5]),
    "no cross section": hepmc([1], stated="-1 -1"),
}


@pytest.mark.parametrize("words", HEPMC_WARNINGS)
def test_doubtful_hepmc_files_get_a_warning(tmp_path, words):
    (warning,) = outcome(tmp_path, "analyse", HEPMC_WARNINGS[words], suffix="hepmc")[1].splitlines()
    assert words in warning


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    run(folder, "integrate --process higgs --shower herwig6 --precision 0.02 --save state.json")
    run(folder, "generate --load state.json --events 200 --output hard.lhe")
    for shard in (0, 1):
        run(
            folder,
            f"generate --load state.json --events 200 --shard {shard}/2 --output {shard}.hepmc",
        )
    return {path.name: path.read_text() for path in folder.iterdir()}


OWN_EDITS = {
    "": lambda text: text,
    "XSECUP": lambda text: re.sub(r"( -4 1\n\S+e\+0)1", r"\g<1>0", text),
    "XMAXUP": lambda text: re.sub(r"(<event>\n\d+ 1 \S+e\+0)1", r"\g<1>2", text, count=1),
    "energy of 13600": lambda text: text.replace("6.800000000000e+03", "6.900000000000e+03"),
    "199 events": lambda text: text[: text.rindex("<event>")] + "</LesHouchesEvents>\n",
}


@pytest.mark.parametrize("words", OWN_EDITS)
def test_every_command_warns_of_an_edited_file_of_mcnlo(tmp_path, own, words):
    (tmp_path / "in.lhe").write_text(OWN_EDITS[words](own["hard.lhe"]))
    messages = [
        attempt(tmp_path, f"{command} in.lhe --quiet --output {output}").stderr
        for command, output in (("analyse", "a.yoda"), ("merge", "m.lhe"), ("shower", "s.lhe"))
    ]
    messages.append("\n".join(contradictions(read_header(tmp_path / "in.lhe"), 200)))
    for message in messages:
        assert words in message if words else message == ""
    if not words:
        assert attempt(tmp_path, "analyse s.lhe --quiet --output a.yoda").stderr == ""
        assert list(contradictions(read_header(tmp_path / "s.lhe"), 200)) == []


@pytest.mark.parametrize("command", ["analyse", "merge"])
def test_an_edited_hepmc_file_of_mcnlo_gets_a_warning(tmp_path, own, command):
    assert outcome(tmp_path, command, own["0.hepmc"], suffix="hepmc")[1].count("0.hepmc") == 0
    text = own["0.hepmc"].replace("GenCrossSection ", "GenCrossSection 1")
    assert "but the mean weight" in outcome(tmp_path, command, text, suffix="hepmc")[1]


def test_shards_that_were_joined_with_cat_are_read_unless_they_repeat(tmp_path, own):
    apart, _ = outcome(tmp_path, "analyse", own["0.hepmc"], own["1.hepmc"], suffix="hepmc")
    joined, warnings = outcome(tmp_path, "analyse", own["0.hepmc"] + own["1.hepmc"], suffix="hepmc")
    assert (joined["sigma_pb"], warnings) == (pytest.approx(apart["sigma_pb"]), "")
    (tmp_path / "twice.hepmc").write_text(own["0.hepmc"] * 2)
    assert "the same shard" in attempt(tmp_path, "analyse twice.hepmc --output x.yoda").stderr
