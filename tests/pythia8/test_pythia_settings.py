"""The settings change what the matching needs, pass on the run's masses, and leave the rest."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import pythia8mc
from pythia_support import NO_MPI, ROOT, attempt, mcnlo, momentum, pythia_on, run

FAST = (*NO_MPI, "--set", "HadronLevel:all = off", "--events", 2)
# What release 1.0.0 told the timelike shower.
RELEASED = [
    *("TimeShower:MEcorrections = off", "TimeShower:alphaSvalue = 0.118"),
    *("TimeShower:globalRecoil = on", "TimeShower:weightGluonToQuark = 1"),
]


@pytest.mark.parametrize("process", ["ww", "higgs", "higgs --mass-h 400"])
def test_decays_are_exactly_those_of_pythias_defaults(sample, process):
    """Without radiation off the beams, the same random numbers must give the same hadrons."""
    file = sample(f"--process {process} --order lo", 150)

    def hadrons(commands):
        quick = ["PartonLevel:ISR = off", "PartonLevel:MPI = off", "HadronLevel:Decay = off"]
        pythia = pythia_on(file.path, [*commands, *quick])
        found = []
        for _ in file:
            assert pythia.next()
            found.append((pythia.event.size(), momentum(pythia.event.back())))
        return found

    with_defaults = hadrons([c for c in file.commands if re.match(r"\d|BeamRemnants:", c)])
    assert hadrons(file.commands) == with_defaults
    assert hadrons(file.commands + RELEASED) != with_defaults


@pytest.mark.parametrize("shower", ["pythia8", "herwig6"])
def test_pythia_gets_every_mass_and_width(sample, tmp_path, shower):
    inputs = "--mass-w 70 --width-w 1.5 --mass-z 100 --width-z 3.5 --mass-h 40"
    file = sample(f"--process w+z --leptons tau mu --order lo --shower {shower} {inputs}", 5)
    more = ["--hadronize-only"] if shower == "herwig6" else []
    commands = run(file.path, tmp_path / "out.hepmc", *FAST, *more)["commands"]
    table = pythia_on(file.path, commands).particleData
    assert [table.m0(code) for code in (23, 24, 25)] == [100, 70, 40]
    assert [table.mWidth(code) for code in (23, 24)] == pytest.approx([3.5, 1.5])
    assert all(table.mMin(code) < table.m0(code) for code in (23, 24, 25))
    hard = file[0]
    for code in (13, 15):
        assert table.m0(code) == pytest.approx(hard.masses[abs(hard.ids) == code][0], rel=1e-9)


def decay_shares(pythia, events):
    counts = Counter()
    for _ in range(events):
        assert pythia.next()
        record = pythia.process
        (higgs,) = [particle for particle in record.particles() if particle.id() == 25]
        counts[record[higgs.daughter1()].idAbs()] += 1
    return counts


@pytest.mark.parametrize("higgs_mass", [15, 170, 1000])
def test_a_higgs_boson_of_any_mass_decays_as_pythias_own(sample, higgs_mass):
    events = 1000
    file = sample(f"--process higgs --order lo --mass-h {higgs_mass}", events)
    ours = decay_shares(pythia_on(file.path, [*file.commands, "PartonLevel:all = off"]), events)

    pythia = pythia8mc.Pythia("", False)
    window = f"25:mMin = {0.999 * higgs_mass}", f"25:mMax = {1.001 * higgs_mass}"
    for command in ("HiggsSM:gg2H = on", f"25:m0 = {higgs_mass}", *window):
        assert pythia.readString(command)
    for command in ("Print:quiet = on", "PartonLevel:all = off", "Check:event = off"):
        assert pythia.readString(command)
    assert pythia.init()
    own = decay_shares(pythia, events)
    print(ours, own)
    for code in ours | own:
        assert abs(ours[code] - own[code]) <= 4 * np.sqrt(ours[code] + own[code])


def test_every_particle_that_gets_commands_is_in_pythias_table():
    header = (ROOT / "include/mcnlo/shower/detail/pythia8_particles.hpp").read_text()
    ranges = re.findall(r"\{(\d+), (\d+)\}", header)
    table = pythia8mc.Pythia("", False).particleData
    assert len(ranges) > 20
    for code in (code for low, high in ranges for code in range(int(low), int(high) + 1)):
        assert table.isParticle(code) and table.mMax(code) == 0, code


def test_only_overrides_that_do_harm_are_warned_of(sample, tmp_path):
    harmless = [
        *("TimeShower:alphaSvalue = 0.13", "SpaceShower:alphaSvalue = 0.13", "Tune:pp = 5"),
        *("TimeShower:MEcorrections = off", "spaceshower:mecorrections=false", "24:m0 = 80.385"),
        "BeamRemnants:primordialKThard = 1.8",
    ]
    harmful = {
        "SpaceShower:dipoleRecoil = on": "the matching needs",
        "SpaceShower:QCDshower = off": "the matching needs",
        "23:m0 = 90": "the events were made with",
        "TauDecays:externalMode = 1": "helicities",
    }
    file = sample("--process z --leptons tau --order lo", 5)
    settings = [f"--set={command}" for command in (*harmless, *harmful)]
    summary = tmp_path / "summary.json"
    result = attempt(file.path, tmp_path / "out.hepmc", *FAST, *settings, "--summary", summary)
    assert result.returncode == 0, result.stderr
    warnings = [line for line in result.stderr.splitlines() if "warning: '" in line]
    for warning, (command, words) in zip(warnings, harmful.items(), strict=True):
        assert command in warning and words in warning
    assert summary.read_text().index("Tune:pp") < summary.read_text().index("rapidityOrder")


def test_events_of_release_1_get_todays_settings(tmp_path):
    source = Path(__file__).with_name("zh_1.0.0.lhe")
    summary = run(source, tmp_path / "out.hepmc", "--set", "PartonLevel:MPI = off")
    assert (summary["events"], summary["lost"]) == (5, 0)
    assert "25:m0 = 300.0" in summary["commands"]
    assert "SpaceShower:MEcorrections = off" in summary["commands"]
    assert set(RELEASED) <= set(source.read_text().splitlines()) - set(summary["commands"])


def test_no_stale_command_file_stays(tmp_path):
    line = "generate --order lo --events 3 --precision 0.05"
    events, commands, hard = (tmp_path / name for name in ("x.lhe", "x.lhe.cmnd", "hard.lhe"))
    mcnlo(f"{line} --shower herwig6 --output", hard)
    for replace in (f"{line} --shower herwig6", f"shower {hard}", f"merge {hard}"):
        mcnlo(f"{line} --output", events)
        assert commands.exists()
        mcnlo(f"{replace} --output", events)
        assert not commands.exists()
    commands.write_text("! A user's own.\n")
    mcnlo(f"{line} --shower herwig6 --output", events)
    assert commands.exists()
