"""Walk down from the optimum through the terms of the recurrence that reach it.

With the chords' values known, a column costs one scan. A chord is *tight* in it if an optimum of
the chords from there on starts with that chord. Only tight chords become terms, numbered as
`circlegraphs.matching.forest` describes.
"""

from typing import NamedTuple

from circlegraphs.arrays import Ints
from circlegraphs.kernels.jit import kernel, unset, zeros
from circlegraphs.kernels.layout import Diagram

__all__ = ["EMPTY", "NONE", "Terms", "flagged", "live_terms", "walk_down"]

NONE, EMPTY = 0, 1


class Terms(NamedTuple):
    """The terms of one column."""

    chord: Ints
    rest: Ints
    other: Ints
    inside: Ints  # for each member of the column, the term inside it


@kernel
def _tight_terms(
    diagram: Diagram, values: Ints, bound: int, start: int, slack: int
) -> tuple[Ints, Ints, Ints, int]:
    """Scan column `bound` down to chord `start`.

    Invariant: ``level[term_at[c - start]]`` is the optimum of the column's chords from ``c`` on.
    Returns each term's chord and level, `term_at`, and the number of terms.
    """
    column, after, stop = diagram.column, diagram.after, diagram.stop[bound]
    size = stop - start
    chords, level, term_at = (
        unset(column, size + 2),
        unset(values, size + 2),
        unset(column, size + 1),
    )
    term, best = EMPTY, 0
    level[term], term_at[size] = best, term
    for chord in range(stop - 1, start - 1, -1):
        total = values[chord] + level[term_at[min(after[chord], stop) - start]]
        # Whether a chord ends in time is a coin toss, so it is arithmetic and not a branch.
        if (total + slack + 1) * (column[chord] < bound) > best:
            term, best = term + 1, max(best, total)
            chords[term], level[term] = chord, best
        term_at[chord - start] = term
    return chords, level, term_at, term + 1


@kernel
def live_terms(diagram: Diagram, values: Ints, bound: int, wanted: Ints, slack: int) -> Terms:
    """Return the terms of column `bound` that the insides of its wanted chords can use.

    Every term within `slack` of the best counts as tight.
    """
    members = diagram.members[diagram.offset[bound] : diagram.offset[bound + 1]]
    start = diagram.stop[bound]
    for chord in members:
        if wanted[chord]:
            start = min(start, chord + 1)
    tight, level, term_at, tight_count = _tight_terms(diagram, values, bound, start, slack)

    live = zeros(tight_count)  # first a flag, then the term's new number
    for chord in members:
        if wanted[chord]:
            live[term_at[chord + 1 - start]] = 1
    count = 2
    for term in range(tight_count - 1, EMPTY, -1):
        if live[term]:
            count += 1
            live[term_at[diagram.after[tight[term]] - start]] = 1
            if level[term - 1] + slack >= level[term]:
                live[term - 1] = 1

    terms = Terms(zeros(count), zeros(count), zeros(count), zeros(len(members)))
    live[EMPTY], count = EMPTY, 2
    for term in range(2, tight_count):
        if live[term]:
            terms.chord[count] = tight[term]
            terms.rest[count] = live[term_at[diagram.after[tight[term]] - start]]
            terms.other[count] = live[term - 1] if level[term - 1] + slack >= level[term] else NONE
            live[term] = count
            count += 1
    for place in range(len(members)):
        if wanted[members[place]]:
            terms.inside[place] = live[term_at[members[place] + 1 - start]]
    return terms


@kernel
def walk_down(
    diagram: Diagram, values: Ints, wanted: Ints, slack: int, done: int, budget: int
) -> int:
    """Flag in `wanted` the chords that an optimum inside a wanted chord can use.

    Goes on from right to left after `done` columns, for about `budget` steps. Returns `done`.
    """
    columns = len(diagram.first)
    while done < columns and budget > 0:
        done += 1
        bound = columns - done
        needed = 0
        for place in range(diagram.offset[bound], diagram.offset[bound + 1]):
            needed |= wanted[diagram.members[place]]
        if needed and diagram.first[bound] + 1 < diagram.stop[bound]:
            for chord in live_terms(diagram, values, bound, wanted, slack).chord[2:]:
                wanted[chord] = 1
            budget -= diagram.stop[bound] - diagram.first[bound] + 100
    return done


@kernel
def flagged(items: Ints, flags: Ints) -> Ints:
    """Return the items whose flag is positive."""
    chosen, count = zeros(len(items) + 1), 0
    for place in range(len(items)):
        chosen[count] = items[place]
        count += flags[place] > 0
    return chosen[:count]
