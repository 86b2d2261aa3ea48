"""Minimal induced subgraphs that are not circle graphs."""

from collections.abc import Iterable

from circlegraphs.progress import report
from circlegraphs.recognition.circle import non_circle_part
from circlegraphs.recognition.lex_bfs import Adjacency

__all__ = ["minimal_obstruction"]


def minimal_obstruction(adjacency: Adjacency) -> list[int] | None:
    """Return the sorted vertices of a minimal non-circle subgraph, or None for a circle graph.

    The search tries to delete blocks of vertices, and halves the block size down to one. A block
    stays only if it holds a vertex of the answer, so an answer of k vertices takes O(k log n)
    recognitions, of ever smaller graphs.
    """
    part = non_circle_part(adjacency)
    if not part:
        return None
    suspects = _Suspects(adjacency, part)
    # A search from the vertex that failed stays near it, and so near a small obstruction.
    suspects.try_without([])
    block_size = len(suspects.graph)
    while block_size > 1:
        queue = suspects.undecided(suspects.graph)
        block_size = max(1, min(block_size, len(queue)) // 2)
        for start in range(0, len(queue), block_size):
            report("obstruction", len(suspects.needed), len(suspects.graph))
            if block := suspects.undecided(queue[start : start + block_size]):
                suspects.try_without(block)
                # A block that stays may lie on a long path, which one of its vertices settles.
                left = suspects.undecided(block)
                if on_paths := [vertex for vertex in left if len(suspects.graph[vertex]) == 2]:
                    suspects.try_without(on_paths[:1])
    return sorted(suspects.graph)


class _Suspects:
    """A non-circle subgraph that shrinks.

    Attributes
    ----------
    graph : dict
        The neighbours of each vertex in it. Vertices come in reverse LexBFS order, so the first is
        the one at which recognition failed.
    needed : set of int
        Vertices known to leave a circle graph when deleted. That stays true as the graph shrinks.
    """

    def __init__(self, adjacency: Adjacency, part: list[int]) -> None:
        self.graph = {vertex: adjacency[vertex] for vertex in part}
        self.needed: set[int] = set()
        self._shrink_to(part)

    def undecided(self, vertices: Iterable[int]) -> list[int]:
        """Return those of `vertices` that are still in the graph and not known to be needed."""
        return [vertex for vertex in vertices if vertex in self.graph and vertex not in self.needed]

    def try_without(self, block: list[int]) -> None:
        """Delete `block`, and whatever else proves idle, unless that leaves a circle graph."""
        deleted = set(block)
        kept = [vertex for vertex in self.graph if vertex not in deleted]
        number = {vertex: index for index, vertex in enumerate(kept)}
        part = non_circle_part([[number[w] for w in self.graph[v] if w in number] for v in kept])
        if part:
            self._shrink_to([kept[index] for index in part])
        elif len(deleted) == 1:
            self._mark_needed(deleted)

    def _shrink_to(self, part: list[int]) -> None:
        kept = set(part)
        self.graph = {v: [w for w in self.graph[v] if w in kept] for v in reversed(part)}
        self._mark_needed({part[-1], *self.needed})

    def _mark_needed(self, vertices: set[int]) -> None:
        """Record `vertices` as needed, and the neighbours of each needed vertex of degree two.

        Deleting such a neighbour leaves the vertex pendant, and no obstruction has a pendant
        vertex. This settles a long path at once.
        """
        self.needed |= vertices
        stack = list(vertices)
        while stack:
            neighbors = self.graph[stack.pop()]
            if len(neighbors) == 2:
                stack += self.undecided(neighbors)
                self.needed.update(neighbors)
