"""Write graph6 for sparse graphs.

The format has a bit for each pair of vertices. networkx visits every pair in Python, which takes a
minute for the largest patch allowed here. Setting only the bits of the edges takes no time.
"""

from circlegraphs.plugins.hexpatch.plane import Rotations

__all__ = ["MAX_VERTICES", "encode"]

MAX_VERTICES = 10_000
_MAX_SHORT = 62
_ZERO = ord("?")  # a character holds six bits, counted from here


def encode(rotations: Rotations) -> str:
    """Return one graph without header or newline.

    Examples
    --------
    >>> encode([[1, 2], [2, 0], [0, 1]])
    'Bw'
    """
    order = len(rotations)
    size = [order] if order <= _MAX_SHORT else [63, order >> 12, order >> 6 & 63, order & 63]
    triangle = bytearray([_ZERO]) * ((order * (order - 1) // 2 + 5) // 6)
    for vertex, neighbours in enumerate(rotations):
        for neighbour in neighbours:
            if neighbour < vertex:
                character, bit = divmod(vertex * (vertex - 1) // 2 + neighbour, 6)
                triangle[character] += 32 >> bit
    return (bytes(_ZERO + digit for digit in size) + triangle).decode()
