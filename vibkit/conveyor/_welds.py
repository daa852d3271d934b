"""Fatigue of an open trough's welds: its gussets and pads, and hand formulas for their stress.

The formulas are the book's own. Each is a nominal stress times a factor that was fitted to the
hot-spot stresses of solid finite elements, with a reserve. The verification page compares them
with troughs that were chosen afterwards. The fatigue strength is that of EN 1993-1-9:2005.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vibkit._checks import Array
from vibkit._verdict import Verdict

if TYPE_CHECKING:
    from vibkit.conveyor import OpenTrough

#: The detail category: the stress range that a weld bears for 2 × 10⁶ cycles, Pa. It is the lowest
#: of the standard's Table B.1, which is for hot-spot stresses.
CATEGORY = 90e6

#: The range that it bears for 5 × 10⁶ cycles, and that for 10⁸, below which no damage is counted.
FATIGUE_LIMIT = CATEGORY * (2 / 5) ** (1 / 3)
CUT_OFF = FATIGUE_LIMIT * (5 / 100) ** (1 / 5)

#: The fitted factors: at the box with gussets, and without; for the pad's bending; in the walls.
WITH_GUSSETS, WITHOUT_GUSSETS, PAD_BENDING, IN_WALLS = 4.0, 0.35, 0.35, 2.5

#: A pad whose thickness is not given is taken to be so many times as thick as the box's plates.
_ASSUMED_PAD = 2.5

#: Gussets count only if they are at least so many box sizes long, behind the box and before it.
_SHORTEST_GUSSETS = (0.3, 1.0)

#: In a trough longer than so many heights of its walls, the gussets' tips take more of the bending.
_SLENDER = 9.0

#: The fitted factor for a rib that crosses a gusset, and so bends together with the box.
AT_RIBS = 2.75

#: `reinforced` makes the rear gusset from 0.4 to 0.7 box sizes long, and the front one 1.5.
_REAR, _FRONT = (0.4, 0.7), 1.5

#: It keeps F / t² of a pad, and F / (s t) of the box's plates, within these, Pa.
_PAD_STRESS, _BOX_STRESS = 20e6, 12e6

#: The steel that is ordered. The fatigue strength of a weld hardly depends on the grade.
STEEL = "S355J2"

#: Stock plate, mm.
_PLATES = (4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 90, 100, 120, 140)

#: A gusset is weighed as upright strips of equal width. These are their middles, over its length.
_STRIPS = np.array([0.125, 0.375, 0.625, 0.875])


class Range(NamedTuple):
    """The least and the greatest value of a proportion, and what a message calls it."""

    low: float
    high: float
    label: str


#: The range of each of the `proportions` in which finite elements have confirmed the formulas.
CHECKED = {
    "length": Range(1.0, 4.0, "length in metres"),
    "width": Range(0.3, 2.0, "width in metres"),
    "thickness": Range(4, 30, "plate's thickness in mm"),
    "length_over_height": Range(4, 17.5, "length over the walls' height"),
    "height_over_plate": Range(13.3, 70, "walls' height over their thickness"),
    "box_over_plate": Range(15, 70, "box's size over the plate's thickness"),
    "box_plate_over_plate": Range(0.6, 2.75, "box's plate over the channel's"),
    "pad_over_box": Range(0.05, 0.25, "pad's thickness over the box's size"),
    "overhang_over_box": Range(0.4, 1.1, "motors' overhang over the box's size"),
    "rib_over_plate": Range(3, 20, "ribs' height over the plate's thickness"),
    "bay_over_plate": Range(20, 125, "ribs' spacing over the plate's thickness"),
    "angle": Range(25, 45, "angle of the force in degrees"),
    "frequency_ratio": Range(6.9, math.inf, "bending frequency over the drive's"),
    "hopper_share": Range(0, 0.1, "hopper's share of the vibrating mass"),
}


def gusset_depth(trough: OpenTrough, share: ArrayLike) -> Array:
    """How far a gusset reaches below the floor, m, at this share of its length from the box."""
    t = trough.channel.thickness
    return t + (trough.box_size - t) * (1 - np.asarray(share, dtype=float)) ** 2


def reinforcement(trough: OpenTrough) -> Array:
    """The pads and the gussets as blocks, in rows: mass, centre (x, y, z) and sides (x, y, z).

    Each row stands for its mirror image too, and has the mass of both.
    """
    c, at, size, pad = trough.channel, trough.drive_position, trough.box_size, trough.pad_thickness
    t, plate = c.thickness, trough.box_thickness
    shapes = [(at, (c.width - pad) / 2, (plate - size) / 2, size - 2 * plate, pad, size - plate)]
    # The mean depth of a parabola over a strip is a little more than that at the strip's middle.
    depths = gusset_depth(trough, _STRIPS) + (size - t) / (12 * len(_STRIPS) ** 2)
    for way, length in zip((-1, 1), trough.gusset_lengths, strict=True):
        for share, depth in zip(_STRIPS, depths, strict=True):
            x = at + way * (size / 2 + share * length)
            shapes.append((x, (c.width - t) / 2, -depth / 2, length / len(_STRIPS), t, depth))
    rows = np.array(shapes)
    return np.c_[2 * c.density * rows[:, 3:].prod(axis=1), rows]


def _stock(least: float) -> float:
    """The thinnest stock plate of at least this thickness, m, or else the thickest."""
    return next((mm for mm in _PLATES if mm >= 1e3 * least - 1e-6), _PLATES[-1]) / 1e3


def reinforced(trough: OpenTrough, *, force: float) -> OpenTrough:
    """The trough with gussets, pads for motors of this force, N, and a box thick enough.

    The rear gusset is as long as helps, where the trough has room for it. Any ties are left out,
    because one above the drive resists the bending of the box, and its welds are then the worst.
    These are rules of thumb. `OpenTrough.weld_stresses` judges what they give.
    """
    size = trough.box_size
    needed = _stock(force / (size * _BOX_STRESS))
    plate = max(trough.box_thickness, trough.channel.thickness, needed)
    # The rear springs stand behind the gusset, and need more room the larger the machine is.
    room = min(0.1 * trough.channel.length - 0.05, 0.25)
    lengths = float(np.clip(room, *np.multiply(_REAR, size))), _FRONT * size
    rear, front = (math.ceil(200 * length - 1e-6) / 200 for length in lengths)
    pad = _stock(max(math.sqrt(force / _PAD_STRESS), 2 * plate, size / 15))
    return replace(
        trough, gusset_lengths=(rear, front), pad_thickness=pad, box_thickness=plate, tie_size=0.0
    )


def _pad(trough: OpenTrough) -> float:
    return trough.pad_thickness or _ASSUMED_PAD * trough.box_thickness


def rib_throat(trough: OpenTrough) -> float:
    """The throat of the ribs' fillet welds, m: 0.7 of the thinner plate, and at least 3 mm."""
    c = trough.channel
    thinner = min(c.thickness, c.rib_thickness or c.thickness)
    return max(3, math.ceil(700 * thinner - 1e-6)) / 1e3


