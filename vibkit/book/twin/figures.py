"""The still figures of the twin-motor feeder, and its tables of errors against finite elements."""

import cmath
import json
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Wedge
from scipy.interpolate import RegularGridInterpolator

from vibkit._checks import Array, Complex
from vibkit._table import Table
from vibkit.book._figure import figure
from vibkit.book._sketch import arrow, blank, dimension, ground, label, point, zigzag
from vibkit.book._style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    RED,
    SERIES,
    frequency_axis,
)
from vibkit.conveyor import ChannelTrough, OpenTrough, TroughMotion
from vibkit.conveyor._welds import CATEGORY, CUT_OFF, FATIGUE_LIMIT, WeldStresses
from vibkit.feeder import Feeder, Stroke
from vibkit.units import to_hz

_STEEL: dict[str, Any] = {"facecolor": FAINT, "edgecolor": INK}


def _outline(ax: Axes, corners: Any, **style: Any) -> None:
    ax.fill(np.real(corners), np.imag(corners), **(_STEEL | style))


def _gusset(length: float, depth: float, tip: float) -> Complex:
    """A gusset's outline, from the corner between the box and the floor."""
    share = np.linspace(0, 1, 16)
    return np.r_[0, share * length - 1j * (tip + (depth - tip) * (1 - share) ** 2), length]


def _arc(ax: Axes, centre: complex, radius: float, start: float, end: float, colour: str) -> None:
    """An arrow along an arc."""
    points = centre + radius * np.exp(1j * np.linspace(start, end, 16))
    ax.plot(points.real[:-1], points.imag[:-1], color=colour, linewidth=1.2)
    arrow(ax, point(points[-3]), point(points[-1]), colour)


@figure(
    caption="A feeder with twin motors, from the side and from the outlet. A box beam runs across "
    "under the floor, with a motor on each end and gussets under the walls. The shafts are "
    "perpendicular to the line of force, which passes through the centre of mass.",
    alt="An open trough with ribs stands on coil springs under a hopper. A tilted motor hangs "
    "below its middle. Seen from the end, two such motors stand left and right of the trough, on "
    "a beam beneath its floor, and a tie joins the tops of its walls.",
    height=5.0,
)
def schematic(fig: Figure) -> None:
    """The machine, with its parts named."""
    ax = fig.subplots()
    blank(ax, (-0.5, 11.3), (-4.7, 5.2))
    bulk: dict[str, Any] = {"facecolor": ORANGE, "linewidth": 0}
    _outline(ax, [2.2j, 10 + 2.2j, 10 + 3.3j, 3.3j])
    _outline(
        ax,
        [
            0.1 + 2.25j,
            10 + 2.25j,
            10 + 2.8j,
            1.6 + 2.8j,
            1.4 + 3.6j,
            2 + 4.7j,
            -0.2 + 4.7j,
            0.4 + 3.6j,
        ],
        **bulk,
    )
    ax.plot([-0.4, 0.4, np.nan, 1.4, 2.2], [5.1, 3.6, 0, 3.6, 5.1], color=INK)
    ax.plot([0, 0, 10], [3.3, 2.2, 2.2], color=INK)
    ax.vlines(np.arange(0.625, 10, 1.25), 2.05, 3.3, color=INK, linewidth=1.6)
    for x in (1.1, 8.4):
        ax.plot(*zigzag((x, 0.7), (x, 2.2), 0.6), color=INK, linewidth=1.4)
        ground(ax, (x - 0.7, 0.7), (x + 0.7, 0.7), 0.18)
    drive, way = 3.75 + 1.7j, cmath.exp(1j * math.radians(35))
    square = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
    _outline(ax, drive + 0.5 * square)
    for side, length in [(-1, 0.7), (1, 1.9)]:
        _outline(ax, drive + 0.5j + side * 0.5 + _gusset(side * length, 1.0, 0.05))
    for centre, wide, long in [(0, 0.27, 0.5), (0.68j, 0.36, 0.2), (-0.68j, 0.36, 0.2)]:
        corners = drive + way * (centre + wide * square.real + 1j * long * square.imag)
        _outline(ax, corners, facecolor=RED if centre else PAPER, zorder=3)
    centre, start, tip = (drive + reach * way for reach in (1.2, 3.1, 5))
    ax.plot(
        *zip(point(drive - 1.3 * way), point(start), strict=True), "-.", color=BLUE, lw=1, zorder=4
    )
    arrow(ax, point(start), point(tip), BLUE, "<|-|>")
    ax.text(tip.real + 0.1, tip.imag, r"stroke, at $\beta$", color=BLUE)
    ax.plot(*point(centre), "o", color=INK, markersize=7, zorder=5)
    label(ax, "hopper", (1.95, 4.6), (3.2, 4.9))
    label(ax, "rib", (4.375, 3.1), (4.9, 4.1))
    label(ax, "centre of mass", point(centre), (6.35, 1.4))
    label(ax, "gusset", (2.95, 2.0), (2.15, -0.1))
    label(ax, "weights", point(drive - 0.75j * way), (5.6, 0.4))
    label(ax, "spring", (8.7, 1.5), (10, 1.3))

    floor = 5.4 - 2.4j
    _outline(ax, floor + np.array([-1.5, 1.5, 1.5 + 0.45j, -1.5 + 0.85j]), **bulk)
    _outline(ax, floor - 0.5j + 1.5 * square.real + 0.5j * square.imag)
    walls = floor + np.array([-1.5 + 1.4j, -1.5, 1.5, 1.5 + 1.4j])
    ax.plot(walls.real, walls.imag, color=INK)
    ax.plot(walls.real[[0, -1]], walls.imag[[0, -1]], color=GREEN, linewidth=3)
    for side in (-1, 1):
        motor = floor + 2.05 * side - 0.5j
        _outline(ax, motor - 0.3 * side + 0.25 * square.real + 0.35j * square.imag)
        for lift, wide, long in [(0, 0.33, 0.5), (0.68j, 0.42, 0.2), (-0.68j, 0.42, 0.2)]:
            corners = motor + lift + wide * square.real + 1j * long * square.imag
            _outline(ax, corners, facecolor=RED if lift else PAPER)
    dimension(ax, (3.35, -4.3), (7.45, -4.3), "spacing $s$")
    ax.text(5.4, -2.9, "box beam", ha="center", va="center")
    label(ax, "tie, if any", (6.6, -1), (8.6, -0.75))
    label(ax, "uneven bed", (4.3, -1.9), (1.5, -1.1))
    label(ax, "motor", (7.7, -2.9), (9.3, -2.9))


