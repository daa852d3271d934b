import json
import pickle
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from tests.hoist.reference import modes_below, wheel_modes, wound_in_worst_phase, wound_with_runout
from vibkit import InputError, UnitWarning
from vibkit.hoist import EXAMPLE, ResonanceDiagram, Rope, SkipHoist, resonance_diagram
from vibkit.hoist._resonance import tension_amplitudes

WIND, ENDS = np.linspace(25, 550, 211), [25, 550]
WHEELS = {"drum_diameter": 5, "sheave_diameter": 4}
RUNOUT = {"drum_runout": 1e-3, "sheave_runout": 1e-3}

hoists = st.builds(
    replace,
    st.just(EXAMPLE),
    skip_masses=st.tuples(st.floats(3e3, 3e4), st.floats(2e3, 2e4)),
    sheave_mass=st.floats(300, 5000),
    drum_mass=st.floats(3e3, 1e5),
)


def test_crossings_are_the_roots_of_the_papers_equation():
    diagram = resonance_diagram(EXAMPLE, WIND[::-1], speed=10, **WHEELS)
    assert diagram.excitations == {"drum ×1": 4, "drum ×2": 8, "sheave ×1": 5, "sheave ×2": 10}
    roots = []
    for omega in diagram.excitations.values():

        def residual(l1, omega=omega):
            return EXAMPLE.at(l1).residual(omega)

        changes = np.flatnonzero(np.diff(np.sign([residual(l1) for l1 in WIND[::5]])))
        roots += [brentq(residual, WIND[5 * i], WIND[5 * i + 5]) for i in changes]
    assert len(roots) >= 5
    assert_allclose([crossing.l1 for crossing in diagram.crossings], sorted(roots), atol=1e-7)
    assert diagram.verdict().text.startswith("Passes through resonance")


def test_a_slow_wind_is_clear_of_resonance():
    verdict = resonance_diagram(EXAMPLE, WIND, speed=3, **WHEELS).verdict(0.1)
    assert verdict.margin == pytest.approx((2 * np.pi * 0.621428 / 3 - 1) / 0.1 - 1, rel=1e-5)


@pytest.mark.parametrize("braked", [False, True])
def test_the_diagram_holds_every_mode_that_can_be_excited(braked):
    diagram = resonance_diagram(EXAMPLE, WIND, speed=12, harmonics=20, braked=braked, **WHEELS)
    assert diagram.omega[:, -1].min() > 120 > diagram.omega[:, -2].min()


def test_two_positions_find_the_crossings_between_them():
    wheels = {"drum_diameter": 4, "sheave_diameter": 4, "harmonics": 1}
    diagram = resonance_diagram(EXAMPLE, ENDS, speed=12, braked=True, **wheels)
    assert [round(crossing.l1) for crossing in diagram.crossings] == [142, 142, 281, 281]
    assert not diagram.verdict()


@given(hoists, st.floats(2, 60), st.booleans())
def test_the_count_of_modes_changes_at_each_crossing_and_nowhere_else(hoist, speed, braked):
    diagram = resonance_diagram(hoist, ENDS, speed=speed, harmonics=1, braked=braked, **WHEELS)
    crossings = [crossing for crossing in diagram.crossings if crossing.source == "sheave ×1"]
    for crossing in crossings:
        sides = [hoist.at(crossing.l1 + step) for step in (-1e-6, 1e-6)]
        counts = sorted(modes_below(side, crossing.omega, braked) for side in sides)
        assert counts == [crossing.mode - 1, crossing.mode]
    below = hoist.sweep(WIND, diagram.omega.shape[1] + 1, braked=braked) < speed / 2
    for i in np.flatnonzero(np.diff(below.sum(axis=1))):
        assert any(WIND[i] <= crossing.l1 <= WIND[i + 1] for crossing in crossings)


@given(hoists, st.floats(1, 25), st.booleans())
def test_two_positions_give_the_margin_of_the_whole_wind(hoist, speed, braked):
    wheels = {"drum_diameter": 5, "sheave_diameter": 5, "harmonics": 1}
    verdict = resonance_diagram(hoist, ENDS, speed=speed, braked=braked, **wheels).verdict()
    gap = np.abs(hoist.sweep(np.linspace(25, 550, 700), 4, braked=braked) / (0.4 * speed) - 1).min()
    assert verdict.margin <= gap / 0.1 - 1 + 1e-9
    assert verdict.margin == pytest.approx(gap / 0.1 - 1, abs=0.05)


def test_a_near_miss_in_mid_shaft_is_found_from_the_ends():
    """The first mode peaks at 5.27 rad/s, but is 4.79 and 3.90 at the ends."""
    wheels = {"drum_diameter": 2, "sheave_diameter": 2, "harmonics": 1}
    diagram = resonance_diagram(EXAMPLE, ENDS, speed=5.4, **wheels, **RUNOUT)
    assert not diagram.crossings
    highest = EXAMPLE.sweep(np.linspace(150, 250, 401), 1).max()
    assert diagram.verdict().margin == pytest.approx((1 - highest / 5.4) / 0.1 - 1, abs=1e-6)
    assert not diagram.verdict(allowed=5e3)
    assert diagram.verdict(allowed=50e3).text.startswith("Resonance is within its limit")


