"""The split decomposition of any graph, with the edges of every node written out."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

from circlegraphs.recognition.insertion import insert
from circlegraphs.recognition.lex_bfs import Adjacency, lex_bfs
from circlegraphs.recognition.split_tree import CLIQUE, NO_MARKER, STAR, Kind, Node, SplitTree

__all__ = ["Bag", "split_bags"]


class Bag(NamedTuple):
    """A node of the split tree. A member is a vertex, or ``~j`` for the marker towards bag j."""

    kind: Kind
    members: list[int]
    edges: list[tuple[int, int]]


def split_bags(adjacency: Adjacency) -> list[Bag]:
    """Return the nodes of the reduced split tree of each component.

    A component of one or two vertices is one clique.

    Examples
    --------
    >>> for bag in split_bags([[1], [0, 2], [1, 3], [2]]):
    ...     print(bag)
    Bag(kind='star', members=[0, 1, -2], edges=[(1, 0), (1, -2)])
    Bag(kind='star', members=[2, 3, -1], edges=[(2, 3), (2, -1)])
    """
    tree = SplitTree(len(adjacency))
    rank, parent = [0] * len(adjacency), [0] * len(adjacency)
    for done, (vertex, earlier) in enumerate(lex_bfs(adjacency)):
        rank[vertex], parent[vertex] = done, earlier[0] if earlier else vertex
        if pieces := insert(tree, vertex, earlier):
            tree.contract(pieces, vertex)

    @cache
    def neighbors(vertex: int) -> set[int]:
        return set(adjacency[vertex])

    bags: list[Bag] = []
    for root in tree.roots:
        nodes = tree.nodes_from(root)
        if not nodes:
            members = [root] if tree.opposite[root] == NO_MARKER else [root, tree.opposite[root]]
            bags.append(Bag(CLIQUE, members, list(combinations(members, 2))))
        index = {node: len(bags) + offset for offset, node in enumerate(nodes)}
        reached = _reached_vertices(tree, nodes, rank, parent)
        for node in nodes:
            member = {marker: _member(tree, marker, index) for marker in node.markers}
            members = sorted(member.values(), key=lambda member: (member < 0, abs(member)))
            if node.kind == CLIQUE:
                edges = list(combinations(members, 2))
            elif node.kind == STAR:
                centre = member[node.centre]
                edges = [(centre, tip) for tip in members if tip != centre]
            else:
                # Two markers are adjacent exactly when the vertices that they reach are.
                member_of = {reached[marker]: member[marker] for marker in node.markers}
                vertices = set(member_of)
                edges = [
                    (member_of[u], member_of[v])
                    for u in sorted(vertices)
                    for v in sorted(neighbors(u) & vertices)
                    if u < v
                ]
            bags.append(Bag(node.kind, members, edges))
    return bags


def _member(tree: SplitTree, marker: int, index: dict[Node, int]) -> int:
    node = tree.node_of[tree.opposite[marker]]
    return ~index[node] if node else tree.opposite[marker]


def _reached_vertices(
    tree: SplitTree, nodes: list[Node], rank: list[int], parent: list[int]
) -> dict[int, int]:
    """Return a vertex that each marker of `nodes` reaches.

    The earliest vertex below a tree edge has its parent in the search above that edge, so these
    two are adjacent across it.
    """
    reached: dict[int, int] = {}
    for node in reversed(nodes):
        below = [reached.setdefault(m, tree.opposite[m]) for m in node.markers if m != node.up]
        earliest = min(below, key=rank.__getitem__)
        reached[tree.opposite[node.up]], reached[node.up] = earliest, parent[earliest]
    return reached