@figure(
    caption="The machine seen along its shafts. The weights turn opposite ways, and their angles "
    r"are counted from the line of force. The body moves by $u$ and $v$, and turns by $\psi$.",
    alt="Two motors stand a distance a behind the centre of mass, a spacing s apart, each at the "
    "radius r from it. The upper weight turns anticlockwise and the lower one clockwise.",
    height=3.4,
)
def plane(fig: Figure) -> None:
    """The symbols of the derivation."""
    ax = fig.subplots()
    blank(ax, (-5.9, 4.1), (-2.9, 2.75))
    _outline(ax, [-4 - 0.75j, 3.7 - 0.75j, 3.7 + 0.75j, -4 + 0.75j], edgecolor=GREY)
    for number, way, angle in [(1, 1, 55), (2, -1, 35)]:
        axis = -3 + 1.5j * way
        ax.add_patch(Circle(point(axis), 0.7, fc=PAPER, ec=INK))
        ax.add_patch(Wedge(point(axis), 0.7, way * angle - 45, way * angle + 45, color=RED))
        ax.plot([-3, -1.5], 2 * [axis.imag], color=GREY, linewidth=0.8)
        arrow(ax, point(axis), point(axis + cmath.rect(1.5, math.radians(way * angle))), RED)
        _arc(ax, axis, 1.1, 0, math.radians(way * angle), INK)
        ax.text(-1.65, 2 * way, rf"$\varphi_{number}$", va="center")
    ax.plot([-3, 0], [1.5, 0], color=INK, linewidth=1)
    ax.text(-1.2, 0.85, "$r$")
    ax.text(-3.1, 2.45, r"$S\Omega^2$", color=RED, va="center")
    dimension(ax, (-4.8, -1.5), (-4.8, 1.5), "$s$")
    dimension(ax, (-3, -2.75), (0, -2.75), "$a$")
    ax.vlines([-3, 0], -2.9, [-2.2, 0], color=GREY, linewidth=0.8)
    ax.hlines([-1.5, 1.5], -5, -3.7, color=GREY, linewidth=0.8)
    ax.plot(0, 0, "o", color=INK, markersize=8)
    arrow(ax, (0, 0), (2.3, 0), BLUE)
    arrow(ax, (0, 0), (0, 2), BLUE)
    _arc(ax, 0j, 1.2, 0.2, 1.35, BLUE)
    for text, x, y in [("$u$", 2.4, 0), ("$v$", 0.15, 2), (r"$\psi$", 0.95, 1.15)]:
        ax.text(x, y, text, color=BLUE, va="center")
    ax.text(0.25, -0.45, "$m$, $J$", va="center")


