"""Lists the public names that have no comment, and fails if there are any.

    python .ci/documented.py build/api/xml

It reads what docs/api wrote. The overloads of a name in one header may share a comment.
Destructors, defaulted and deleted members, and operators but for () and [] need none.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, parse

SCOPES = {"namespace", "class", "struct", "union", "concept"}


def has_comment(entry: Element) -> bool:
    parts = [*entry.findall("briefdescription"), *entry.findall("detaileddescription")]
    return any(text.strip() for part in parts for text in part.itertext())


def is_plain(member: Element) -> bool:
    name, arguments = member.findtext("name", ""), member.findtext("argsstring", "")
    is_operator = re.match(r"operator\b(?!\(\)|\[\])", name)
    is_friend_class = member.get("kind") == "friend" and not arguments
    return bool(
        is_operator or is_friend_class or re.search(r"^~|=(default|delete)$", name + arguments)
    )


def names_in(scope: Element) -> Iterator[tuple[str, Element, Element]]:
    """Each full name, its entry, and the entry that has its place in the source."""
    prefix = scope.findtext("compoundname", "")
    # The inline namespace of packs is no name that anyone writes.
    if scope.get("inline") != "yes":
        yield prefix, scope, scope
    for member in scope.iter("memberdef"):
        if member.get("prot") != "private" and not is_plain(member):
            name = f"{prefix}::{member.findtext('name')}"
            yield name, member, member
            for value in member.iter("enumvalue"):
                yield f"{name}::{value.findtext('name')}", value, member


def undocumented(folder: Path) -> list[tuple[str, int, str]]:
    overloads: dict[tuple[str, str], list[tuple[int, bool]]] = defaultdict(list)
    for path in folder.glob("*.xml"):
        for scope in parse(path).iter("compounddef"):
            if scope.get("kind") in SCOPES and scope.get("prot") != "private":
                for name, entry, placed in names_in(scope):
                    (place,) = placed.findall("location")
                    line = int(place.get("line", 0))
                    overloads[place.get("file", ""), name].append((line, has_comment(entry)))
    if not overloads:
        sys.exit(f"{folder} has no names; run docs/api first")
    return sorted(
        (file, min(entries)[0], name)
        for (file, name), entries in overloads.items()
        if not any(commented for _, commented in entries)
    )


if __name__ == "__main__":
    missing = undocumented(Path(sys.argv[1]))
    for file, line, name in missing:
        print(f"include/{file}:{line}: {name} needs a /// comment")
    sys.exit(bool(missing))
