"""The proof that nothing is counted twice: Pythia's first emission is our MC term."""

import itertools

import numpy as np
import pytest
import pythia8mc
from pythia_support import library, mass, momentum, pythia_on
from scipy import stats

ONLY_SPACELIKE_QCD = [
    *(f"PartonLevel:{part} = off" for part in ("MPI", "FSR", "Remnants")),
    *(f"{boson}:mayDecay = off" for boson in (6, 23, 24, 25)),
    "HadronLevel:all = off",
    "Check:event = off",
    "SpaceShower:QEDshowerByQ = off",
    "LesHouches:setLeptonMass = 0",
]
BUILTIN_DENSITIES = "PDF:pSet = 19"  # Pythia's own copy of the set that mcnlo has built in.
BEAM_ENERGY = 6800.0
PARENTS = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5]
HEAVY_MASSES = {4: 1.5, 5: 4.8}
LEAST_P_VALUE = 1e-4  # There are about 100 seeded comparisons.


class Emissions(pythia8mc.UserHooks):
    """Records each spacelike emission of an event, and lets the first `allowed` happen."""

    def __init__(self, allowed):
        super().__init__()
        self.allowed = allowed
        self.seen = []

    def canVetoISREmission(self):
        return True

    def doVetoISREmission(self, old_size, event, _system):
        incoming = [event[old_size], event[old_size + 1]]
        leg = 0 if incoming[0].status() == -41 else 1
        emitted = event.back()
        momenta = (*momentum(incoming[0]), *momentum(incoming[1]), *momentum(emitted))
        self.seen.append((incoming[leg].id(), emitted.scale(), leg, *momenta))
        return len(self.seen) > self.allowed


@pytest.mark.parametrize(
    "process",
    [
        *("ww", "z", "higgs"),
        *(
            pytest.param(name, marks=pytest.mark.validation)
            for name in ("ww-leptonic", "w-", "w+z", "zz", "w+h", "zh")
        ),
    ],
)
def test_projection_undoes_one_emission(sample, tmp_path, process):
    file = sample(f"--process {process}")
    events = [event for event in file if not event.is_h]
    hooks = Emissions(allowed=1)
    commands = file.commands + ONLY_SPACELIKE_QCD + [f"{quark}:m0 = 0" for quark in range(1, 6)]
    pythia = pythia_on(file.write(tmp_path / "s.lhe", events), commands, hooks)
    rows, momenta, scales = [], [], []
    for event in events:
        hooks.seen.clear()
        if not pythia.next() or not hooks.seen:
            continue
        final = [particle for particle in pythia.event.particles() if particle.isFinal()]
        (parton,) = [particle for particle in final if particle.isParton()]
        if parton.m() > 0:  # A c or b quark that is forced back to a gluon at its threshold.
            continue
        ids = event.ids[event.status == 1]
        singlet = [momentum(particle) for i in ids for particle in final if particle.id() == i]
        rows.append([*hooks.seen[0][2:11], *momentum(parton), *itertools.chain(*singlet)])
        legs = np.reshape(hooks.seen[0][3:11], (2, 4))
        momenta.append(np.vstack([event.momenta[:2], event.singlet, legs, singlet]))
        # For c and b quarks Pythia keeps a mass in the evolution variable.
        scales.append(hooks.seen[0][1] if abs(event.ids[0]) not in HEAVY_MASSES else np.nan)
        assert hooks.seen[0][1] <= event.scale

    assert len(rows) > 0.9 * len(events)
    assert {row[0] for row in rows} == {0, 1}
    expected = np.array(momenta)
    errors = np.abs(library(process, rows).reshape(expected.shape) - expected).max(axis=(1, 2))
    assert np.max(errors / expected[:, :2, 0].sum(axis=1)) < 1e-6
    assert np.nanmax(np.abs(library("variables", rows)[:, 2] / np.square(scales) - 1)) < 1e-6