@figure(
    caption="The phase lag by the full equations, with the torques differing by three fractions "
    "of the locking torque. The dashed lines are the averaged theory.",
    alt="Two curves of lag against time level off at about 29 and 61 degrees, just below two "
    "dashed lines. A third rises slowly near 90 degrees and then without limit.",
)
def lags(fig: Figure, time: Array, histories: Mapping[float, Array]) -> None:
    """The lag over time, rad, for each share of the locking torque."""
    ax = fig.subplots()
    for (share, lag), colour in zip(histories.items(), (BLUE, GREEN, RED), strict=False):
        ax.plot(time, np.degrees(lag), color=colour, linewidth=1.5, label=f"{share:g} $T_L$")
        if share < 1:
            ax.axhline(math.degrees(math.asin(share)), color=colour, linestyle="--", linewidth=1)
    ax.set(xlim=(0, time[-1]), ylim=(0, 180), xlabel="Time, s", ylabel="Phase lag, degrees")
    ax.set_yticks(range(0, 181, 45))
    ax.legend(loc="upper left")


@figure(
    caption="The Sommerfeld effect. The speed of a motor that is started with three steady "
    "torques, by the full equations of a machine that only bounces. The weakest stalls at "
    "resonance, and all its work then goes into the vibration.",
    alt="Two curves of speed against time rise, the slower with a pause at the natural "
    "frequency. The third rises to that frequency and stays there.",
)
def run_up(fig: Figure, time: Array, speeds: Mapping[float, Array], natural: float) -> None:
    """The speed over time, rad/s, for each torque, N·m."""
    ax = fig.subplots()
    for (torque, speed), colour in zip(speeds.items(), (BLUE, GREEN, RED), strict=False):
        ax.plot(time, speed, color=colour, linewidth=1.5, label=f"{torque:.2g} N·m")
    ax.axhline(natural, color=GREY, linestyle="--", linewidth=1, label="resonance")
    ax.set(xlim=(0, time[-1]), ylim=(0, 3.2 * natural), xlabel="Time, s")
    frequency_axis(ax.yaxis, "Speed", "rpm")
    fig.legend(loc="outside lower center", ncols=4, columnspacing=0.8, handlelength=1.3)


@figure(
    caption="The three modes of the loaded machine on its springs, much magnified. Each is named "
    "by the motion that holds most of its energy.",
    alt="Three side views of a trough, each drawn at rest and displaced in one mode.",
    height=3.6,
)
def modes(fig: Figure, feeder: Feeder) -> str:
    """The rigid body's modes."""
    body, trough, layout = feeder.body(), feeder.loaded_trough, feeder.layout()
    length, height, tilt = trough.length, trough.height, cmath.exp(1j * feeder.duty.slope)
    corners = (np.array([0, length, length + 1j * height, 1j * height]) - layout.centre) * tilt
    shapes = np.array([[1, 1j] @ body.shape(point(corner)) for corner in corners]).T
    sway, bounce = body.mass * body.shape((0, 0)) ** 2
    kinds = np.array(["sway", "bounce", "pitch"])[np.argmax([sway, bounce, 1 - sway - bounce], 0)]
    for ax, shape, mode, kind in zip(fig.subplots(3), shapes, body.oscillators, kinds, strict=True):
        shape = shape * np.sign(shape[1].real + shape[1].imag) * length / 14 / np.abs(shape).max()
        _outline(ax, corners, edgecolor=GREY)
        _outline(ax, corners + shape, fill=False, edgecolor=BLUE, linewidth=2)
        ax.plot(0, 0, "o", color=INK, markersize=5)
        low, high = corners.imag.min() - length / 13, corners.imag.max() + length / 13
        blank(
            ax, (corners.real.min() - 0.45 * length, corners.real.max() + length / 10), (low, high)
        )
        words = f"{kind}\n{mode.natural_omega / math.tau:.1f} Hz"
        ax.text(0, 0.5, words, transform=ax.transAxes, va="center")
    return f"From the lowest, the modes are {', '.join(kinds)}."


