"""What the chapter says in fixed words, and how it bears a reader's edits."""

import math
from dataclasses import replace

import numpy as np
import pytest

from tests.feeder.reference import run_up
from tests.twin.reference import twin_motors
from vibkit.book._text import NO_LONGER_HOLDS
from vibkit.book.twin.explorers import ROCKING, STEP
from vibkit.feeder import EXAMPLE, CoilSprings, flight_time


@pytest.mark.parametrize("difference", [5, 25])
def test_the_explorers_pendulum_follows_the_full_equations(difference):
    time, shown = STEP.frame(difference=difference).curves["lag"]
    start, omega = STEP.example["start"], STEP.example["omega"]
    lag, *_ = twin_motors(600, 400, 1.2, 0.9, 0.6, omega, 3, difference, lag=start, time=time[-1])
    full = np.degrees(np.interp(time, np.linspace(0, time[-1], len(lag)), lag))
    assert np.nanmax(np.abs((shown - full + 180) % 360 - 180)) < 12


def test_the_things_to_try_are_real_searches():
    assert not STEP.frame().verdict
    assert not ROCKING.frame().verdict
    assert STEP.frame(spacing=1.4, distance=0.6).verdict
    assert STEP.frame(distance=0.9).verdict
    assert "Out of step" in STEP.frame(difference=25).verdict.text
    assert "askew" in STEP.frame(difference=19).verdict.text
    misses = ROCKING.controls[0].grid
    passing = [
        sum(ROCKING.frame(force_offset=miss, hopper_load=load).verdict.passed for miss in misses)
        for load in (0, 400, 1000)
    ]
    assert len(misses) - 2 > passing[0] > passing[1] > 1
    assert passing[2] == 0


def test_the_weakest_of_the_three_starts_hangs():
    last = [run_up(600, 240e3, 0.02, 2.4, 0.48, 2 * torque, 6) for torque in (7, 4)]
    assert last[0] > 60
    assert last[1] == pytest.approx(20, rel=0.15)


def test_the_figures_in_the_solutions():
    coil = CoilSprings(wire_diameter=0.012, coil_diameter=0.096, active_turns=7, free_length=0.2)
    assert (round(coil.rate / 100), round(1500e3 / coil.rate)) == (335, 45)
    assert 1.5 * 9.81 * math.sin(math.radians(35)) == pytest.approx(8.4, abs=0.05)
    level = EXAMPLE.stroke()
    tilted = replace(level, slope=math.radians(-8))
    flights = flight_time(tilted.throw_number) / flight_time(level.throw_number)
    by_hand = flights**2 * math.cos(math.radians(27)) / math.cos(math.radians(35))
    assert by_hand == pytest.approx(1.1, abs=0.01)
    assert tilted.convey(0.5).speed / level.convey(0.5).speed > by_hand + 0.02


@pytest.mark.thorough
def test_another_duty_runs_and_says_which_conclusions_fail(rerun):
    edits = {"120 / 3.6, length=3": "300 / 3.6, length=2", "slope=0,": "slope=-0.1,"}
    page = rerun("twin", edits | {"hopper_load=0": "hopper_load=500"})
    assert NO_LONGER_HOLDS in page
    assert "Each of our motors" in page
