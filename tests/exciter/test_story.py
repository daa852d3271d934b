"""What the chapter says of VM-2, and what a reader who changes it is told."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vibkit.book._text import NO_LONGER_HOLDS
from vibkit.book.exciter.explorers import COUNTERWEIGHT, ORBIT, PLANET
from vibkit.exciter import EXAMPLE, Tolerances


def test_the_steel_disc_has_the_mass_of_vm2():
    assert 7850 * np.pi / 4 * 0.13**2 * 0.05 == pytest.approx(EXAMPLE.mass, rel=0.05)


@given(st.floats(1e-3, 0.5), st.floats(0, 1), st.floats(0, np.pi / 2))
def test_the_budget_by_hand_is_safe_and_nearly_exact(target, share, angle):
    sigma = target / (1 + target)
    a, t = share * sigma * np.array([np.cos(angle), np.sin(angle)])
    limits = Tolerances(
        mass=1,
        ring_radius=1,
        radial_error=a,
        tangential_error=t,
        residual_moment=(1 - share) * sigma,
    )
    assert target * (1 - 2 * target) <= limits.worst_case <= target * (1 + 1e-12)


def test_the_planet_explorer_has_a_line_and_a_circle():
    assert 0 in PLANET.controls[0].grid
    assert PLANET.frame(radial_error=0, extra_radius=0).readouts["True δ, worst phase"] == "0.0000"
    circle = PLANET.frame(radial_error=-EXAMPLE.ring_radius / 2).readouts
    assert (circle["True δ, worst phase"], circle["Class"]) == ("1.0000", "circular")


@pytest.mark.parametrize("specimen", "AB")
def test_the_counterweight_must_be_searched_for(specimen):
    start = COUNTERWEIGHT.frame(specimen=specimen)
    assert not start.verdict
    assert all(np.isnan(start.curves[name]).all() for name in ("allowed", "extra", "error"))
    own = [
        s for s in COUNTERWEIGHT.states() if (s["specimen"], s["faults"]) == (specimen, "hidden")
    ]
    assert 3 <= sum(COUNTERWEIGHT.compute(**state).verdict.passed for state in own) <= len(own) / 8


def test_the_table_passes_on_soft_and_on_very_stiff_springs():
    ticks = [ORBIT.frame(stiffness_across=c).verdict.passed for c in ORBIT.controls[1].grid]
    assert ticks[:2] == ticks[-2:] == [True, True] and not any(ticks[2:-2])
    assert "Straight enough" in ORBIT.frame(stiffness_across=450e3).verdict.text


@pytest.mark.thorough
def test_a_reader_with_a_faultless_exciter_is_told_what_no_longer_holds(rerun):
    edits = {"radial_error=0.1e-3": "radial_error=0", "extra_mass=0.47": "extra_mass=0"}
    edits |= {"mass=5.0": "mass=60.0", "from_rpm(1500)": "from_rpm(900)", "= 0.01": "= 0.05"}
    text = rerun("exciter", edits)
    force = replace(EXAMPLE, mass=60, radial_error=0).useful_force(30 * np.pi)
    assert f"{force:.0f} \\text{{ N}}" in text
    assert f"{NO_LONGER_HOLDS}\n\nWhich fault matters?" in text
    assert "Sideways force: 24.67 N" in text  # an exercise keeps its own data
