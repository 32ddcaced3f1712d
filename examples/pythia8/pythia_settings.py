"""Joins the commands of a file's header with the user's, and says what an override costs."""

import re

from event_file import EventFile
from messages import say

STABLE_BOSONS = [f"{boson}:mayDecay = off" for boson in (23, 24, 25)]
BOSON_CODES = {"z": 23, "w": 24, "h": 25}

# Keys in lower case. Those of the header that change the result only beyond NLO, or only in decays.
FREE_KEYS = re.compile(
    r"\w+shower:alphas\w+|timeshower:(mecorrections|meextended)|beamremnants:primordialkthard"
)
# What the matching takes for granted, although no header says it.
ASSUMED = {"partonshowers:model": "1", "partonlevel:isr": "on", "spaceshower:qcdshower": "on"}
# The same, where the MC terms hold emissions off the tops.
ASSUMED_FOR_TOPS = [
    *("PartonLevel:FSR", "PartonLevel:FSRinProcess"),
    *("TimeShower:QCDshower", "TimeShower:interleave"),
]
# Release 1.0.0 wrote these, which spoil the radiation in decays.
OUTDATED_KEYS = re.compile(r"timeshower:(alphas\w+|mecorrections|globalrecoil|weightgluontoquark)")


def key_and_value(command: str) -> tuple[str, str]:
    """As Pythia reads them, so that equal values compare equal."""
    key, value, *_ = [*command.replace("=", " ").replace("::", ":").lower().split(), "", ""]
    value = {"true": "on", "yes": "on", "false": "off", "no": "off"}.get(value, value)
    try:
        return key, repr(float({"on": "1", "off": "0"}.get(value, value)))
    except ValueError:
        return key, value


def header_commands(file: EventFile) -> list[str]:
    """Those of release 1.0.0, which name neither a mass nor MEextended, are brought up to date."""
    if any(":m0" in command or ":MEextended" in command for command in file.commands):
        return file.commands
    commands = [c for c in file.commands if not OUTDATED_KEYS.fullmatch(key_and_value(c)[0])]
    if file.shower == "pythia8":
        commands.append("TimeShower:MEextended = off")
    for name, value in file.masses_and_widths.items():
        code = BOSON_CODES[name[-1]]
        # The Z's width would need a gmZmode that spoils the spins of taus without helicities.
        if name == "width-w":
            commands += [f"{code}:mWidth = {value}", f"{code}:doForceWidth = on"]
        elif name.startswith("mass"):
            commands += [f"{code}:m0 = {value}", f"{code}:mMin = {min(value / 2, 10)}"]
    return commands


def cost_of_overriding(key: str, shower: str, tops_emit_first: bool) -> str | None:
    if tops_emit_first and key == "timeshower:meextended":
        return "changes the tops' first emission, which the matching relies on"
    if FREE_KEYS.fullmatch(key) or key.endswith((":mmin", ":mmax")):
        return None
    if key.startswith("taudecays:"):
        return "makes Pythia ignore the helicities of the file's taus"
    if key[0].isdigit() or key.endswith(":gmzmode"):
        return "differs from the masses and widths that the events were made with"
    if shower == "pythia8":
        return "overrides a setting that the matching needs"
    return "overrides a setting that events of the built-in shower need"


def commands_for(file: EventFile, users: list[str], stable_bosons: bool) -> list[str]:
    own = header_commands(file)
    assumed = [f"{key} = {value}" for key, value in ASSUMED.items() if file.shower == "pythia8"]
    if any(key_and_value(command)[0] == "6:m0" for command in own):
        assumed += [f"{key} = on" for key in ASSUMED_FOR_TOPS if file.shower == "pythia8"]
    needed = dict(map(key_and_value, assumed + own))
    tops_emit_first = "timeshower:npartonsinborn" in needed
    for command in users:
        key, value = key_and_value(command)
        cost = cost_of_overriding(key, file.shower, tops_emit_first)
        if cost and needed.get(key, value) != value:
            say(f"warning: {command!r} {cost}")
    # A tune resets the showers' settings, so it goes first.
    tunes = [command for command in users if key_and_value(command)[0].startswith("tune:")]
    rest = [command for command in users if command not in tunes]
    return [*tunes, *own, *(STABLE_BOSONS if stable_bosons else []), *rest]
