"""Random models are seeded, and uniform where they say so."""

from collections import Counter
from functools import partial

import pytest

import circlegraphs as cg


@pytest.mark.parametrize(
    "make", [cg.random_diagram, cg.random_short_diagram, partial(cg.random_model, 30)]
)
def test_the_seed_decides(make):
    assert make(50, seed=1) == make(50, seed=1) != make(50, seed=2)
    assert (len(make(50)), len(make(0))) == (50, 0)
    with pytest.raises(cg.InputError, match="m cannot be negative"):
        make(-1)


@pytest.mark.parametrize("make", [partial(cg.random_diagram, 3), partial(cg.random_model, 4, 2)])
def test_all_fifteen_outcomes_are_equally_likely(make):
    drawn = Counter(frozenset(make(seed=seed)) for seed in range(3_000))
    # Chi-squared with 14 degrees of freedom is below 36.1 with probability 0.999.
    assert len(drawn) == 15 and sum((times - 200) ** 2 / 200 for times in drawn.values()) < 36.1


def test_short_chords_have_the_reach_asked_for():
    assert 19 < cg.random_short_diagram(3_000, reach=20, seed=0).total_length / 3_000 < 23


def test_too_many_chords():
    with pytest.raises(cg.InputError, match="4 points have only 6 chords"):
        cg.random_model(4, 7)
