"""What docs/against-data.md compares. Each measurement has a card of its name in cards/."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    histogram: str
    symbol: str
    unit: str
    edges: tuple[float, ...]  # Some of the measurement's, so that few events fill each bin.
    log_x: bool = False
    log_y: bool = True


@dataclass(frozen=True)
class Measurement:
    name: str
    title: str
    analysis: str
    rate: str  # The histogram whose integral is the fiducial rate.
    unit: str
    shapes: tuple[Shape, ...]
    factor: float = 1.0  # For channels that the card leaves out, and that have the same shapes.


RAPIDITY = (0, 0.4, 0.8, 1.2, 1.6, 2, 2.4)
JET_PT = (114, 174, 272, 395, 592, 846, 1248)
MEASUREMENTS = (
    Measurement(
        "z",
        "Z",
        "CMS_2019_I1753680:LMODE=MU",
        "d26-x01-y03",
        "pb",
        (
            Shape("d27-x01-y03", "$p_T(Z)$", "GeV", (0, 4, 8, 16, 32, 65, 120, 400), log_x=True),
            Shape("d28-x01-y03", r"$\phi^*$", "", (0.001, 0.01, 0.04, 0.1, 0.3, 1, 5), log_x=True),
            Shape("d26-x01-y03", "$|y(Z)|$", "", RAPIDITY, log_y=False),
        ),
    ),
    Measurement(
        "ww",
        "W+W-",
        "ATLAS_2019_I1734263",
        "d16-x01-y01",
        "fb",
        (
            Shape("d04-x01-y01", r"$p_T(\ell_1)$", "GeV", (27, 50, 70, 100, 150, 300), log_x=True),
            Shape("d07-x01-y01", r"$m(e\mu)$", "GeV", (55, 85, 125, 185, 280, 600), log_x=True),
            Shape(
                "d16-x01-y01",
                r"$\Delta\phi(e\mu)$",
                "",
                (0, 1.4, 1.95, 2.4, 2.7, 3.14),
                log_y=False,
            ),
        ),
        factor=2,
    ),
    Measurement(
        "zj",
        "Z + jet",
        "CMS_2018_I1667854:LMODE=MU",
        "d07-x01-y01",
        "pb",
        (
            Shape("d04-x01-y01", "$p_T(j_1)$", "GeV", (30, 41, 59, 83, 118, 220, 400), log_x=True),
            Shape("d03-x01-y01", "$p_T(Z)$", "GeV", (10, 30, 50, 80, 130, 220, 400), log_x=True),
            Shape("d07-x01-y01", "$|y(j_1)|$", "", RAPIDITY, log_y=False),
        ),
    ),
    Measurement(
        "ttbar",
        "Top pairs",
        "ATLAS_2019_I1759875",
        "d11-x01-y01",
        "fb",
        (
            Shape("d01-x01-y01", r"$p_T(\ell)$", "GeV", (20, 30, 50, 80, 120, 300), log_x=True),
            Shape("d07-x01-y01", r"$m(e\mu)$", "GeV", (0, 60, 100, 150, 250, 500)),
            Shape(
                "d11-x01-y01",
                r"$\Delta\phi(e\mu)$",
                "",
                (0, 0.6283, 1.2566, 1.885, 2.5133, 3.1416),
                log_y=False,
            ),
        ),
    ),
    Measurement(
        "jj",
        "Inclusive jets",
        "CMS_2016_I1459051",
        "d01-x01-y01",
        "pb",
        (
            Shape("d01-x01-y01", "$p_T$ ($R = 0.7$, $|y| < 0.5$)", "GeV", JET_PT, log_x=True),
            Shape("d03-x01-y01", "$p_T$ ($R = 0.7$, $1 < |y| < 1.5$)", "GeV", JET_PT, log_x=True),
            Shape("d08-x01-y01", "$p_T$ ($R = 0.4$, $|y| < 0.5$)", "GeV", JET_PT, log_x=True),
        ),
    ),
)
