"""What the chapter says of its own numbers, and what it does with a reader's."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from vibkit.book._text import NO_LONGER_HOLDS
from vibkit.book.conveyor.explorers import BEAM, CHANNEL, DRIVE
from vibkit.conveyor import EXAMPLE, EXAMPLE_CHANNEL


@pytest.mark.thorough
def test_a_reader_with_a_short_trough_is_told_what_changes(rerun):
    text = rerun("conveyor", {"length=6.65": "length=3", "drive = 149.0": "drive = 100.0"})
    assert text.count(NO_LONGER_HOLDS) == 1
    assert "= 8.06\\ \\text{m}" in text
    # What is said of the paper, and the exercises, keep their own numbers.
    for kept in ("gives 6.60 m", "**3.57 Hz** and **13.73 Hz**", "end: 1.491 m", "ratio: 1.237"):
        assert kept in text


def test_the_shape_that_the_last_exercise_states():
    shape = EXAMPLE.modes(1).shape(EXAMPLE.length * np.array([0, 0.3, 0.5]))[0]
    assert 2 * shape / shape[0] == approx([2, -0.54, -1.22], abs=0.005)


def test_the_papers_finite_elements_lie_in_the_range_of_shear_areas():
    low, high = (
        EXAMPLE.timoshenko_modes(1, shear_stiffness=79e9 * area, rotary_inertia=7).hz[0]
        for area in (30e-4, 240e-4)
    )
    assert low < 54.5 < high


def test_it_takes_both_ribs_and_a_cover():
    ribbed = replace(EXAMPLE_CHANNEL, rib_count=10, rib_height=0.1, rib_thickness=0.012)
    assert not ribbed.verdict(149)
    assert not replace(EXAMPLE_CHANNEL, cover_thickness=0.012).verdict(149)
    assert replace(ribbed, cover_thickness=0.012).verdict(149)


def test_the_channels_line_parts_the_troughs_that_pass_from_those_that_fail():
    for ribs, passes in ((8, False), (10, True)):
        frame = CHANNEL.frame(rib_count=ribs, cover_thickness=0.012)
        assert frame.verdict.passed == passes
        assert (frame.curves["shown"][0][0] > frame.curves["required"][0][0]) == passes


def test_the_lowest_dot_is_the_frequency_that_the_verdict_judges():
    frame = CHANNEL.frame(cover_thickness=0.001)  # whose lowest mode falls 0.4 % when six are found
    (dot,), (line, _) = frame.curves["shown"][0], frame.curves["required"][0]
    assert frame.verdict.margin == approx(dot / line - 1, abs=1e-12)


@pytest.mark.parametrize(("mode", "listed"), [(1, 4), (4, 4), (5, 5), (6, 6)])
def test_the_chart_reaches_the_mode_that_is_shown(mode, listed):
    frame, omega = CHANNEL.frame(mode=mode), EXAMPLE_CHANNEL.modes(listed).omega
    dots = np.ravel([frame.curves[kind][0] for kind in ("twist", "vertical", "lateral", "wall")])
    assert np.sort(dots[~np.isnan(dots)]) == approx(omega)
    assert frame.readouts["Mode shown"].omega == approx(omega[mode - 1])


def test_the_lightest_trough_is_a_search():
    passing = {
        (state["rib_count"], state["cover_thickness"]): int(frame.readouts["Empty mass"][:-3])
        for state in CHANNEL.states()
        if (state["omega"], state["mode"]) == (149, 1)
        and (frame := CHANNEL.compute(**state)).verdict
    }
    assert 5 <= len(passing) <= 15
    assert min(passing, key=passing.get) == (14, 0.006)


def test_the_beam_shows_the_stroke_that_its_tick_leaves_out():
    frame = BEAM.frame(length=6.6)
    assert frame.verdict
    assert "2.07" in frame.readouts.values()


def test_the_drives_position_matters_more_than_the_ratio():
    assert [DRIVE.frame(eta=eta).verdict.passed for eta in (3, 3.5, 4)] == [False, False, True]
    assert DRIVE.frame(position=0.225).verdict
    assert not DRIVE.frame(position=0.225, eta=5, shift=0.03).verdict
