"""After Pythia, inclusive spectra of tops are NLO's, up to terms of higher order."""

from pathlib import Path

import numpy as np
import pytest
import pythia8mc
from pythia_support import mass, mcnlo
from showered_tops import PERTURBATIVE, SCHEMES, histograms, through_pythia

COLLIDERS = {"tevatron": "--beams ppbar --energy 1960", "lhc": "--energy 13000"}
TOPS = "--process ttbar --top-decay none --scale 172.5"
# The edges are among those of the default histograms.
BINS = {
    "m_tt": [345, 400, 500, 3000],
    "pt_top": [0, 75, 150, 1000],
    "y_top": [-4, -0.5, 0.5, 4],
    "dy_tt": [-4, 0, 4],
}
NAMES = [f"{name} from {low}" for name, edges in BINS.items() for low in edges[:-1]]
NAMES[-2:] = ["asymmetry"]


def with_asymmetry(bins):
    """The last two rows become forward minus backward."""
    return np.concatenate([bins[:-2], [bins[-1] - bins[-2]]])


def fixed_order(found, suffix=""):
    """The cross sections of NAMES, and their variances."""
    values, variances = [], []
    for name, edges in BINS.items():
        histogram = found[name + suffix]
        assert np.isin(edges, histogram.edges).all()
        values.extend(np.histogram(histogram.edges[:-1], edges, weights=histogram.values)[0])
        variances.extend(np.histogram(histogram.edges[:-1], edges, weights=histogram.errors**2)[0])
    # Forward and backward are anticorrelated, at worst fully.
    return with_asymmetry(np.array(values)), np.array([*variances[:-2], 2 * sum(variances[-2:])])


def entries(momenta):
    """What each event counts for each of NAMES."""
    top, antitop = momenta[6], momenta[-6]
    y, other_y = (np.arctanh(p[:, 3] / p[:, 0]) for p in (top, antitop))
    values = [mass(top + antitop), np.hypot(top[:, 1], top[:, 2]), y, y - other_y]
    inside = [
        np.digitize(value, edges) == index
        for value, edges in zip(values, BINS.values(), strict=True)
        for index in range(1, len(edges))
    ]
    return with_asymmetry(np.array(inside, dtype=float))


def spectra(weights, inside):
    """Shares of the events' total, and their variances."""
    shares = inside @ weights / weights.sum()
    return shares, (inside - shares[:, None]) ** 2 @ weights**2 / weights.sum() ** 2


def deviations(folder, physics, options, events, commands, nlo):
    """From NLO, after and before the shower, and their error. They are relative, but that of the
    asymmetry is absolute. The totals are equal by construction, and tests/top_pair checks them."""
    path = folder / "tops.lhe"
    precision = 0.3 / np.sqrt(events)
    mcnlo(f"generate {physics} {options} --events {events} --precision {precision} --output", path)
    commands = [*PERTURBATIVE, "6:mayDecay = off", *commands]
    weights, before, after = through_pythia(path, events, (6, -6), commands)
    path.unlink()
    total = nlo["total"].values[0]
    expected, expected_variance = fixed_order(nlo)
    unit = np.append(expected[:-1], total)
    (shares, variances), (hard_shares, _) = (spectra(weights, entries(p)) for p in (after, before))
    error = np.sqrt(variances * total**2 + expected_variance)
    return np.array([shares * total - expected, hard_shares * total - expected, error]) / unit


def show(title, **columns):
    print(f"\n{title:18}", *(f"{name:>10}" for name in columns), "(in %)")
    for name, *row in zip(NAMES, *columns.values(), strict=True):
        print(f"{name:18}", *(f"{100 * value:10.2f}" for value in row))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize(
    ("collider", "events"),
    [
        ("tevatron", 10_000),
        *(pytest.param(name, 150_000, marks=pytest.mark.validation) for name in COLLIDERS),
    ],
)
def test_spectra_lie_within_the_scale_dependence_of_nlo(tmp_path, collider, events, scheme):
    physics = f"{TOPS} {COLLIDERS[collider]}"
    line = f"fixed-order {physics} --variations scale --precision 0.05 --points {5 * events}"
    nlo = histograms(tmp_path, line)
    after, before, error = deviations(tmp_path, physics, f"--matching {scheme}", events, [], nlo)
    central = fixed_order(nlo)[0]
    suffixes = [name.removeprefix("total") for name in nlo if name.startswith("total[MUR")]
    shifts = [abs(fixed_order(nlo, suffix)[0] - central) for suffix in suffixes]
    band = np.max(shifts, axis=0) / np.append(central[:-1], nlo["total"].values[0])
    show(f"{collider} {scheme}", after=after, before=before, error=error, band=band)
    assert np.all(abs(after) < band + 3 * error)


def one_loop_coupling(scale, strength):
    return 1 / (1 / (0.118 * strength) + 23 / (6 * np.pi) * np.log(scale / 91.1876))