@pytest.mark.parametrize("braked", [False, True])
def test_a_slow_crossing_is_a_steady_resonance_of_the_lumped_rope(braked):
    """With so much damping every crossing here has time to build up."""
    given = {"speed": 10, "braked": braked, "damping_ratio": 0.2}
    for crossing in resonance_diagram(EXAMPLE, ENDS, **given, **WHEELS, **RUNOUT).crossings:
        wheel, harmonic = crossing.source.split(" ×")
        stiffness = wheel_modes(EXAMPLE, crossing.l1, braked)[1 + (wheel == "sheave")]
        steady = stiffness[crossing.mode - 1] * 1e-3 / int(harmonic) / (2 * 0.2)
        assert crossing.amplitude == pytest.approx(steady, rel=0.02)


def wound_over_estimate(braked, source, damping_ratio, wind):
    """The swing of a lumped rope in a whole wind at 11 m/s, over the last crossing's amplitude."""
    given = {"speed": 11, "braked": braked, "damping_ratio": damping_ratio}
    diagram = resonance_diagram(EXAMPLE, ENDS, **given, **WHEELS, **RUNOUT)
    crossing = [crossing for crossing in diagram.crossings if crossing.source == source][-1]
    drive = ("drum", crossing.omega, 1e-3 / int(source[-1]), (1, 1))
    swings = wound_with_runout(EXAMPLE, wind, 11, braked, *drive, damping_ratio)
    return swings.max() / crossing.amplitude


@pytest.mark.parametrize(("braked", "source"), [(True, "drum ×2"), (False, "drum ×1")])
def test_amplitudes_against_the_worse_wind_of_the_lumped_rope(braked, source):
    winds = (550, 250), (250, 550)
    assert 0.65 < max(wound_over_estimate(braked, source, 0.02, wind) for wind in winds) < 1.05


def test_an_undamped_passage_lies_between_those_of_the_two_directions():
    """The rope stiffens after the crossing on the way up, and softens on the way down."""
    up, down = (wound_over_estimate(True, "drum ×1", 1e-4, w) for w in [(550, 150), (80, 550)])
    assert down < 1 < up
    assert np.sqrt(up * down) == pytest.approx(1, abs=0.1)


DEEP = SkipHoist(
    rope=Rope(youngs_modulus=110e9, area=1100e-6, density=9000),
    lengths=(30, 50, 50, 1200),
    skip_masses=(22000, 9000),
    sheave_mass=3000,
    drum_mass=60000,
)


@pytest.mark.parametrize(("sheave", "lumped_kn"), [(5, 45.2), (4.9, 46.0), (4.2, None)])
def test_excitations_that_cross_a_mode_at_or_near_one_place_add(sheave, lumped_kn):
    wheels = {"drum": (5, 2e-3), "sheave": (sheave, 1e-3)}
    given = {"drum_diameter": 5, "sheave_diameter": sheave, "drum_runout": 2e-3, "harmonics": 1}
    diagram = resonance_diagram(
        DEEP, [30, 1200], speed=14, braked=True, sheave_runout=1e-3, **given
    )
    lumped = max(
        wound_in_worst_phase(DEEP, trip, 14, True, wheels, 1, 0.02)
        for trip in [(30, 1200), (1200, 30)]
    )
    assert lumped_kn is None or lumped / 1e3 == pytest.approx(lumped_kn, abs=0.1)
    assert max(crossing.amplitude for crossing in diagram.crossings) < lumped
    assert not diagram.verdict(allowed=0.95 * lumped)
    assert diagram.verdict(allowed=1.05 * lumped)
    assert "from drum ×1 and sheave ×1" in diagram.verdict(allowed=33.2e3).text


@pytest.mark.parametrize(("braked", "zeta"), [(False, 0.02), (True, 0.02), (True, 0.003)])
def test_the_sum_of_all_excitations_against_the_lumped_rope(braked, zeta):
    """With little damping, the vibration of each crossing is carried to the top and grows."""
    wheels = {"drum": (5, 1e-3), "sheave": (4, 1e-3)}
    lumped = max(
        wound_in_worst_phase(EXAMPLE, trip, 10, braked, wheels, 2, zeta)
        for trip in (ENDS, ENDS[::-1])
    )
    given = {"speed": 10, "braked": braked, "damping_ratio": zeta, **WHEELS, **RUNOUT}
    _, amplitudes = tension_amplitudes(resonance_diagram(EXAMPLE, ENDS, **given))
    assert 0.7 < lumped / amplitudes.max() < 1.05


def test_no_stored_trip_passes_with_less_allowed_than_its_simulation_found():
    for trip in json.loads((files("vibkit.book.hoist") / "trips.json").read_text(encoding="utf-8")):
        made = SkipHoist(rope=Rope(**trip["rope"]), **trip["hoist"])
        diagram = resonance_diagram(made, made.lengths[::3], **trip["duty"])
        assert diagram.verdict() or not diagram.verdict(allowed=0.99 * trip["lumped"])