@figure(
    caption="The conveying velocity on a slope, for the same stroke relative to the floor. "
    "In per cent, a material with little friction gains most downhill and loses most uphill.",
    alt="Three curves of velocity fall as the slope goes from 15 degrees downhill to 15 degrees "
    "uphill. The curve for the least friction falls most steeply.",
)
def slopes(fig: Figure, stroke: Stroke) -> None:
    """Speed against slope."""
    ax, degrees = fig.subplots(), np.linspace(-15, 15, 21)
    for friction, colour in zip((0.35, 0.5, 0.8), SERIES, strict=False):
        speeds = [replace(stroke, slope=x).convey(friction).speed for x in np.radians(degrees)]
        ax.plot(degrees, speeds, color=colour, label=rf"$\mu_f$ = {friction:g}")
    ax.set(xlim=(-15, 15), xlabel="Slope, degrees uphill", ylabel="Conveying velocity, m/s")
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.legend()


@figure(
    caption="The open trough at full speed. Above is the range of the throw number across the "
    "floor, with the uneven bed and the motors' phase lag. The dashed lines are a rigid machine's. "
    "Below, each bar is a natural frequency, from the full trough to the empty one. None may enter "
    "the red band, even with the model's error added.",
    alt="Two bands of throw number run along the trough, one for the empty machine and one for the "
    "loaded one. Below, ten bars show natural frequencies beside the drive frequency.",
    height=5.0,
)
def open_trough(fig: Figure, feeder: Feeder) -> str:
    """The throw along the floor, and the modes against the drive."""
    (floor, ladder), motion = fig.subplots(2), feeder.trough_motion
    states = zip(
        ("empty", "loaded"), motion.throws, motion.rigid_throws, (BLUE, ORANGE), strict=True
    )
    for name, throws, rigid, colour in states:
        low, high = throws.min(axis=(0, 1)), throws.max(axis=(0, 1))
        floor.fill_between(motion.x, low, high, color=colour, alpha=0.5, linewidth=0, label=name)
        floor.axhline(rigid, color=colour, linestyle="--", linewidth=1)
    floor.set(
        xlim=(0, feeder.loaded_trough.length),
        xlabel="Distance from the inlet, m",
        ylabel="Throw number",
    )
    floor.set_ylim(0.8 * motion.throws.min(), 1.15 * motion.throws.max())
    floor.legend(loc="lower center", ncols=2)
    count, gap = 10, feeder.limits.separation
    numbers = np.arange(1, count + 1)
    ladder.hlines(numbers, motion.loaded_omega[:count], motion.empty_omega[:count], BLUE, lw=5)
    ladder.axvspan((1 - gap) * feeder.omega, (1 + gap) * feeder.omega, color=RED, alpha=0.2, lw=0)
    ladder.axvline(feeder.omega, color=RED, linewidth=1.2)
    ladder.text((1.05 + gap) * feeder.omega, 2, "drive", color=RED, va="center")
    ladder.set(xscale="log", ylabel="Mode", yticks=numbers[1::2])
    frequency_axis(ladder.xaxis, "Frequency")
    return (
        f"The throw number is from {motion.throws.min():.2f} to {motion.throws.max():.2f}, and "
        f"{np.sum(motion.loaded_omega[:count] < feeder.omega)} modes of the loaded machine are "
        "below the drive frequency."
    )