def write_frozen_set(folder, strength):
    """NNPDF3.1 as it is near the top mass, at all scales, with `strength` times the coupling.

    The evolution of real densities would not slow down with the coupling.
    """
    data = Path(pythia8mc.Pythia("", False).settings.word("xmlPath"), "../pdfdata")
    grid = (data / "NNPDF31_nlo_as_0118_luxqed_0000.dat").read_text().split("---\n")[2]
    xs, scales, flavours, *rows = grid.splitlines()
    scales = np.array(scales.split(), dtype=float)
    rows = rows[np.argmin(abs(scales - 172.5)) :: len(scales)]
    knots = np.geomspace(1.65, 1e5, 12)
    couplings = one_loop_coupling(knots, strength)
    folder.mkdir()
    (folder / f"{folder.name}.info").write_text(
        f"Format: lhagrid1\nNumMembers: 1\nFlavors: {list(map(int, flavours.split()))}\n"
        "OrderQCD: 1\nNumFlavors: 5\nXMin: 1e-9\nXMax: 1\nQMin: 1.65\nQMax: 1e5\n"
        f"AlphaS_Type: ipol\nAlphaS_Qs: {knots.tolist()}\nAlphaS_Vals: {couplings.tolist()}\n"
    )
    table = "".join(f"{row}\n" * len(knots) for row in rows)
    member = folder / f"{folder.name}_0000.dat"
    member.write_text(
        "PdfType: central\nFormat: lhagrid1\n---\n"
        f"{xs}\n{' '.join(map(str, knots))}\n{flavours}\n{table}---\n"
    )
    return member


@pytest.mark.validation
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("collider", COLLIDERS)
def test_what_differs_from_nlo_has_no_term_of_first_order(tmp_path, collider, scheme):
    """Two couplings tell the terms in alpha_s and alpha_s^2 apart. Those in alpha_s^3 are left."""
    weak = 0.51  # Pythia takes no coupling below 0.06.
    found = []
    for strength, events in ((1.0, 150_000), (weak, 500_000)):
        member = write_frozen_set(tmp_path / f"frozen{events}", strength)
        physics = f"{TOPS} {COLLIDERS[collider]} --pdf {member.parent}"
        nlo = histograms(tmp_path, f"fixed-order {physics} --precision 0.05 --points 2e6")
        options = f"--matching {scheme} --pythia-alpha-s {0.118 * strength}"
        commands = [f"TimeShower:alphaSvalue = {0.118 * strength}", f"PDF:pSet = LHAGrid1:{member}"]
        found.append(deviations(tmp_path, physics, options, events, commands, nlo))
    full, half = found
    after, before, _ = (half - weak**2 * full) / (weak - weak**2)
    error = np.hypot(half[2], weak**2 * full[2]) / (weak - weak**2)
    show(
        f"{collider} {scheme}",
        **{"full": full[0], "+-": full[2], "half": half[0], " +-": half[2]},
        **{"1st order": after, "  +-": error, "unshowered": before},
    )
    assert np.all(abs(after) < 4 * error)
    assert np.all(error < 0.025)


@pytest.mark.validation
@pytest.mark.parametrize("collider", COLLIDERS)
def test_at_first_order_pythia_adds_what_additive_events_lack(tmp_path, collider):
    """Unshowered events minus NLO is exactly of first order, and so is a very weak shower."""
    member = write_frozen_set(tmp_path / "frozen", 1.0)
    physics = f"{TOPS} {COLLIDERS[collider]} --pdf {member.parent}"
    path = tmp_path / "tops.lhe"
    lo, nlo = (
        histograms(tmp_path, f"fixed-order {physics} --order {order} --precision 0.05 --points 2e6")
        for order in ("lo", "nlo")
    )
    # The Sudakov factor is of higher order, and G's width gives a power correction.
    options = "--h-sudakov off --g-width 0.02 --precision 0.002"
    mcnlo(f"generate {physics} {options} --events 1.5e6 --output", path)
    hard = histograms(tmp_path, "analyse", path)
    (values, variances), (expected, expected_variances) = fixed_order(hard), fixed_order(nlo)
    factor = nlo["total"].values[0] / hard["total"].values[0]
    unit = np.append(fixed_order(lo)[0][:-1], lo["total"].values[0])
    lack = (expected - factor * values) / unit

    events, weak = 300_000, 0.1
    mcnlo(f"generate {physics} --order lo --events {events} --output", path)
    commands = [*PERTURBATIVE, "6:mayDecay = off", f"PDF:pSet = LHAGrid1:{member}"]
    showers, coupling = ("SpaceShower", "TimeShower"), weak * one_loop_coupling(172.5, 1.0)
    commands += [f"{shower}:alphaSorder = 0" for shower in showers]
    forced = [(f"{shower}:alphaSvalue", coupling) for shower in showers]
    weights, before, after = through_pythia(path, events, (6, -6), commands, forced)
    path.unlink()
    shift, shift_variances = spectra(weights, (entries(after) - entries(before)) / weak)
    added = shift * unit[-1] / unit
    error = np.sqrt(variances + expected_variances + shift_variances * unit[-1] ** 2) / unit
    show(collider, lack=lack, added=added, error=error)
    assert np.all(abs(added - lack) < 4 * error)
    assert np.max(abs(lack) / error) > 8