def weld_order(trough: OpenTrough) -> dict[str, str]:
    """What a workshop must be told, so that the trough is the one whose welds were checked."""
    c, size = trough.channel, 1e3 * trough.box_size
    rear, front = (1e3 * length for length in trough.gusset_lengths)
    throat = 1e3 * rib_throat(trough)
    gussets = (
        f"{1e3 * c.thickness:g} mm plate in line with each wall, {rear:g} mm long behind the box "
        f"and {front:g} mm before it. The lower edge is a parabola, from {size:g} mm deep at the "
        f"box to {1e3 * c.thickness:g} mm at the tip, where it is level and ground smooth"
    )
    return {
        "Steel": f"{STEEL} weldable structural steel",
        "Gussets": gussets if rear or front else "none",
        "Motor pads": f"two, {size:g} × {size:g} × {1e3 * _pad(trough):g} mm, which close the ends "
        f"of the box flush with the walls. Motor bolts at least {0.6 * size:.0f} mm apart",
        "Welds": "full-penetration butt welds at the box, the pads, the gussets and the back "
        f"plate; continuous fillet welds with a throat of {throat:g} mm on both sides of each rib",
    }


@dataclass(frozen=True, kw_only=True)
class WeldStresses:
    """The ranges of hot-spot stress in a running trough. `OpenTrough.weld_stresses` makes them.

    Attributes
    ----------
    passed_force
        P, the amplitude of the force that the drive passes to the trough, N.
    box
        The range at the worst weld of the box, the motors' pads and the gussets' roots, Pa.
    walls
        The range at the worst of the other welds: the gussets' tips, the ribs and the back, Pa.
    outside
        A phrase for each way in which the trough lies outside the range that was compared with
        finite elements. If there is any, the ranges are only estimates and the trough cannot pass.
    assumed_pad
        The thickness that was assumed for the pads, m, or None if the trough gives it.
    """

    passed_force: float
    box: float
    walls: float
    outside: tuple[str, ...]
    assumed_pad: float | None

    @property
    def worst(self) -> float:
        """The greater of the two ranges, Pa."""
        return max(self.box, self.walls)

    @property
    def limit(self) -> float:
        """The cut-off limit of detail category 90, Pa."""
        return CUT_OFF

    def verdict(self) -> Verdict:
        """Whether the worst range is below the cut-off limit, and the formulas apply."""
        margin = 1 - self.worst / CUT_OFF
        outcome = "Passes the check of its welds" if margin >= 0 else "Fails the check of its welds"
        if self.outside and margin >= 0:
            margin, outcome = -1.0, "The welds cannot be judged"
        place = "box and the motors' pads" if self.box >= self.walls else "gussets' tips and ribs"
        sentences = [
            f"{outcome}: the greatest stress range is {self.worst / 1e6:.1f} MPa, at the {place}, "
            f"and the cut-off limit of detail category {CATEGORY / 1e6:g} is "
            f"{CUT_OFF / 1e6:.1f} MPa."
        ]
        if self.outside:
            sentences.append(f"The formulas do not apply here, for {'; '.join(self.outside)}.")
        if self.assumed_pad:
            sentences.append(f"The pads are assumed to be {1e3 * self.assumed_pad:g} mm thick.")
        sentences.append(
            "Not checked: the trough's motion, which must pass too for these stresses to hold; "
            "the springs' seats, the motors' bolts, cracks from the root of a weld, and corrosion."
        )
        return Verdict(margin, " ".join(sentences))