def coupling(t):
    """Pythia's alpha_s/(2 pi), times its damping of 1/t by pT0 = 2 GeV."""
    alpha_s = pythia8mc.AlphaStrong()
    alpha_s.init(0.1365, 1, 5, False)
    grid = np.geomspace(t.min(), t.max(), 2000)
    values = [alpha_s.alphaS(point + 4.0) for point in grid]
    return np.interp(t, grid, values) / (2 * np.pi) * t / (t + 4.0)


class Comparison:
    """Emissions off one Born event, in bins of leg, parent, x and y.

    Emissions are tables with the columns leg, parent, x, y and t. They count above t = 100 GeV^2,
    and where a heavy quark takes part above (8 m)^2, since the MC terms have no masses.
    """

    def __init__(self, born, points):
        self.partons = born.ids[:2]
        self.fractions = born.momenta[:2, 0] / BEAM_ENERGY
        self.mass = mass(born.momenta[:2].sum(axis=0))
        self.hardness = born.scale / self.mass
        self.least_t = max(10.0, 8 * HEAVY_MASSES.get(abs(self.partons[0]), 0.0)) ** 2
        terms = [self.mc_term(leg, points) for leg in (0, 1)]
        self.table, self.rates = (np.concatenate(parts) for parts in zip(*terms, strict=True))

    def mc_term(self, leg, points):
        """Quasi-random emissions, each with its share of the expected number."""
        u, v = stats.qmc.Sobol(2, seed=leg).random(points).T
        softest = np.sqrt(self.least_t) / self.mass / 1.1
        low, high = np.log(softest), np.log(1 / self.fractions[leg] - 1)
        x = 1 / (1 + np.exp(low + u * (high - low)))
        # 1 - y runs from where t is least to where Pythia starts, or to 2.
        closest = np.minimum(2 * x / (1 - x) ** 2 * self.least_t / self.mass**2, 2)
        width = np.log(np.minimum(1.1 * closest * self.mass**2 / self.least_t, 2) / closest)
        y = 1 - closest * np.exp(v * width)
        jacobian = (high - low) * x * (1 - x) * width * (1 - y) / points
        born = np.tile(
            [self.partons[leg], self.fractions[leg], self.mass, self.hardness], (points, 1)
        )
        t, *terms = library("term", np.column_stack([born, x, y])).T
        rates = np.maximum(terms, 0) * jacobian * coupling(t)
        parent, point = np.nonzero(rates)
        columns = [np.full(len(point), leg), np.take(PARENTS, parent), x[point]]
        table = np.column_stack([*columns, (1 - 2 * leg) * y[point], t[point]])
        return table, rates[parent, point]

    def sudakov(self):
        order = np.argsort(-self.table[:, 4])
        exponent = np.empty(len(order))
        exponent[order] = np.cumsum(self.rates[order]) - self.rates[order] / 2
        return np.exp(-exponent)

    def histogram(self, table, weights=1.0):
        leg, parent, x, y, t = table.T
        heavy = sum(m * (abs(parent) == quark) for quark, m in HEAVY_MASSES.items())
        counted = (t > self.least_t) & (t > (8 * heavy) ** 2)
        edges = [
            [-0.5, 0.5, 1.5],
            [*np.arange(-5.5, 6), 22],
            [0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 1],
            [-1.01, -0.5, 0, 0.5, 0.8, 0.95, 0.99, 1.01],
        ]
        cells = np.column_stack([leg, parent, x, (1 - 2 * leg) * y])
        return np.histogramdd(cells, edges, weights=counted * weights)[0]


def assert_agree(counts, expected, what):
    """In all bins, in each variable alone, and in total. Sparse bins are taken together."""
    for kept in [(0, 1, 2, 3), (0, 1), (2,), (3,), ()]:
        summed = tuple(set(range(4)) - set(kept))
        seen, wanted = (np.ravel(np.sum(h, axis=summed)) for h in (counts, expected))
        full = wanted > 20
        seen, wanted = (np.append(h[full], h[~full].sum()) for h in (seen, wanted))
        chi2 = np.sum((seen - wanted) ** 2 / np.maximum(wanted, 1))
        p_value = stats.chi2.sf(chi2, np.count_nonzero(wanted))
        line = f"{what}, axes {kept}: chi2 = {chi2:.1f} in {np.count_nonzero(wanted)} bins"
        print(f"{line}; {seen.sum():.0f} emissions, ratio {seen.sum() / wanted.sum():.4f}")
        assert p_value > LEAST_P_VALUE, line


