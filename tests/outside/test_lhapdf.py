"""The adaptor and the PDF bands, against the real LHAPDF."""

import pytest

SETS = {
    "hessian": (5, "hessian", None),
    "at90": (7, "hessian", 90),
    "at68": (5, "hessian", 68),
    "symmetric": (6, "symmHessian", 90),
    "replicas": (8, "replicas", 90),
    "coupling": (7, "hessian+as", 90),
    "pdf4lhc": (8, "symmhessian+as", None),
    "replicas_coupling": (9, "replicas+as", None),
    "masses": (11, "symmhessian+as+mb*mc", 95),
    "single": (10, "hessian+$as*mb+#mc+$mt", None),
}


@pytest.fixture(scope="module")
def comparisons(tools):
    libraries = ("-lyaml-cpp", "-lgsl", "-lgslcblas", "-lz")
    client = tools.compile("lhapdf_client", "LHAPDF", "libLHAPDF.so", *libraries)
    results = {}
    for position, (name, (members, rule, level)) in enumerate(SETS.items()):
        metadata = f"ErrorType: '{rule}'" + (f"\nErrorConfLevel: {level}" if level else "")
        tools.add_set(name, members, metadata, 990000 + 100 * position)
        results[name] = [line.split() for line in tools.run(client, name).splitlines()]
    return results


def pairs(comparisons, name, key):
    found = [(ours, theirs) for kind, ours, theirs in comparisons[name] if kind == key]
    assert found
    return found


@pytest.mark.parametrize("name", SETS)
def test_the_adaptor_and_the_grid_give_one_density(comparisons, name):
    for key in ("pdf", "error-type"):
        assert all(ours == theirs for ours, theirs in pairs(comparisons, name, key))
    for ours, theirs in pairs(comparisons, name, "number"):
        assert float(ours) == pytest.approx(float(theirs), rel=1e-9)


def test_the_adaptor_and_the_grid_give_one_checksum(comparisons):
    (central, same), (member, same_member) = pairs(comparisons, "hessian", "pdf-checksum")
    assert central == same != member == same_member


@pytest.mark.parametrize("name", SETS)
def test_bands_are_those_of_lhapdf(comparisons, name):
    # LHAPDF rounds one sigma to 68.268949%.
    for ours, theirs in pairs(comparisons, name, "band"):
        assert float(ours) == pytest.approx(float(theirs), rel=1e-8)


@pytest.mark.usefixtures("comparisons")
@pytest.mark.parametrize("name", ["coupling", "replicas_coupling"])
def test_the_program_gives_the_band_of_lhapdf(tools, name):
    physics = f"--process z --order lo --precision 0.02 --pdf {name} --variations pdf"
    summaries = [tools.mcnlo(f"fixed-order {physics} --points 0 --output z.yoda")]
    for events in ("z.lhe", "z.hepmc"):
        tools.mcnlo(f"generate {physics} --shower herwig6 --events 50 --output {events}")
        summaries.append(tools.mcnlo(f"analyse {events} --output z.yoda"))
    for summary in summaries:
        values = [value for _, value in sorted(summary["variations_pb"].items())]
        expected = tools.python(
            f"import lhapdf\nu = lhapdf.getPDFSet('{name}').uncertainty({values})\n"
            "result = [u.central - u.errminus, u.central + u.errplus]"
        )
        assert summary["pdf_band_pb"] == pytest.approx(expected, rel=1e-8)