def proportions(
    trough: OpenTrough, omega: float, angle: float, load: float, hopper_share: float
) -> dict[str, float]:
    """The numbers that decide whether the formulas apply. ``load`` is the bed that vibrates."""
    c, size, t = trough.channel, trough.box_size, trough.channel.thickness
    per_length = c.empty_mass / c.length + load
    # 22.37 is (kL)² of a free beam's first mode.
    bending = 22.37 * math.sqrt(c.youngs_modulus * c.section.second_moment / per_length)
    return {
        "length": c.length,
        "width": c.width,
        "thickness": 1e3 * t,
        "length_over_height": c.length / c.height,
        "height_over_plate": c.height / t,
        "box_over_plate": size / t,
        "box_plate_over_plate": trough.box_thickness / t,
        "pad_over_box": _pad(trough) / size,
        "overhang_over_box": (trough.drive_spacing - c.width) / 2 / size,
        "rib_over_plate": c.rib_height / t if c.rib_count else 0.0,
        "bay_over_plate": c.length / max(c.rib_count, 1) / t,
        "angle": math.degrees(angle),
        "frequency_ratio": bending / c.length**2 / omega,
        "hopper_share": hopper_share,
    }


def stresses(
    trough: OpenTrough, force: float, passed: float, angle: float, numbers: dict[str, float]
) -> WeldStresses:
    """The formulas of `OpenTrough.weld_stresses`, for a trough of these `proportions`."""
    c, size, t = trough.channel, trough.box_size, trough.channel.thickness
    load_path = WITH_GUSSETS * passed / (size * min(t, trough.box_thickness))
    if np.any(np.divide(trough.gusset_lengths, size).round(9) < _SHORTEST_GUSSETS):
        at_corners = WITHOUT_GUSSETS * passed * (math.sin(angle) + math.cos(angle)) / t**2
        load_path = max(load_path, at_corners)
    arm = max(trough.drive_position, c.length - trough.drive_position)
    moment = passed * math.sin(angle) * arm**2 / (2 * c.length)
    slender = max(c.length / (_SLENDER * c.height), 1.0)
    bending = IN_WALLS * (slender * moment / (t * c.height**2) + passed / (size * t))
    outside = [
        f"the {label} is {numbers[name]:.3g}, and was checked only from {low:g} to {high:g}"
        for name, (low, high, label) in CHECKED.items()
        if not low <= round(numbers[name], 9) <= high
    ]
    if 0 < round(trough.gusset_lengths[0] / size, 9) < _REAR[0]:
        outside.append(f"the rear gusset is shorter than {_REAR[0]:g} of the box's size")
    if trough.tie_size:
        outside.append("the trough has ties, whose welds they do not cover")
    if not (190e9 <= c.youngs_modulus <= 215e9 and 7700 <= c.density <= 8000):
        outside.append("the trough is not of steel")
    return WeldStresses(
        passed_force=passed,
        box=load_path + PAD_BENDING * force / _pad(trough) ** 2,
        walls=max(bending, AT_RIBS * force / (size * trough.box_thickness)),
        outside=tuple(outside),
        assumed_pad=None if trough.pad_thickness else _pad(trough),
    )
