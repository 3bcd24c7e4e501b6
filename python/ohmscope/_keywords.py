"""Turns keyword arguments into the words of their flags. The compiled module says which there are."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from . import _native
from ._errors import RequestError

# Each keyword, with the words for every use of its flag.
Words = list[tuple[str, list[list[str]]]]


class Keyword(NamedTuple):
    words: int
    is_repeated: bool
    is_for_reading: bool


@functools.cache
def keywords_of(command: str) -> dict[str, Keyword]:
    return {row[0]: Keyword(*row[1:]) for row in _native.keywords_of(command)}


def to_words(command: str, values: Mapping[str, object], has_node: Callable[[str], bool]) -> Words:
    """Leaves out what is None, and a switch that is False. `has_node` tells a tuple that is a node from one that lists nodes."""
    known = keywords_of(command)
    words = []
    for name, value in values.items():
        if value is None:
            continue
        if name not in known:
            raise unknown(name, known)
        uses = uses_of(name, known[name], value, has_node)
        if uses:
            words.append((name, uses))
    return words


def unknown(name: str, known: Iterable[str]) -> RequestError:
    # The command has no use for this module, and starts sooner without it.
    import difflib

    choices = sorted(set(known) - {"output"})
    nearest = difflib.get_close_matches(name, choices, n=1)
    way_out = f"did you mean {nearest[0]}?" if nearest else f"its keywords are {', '.join(choices)}"
    return RequestError(f"this call has no keyword {name}; {way_out}")


def members_of(value: object) -> list[object] | None:
    """The members of a collection, or None for a single value."""
    if isinstance(value, (str, bytes)) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
        return None
    # A set has no order of its own, and an answer must not change from run to run.
    return sorted(value, key=str) if isinstance(value, (set, frozenset)) else list(value)


def uses_of(name: str, keyword: Keyword, value: object, has_node: Callable[[str], bool]) -> list[list[str]]:
    def items(value: object) -> list[object] | None:
        is_node = isinstance(value, (tuple, frozenset)) and has_node(str(value))
        return None if is_node else members_of(value)

    if keyword.words == 0:
        if items(value) is not None or value not in (True, False):
            raise RequestError(f"{name} cannot be {value!r}; give True or False")
        return [[]] if value else []

    listed = items(value)
    if keyword.words > 1:
        rows = [items(item) for item in listed or []]
        if listed is None or any(row is None for row in rows):
            rows = [listed]
        if any(row is None or len(row) != keyword.words for row in rows):
            raise RequestError(f"{name} takes a tuple of {keyword.words} values, or a list of such tuples")
        return [[word(part) for part in row or []] for row in rows]
    if listed is None:
        return [[word(value)]]
    if keyword.is_repeated:
        if not listed and name in ("sources", "targets", "members", "nodes", "strategy"):
            # Leaving it out would ask another question, such as for all nodes.
            raise RequestError(f"{name} is empty; name at least one")
        return [[word(item)] for item in listed]
    if name in ("source", "target"):
        # Several columns name one end together.
        return [[",".join(map(word, listed))]]
    if isinstance(value, tuple):
        return [[word(value)]]
    raise RequestError(f"{name} takes one value, not {len(listed)}")


def word(value: object) -> str:
    text = os.fsdecode(value) if isinstance(value, (os.PathLike, bytes)) else str(value)
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        raise RequestError(f"{text!a} is not valid text; correct it") from None
    return text
