"""Where the next vertex of a LexBFS order goes in the split tree.

A marker *reaches* the leaves behind it whose paths to it pass every node through adjacent markers.
It is *empty* if no neighbour of the new vertex lies behind it, *perfect* if the neighbours behind
it are exactly the leaves that it reaches, and *mixed* otherwise.

Only the subtree that spans the neighbours is visited. Its perfect parts are no larger than a
multiple of the vertex's degree, and the rest is contracted, so the visits add up to O(n + m).
"""

from circlegraphs.recognition.split_tree import (
    CLIQUE,
    NO_MARKER,
    PRIME,
    STAR,
    Node,
    Piece,
    SplitTree,
)

__all__ = ["insert"]

Marked = dict[Node, list[int]]


def insert(tree: SplitTree, vertex: int, neighbors: list[int]) -> list[Piece]:
    """Add `vertex`, adjacent to `neighbors`, if it belongs in a clique or a star.

    Otherwise it belongs in a prime node. Then the pieces of that node are returned, the highest
    first, for the caller to pass to `SplitTree.contract`.
    """
    if not neighbors:
        tree.roots.append(vertex)
        return []
    if len(neighbors) == 1:
        (neighbor,) = neighbors
        if tree.opposite[neighbor] == NO_MARKER:
            tree.opposite[neighbor], tree.opposite[vertex] = vertex, neighbor
        else:
            tree.add_on_edge(neighbor, STAR, vertex)
        return []
    root = tree.roots[-1]
    if tree.node_of[tree.opposite[root]] is None:  # two vertices so far, and this makes a triangle
        tree.add_on_edge(root, CLIQUE, vertex)
        return []

    top, occupied = _span(tree, neighbors)
    mixed = _mixed_markers(tree, top, occupied)
    if root in neighbors:
        occupied[top].append(top.up)
    # Step down each edge that is mixed at one end only: all that lies above it stays as it is.
    while len(mixed.get(top, ())) == 1:
        (down,) = mixed[top]
        if not top.has_neighbors(down, [marker for marker in occupied[top] if marker != down]):
            break
        top = tree.behind(down)
        occupied[top].append(top.up)

    if top in mixed:
        return _pieces(tree, top, occupied, mixed)
    if top.kind == PRIME:
        return _insert_at_prime(tree, top, occupied[top], vertex)
    _insert_at_clique_or_star(tree, top, occupied[top], vertex)
    return []


def _span(tree: SplitTree, leaves: list[int]) -> tuple[Node, Marked]:
    """Find the subtree that spans `leaves`: its top, and each node's non-empty downward markers."""
    opposite, node_of, root = tree.opposite, tree.node_of, tree.roots[-1]
    occupied: Marked = {}
    # The paths climb in turns until they have all met, so none overshoots by more than the others'
    # work. A path that starts at the root never meets the others, which then climb all the way.
    apart = len(leaves)
    climbing = [leaf for leaf in leaves if leaf != root]
    above = root
    for up in climbing:
        marker = opposite[up]
        if apart == 1:
            above = marker
            break
        node = node_of[marker]
        if node in occupied:
            occupied[node].append(marker)
            apart -= 1
        elif node:
            occupied[node] = [marker]
            climbing.append(node.up)
    top = tree.behind(above)
    while apart == 1 and len(occupied[top]) == 1:
        top = tree.behind(occupied.pop(top)[0])
    return top, occupied


def _mixed_markers(tree: SplitTree, top: Node, occupied: Marked) -> Marked:
    """Find the mixed downward markers: all those on the way from `top` to an imperfect node."""
    mixed: Marked = {}
    settled = {top}
    for node, markers in occupied.items():
        if node not in settled and not node.has_neighbors(node.up, markers):
            while node not in settled:
                settled.add(node)
                parent = tree.behind(node.up)
                mixed.setdefault(parent, []).append(tree.opposite[node.up])
                node = parent
    return mixed


def _insert_at_prime(tree: SplitTree, node: Node, perfect: list[int], vertex: int) -> list[Piece]:
    """Insert next to a prime node without mixed markers, if the vertex is the twin of a marker."""
    for twin in (node.newest, node.centre):
        if twin != NO_MARKER:
            others = [marker for marker in perfect if marker != twin]
            if node.has_neighbors(twin, others):
                tree.add_on_edge(twin, CLIQUE if len(others) < len(perfect) else STAR, vertex)
                return []
    return [Piece(node, perfect, [])]


def _insert_at_clique_or_star(tree: SplitTree, node: Node, perfect: list[int], vertex: int) -> None:
    """Insert on the edge that parts the perfect markers, bar a star's centre, from the rest."""
    group = [marker for marker in perfect if marker != node.centre]
    if len(group) == len(node.markers):
        tree.add_leaf(node, vertex)
        return
    if len(group) == 1:
        near = tree.opposite[group[0]]
    elif len(group) < len(node.markers) - 1:
        near = tree.opposite[tree.split_off(node, group)]
    elif node.kind == STAR:
        near = node.centre
    else:
        (near,) = node.markers.difference(group)
    tree.add_on_edge(near, CLIQUE if len(group) < len(perfect) else STAR, vertex)


def _pieces(tree: SplitTree, top: Node, occupied: Marked, mixed: Marked) -> list[Piece]:
    """Return the nodes on the edges that are mixed at both ends, trimmed for contraction."""
    pieces = []
    nodes = [top]
    for node in nodes:
        perfect, inner = occupied[node], mixed.get(node, [])
        if inner:
            nodes += map(tree.behind, inner)
            skipped = set(inner)
            perfect = [marker for marker in perfect if marker not in skipped]
        piece = Piece(node, perfect, inner if node is top else [node.up, *inner])
        pieces.append(piece if node.kind == PRIME or len(node.markers) == 3 else _trim(tree, piece))
    return pieces


def _trim(tree: SplitTree, piece: Piece) -> Piece:
    """Split off a clique or a star the two groups of markers that the new vertex leaves split.

    One group holds the perfect markers other than a centre. The other holds the empty markers
    and a perfect centre; it may be large, so it stays in the old node and the rest moves out.
    """
    node, perfect, mixed = piece
    group = [marker for marker in perfect if marker != node.centre]
    centre_is_perfect = len(group) < len(perfect)
    if len(group) > 1:
        group = [tree.split_off(node, group)]
    if len(node.markers) - len(group) - len(mixed) > 1:
        node = tree.behind(tree.split_off(node, group + mixed))
    return Piece(node, [*group, node.centre] if centre_is_perfect else group, mixed)
