"""Chooses the figures for a process, and puts them on one self-contained HTML page."""

import base64
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path

from drawing import Curve, draw
from yoda_file import Histogram, read, settings_of

PROCESS_NAMES = {
    "ww": "W⁺W⁻",
    "ww-leptonic": "W⁺W⁻ → leptons",
    "higgs": "H",
    "ttbar": "tt̄",
    "single-top-t": "single top (t-channel)",
    "single-top-s": "single top (s-channel)",
    "zj": "Z + jet",
    "wj": "W + jet",
    "w+j": "W⁺ + jet",
    "w-j": "W⁻ + jet",
    "hj": "H + jet",
    "jj": "dijets",
}
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 1240px; margin: 2em auto; padding: 0 1em }
img { width: 616px; max-width: 100% }
th { text-align: left; padding-right: 2em; font-weight: normal; color: #555 }
"""


@dataclass(frozen=True)
class Section:
    heading: str
    text: str
    names: tuple[str, ...]
    with_nlo: bool = True
    with_bands: bool = False


def both(*names: str) -> tuple[str, ...]:
    """Each without and with cuts."""
    return tuple(name + suffix for name in names for suffix in ("", "_cut"))


PAPER_SECTIONS = (
    Section(
        "Figure 3: rapidity of the W+",
        "An inclusive observable, for which MC@NLO should follow NLO.",
        both("y_Wplus"),
    ),
    Section(
        "Figure 4: transverse momentum of the W+",
        "The shower alone lacks the hard emissions that fill the tail.",
        both("pt_Wplus"),
    ),
    Section(
        "Figure 5: transverse momentum of the pair",
        "NLO diverges towards zero, where MC@NLO has the shower's shape. The tail is NLO's. "
        "The first bin starts at zero, and at NLO it is negative.",
        both("pt_WW"),
    ),
    Section(
        "Figure 6: azimuthal angle between the bosons",
        "The second row enlarges the back-to-back region, where NLO diverges.",
        both("dphi_WW", "log10_pi_minus_dphi_over_pi"),
    ),
    Section(
        "Figure 7: jets",
        "The hardest jet, and all jets.",
        ("pt_jet1", "pt_jet_inclusive"),
        with_nlo=False,
    ),
    Section(
        "Figure 8: scale dependence",
        "The bands cover the seven usual choices of the renormalisation and factorisation scales.",
        both("dphi_WW"),
        with_bands=True,
    ),
)


TOP_SECTIONS = (
    Section(
        "Tops",
        "Inclusive observables, for which MC@NLO should follow NLO. With scale bands.",
        ("pt_top", "y_top", "pt_antitop", "y_antitop", "m_tt", "y_tt"),
        with_bands=True,
    ),
    Section(
        "Recoil of the pair",
        "NLO diverges where the tops are back to back, and MC@NLO has the shower's shape there.",
        ("pt_tt", "dphi_tt"),
        with_bands=True,
    ),
    Section(
        "Charge asymmetry",
        "It shows in the first for proton and antiproton, and in the second for two protons.",
        ("dy_tt", "dabsy_tt"),
    ),
    Section(
        "Angles of the leptons",
        "The slope of the first is the correlation of the tops' spins, and the last shows the "
        "helicities of the W. The tops of NLO are stable.",
        ("cos_phi_ll", "dphi_ll", "deta_ll", "cos_theta_star"),
    ),
    Section("Decays", "", ("m_top", "m_Wplus", "pt_lplus", "eta_lplus", "m_ll", "pt_miss")),
    Section(
        "Further jets",
        "Without the tops' decay products. With scale bands.",
        ("pt_jet1", "n_jets", "y_jet1", "y_jet1_minus_y_tt"),
        with_bands=True,
    ),
)


SINGLE_TOP_SECTIONS = (
    TOP_SECTIONS[0],
    Section(
        "Jets",
        "Without the top's decay products. The hardest is mostly the quark that recoils against "
        "the top. With scale bands.",
        ("pt_jet1", "y_jet1", "n_jets", "pt_top_jet1"),
        with_bands=True,
    ),
    Section(
        "Angles of the lepton",
        "The slopes of the first two are the top's polarisation along the jet and along a beam, "
        "and the last shows the helicities of the W. The top of NLO is stable.",
        ("cos_theta_jet", "cos_theta_beam", "cos_theta_star"),
    ),
    Section(
        "Decays",
        "",
        ("m_top", "m_antitop", "pt_lplus", "eta_lplus", "pt_lminus", "eta_lminus", "pt_miss"),
    ),
)


def top_sections_for(histograms: dict[str, Histogram]) -> list[Section]:
    """Without what the tops' charges and decays leave empty."""
    filled = {name for name, histogram in histograms.items() if histogram.values.any()}
    wanted = TOP_SECTIONS if "m_tt" in histograms else SINGLE_TOP_SECTIONS
    sections = (replace(s, names=tuple(n for n in s.names if n in filled)) for s in wanted)
    return [section for section in sections if section.names]


def sections_for(histograms: dict[str, Histogram]) -> list[Section]:
    if "pt_top" in histograms:
        return top_sections_for(histograms)
    names = [n for n in histograms if "[" not in n and not n.endswith(("_cut", "_with_jet"))]
    leptons = [n for n in names if n.endswith(("_lplus", "_lminus", "_ll", "_lnu", "_miss"))]
    jets = [name for name in names if "jet" in name or name.endswith("_jj")]
    bosons = [name for name in names if name not in (*leptons, *jets, "total")]
    sections = list(PAPER_SECTIONS) if "pt_WW" in names else []
    shown = {name for section in sections for name in section.names} | {"y_Wminus", "pt_Wminus"}
    for heading, group in (("Bosons", bosons), ("Leptons", leptons), ("Jets", jets)):
        rest = tuple(name for name in group if "pt_WW" not in names or name not in shown)
        if rest:
            sections.append(Section(heading, "With scale bands.", rest, with_bands=True))
    return sections


def counted(histograms: dict[str, Histogram]) -> Histogram:
    """The total of the events that fill the histograms."""
    return histograms.get("total_with_jet", histograms["total"])


def total_of(histograms: dict[str, Histogram]) -> str:
    total = counted(histograms)
    return f"{total.values[0]:.5g} ± {total.errors[0]:.2g} pb"


def write_page(folder: Path, remark: str) -> Path:
    """From mcatnlo.yoda, shower.yoda and nlo.yoda in `folder`."""
    matched, born, nlo = (read(folder / f"{name}.yoda") for name in ("mcatnlo", "shower", "nlo"))
    k_factor = float(counted(nlo).values[0] / counted(born).values[0])
    curves = (
        Curve("MC@NLO", "#0072B2", "-", matched),
        Curve(f"LO + shower × {k_factor:.2f}", "#D55E00", "--", born, k_factor),  # noqa: RUF001
        Curve("NLO", "#222222", ":", nlo),
    )
    settings = settings_of(nlo) | settings_of(matched)
    process = settings["process"].upper().replace("+", "⁺").replace("-", "⁻")
    process = PROCESS_NAMES.get(settings["process"], process)
    title = f"{settings['beams']} → {process}, {float(settings['energy']) / 1e3:g} TeV"
    pdf = "NNPDF3.1" if settings["pdf"] == "builtin" else settings["pdf"]
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f"<title>{escape(title)}</title>",
        f"<style>{STYLE}</style></head><body><h1>{escape(title)}</h1>",
        f"<p>MC@NLO: {total_of(matched)}. NLO: {total_of(nlo)}. LO: {total_of(born)}, scaled to "
        f"NLO in the plots. {escape(remark)} Ratios are to MC@NLO, vertical lines are "
        "statistical errors, and negative bins are left empty.</p>",
    ]
    if "total[pdf_low]" in matched:
        parts.append("<p>Hatched bands are one standard deviation of the PDFs.</p>")
    if "cut-jet-pt" in settings:
        cuts = f"pT > {settings['cut-jet-pt']} GeV and |y| < {settings['cut-jet-y']}"
        parts.append(f"<p>Events count if they have a jet with {escape(cuts)}.</p>")
    if "pt_top" in matched or "min-jet-pt" in settings:
        parts.append("<p>The shower is Pythia 8's, without multiparton interactions.</p>")
        if settings.get("top-decay") == "none" and "m_top" in matched:
            parts.append("<p>Pythia has decayed the tops, without spin correlations.</p>")
    elif "pt_WW" in matched:
        parts.append("<p>Figures are numbered as in Frixione and Webber, hep-ph/0204244.</p>")
    for section in sections_for(matched):
        parts.append(f"<h2>{escape(section.heading)}</h2><p>{escape(section.text)}</p>")
        for name in section.names:
            image = folder / f"{name}{'_bands' if section.with_bands else ''}.png"
            drawn = [c for c in curves[: 3 if section.with_nlo else 2] if name in c.histograms]
            draw(drawn, name, f"{title}, {pdf}", section.with_bands, image)
            data = base64.b64encode(image.read_bytes()).decode()
            parts.append(f'<img alt="{escape(name)}" src="data:image/png;base64,{data}">')
    parts.append("<h2>Settings</h2><table>")
    parts += [f"<tr><th>{escape(k)}</th><td>{escape(v)}</td></tr>" for k, v in settings.items()]
    parts.append("</table></body></html>\n")
    unfinished = folder / "index.html.part"
    unfinished.write_text("\n".join(parts), encoding="utf-8")
    return unfinished.replace(folder / "index.html")
