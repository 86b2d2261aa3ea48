"""Count optima modulo many word-sized numbers at once, and recombine the exact count.

Where nearly everything ties, big-integer arithmetic is the whole cost of counting. Residues have
a fixed size and fill vector lanes. They are kept in Montgomery's form, ``x * 2**32 % modulus``,
in which a product needs no division.
"""

import math
from functools import cache, partial

import numpy as np

from circlegraphs.arrays import Ints
from circlegraphs.kernels.jit import compiled, in_batches, kernel
from circlegraphs.kernels.layout import Diagram
from circlegraphs.kernels.terms import EMPTY, NONE, live_terms
from circlegraphs.kernels.vectors import convert, fill, load, minimum, store

__all__ = ["root_counts"]

LANES = 16
MAX_GROUPS = 16  # of lanes. Past it, most counts are far shorter than the bound allows for.
MAX_BYTES = 2**30


def root_counts(diagram: Diagram, values: Ints) -> list[int] | None:
    """Return the number of optima inside each root, or None if residues would be wasteful."""
    # A planar matching is a set of chords, and also a word with one of ( ) . at each point.
    most_chords = int((diagram.after[diagram.roots] - diagram.roots).max())
    bits = min(most_chords, math.ceil(diagram.most_points * math.log2(3)) + 1)
    needed = math.ceil(bits / 30.99)
    groups = -(-needed // LANES)
    if groups > MAX_GROUPS or groups * len(values) * LANES * 4 > MAX_BYTES:
        return None
    inside = np.empty((groups, len(values) * LANES), np.uint32)
    wanted = np.ones(len(values), np.int32)
    count = partial(compiled(_count_columns), diagram, values, wanted, _constants(groups), inside)
    in_batches("counting", len(diagram.first), count)

    residues = inside.reshape(groups, -1, LANES)[:, diagram.roots].transpose(1, 0, 2)
    residues = residues.reshape(len(diagram.roots), -1)[:, :needed]
    basis, modulus = _recombination(needed)
    counts: list[int] = (residues.astype(object).dot(basis) % modulus).tolist()
    return counts


@cache
def _moduli(count: int) -> list[int]:
    """Odd numbers just below 2**31, and above 2**30.99, of which no two have a common factor."""
    moduli: list[int] = []
    candidate, product = 2**31 - 1, 1
    while len(moduli) < count:
        if math.gcd(candidate, product) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


@cache
def _constants(groups: int) -> Ints:
    """For each group, three vectors: the moduli, minus their inverses modulo 2**32, and 1."""
    rows = [(p, pow(-p, -1, 2**32), 2**32 % p) for p in _moduli(groups * LANES)]
    return np.array(rows, np.uint32).reshape(groups, LANES, 3).transpose(0, 2, 1).flatten()


@cache
def _recombination(count: int) -> tuple[Ints, int]:
    """The Chinese remainder theorem's multipliers, which also undo Montgomery's form."""
    modulus = math.prod(_moduli(count))
    basis = [modulus // p * pow(modulus // p * 2**32, -1, p) for p in _moduli(count)]
    return np.array(basis, object), modulus


@kernel
def _count_columns(
    diagram: Diagram,
    values: Ints,
    wanted: Ints,
    constants: Ints,
    inside: Ints,
    done: int,
    budget: int,
) -> int:
    """Count the columns from `done` on, for about `budget` steps. Returns `done`.

    Invariant: vector ``c`` of ``inside[group]`` holds the residues of the number of optima inside
    chord ``c``, for every chord of a column before `done`. Each is below its modulus, so a
    product stays below 2**62 and a sum below 2**32.
    """
    while done < len(diagram.first) and budget > 0:
        terms = live_terms(diagram, values, done, wanted, 0)
        counts = np.empty(len(terms.chord) * LANES, np.uint32)
        for group in range(len(inside)):
            within = inside[group]
            moduli = load(constants, 3 * group * LANES, LANES)
            inverses = convert(load(constants, (3 * group + 1) * LANES, LANES), np.uint64)
            store(counts, NONE * LANES, fill(moduli, 0))
            store(counts, EMPTY * LANES, load(constants, (3 * group + 2) * LANES, LANES))
            for term in range(2, len(terms.chord)):
                inner = convert(load(within, terms.chord[term] * LANES, LANES), np.uint64)
                product = inner * convert(load(counts, terms.rest[term] * LANES, LANES), np.uint64)
                multiple = (((product & 0xFFFFFFFF) * inverses) & 0xFFFFFFFF) * convert(
                    moduli, np.uint64
                )
                taking = convert((product + multiple) >> 32, np.uint32)
                total = minimum(taking, taking - moduli) + load(
                    counts, terms.other[term] * LANES, LANES
                )
                store(counts, term * LANES, minimum(total, total - moduli))
            for place in range(len(terms.inside)):
                chord = diagram.members[diagram.offset[done] + place]
                store(within, chord * LANES, load(counts, terms.inside[place] * LANES, LANES))
        budget -= (
            diagram.stop[done] - diagram.first[done] + 4 * len(inside) * len(terms.chord) + 100
        )
        done += 1
    return done
