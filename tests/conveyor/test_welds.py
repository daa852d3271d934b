"""The open trough's welds. make_welds.py describes the finite elements."""

import math
from dataclasses import replace

import numpy as np
import pytest

from vibkit import InputError
from vibkit.book.twin.figures import weld_comparisons
from vibkit.conveyor import EXAMPLE_CHANNEL, OpenTrough, _welds

CHANNEL = replace(
    EXAMPLE_CHANNEL,
    width=0.8,
    height=0.3,
    thickness=0.008,
    length=3.0,
    rib_count=8,
    rib_height=0.08,
    rib_thickness=0.008,
)
#: What release 3608e00 designed for 120 t/h over 3 m. It passed every check of that release.
PLAIN = OpenTrough(
    channel=CHANNEL,
    box_size=0.3,
    box_thickness=0.008,
    drive_position=1.16,
    drive_mass=160,
    drive_spacing=1.25,
)
DRIVE = {"omega": 100.5, "force": 22.4e3, "angle": math.radians(35), "load_per_length": 232}
STRONG = _welds.reinforced(PLAIN, force=DRIVE["force"])


def group(*names):
    return [each for each in weld_comparisons().values() if each.solids["group"] in names]


def test_the_formulas_are_on_the_safe_side_in_the_troughs_chosen_afterwards():
    assert len(group("designed")) >= 8
    assert group("without gussets")
    for each in group("designed", "without gussets"):
        assert not each.welds.outside
        assert each.ratios.min() >= 1


def test_wherever_a_formula_is_too_low_the_trough_is_outside_the_range():
    too_low = [each for each in weld_comparisons().values() if each.ratios.min() < 1]
    assert too_low
    assert all(each.welds.outside for each in too_low)


def test_no_stored_trough_passes_that_the_finite_elements_fail():
    cracking = [x for x in weld_comparisons().values() if max(x.solids["ranges"].values()) > 36.4]
    assert len(cracking) > 15
    assert not any(each.welds.verdict() for each in cracking)


def test_the_range_of_validity_is_no_wider_than_what_was_compared():
    found = []
    for each in weld_comparisons().values():
        if each.welds.worst >= 1e6 * max(each.solids["ranges"].values()):
            drive = each.solids["drive"]
            load, hopper = (drive["coupling"] * drive[x] for x in ("load_per_length", "inlet_load"))
            share = hopper / (each.trough.body(load).mass + hopper)
            found.append(
                _welds.proportions(each.trough, drive["omega"], drive["angle"], load, share)
            )
    for name, (low, high, _) in _welds.CHECKED.items():
        values = [numbers[name] for numbers in found]
        assert min(values) <= 1.02 * low, name
        assert high == math.inf or max(values) >= 0.98 * high, name


def test_the_plate_model_with_gussets_gives_the_finite_elements_throw():
    for each in group("designed")[3:6]:
        drive = each.solids["drive"] | {"lag": 0, "lopsided": 0}
        motion = each.trough.motion(**drive)
        along = (0, each.trough.drive_position, each.trough.channel.length)
        at_wall = np.interp(along, motion.x, motion.throws[1, 0, -1])
        assert at_wall == pytest.approx(each.solids["throws"], rel=0.03)


def test_the_released_construction_fails_and_gussets_mend_it():
    plain, strong = PLAIN.weld_stresses(**DRIVE), STRONG.weld_stresses(**DRIVE)
    assert plain.worst > 79e6  # by solid finite elements
    assert "Fails" in plain.verdict().text
    assert "assumed to be 20 mm" in plain.verdict().text
    assert strong.verdict().margin == pytest.approx(1 - strong.worst / 36.42e6, abs=1e-3)
    assert strong.verdict()
    assert "Not checked: the trough's motion" in strong.verdict().text


def test_the_formulas_by_hand():
    trough = replace(PLAIN, gusset_lengths=(0.15, 0.45), pad_thickness=0.04)
    gussets = 2 * 0.008 * 0.6 * (0.008 + 0.292 / 3)
    added = 7850 * (gussets + 2 * 0.04 * 0.284 * 0.292)
    assert trough.steel_mass - PLAIN.steel_mass == pytest.approx(added)
    drive = 160 + added + 7850 * 0.8 * 0.008 * (2 * 0.3 + 0.284)
    passed = 22.4e3 * (1 - drive / (trough.empty_mass + 0.2 * 232 * 3))
    moment = passed * math.sin(math.radians(35)) * 1840**2 / 6000  # in N and mm
    welds = trough.weld_stresses(**DRIVE)
    assert welds.box / 1e6 == pytest.approx(4 * passed / 2400 + 0.35 * 22.4e3 / 1600)
    assert welds.walls / 1e6 == pytest.approx(2.5 * (10 / 9 * moment / 720e3 + passed / 2400))


def test_the_aligned_force_allows_for_the_gussets():
    trough = STRONG.aligned(0.6, 20)
    dx, dz = np.subtract(trough.body(20).centre, trough.drive_centre)
    assert np.arctan2(dz, dx) == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("trough", "drive", "reason"),
    [
        ({"tie_size": 0.016}, {}, "has ties"),
        ({"gusset_lengths": (0.1, 0.45)}, {}, "rear gusset is shorter"),
        ({"channel": replace(CHANNEL, rib_count=0)}, {}, "ribs' height"),
        ({"channel": replace(CHANNEL, youngs_modulus=70e9, density=2700)}, {}, "not of steel"),
        ({"drive_spacing": 1.8}, {}, "overhang"),
        ({}, {"angle": 1.2}, "angle"),
        ({}, {"omega": 300}, "bending frequency"),
        ({}, {"inlet_load": 2000}, "hopper"),
    ],
)
def test_nothing_passes_outside_the_range_however_small_the_force(trough, drive, reason):
    verdict = replace(STRONG, **trough).weld_stresses(**DRIVE | drive | {"force": 200}).verdict()
    assert not verdict
    assert reason in verdict.text


def test_a_token_gusset_counts_for_nothing():
    token, none = (replace(STRONG, gusset_lengths=(0.15, front)) for front in (0.05, 0))
    assert token.weld_stresses(**DRIVE).box == pytest.approx(none.weld_stresses(**DRIVE).box, 0.01)
    assert not token.weld_stresses(**DRIVE).verdict()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gusset_lengths": 0.3}, "gusset_lengths must be two numbers"),
        ({"gusset_lengths": (-0.1, 0.3)}, "gusset_lengths"),
        ({"gusset_lengths": (1.2, 0.3)}, "gusset_lengths must be at most the 1.01 and 1.69 m"),
        ({"pad_thickness": 0.15}, "pad_thickness"),
    ],
)
def test_bad_gussets_and_pads_are_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(PLAIN, **change)