def test_with_little_damping_only_a_hoist_that_is_clear_of_resonance_passes():
    given = {"damping_ratio": 0.01, **WHEELS, **RUNOUT}
    fast, slow = (
        resonance_diagram(EXAMPLE, ENDS, speed=speed, **given).verdict(allowed=1e6)
        for speed in (10, 3)
    )
    assert slow
    assert not fast
    assert fast.text.startswith("Resonance is not judged")
    assert "damping ratio below 0.02" in fast.text


@pytest.mark.parametrize("reach", [0, 1, 100])
def test_a_short_or_slow_passage_is_not_judged_milder_than_its_steady_resonance(reach):
    wheels = {"drum_diameter": 0.05, "sheave_diameter": 1e-3, "harmonics": 1}
    given = {"speed": 0.1, "braked": True, "drum_runout": 1e-3, "sheave_runout": 1e-12, **wheels}
    crossings = resonance_diagram(EXAMPLE, ENDS, **given).crossings
    (crossing,) = [each for each in crossings if each.source == "drum ×1"]
    diagram = resonance_diagram(EXAMPLE, crossing.l1 + np.array([-reach, 0.7 * reach]), **given)
    assert diagram.verdict(allowed=crossing.amplitude).margin == pytest.approx(0, abs=0.03)


@pytest.mark.parametrize(("given", "missing"), [("drum", "sheave"), ("sheave", "drum")])
def test_a_wheel_without_a_runout_is_not_judged(given, missing):
    runout = {f"{given}_runout": 1e-3}
    diagram = resonance_diagram(EXAMPLE, ENDS, speed=10, braked=True, **WHEELS, **runout)
    for crossing in diagram.crossings:
        assert (crossing.amplitude is None) == crossing.source.startswith(missing)
    verdict = diagram.verdict(allowed=1e6)
    assert not verdict
    assert f"The {missing} is not judged, because no {missing}_runout was given" in verdict.text


def test_a_wheel_without_a_runout_may_stay_clear_of_every_mode():
    wheels = {"drum_diameter": 5, "sheave_diameter": 8, "harmonics": 1, "drum_runout": 1e-3}
    verdict = resonance_diagram(EXAMPLE, ENDS, speed=10, **wheels).verdict(allowed=2e4)
    assert verdict
    assert "The sheave is not judged" in verdict.text
    assert "Not checked: the drum held; the static safety factor of 6.5; the brake" in verdict.text


@pytest.mark.parametrize("braked", [False, True])
def test_an_undamped_rope_keeps_all_that_it_gains_at_each_crossing(braked):
    given = {"speed": 10, "braked": braked, **WHEELS, **RUNOUT}
    damped, undamped = (
        resonance_diagram(EXAMPLE, ENDS, damping_ratio=z, **given) for z in (0.02, 0)
    )
    assert tension_amplitudes(damped)[1].max() < tension_amplitudes(undamped)[1].max() < np.inf


def test_an_amplitude_needs_a_runout():
    diagram = resonance_diagram(EXAMPLE, ENDS, speed=10, **WHEELS)
    assert {crossing.amplitude for crossing in diagram.crossings} == {None}
    with pytest.raises(InputError, match=r"allowed needs .* drum_runout"):
        diagram.verdict(allowed=1e4)


def test_a_diagram_made_from_a_table_interpolates_and_one_computed_can_be_pickled():
    diagram = resonance_diagram(EXAMPLE, WIND, speed=10, **WHEELS, **RUNOUT)
    table = ResonanceDiagram(l1=WIND, omega=diagram.omega, excitations=diagram.excitations)
    assert_allclose(*([c.l1 for c in each.crossings] for each in (table, diagram)), atol=0.05)
    assert pickle.loads(pickle.dumps(diagram)).verdict(allowed=2e4) == diagram.verdict(allowed=2e4)


def test_bad_wheels_are_named():
    with pytest.raises(InputError, match=r"sheave_diameter .* 0 m"):
        resonance_diagram(EXAMPLE, WIND, speed=10, drum_diameter=5, sheave_diameter=0)
    with pytest.raises(InputError, match="limit of 1000"):
        resonance_diagram(EXAMPLE, WIND, speed=1e6, **WHEELS)
    with pytest.warns(UnitWarning, match="drum_diameter .* probably in mm"):
        resonance_diagram(EXAMPLE, WIND, speed=10, drum_diameter=5000, sheave_diameter=4)
    with pytest.warns(UnitWarning, match="drum_runout .* probably in mm"):
        resonance_diagram(EXAMPLE, WIND, speed=10, drum_runout=0.5, **WHEELS)
    with pytest.warns(UnitWarning, match="separation .* probably in %"):
        resonance_diagram(EXAMPLE, WIND, speed=10, **WHEELS).verdict(10)
