"""Event files as other programs write them: g g -> H, with every event at another rapidity."""

from itertools import count

POSITIONS = count(1)


def lhe_event(weight, process=1, variations=(), attributes=""):
    forward = 62.5 + 0.01 * next(POSITIONS)
    backward = 62.5**2 / forward
    further = "".join(f"<wgt id='{name}'> {weight * ratio} </wgt>\n" for name, ratio in variations)
    return (
        f"<event{attributes}>\n3 {process} {weight} 125 0.0075 0.11\n"
        f"21 -1 0 0 501 502 0 0 {forward} {forward} 0 0 9\n"
        f"21 -1 0 0 502 501 0 0 {-backward} {backward} 0 0 9\n"
        f"25 1 1 2 0 0 0 0 {forward - backward} {forward + backward} 125 0 9\n"
        + (f"<rwgt>\n{further}</rwgt>\n" if further else "")
        + "</event>\n"
    )


def lhe(strategy, lines, events, header="", beams="6500 6500", pdf=0, tags=""):
    """An event is its weight, a tuple of lhe_event's arguments, or its text."""
    lines = [lines] if isinstance(lines, str) else lines
    texts = (
        one if isinstance(one, str) else lhe_event(*one if isinstance(one, tuple) else [one])
        for one in events
    )
    return (
        f'<LesHouchesEvents version="3.0">\n<header>\n{header}\n</header>\n<init>\n'
        f"2212 2212 {beams} 0 0 {pdf} {pdf} {strategy} {len(lines)}\n"
        + "".join(f"{line}\n" for line in lines)
        + f"{tags}</init>\n{''.join(texts)}</LesHouchesEvents>\n"
    )


def hepmc(weights, names="", stated="10 0.1"):
    """Each of `weights` is an event's text for them."""
    text = "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\n"
    text += f"W {names}\n" if names else ""
    for number, weight in enumerate(weights):
        pz = 0.01 * next(POSITIONS)
        text += (
            f"E {number} 1 3\nU GEV MM\nW {weight}\nA 0 GenCrossSection {stated} -1 -1\n"
            "P 1 0 2212 0 0 6500 6500 0 4\nP 2 0 2212 0 0 -6500 6500 0 4\nV -1 0 [1,2]\n"
            f"P 3 -1 25 30 0 {pz} {(125**2 + 900 + pz**2) ** 0.5} 125 1\n"
        )
    return text + "HepMC::Asciiv3-END_EVENT_LISTING\n"