@figure(
    caption="How the drive's force enters a wall, seen from the side. Without gussets it passes "
    "through the two points where the box's plates cross the wall. With gussets it is spread "
    "along the wall. The red dots are the welds with the greatest stress.",
    alt="Two side views of a wall with a square box below it. In the upper one, two long arrows "
    "enter the wall at the box's corners. In the lower one, curved gussets extend the box forwards "
    "and backwards, and many short arrows enter the wall along them.",
    height=4.2,
)
def load_paths(fig: Figure) -> None:
    """The box under a wall, without gussets and with them."""
    way = cmath.exp(1j * math.radians(35))
    for ax, gussets in zip(fig.subplots(2), (False, True), strict=True):
        blank(ax, (-2.6, 3.6), (-1.45, 1.05))
        _outline(ax, [-2, 3.4, 3.4 + 0.95j, -2 + 0.95j])
        _outline(ax, [-0.5, 0.5, 0.5 - 1j, -0.5 - 1j], facecolor=PAPER)
        arrow(ax, point(-0.5j - 1.3 * way), (0, -0.5), BLUE)
        ax.text(-1.4, -1.25, "$P$", color=BLUE, va="center")
        places = np.linspace(-0.8, 1.7, 8) if gussets else np.array([-0.5, 0.5])
        for x in places:
            arrow(ax, (x, 0), point(x + (0.5 if gussets else 1.3) * way), BLUE)
        toes = [-0.5, 0.5, 2] if gussets else [-0.5, 0.5]
        ax.plot(toes, np.zeros(len(toes)), "o", color=RED, markersize=7, zorder=5)
        if gussets:
            for side, length in [(-1, 0.4), (1, 1.5)]:
                _outline(ax, side * 0.5 + _gusset(side * length, 1.0, 0.04))
            label(ax, "gusset", (0.8, -0.35), (1.7, -1.0))
            label(ax, "tip", (2.05, -0.08), (2.8, -0.6))
        else:
            ax.text(2.4, 0.47, "wall, $t$ thick", ha="center", va="center")
            label(ax, "pad, $t_p$ thick", (0.3, -0.7), (2.0, -0.7))
            dimension(ax, (-2.3, 0), (-2.3, 0.95), "$h_w$")
            dimension(ax, (-0.5, -1.25), (0.5, -1.25), "$b$")


@figure(
    caption="The S–N curve of detail category 90 in EN 1993-1-9. The dashed lines are the greatest "
    "stress range in our trough by the hand formulas, as it is designed and without its gussets.",
    alt="On logarithmic axes, the stress range that a weld can bear falls with the number of "
    "cycles, and becomes level at 36 megapascals beyond a hundred million cycles.",
)
def fatigue(fig: Figure, with_gussets: float, without: float) -> str:
    """The fatigue strength against the number of cycles, and two stress ranges, Pa."""
    ax, cycles = fig.subplots(), np.array([1e5, 5e6, 1e8, 1e10])
    strength = np.array([CATEGORY * (2e6 / cycles[0]) ** (1 / 3), FATIGUE_LIMIT, CUT_OFF, CUT_OFF])
    ax.loglog(cycles, strength / 1e6, color=INK, label="strength")
    ax.axhline(without / 1e6, color=RED, linestyle="--", label="without gussets")
    ax.axhline(with_gussets / 1e6, color=GREEN, linestyle="--", label="with gussets")
    ax.set(xlim=cycles[[0, -1]], xlabel="Number of cycles", ylabel="Stress range, MPa")
    ticks = [10, 20, 36, 66, 100, 200]
    ax.set_yticks(ticks, map(str, ticks))
    ax.set_ylim(min(20, 0.8e-6 * with_gussets), max(300, 1.2e-6 * without))
    ax.minorticks_off()
    fig.legend(loc="outside lower center", ncols=2)
    return (
        f"The trough has {with_gussets / 1e6:.0f} megapascals with gussets, and "
        f"{without / 1e6:.0f} without them."
    )


# Against the finite elements, whose results are stored beside this file

#: The modes of the machine on its springs, which come first.
_SPRUNG = 6


