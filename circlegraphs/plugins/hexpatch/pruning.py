"""Sort the ports into groups such that no patch joins two ports of different groups.

The rows are such groups. Each rule below splits groups and keeps that property, and each gains
from the splits of the others, so they are applied in rounds. The proofs are in
docs/patches-method.md.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from circlegraphs.plugins.hexpatch.walk import Port

__all__ = ["group_ports", "split_by"]

Group = list[int]  # indices of ports

_ENOUGH = 2  # pairs per port, below which a round costs more than it saves
_WORTHWHILE = 0.9  # a round must leave at most this share of the pairs, or it is the last


class _UnbalancedError(Exception):
    """Some port is left without a partner."""


def group_ports(ports: list[Port]) -> list[Group]:
    """Return the groups, each in boundary order; none if the ports cannot all be paired."""
    signs = [port.sign for port in ports]
    levels = [port.level for port in ports]
    # At one x, the paths from the west end before those to the east begin.
    eastings = [2 * port.x + (port.sign > 0) for port in ports]
    groups = list(split_by(range(len(ports)), [port.row for port in ports]).values())
    pairs = _pair_count(groups, levels)
    try:
        while pairs > _ENOUGH * len(ports):
            groups = list(_cut_where_balanced(groups, levels, signs))
            groups = list(_cut_where_balanced(groups, eastings, signs))
            groups = _split_by_cancelling(groups, signs)
            before, pairs = pairs, _pair_count(groups, levels)
            if pairs > _WORTHWHILE * before:
                break
    except _UnbalancedError:
        return []
    return groups


def split_by(members: Iterable[int], keys: list[int]) -> dict[int, Group]:
    """Sort `members` by their entry in `keys`, keeping their order."""
    parts = defaultdict(list)
    for member in members:
        parts[keys[member]].append(member)
    return parts


def _pair_count(groups: list[Group], levels: list[int]) -> int:
    """Count the pairs in one group and on neighbouring levels: a bound on the chords."""
    total = 0
    for group in groups:
        if len(group) <= 2:
            total += 1
        else:
            sizes = Counter([levels[member] for member in group])
            total += sum(size * sizes.get(level + 1, 0) for level, size in sizes.items())
    return total


def _cut_where_balanced(groups: list[Group], keys: list[int], signs: list[int]) -> Iterator[Group]:
    """Cut each group after every key at which as many ports so far look east as west.

    This is sound if all assignments across one cut have their east-looking end on the same side.
    """
    key = keys.__getitem__
    for group in groups:
        if len(group) <= 2:
            yield group
            continue
        part, balance = [], 0
        for _, members in groupby(sorted(group, key=key), key):
            for member in members:
                part.append(member)
                balance += signs[member]
            if balance == 0:
                yield part
                part = []
        if part:
            raise _UnbalancedError


def _split_by_cancelling(groups: list[Group], signs: list[int]) -> list[Group]:
    """Read the ports as a word in the free group on the groups, and split by edge of its tree.

    What lies between the ends of an assignment cancels, so they cross the same edge.
    """
    letters = [0] * len(signs)
    for name, group in enumerate(groups, 1):
        for member in group:
            letters[member] = name * signs[member]
    child: dict[tuple[int, int], int] = {}
    # The path from the root. An edge is named after its end that is farther from the root.
    nodes, spelling = [0], [0]
    edges = []
    for letter in letters:
        if letter == -spelling[-1]:
            spelling.pop()
            edges.append(nodes.pop())
        else:
            spelling.append(letter)
            nodes.append(child.setdefault((nodes[-1], letter), len(child) + 1))
            edges.append(nodes[-1])
    if len(nodes) > 1:
        raise _UnbalancedError
    return list(split_by(range(len(signs)), edges).values())