def rate_cases():
    quick = [("--process ww", 2), ("--process higgs", 21)]
    further = [*(("--process ww", quark) for quark in (-1, 3, 4)), ("--process z", 5)]
    validation = pytest.mark.validation
    return [(*case, 10_000) for case in quick] + [
        pytest.param(*case, 150_000, marks=validation) for case in quick + further
    ]


@pytest.mark.parametrize(("options", "parton", "events"), rate_cases())
def test_rate_of_emissions_is_the_mc_term(sample, tmp_path, options, parton, events):
    file = sample(options)
    candidates = [event for event in file if not event.is_h and event.ids[0] == parton]
    born = min(candidates, key=lambda event: event.momenta[:2, 0].max())
    check_spacelike_emissions(file, born, events, tmp_path)


def check_spacelike_emissions(file, born, events, tmp_path):
    """If every emission is vetoed, each is one off the Born event and no Sudakov factor arises."""
    comparison = Comparison(born, points=2**15 if events < 100_000 else 2**17)

    hooks = Emissions(allowed=0)
    commands = [*file.commands, *ONLY_SPACELIKE_QCD, BUILTIN_DENSITIES, "SpaceShower:pTmin = 9.5"]
    pythia = pythia_on(file.write(tmp_path / "same.lhe", [born] * events), commands, hooks)
    starts = []
    for _ in range(events):
        starts.append(len(hooks.seen))
        assert pythia.next()
    seen = np.array(hooks.seen)
    x, y, t = library("variables", seen[:, 2:]).T
    table = np.column_stack([seen[:, 2], seen[:, 0], x, y, t])
    first = np.isin(np.arange(len(table)), starts)

    rates = events * comparison.rates
    expected = comparison.histogram(comparison.table, rates)
    assert_agree(comparison.histogram(table), expected, "all emissions")
    expected_first = comparison.histogram(comparison.table, rates * comparison.sudakov())
    assert_agree(comparison.histogram(table[first]), expected_first, "first emissions")

    azimuth = np.arctan2(seen[:, -2], seen[:, -3]) / (2 * np.pi) % 1
    assert stats.kstest(azimuth, "uniform").pvalue > LEAST_P_VALUE

    # Positive matching makes the first emission itself, and must make it as Pythia does.
    start = [*comparison.partons, *comparison.fractions, comparison.mass, comparison.hardness]
    imitated = library("evolve", np.tile(start, (events, 1)))
    assert_agree(comparison.histogram(imitated), expected_first, "our own first emissions")


@pytest.mark.parametrize(
    "options",
    [
        "--matching positive",
        pytest.param("--matching positive --process higgs", marks=pytest.mark.validation),
    ],
)
def test_pythia_goes_on_where_positive_matching_stopped(sample, options):
    file = sample(options)
    hooks = Emissions(allowed=0)
    pythia = pythia_on(
        file.path, [*file.commands, *ONLY_SPACELIKE_QCD, "SpaceShower:pTmin = 2"], hooks
    )
    steps = []
    for event in file:
        hooks.seen.clear()
        assert pythia.next()
        if event.is_h:
            continue
        assert pythia.infoPython().pTmaxISR() == pytest.approx(event.scale)
        if event.is_parton.any():
            row = [*event.momenta[:2].ravel(), *event.momenta[event.is_parton][0]]
            either_leg = library("variables", [[0, *row], [1, *row]])[:, 2]
            assert np.min(abs(either_leg / event.scale**2 - 1)) < 1e-5
            steps += [emission[1] / event.scale for emission in hooks.seen[:1]]
        else:
            assert event.scale <= 7.0
    # Neither an overlap nor a gap.
    assert len(steps) > 200
    assert 0.97 < max(steps) <= 1.0
