"""The default histograms of tops, against numpy on the events as pylhe reads them."""

import os
from pathlib import Path

import numpy as np
import pylhe
import pytest
from analysis_support import histograms, refusal, run

DATA = Path(os.environ.get("MCNLO_DATA_DIR", "absent"))
GENERATE = "generate --process ttbar --precision 0.05"


def dot(a, b):
    return a[0] * b[0] - a[1:] @ b[1:]


def pt(p):
    return np.hypot(p[1], p[2])


def rapidity(p):
    return np.arctanh(p[3] / p[0])


def azimuthal_angle(a, b):
    return abs(np.angle(complex(*a[1:3]) / complex(*b[1:3])))


def cosine_at_rest_of(frame, a, b):
    """From invariants, with no boost."""

    def product(a, b):
        return dot(a, frame) * dot(b, frame) / dot(frame, frame) - dot(a, b)

    return product(a, b) / np.sqrt(product(a, a) * product(b, b))


def opening_cosine(top, antitop, plus, minus):
    """The two rest frames differ by a boost along the tops' axis, which keeps what is across it."""
    gram = np.array([[dot(a, b) for b in (top, antitop)] for a in (top, antitop)])

    def across(p):
        shares = np.linalg.solve(gram, [dot(p, top), dot(p, antitop)])
        rest = p - shares[0] * top - shares[1] * antitop
        return rest / np.sqrt(-dot(rest, rest))

    first, second = -cosine_at_rest_of(top, plus, antitop), cosine_at_rest_of(antitop, minus, top)
    sines = np.sqrt((1 - first**2) * (1 - second**2))
    return first * second - sines * dot(across(plus), across(minus))


def observables(event):
    p = {one.id: np.array([one.e, one.px, one.py, one.pz]) for one in event.particles}
    top, antitop, pair = p[6], p[-6], p[6] + p[-6]
    for name, one in {"top": top, "antitop": antitop, "tt": pair}.items():
        yield f"pt_{name}", pt(one)
        yield f"y_{name}", rapidity(one)
        if name == "tt" or 24 in p:
            yield f"m_{name}", np.sqrt(dot(one, one))
    yield "dphi_tt", min(azimuthal_angle(top, antitop), 3.14159)
    yield "dy_tt", rapidity(top) - rapidity(antitop)
    yield "dabsy_tt", abs(rapidity(top)) - abs(rapidity(antitop))
    leptons = {np.sign(-code): p[code] for code in p if abs(code) in (11, 13, 15)}
    for sign, lepton in leptons.items():
        yield "cos_theta_star", -cosine_at_rest_of(p[24 * sign], lepton, p[6 * sign])
        yield ("pt_lplus" if sign > 0 else "pt_lminus"), pt(lepton)
    if len(leptons) == 2:
        plus, minus = leptons[1], leptons[-1]
        yield "cos_phi_ll", opening_cosine(top, antitop, plus, minus)
        yield "dphi_ll", azimuthal_angle(plus, minus)
        yield "deta_ll", abs(np.arcsinh(plus[3] / pt(plus)) - np.arcsinh(minus[3] / pt(minus)))
    for one in event.particles:
        jet = np.array([one.e, one.px, one.py, one.pz])
        if one.status == 1 and one.mother1 <= 2 and abs(one.id) != 6 and pt(jet) > 10:
            yield "pt_jet1", pt(jet)
            if pt(jet) > 30:
                yield "y_jet1_minus_y_tt", rapidity(jet) - rapidity(pair)


def check_file(folder, path):
    """Returns the names of the histograms that it has compared."""
    found, summary = histograms(folder, "analyse", path)
    events = list(pylhe.LHEFile.fromfile(path).events)
    unit = summary["sigma_pb"] / sum(event.eventinfo.weight for event in events)
    entries = {"pt_jet1": []}
    for event in events:
        for name, value in observables(event):
            entries.setdefault(name, []).append((value, unit * event.eventinfo.weight))
    for name, rows in entries.items():
        values, weights = np.reshape(rows, (-1, 2)).T
        expected = np.histogram(values, found[name].edges, weights=weights)[0]
        assert np.allclose(found[name].values, expected, atol=1e-9 * summary["sigma_pb"]), name
    return set(entries)


@pytest.mark.parametrize("options", ["--matching positive", "--top-decay none --mass-t 500"])
def test_our_events(tmp_path, options):
    run(tmp_path, f"{GENERATE} {options} --events 500 --output tt.lhe")
    names = check_file(tmp_path, tmp_path / "tt.lhe")
    assert "y_jet1_minus_y_tt" in names
    assert ("cos_phi_ll" in names) == ("none" not in options)


@pytest.mark.parametrize("name", ["mg5amc-ttbar_nlo.lhe.gz", "pythia-6.413-ttbar.lhe"])
def test_other_programs_events(tmp_path, name):
    if not (DATA / "lhe" / name).exists():
        pytest.skip(f"{DATA / 'lhe' / name} is absent")
    assert ("cos_phi_ll" in check_file(tmp_path, DATA / "lhe" / name)) == name.startswith("pythia")


def test_both_commands_choose_the_same_bins_for_another_mass(tmp_path):
    """The mass lies at a step of the bins, where the events' own median could go either way."""
    physics = "--process ttbar --order lo --precision 0.05 --mass-t 836.7 --energy 1e5"
    fixed, _ = histograms(tmp_path, f"fixed-order {physics} --points 0")
    run(tmp_path, f"generate {physics} --events 200 --output tt.lhe")
    found, _ = histograms(tmp_path, "analyse tt.lhe")
    for name in ("m_tt", "pt_top", "pt_tt"):
        assert np.array_equal(found[name].edges, fixed[name].edges)
        assert fixed[name].values.sum() > 0.85 * fixed["total"].values[0]
    assert fixed["m_tt"].values.max() < 0.3 * fixed["total"].values[0]

    usual, _ = histograms(tmp_path, "analyse tt.lhe --bins-mass-t 172.5")
    assert usual["m_tt"].edges[0] == 345
    assert "bins-mass-t" in refusal(
        tmp_path, "analyse tt.lhe --bins-mass-t 0 --output refused.yoda"
    )
