"""Lexicographic breadth-first search, by partition refinement."""

from collections.abc import Iterator, Sequence

from circlegraphs.progress import report

__all__ = ["Adjacency", "lex_bfs"]

Adjacency = Sequence[Sequence[int]]

_REPORT_EVERY = 4096


def lex_bfs(adjacency: Adjacency) -> Iterator[tuple[int, list[int]]]:
    """Yield each vertex with its earlier neighbours, in LexBFS order from vertex 0.

    Of two waiting vertices, the one that goes first is adjacent to the earliest vertex that tells
    them apart. Components come one after another, and only the first vertex of each has no earlier
    neighbour. Time and space are O(n + m).

    Examples
    --------
    >>> list(lex_bfs([[2], [2], [0, 1]]))
    [(0, []), (2, [0]), (1, [2])]
    """
    n = len(adjacency)
    order = list(range(n))
    position = order.copy()
    # A cell is a stretch of `order` whose vertices nothing has told apart yet.
    cell_of = [0] * n
    cell_start = [0]
    for done, vertex in enumerate(order):
        if done and not done % _REPORT_EVERY:
            report("recognition", done, n)
        cell_start[cell_of[vertex]] += 1
        earlier = []
        cell_before: dict[int, int] = {}
        for neighbor in adjacency[vertex]:
            at = position[neighbor]
            if at < done:
                earlier.append(neighbor)
                continue
            cell = cell_of[neighbor]
            front = cell_start[cell]
            if cell not in cell_before:
                cell_before[cell] = len(cell_start)
                cell_start.append(front)
            displaced = order[front]
            order[at], position[displaced] = displaced, at
            order[front], position[neighbor] = neighbor, front
            cell_of[neighbor] = cell_before[cell]
            cell_start[cell] = front + 1
        yield vertex, earlier
