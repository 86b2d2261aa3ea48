"""The split tree of a graph, and the operations that change it.

The leaves of the tree are the vertices. Each inner node is a small graph, a clique, a star or a
prime graph, on *markers*: one for each tree edge at the node. Two vertices are adjacent exactly
when the path between their leaves enters and leaves every node through adjacent markers. The tree
is kept *reduced*, which makes it unique: no edge joins two cliques, or the centre of one star to a
tip of another.

Markers are integers. A leaf is its own marker, so the first n are the vertices. Each component has
its own tree, rooted at the leaf of its first vertex.
"""

from collections.abc import Collection
from typing import Final, Literal, NamedTuple

__all__ = ["CLIQUE", "NO_MARKER", "PRIME", "STAR", "Kind", "Node", "Piece", "SplitTree"]

Kind = Literal["clique", "star", "prime"]
CLIQUE: Final = "clique"
STAR: Final = "star"
PRIME: Final = "prime"
NO_MARKER: Final = -1


class Node:
    """An inner node of the tree.

    A prime node does not store its edges. When vertices come in LexBFS order, a new one can be the
    twin of only two of its markers: the newest, and `up` if that is adjacent to all the others.

    Attributes
    ----------
    kind : {"clique", "star", "prime"}
    markers : set of int
    up : int
        The marker on the way to the root.
    centre : int
        The centre of a star; `up` in a prime node where it is adjacent to all; else `NO_MARKER`.
    newest : int
        The marker that was added last to a prime node.
    newest_neighbors : collection of int
        The markers adjacent to it.
    """

    __slots__ = ("centre", "kind", "markers", "newest", "newest_neighbors", "up")

    def __init__(self, kind: Kind, markers: set[int], up: int, centre: int) -> None:
        self.kind = kind
        self.markers = markers
        self.up = up
        self.centre = centre
        self.newest = NO_MARKER
        self.newest_neighbors: Collection[int] = ()

    def has_neighbors(self, marker: int, others: list[int]) -> bool:
        """Tell whether `others`, which leave out `marker`, are exactly its neighbours.

        A prime node says no for all but the two markers that can have a twin.
        """
        if marker == self.centre or self.kind == CLIQUE:
            return len(others) == len(self.markers) - 1
        if self.kind == STAR:
            return others == [self.centre]
        return marker == self.newest and set(others) == self.newest_neighbors


class Piece(NamedTuple):
    """A node that is about to become part of a prime node, together with a new vertex.

    The `mixed` markers lead to the other pieces. The `perfect` ones will be adjacent to the vertex.
    """

    node: Node
    perfect: list[int]
    mixed: list[int]


class SplitTree:
    """The split trees of the components of a graph that grows to `n` vertices.

    Attributes
    ----------
    roots : list of int
        The first vertex of each component.
    opposite : list of int
        For each marker, the one at the other end of its tree edge.
    node_of : list of Node or None
        For each marker, its node; None for a leaf.
    """

    def __init__(self, n: int) -> None:
        self.roots: list[int] = []
        self.opposite = [NO_MARKER] * n
        self.node_of: list[Node | None] = [None] * n

    def behind(self, marker: int) -> Node:
        """Return the inner node at the other end of the tree edge at `marker`."""
        node = self.node_of[self.opposite[marker]]
        assert node is not None
        return node

    def nodes_from(self, root: int) -> list[Node]:
        """List the inner nodes of one component, parents before children."""
        opposite, node_of = self.opposite, self.node_of
        top = None if opposite[root] == NO_MARKER else node_of[opposite[root]]
        nodes = [top] if top else []
        for node in nodes:
            for marker in sorted(node.markers):
                if marker != node.up and (child := node_of[opposite[marker]]):
                    nodes.append(child)
        return nodes

    def add_leaf(self, node: Node, vertex: int) -> int:
        """Hang `vertex` from `node` by a new marker, and return that marker."""
        marker = len(self.opposite)
        self.opposite.append(vertex)
        self.opposite[vertex] = marker
        self.node_of.append(node)
        node.markers.add(marker)
        return marker

    def add_on_edge(self, near: int, kind: Kind, vertex: int) -> None:
        """Hang `vertex` from a new clique or star in the middle of the tree edge at `near`.

        A star has its centre towards `near`. Where the tree would not be reduced, the node at one
        end of the edge takes the vertex instead.
        """
        opposite, node_of = self.opposite, self.node_of
        far = opposite[near]
        near_node, far_node = node_of[near], node_of[far]
        if near_node and near_node.kind == kind and near != near_node.centre:
            self.add_leaf(near_node, vertex)
        elif far_node and far_node.kind == kind and (kind == CLIQUE or far == far_node.centre):
            self.add_leaf(far_node, vertex)
        else:
            to_near, to_far = len(opposite), len(opposite) + 1
            near_is_below = near == near_node.up if near_node else near != self.roots[-1]
            up = to_far if near_is_below else to_near
            node = Node(kind, {to_near, to_far}, up, to_near if kind == STAR else NO_MARKER)
            opposite += near, far
            opposite[near], opposite[far] = to_near, to_far
            node_of += node, node
            self.add_leaf(node, vertex)

    def split_off(self, node: Node, moved: list[int]) -> int:
        """Move markers of a clique or star to a new node, in time proportional to their number.

        Returns the marker that stands for them in `node`.
        """
        stand_in, back = len(self.opposite), len(self.opposite) + 1
        part = Node(node.kind, {back, *moved}, back, back if node.kind == STAR else NO_MARKER)
        self.opposite += back, stand_in
        self.node_of += node, part
        for marker in moved:
            node.markers.remove(marker)
            self.node_of[marker] = part
        node.markers.add(stand_in)
        if node.up in part.markers:
            part.up, node.up = node.up, stand_in
        if node.centre in part.markers:
            part.centre, node.centre = node.centre, stand_in
        return stand_in

    def contract(self, pieces: list[Piece], vertex: int) -> int:
        """Merge `pieces`, the highest first, with `vertex` into a prime node; return its marker.

        The largest piece takes in the others, so all contractions together cost O(n log n).
        """
        up = pieces[0].node.up
        up_sees_all = up in pieces[0].perfect
        prime = pieces[0].node
        neighbors: set[int] = set()
        for node, perfect, mixed in pieces:
            up_sees_all = up_sees_all and (node.kind == CLIQUE or node.centre == node.up)
            neighbors.update(perfect)
            node.markers.difference_update(mixed)
            if len(node.markers) > len(prime.markers):
                prime = node
        for node, _, mixed in pieces:
            for marker in mixed:
                self.node_of[marker] = None
            if node is not prime:
                prime.markers |= node.markers
                for marker in node.markers:
                    self.node_of[marker] = prime
        prime.kind, prime.up, prime.centre = PRIME, up, up if up_sees_all else NO_MARKER
        prime.newest, prime.newest_neighbors = self.add_leaf(prime, vertex), neighbors
        return prime.newest
