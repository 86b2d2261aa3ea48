"""How counting patches grows with the boundary, and what one of very many patches costs."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from random import Random

import circlegraphs as cg
from benchmarks.harness import Row, agree, best_time, cost
from circlegraphs.plugins import hexpatch

TWO_PATCHES = "513311111133333124232421111113141422322314221"
SMALL, LARGE = 20_000, 200_000

Case = tuple[str, int]  # a boundary code, and how many patches it has by construction


def degrees(bec: str) -> str:
    """The degree code of a BEC."""
    return str(hexpatch.BoundaryCode.from_bec(bec))


def bridged(length: int, seed: int = 0) -> Case:
    """Copies of a two-patch boundary, joined in a random tree by pairs of hexagons.

    Each copy doubles the count. Where the copies happen to overlap in the right way there are more
    patches still, in which a bridge is no bridge.
    """
    random = Random(seed)

    def cut_open(code: str) -> str:
        at = random.choice([at for at in range(1, len(code)) if code[at - 1 : at + 1] == "22"])
        return f"3{code[at + 1 :]}{code[: at - 1]}3"

    copies = length // 100
    codes = [degrees(TWO_PATCHES)] * copies
    while len(codes) > 1:
        codes.append(f"{cut_open(codes.pop(0))}232{cut_open(codes.pop(0))}232")
    return codes[0], 2**copies


FAMILIES: dict[str, Callable[[int], Case]] = {
    "coronene": lambda length: (("23" * (length // 12) + "2") * 6, 1),
    "helicene": lambda length: (degrees(f"5{'1' * (length // 4)}5{'3' * (length // 4)}"), 1),
    "zigzag chain": lambda length: (degrees(f"5{'13' * (length // 8)}" * 2), 1),
    "bridged ambiguous patches": bridged,
}


def measure(name: str, length: int) -> tuple[float, float]:
    """The seconds and the peak megabytes that a count takes."""
    code, count = FAMILIES[name](length)
    seconds, found = best_time(partial(hexpatch.count_patches, code), runs=2)
    agree(name, found >= count if FAMILIES[name] is bridged else found == count, True)
    agree(name, found, hexpatch.count_patches(code[::-1]))  # its mirror image
    tracemalloc.start()  # the interpreter's own memory would hide the growth
    hexpatch.count_patches(code)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 2**20


def unpruned_count(code: str) -> int:
    """Count as the paper does: maximum planar matchings of G^W, which must be perfect."""
    model = hexpatch.chord_model(code)
    found = cg.maximum_planar_matchings(model, method="bonsma_breuer")
    return found.count if found.weight == len(model.points) // 2 else 0


def rows() -> Iterator[Row]:
    """The rows of the table."""
    for name in FAMILIES:
        (short_time, short_peak), (seconds, peak) = measure(name, SMALL), measure(name, LARGE)
        growth = (
            f"{seconds / short_time:.1f} times the time, {peak / short_peak:.1f} times the memory"
        )
        work = f"Count patches: {name}, {LARGE:,} boundary vertices"
        yield Row(work, seconds, f"{SMALL:,} vertices", short_time, f"{growth} ({peak:.0f} MB)")

    code, _ = bridged(5_000)
    ours, found = best_time(partial(hexpatch.count_patches, code))
    theirs, unpruned = best_time(partial(unpruned_count, code), runs=2)
    agree("unpruned", found, unpruned)
    yield Row(f"Count patches: bridged, {len(code):,} vertices", ours, "unpruned G^W", theirs)

    code, _ = bridged(100_000)
    first, _ = best_time(lambda: hexpatch.patches(code).first().faces, runs=2)
    drawn, faces = best_time(lambda: hexpatch.patches(code).sample(1, seed=0)[0].faces, runs=2)
    agree("sample", len(faces), 42 * 1_000 - 2)
    yield cost("Build a random one of over 2^1000 patches", drawn, "the first patch", first)
