"""The chord diagrams of the prime nodes, as cyclic lists that join in constant time.

Each marker is a chord. Each of its two ends has two *ports*, one on either side of the chord:
``port = 4 * marker + 2 * end + side``. A port is linked to the port that faces it on the next end
round the circle. So ``port ^ 1`` leads on past the same end, and ``port ^ 2`` is on the same side
at the other end. No list has a direction, so none ever has to be reversed.

A prime circle graph has one diagram, up to reflection. In it the chord of the last vertex of a
LexBFS order has a side with one end of each neighbour and nothing else (Gioan, Paul, Tedder and
Corneil). So every piece of the new prime node must have a *run*: consecutive ends, one of each
perfect or mixed chord, with the mixed ones outermost. Joining the pieces makes their runs one.
"""

from circlegraphs.recognition.split_tree import CLIQUE, PRIME, Piece

__all__ = ["Diagrams"]


class Diagrams:
    """The diagrams of all prime nodes of one split tree, given by its list `opposite`."""

    def __init__(self, opposite: list[int]) -> None:
        self._opposite = opposite
        self._link: list[int] = []

    def join(self, pieces: list[Piece]) -> list[int] | None:
        """Join the diagrams of `pieces`, and return the two ports that face out of their run.

        Returns None if a piece has no run: then the graph is not a circle graph.
        """
        link, opposite = self._link, self._opposite
        link += [0] * (4 * (len(opposite) + 1) - len(link))  # with room for the coming chord
        outer = []
        waiting: dict[int, int] = {}
        for piece in pieces:
            if len(piece.mixed) > 2:
                return None
            run = self._find_run(piece) if piece.node.kind == PRIME else self._draw(piece)
            if run is None:
                return None
            for port in run:
                marker = port >> 2
                if marker not in piece.mixed:
                    outer.append(port)
                elif marker in waiting:
                    self._splice(port ^ 1, waiting.pop(marker))
                else:
                    waiting[opposite[marker]] = port ^ 1
        return outer

    def add_chord(self, marker: int, outer: list[int]) -> None:
        """Add the chord `marker` around the run that `join` returned."""
        link = self._link
        for inside, port in zip((4 * marker, 4 * marker + 2), outer, strict=True):
            beyond = link[port]
            link[port], link[inside] = inside, port
            link[beyond], link[inside + 1] = inside + 1, beyond

    def sides(self, marker: int) -> tuple[list[int], list[int]]:
        """Return the markers on either side of a chord, in one direction round the circle."""
        link = self._link
        sides: tuple[list[int], list[int]] = [], []
        port = 4 * marker
        for side in sides:
            while (port := link[port] ^ 1) >> 2 != marker:
                side.append(port >> 2)
        return sides

    def _splice(self, port: int, other: int) -> None:
        """Remove two chords, and interleave their diagrams so that the given ports' ends meet.

        The diagrams ``q A q B`` and ``r C r D`` become ``A C B D``.
        """
        link = self._link
        for flip, other_flip in (0, 0), (1, 2), (3, 3), (2, 1):
            a, b = link[port ^ flip], link[other ^ other_flip]
            link[a], link[b] = b, a

    def _find_run(self, piece: Piece) -> tuple[int, int] | None:
        """Return the ports that face out of a prime piece's run, in time linear in its length."""
        link, mixed = self._link, piece.mixed
        wanted = {*piece.perfect, *mixed}
        anchor = (mixed or piece.perfect)[0]
        for port in 4 * anchor, 4 * anchor + 2:
            # Back up as far as a run through this end could start, then slide a window forwards.
            behind = 0
            while behind < len(wanted) - 1 and link[port] >> 2 in wanted:
                port = link[port] ^ 1
                behind += 1
            passed: list[int] = []
            seen_at: dict[int, int] = {}
            start = 0
            for at in range(behind + len(wanted)):
                marker = port >> 2
                if marker not in wanted:
                    break
                if seen_at.get(marker, -1) >= start:
                    start = seen_at[marker] + 1
                seen_at[marker] = at
                passed.append(port)
                if at - start + 1 == len(wanted) and {passed[start] >> 2, marker}.issuperset(mixed):
                    return passed[start], port ^ 1
                port = link[port ^ 1]
        return None

    def _draw(self, piece: Piece) -> tuple[int, int] | None:
        """Give a trimmed clique or star a diagram with a run; return the ports that face out."""
        node, perfect, mixed = piece
        centre = node.centre
        run = [mixed[0], *perfect, *mixed[1:]]
        if centre in run:  # it has the same tip on both sides, so it must be outermost
            tips = [marker for marker in perfect + mixed if marker != centre]
            run = [centre, *tips]
            if not {centre, tips[-1]}.issuperset(mixed):
                return None
        half = [*run, *node.markers.difference(run)]
        # Every end is entered on side 0 of its chord the first time, and on side 1 the second.
        if node.kind == CLIQUE:
            second_half = half
        elif half[0] == centre:
            second_half = [centre, *half[:0:-1]]
        else:
            second_half = [*half[-2::-1], centre]
        link = self._link
        last = 4 * second_half[-1] + 2
        for marker in half:
            link[last], link[4 * marker] = 4 * marker, last
            last = 4 * marker + 1
        for marker in second_half:
            link[last], link[4 * marker + 3] = 4 * marker + 3, last
            last = 4 * marker + 2
        return 4 * run[0], 4 * run[-1] + 1
