"""The trough's eigenproblems, against SciPy's solution of each whole."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import block_diag, eigh

from vibkit.conveyor import EXAMPLE_CHANNEL, _plates
from vibkit.conveyor._eigen import count_below, elastic_modes


def free_body(seed, size, rigid, stiff=1):
    draw = np.random.default_rng(seed)
    strains, speeds = draw.normal(size=(size - rigid, size)), draw.normal(size=(2 * size, size))
    return stiff * strains.T @ strains, speeds.T @ speeds


@pytest.mark.parametrize("n", [1, 2, 7, 30])
def test_the_lowest_modes_are_shared_out_to_their_problems(n):
    # The first two are alike, so every frequency of theirs is double. The last has none so low.
    problems = [free_body(0, 20, 1), free_body(0, 20, 1), free_body(1, 9, 2)]
    problems.append(free_body(2, 12, 0, stiff=1e9))
    whole = eigh(*(block_diag(*matrices) for matrices in zip(*problems, strict=True)))[0]
    found = elastic_modes(problems, n, rigid=4, shift=0.1)
    assert np.sort(np.hstack([f.omega for f in found])) == pytest.approx(whole[4 : 4 + n] ** 0.5)
    assert not found[-1].omega.size
    for (stiffness, mass), (omega, vectors) in zip(problems, found, strict=True):
        assert stiffness @ vectors == pytest.approx(mass @ vectors * omega**2, abs=1e-9)
        assert vectors.T @ mass @ vectors == pytest.approx(np.eye(len(omega)), abs=1e-9)


def test_the_count_rises_by_one_at_each_mode():
    problem = free_body(3, 40, 2)
    omega = eigh(*problem)[0][2:] ** 0.5
    assert [count_below(*problem, 0.999 * w) for w in omega] == list(range(2, 40))
    assert count_below(*problem, 1.001 * omega[-1]) == 40


@pytest.mark.parametrize("cover", [0, 0.001, 0.004])
@pytest.mark.parametrize("n", [2, 6])
def test_a_mode_that_too_few_polynomials_missed_is_not_passed_over(cover, n):
    trough = replace(EXAMPLE_CHANNEL, cover_thickness=cover)
    poor, ample = _plates.Sizes(6, (4, 4, 4), 4), _plates.Sizes(18, (8, 8, 8), 4)
    direct, after = _plates._lowest(trough, n, ample), _plates._lowest(trough, n, ample, poor)
    assert [mode.omega for mode in after] == pytest.approx([mode.omega for mode in direct])
