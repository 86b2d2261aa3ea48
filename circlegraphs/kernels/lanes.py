"""The values of weighted chords, 64 columns at a time in the lanes of a vector."""

from functools import partial

import numpy as np

from circlegraphs.arrays import Ints
from circlegraphs.kernels.jit import compiled, in_batches, kernel
from circlegraphs.kernels.layout import Diagram
from circlegraphs.kernels.vectors import (
    any_lane,
    fill,
    lane,
    lane_numbers,
    load,
    maximum,
    store,
    where,
)

__all__ = ["MAX_TOTAL", "weighted_values"]

LANES = 64

MAX_TOTAL = 2**62 - 1
"""The largest sum of weights for which nothing here overflows."""


def weighted_values(diagram: Diagram, weights: Ints, total: int) -> Ints:
    """Return each chord's weight plus the optimum inside it.

    The weights are not negative, and their sum is `total`, at most `MAX_TOTAL`.
    """
    dtype = np.int32 if total < 2**31 - 1 else np.int64
    size = len(weights)
    values = np.full(size, -total - 1, dtype)
    # Only the rows that differ from the one before are written, so most of `rows` costs no memory.
    rows, top = np.empty((size + 1) * LANES, dtype), np.zeros(size + 1, dtype)
    row_of = np.zeros(size + 1, np.int32)
    scan = partial(compiled(_scan_blocks), diagram, weights.astype(dtype), total + 1)
    in_batches("optimum", len(diagram.first), partial(scan, values, rows, row_of, top))
    return values


@kernel
def _scan_blocks(
    diagram: Diagram,
    weights: Ints,
    infinity: int,
    values: Ints,
    rows: Ints,
    row_of: Ints,
    top: Ints,
    done: int,
    budget: int,
) -> int:
    """Write the values of the columns from `done` on, for about `budget` steps. Returns `done`.

    Invariant: lane ``k`` of row ``row_of[c]`` is the optimum of the chords from ``c`` on that end
    before column ``done + k``, and ``top[c]`` is its last lane. Rows rise from lane to lane, so a
    term whose last lane is no more than the current first lane changes nothing. Most chords stop
    at that scalar test. To keep it one test, a chord has the value minus infinity until its block
    comes, and infinity until the scan of that block reaches it.
    """
    column, after, columns = diagram.column, diagram.after, len(diagram.first)
    while done < columns and budget > 0:
        end = min(done + LANES, columns)
        start = stop = diagram.stop[end - 1]
        for place in range(diagram.offset[done], diagram.offset[end]):
            chord = diagram.members[place]
            values[chord], start = infinity, min(start, chord)

        row = fill(load(rows, 0, LANES), 0)
        store(rows, 0, row)
        stored = lowest = highest = 0
        row_of[stop] = top[stop] = 0
        for chord in range(stop - 1, start - 1, -1):
            value = values[chord]
            if value + top[after[chord]] > lowest:
                rest = load(rows, row_of[after[chord]] * LANES, LANES)
                if value == infinity:
                    own_lane = column[chord] - done
                    value = values[chord] = weights[chord] + rows[stored * LANES + own_lane]
                    term = where(lane_numbers(row) <= own_lane, row, rest + value)
                else:
                    term = rest + value
                if any_lane(row < term):
                    row, stored = maximum(row, term), stored + 1
                    store(rows, stored * LANES, row)
                    lowest, highest = lane(row, 0), lane(row, LANES - 1)
            row_of[chord], top[chord] = stored, highest
        budget -= stop - start + LANES
        done = end
    return done