class Comparison(NamedTuple):
    """One trough. An error is the model's value over that of the finite elements, less one."""

    bricks: dict[str, Any]
    motion: TroughMotion
    frequency_errors: Array  # [empty or loaded, mode]
    throw_errors: Array  # [empty or loaded, y, x]


@cache
def comparisons() -> dict[str, Comparison]:
    """Solve each stored trough with the model. They are named by their duties."""
    stored = json.loads(files("vibkit.book.twin").joinpath("bricks.json").read_text("utf-8"))
    return {name: _compare(bricks) for name, bricks in stored.items()}


def _compare(bricks: dict[str, Any]) -> Comparison:
    channel = ChannelTrough(
        **bricks["channel"], youngs_modulus=205e9, poissons_ratio=0.3, density=7850
    )
    trough = OpenTrough(channel=channel, **bricks["trough"])
    motion, true_hz = trough.motion(**bricks["drive"]), [bricks["empty_hz"], bricks["loaded_hz"]]
    hz = to_hz([motion.empty_omega, motion.loaded_omega])[:, : len(true_hz[0])]
    grid = tuple(np.meshgrid(bricks["y"], bricks["x"], indexing="ij"))
    throws = [RegularGridInterpolator((motion.y, motion.x), x)(grid) for x in motion.throws[:, 0]]
    true_throws = [bricks["empty_throw"], bricks["loaded_throw"]]
    return Comparison(bricks, motion, hz / true_hz - 1, np.divide(throws, true_throws) - 1)


def brick_errors() -> Table:
    """The model's errors in each stored trough, empty and loaded."""

    def span(errors: Array) -> str:
        return f"{100 * errors.min():+.1f} to {100 * errors.max():+.1f}".replace("-", "−")

    return Table(
        ["Duty", "First elastic mode, Hz", "Its error, %", "Ten lowest, %", "Throw number, %"],
        [
            [
                name,
                f"{bricks['empty_hz'][_SPRUNG]:.1f}; {bricks['loaded_hz'][_SPRUNG]:.1f}",
                span(frequencies[:, _SPRUNG]),
                span(frequencies[:, _SPRUNG:]),
                span(throws),
            ]
            for name, (bricks, _, frequencies, throws) in comparisons().items()
        ],
    )


class WeldComparison(NamedTuple):
    """One trough: what is stored of it, and the stresses by the hand formulas."""

    solids: dict[str, Any]
    trough: OpenTrough
    welds: WeldStresses

    @property
    def ratios(self) -> Array:
        """The formulas' ranges over the finite elements': at the box, and in the walls."""
        ranges = self.solids["ranges"]
        return np.divide([self.welds.box, self.welds.walls], [ranges["box"], ranges["walls"]]) / 1e6


@cache
def weld_comparisons() -> dict[str, WeldComparison]:
    """Apply the hand formulas to each stored trough."""
    stored = json.loads(files("vibkit.book.twin").joinpath("welds.json").read_text("utf-8"))
    found = {}
    for name, solids in stored.items():
        trough = OpenTrough(channel=ChannelTrough(**solids["channel"]), **solids["trough"])
        used = ("omega", "force", "angle", "load_per_length", "inlet_load", "coupling")
        welds = trough.weld_stresses(**{key: solids["drive"][key] for key in used})
        found[name] = WeldComparison(solids, trough, welds)
    return found


def weld_errors(group: str) -> Table:
    """The stress ranges of one group of the stored troughs, MPa, and the formulas' errors."""
    rows = []
    for name, each in weld_comparisons().items():
        if each.solids["group"] == group:
            ranges, errors = each.solids["ranges"], 100 * (each.ratios - 1)
            tips = f" ({ranges['tips']:.0f})" if ranges["tips"] else ""
            rows.append(
                [
                    name,
                    f"{each.welds.box / 1e6:.0f}; {ranges['box']:.0f} ({ranges['pads']:.0f})",
                    f"{each.welds.walls / 1e6:.0f}; {ranges['walls']:.0f}{tips}",
                    f"{errors[0]:+.0f}; {errors[1]:+.0f}".replace("-", "−"),
                ]
            )
    headings = ["Box: formula; solids (pads)", "Walls: formula; solids (tips)", "Errors, %"]
    return Table(["Trough", *headings], rows)
