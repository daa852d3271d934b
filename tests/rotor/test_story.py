"""What the chapter says of its machine, and what a reader who changes it is told."""

from dataclasses import replace

import numpy as np
import pytest

from vibkit.book._text import NO_LONGER_HOLDS
from vibkit.book.rotor.explorers import GAP, MODES
from vibkit.rotor import EXAMPLE, EXAMPLE_OMEGA


def by_hand(roll, omega):
    c, inertia = roll.support_stiffness, roll.mass * omega**2
    return 30e-6 / (2 * omega**2 * (1 / (2 * c - inertia) + 3 / (6 * c - inertia)))


def test_the_example_needs_the_grade_2_5():
    layers = [replace(EXAMPLE, layer_stiffness=c) for c in (0, 1e6, 10e6)]
    most = [p.balancing_tolerance(EXAMPLE_OMEGA, allowed=30e-6, damping_ratio=0.03) for p in layers]
    assert 1e3 * np.array(most) == pytest.approx([9.77, 10.7, 16.8], rel=3e-3)
    assert all(2.5e-3 < moment * EXAMPLE_OMEGA / 440 < 6.3e-3 for moment in most)


@pytest.mark.parametrize("beta", [0.5, 3, 9])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.7])
def test_the_tolerance_by_hand_is_at_most_5_per_cent_too_large(beta, share):
    knife = replace(EXAMPLE.first, support_stiffness=beta * 16e6 / 1.8**3)
    pair, omega = replace(EXAMPLE, first=knife, layer_stiffness=0), share * knife.modes(1).omega[0]
    ratio = by_hand(knife, omega) / pair.balancing_tolerance(omega, allowed=30e-6)
    assert 1 - 1e-9 <= ratio <= 1.05


@pytest.mark.parametrize("layer", [0, 10e6, 1e10])
def test_the_first_frequency_is_always_below_the_free_free_one(layer):
    pinned = [replace(roll, support_stiffness=1e15) for roll in (EXAMPLE.first, EXAMPLE.second)]
    for second in (pinned[1], pinned[1].as_rigid()):
        pair = replace(EXAMPLE, first=pinned[0], second=second, layer_stiffness=layer)
        assert pair.speed_limit < 0.7 * pair.free_free_omega


def test_each_thing_to_try_is_a_search():
    supports = [(c1, c2) for c1 in MODES.controls[2].grid for c2 in MODES.controls[3].grid]
    assert not MODES.frame().verdict and not GAP.frame().verdict
    assert 3 <= sum(MODES.frame(c1=c1, c2=c2).verdict.passed for c1, c2 in supports) <= 10
    highest = {
        max(w for w in GAP.controls[2].grid if GAP.frame(omega=w, c=1e6, static_moment=s).verdict)
        for s in GAP.controls[1].grid
    }
    assert len(highest) == 3


@pytest.mark.thorough
def test_a_reader_with_another_machine_is_told_what_no_longer_holds(rerun):
    edits = {
        "length=1.8, mass=440": "length=1.2, mass=300",
        "length=1.8, mass=220": "length=1.2, mass=150",
    }
    text = rerun("rotor", edits | {"from_rpm(1500)": "from_rpm(4200)", "=10e6": "=90e6"})
    assert "| Speed $\\Omega$, rpm | 4200 |" in text
    assert f"{NO_LONGER_HOLDS}\n\nThe verdict has turned." in text
    assert "Frequency of the marks: 74.07 Hz" in text  # an exercise keeps its own data
