"""The hoist's still figures, and the drawing of the machine that its first explorer shares.

In the drawing, points are complex numbers. The ground is at height zero, and the shaft is not to
scale.
"""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from numpy.typing import ArrayLike

from vibkit import Modes, units
from vibkit._checks import Array
from vibkit.book._figure import figure
from vibkit.book._sketch import arrow, blank, ground, label
from vibkit.book._style import BLUE, FAINT, GREY, INK, ORANGE, PAPER, RED, SERIES, plain_ticks
from vibkit.hoist import RopeForces, SkipHoist

POSITION = "Loaded skip below its sheave, $l_1$, m"

# Centre and radius, in the order of the chain: the loaded side's sheave, drum, other sheave.
WHEELS = ((0.8 + 3.0j, 0.45), (-2.5 + 0.85j, 0.62), (-0.1 + 2.1j, 0.45))
ROPE_X = (1.25, 0.35)  # of the hanging ropes: loaded, empty


def headframe(ax: Axes, depth: float) -> None:
    """Draw all that keeps its place: ground, shaft, headframe, wheels and the upper ropes."""
    ground(ax, (-3.3, 0), (-0.2, 0), 0.14)
    ground(ax, (-0.2, 0), (-0.2, -depth), 0.14)
    ground(ax, (1.8, -depth), (1.8, 0), 0.14)
    ground(ax, (1.8, 0), (2.2, 0), 0.14)
    legs = [-0.2, -0.1 + 2.1j, 0.8 + 3j, 1.7 + 2.1j, 1.8, np.nan, -1.4, -0.1 + 2.1j, 1.7 + 2.1j]
    bracing = [np.nan, -0.1 + 2.1j, 1.75 + 1.05j, -0.15 + 1.05j, 1.7 + 2.1j]
    pedestal = [np.nan, -3.0, -2.5 + 0.85j, -2.0]
    frame = np.array(legs + bracing + pedestal)
    ax.plot(frame.real, frame.imag, color=GREY, linewidth=1.2, alpha=0.6, zorder=0.5)
    for centre, radius in WHEELS:
        ax.add_patch(Circle((centre.real, centre.imag), radius, facecolor=FAINT, edgecolor=INK))

    # One rope leaves the top of the drum and the other its underside, so one winds as one unwinds.
    drum, drum_radius = WHEELS[1]
    for (centre, radius), side in zip(WHEELS[::2], (1, -1), strict=True):
        span = centre - drum
        tangent = np.angle(span) + np.arccos((side * drum_radius - radius) / abs(span))
        over = centre + radius * np.exp(1j * np.linspace(tangent, 0, 20))
        rope = np.r_[drum + side * drum_radius * np.exp(1j * tangent), over]
        ax.plot(rope.real, rope.imag, color=INK, linewidth=1.6)


def skip(side: int, top: ArrayLike) -> tuple[Array, Array]:
    """The outline of a skip that hangs at the height ``top``, a number or a column of them."""
    x = np.array([0, 0.3, 0.3, 0.08, -0.3, -0.3])
    y = np.array([0, -0.16, -0.7, -0.95, -0.95, -0.16])
    return ROPE_X[side] + x, top + y


def spokes(travel: Array) -> tuple[Array, Array]:
    """The spokes of the three wheels, a row for each row of the rope's ``travel`` over them."""
    cross = np.array([-1, 1, np.nan, -1j, 1j, np.nan]) * np.exp(0.5j)
    points = np.hstack(
        [
            centre + radius * cross * np.exp(1j * way * travel[:, [i]] / radius)
            for i, ((centre, radius), way) in enumerate(zip(WHEELS, (1, 1, -1), strict=True))
        ]
    )
    return points.real, points.imag


@figure(
    caption="A skip hoist, and the same hoist with its rope laid out straight. The shaft is "
    "hundreds of metres deep, and is not to scale.",
    alt="A drum on the ground winds two ropes, which pass over two sheaves on a headframe and down "
    "a shaft to a loaded and an empty skip. Below, the model: five masses in a row, joined by four "
    "lengths of rope.",
    height=5.4,
)
def schematic(fig: Figure) -> None:
    ax, model = fig.subplots(2, height_ratios=[3.6, 1])
    blank(ax, (-5.2, 4.6), (-3.2, 3.7))
    headframe(ax, 3.1)
    ax.plot(*(each[0] for each in spokes(np.zeros((1, 3)))), color=INK, linewidth=1)
    for side, (top, colour) in enumerate([(-2.0, BLUE), (-0.7, ORANGE)]):
        ax.plot([ROPE_X[side]] * 2, [WHEELS[2 * side][0].imag, top], color=INK, linewidth=1.6)
        ax.fill(*skip(side, top), facecolor=colour, edgecolor=INK)
    arrow(ax, (2.3, -2.0), (2.3, -1.2), BLUE)
    arrow(ax, (-0.7, -1.4), (-0.7, -2.2), ORANGE)
    label(ax, "loaded skip\n$m_1$", (1.55, -2.55), (3.5, -2.55))
    label(ax, "empty skip $m_2$", (0.05, -1.1), (-2.3, -1.0))
    label(ax, "drum $m_d$", (-3.05, 1.15), (-4.2, 1.9))
    label(ax, "sheaves $m_s$", (1.2, 3.2), (3.2, 3.3))
    label(ax, "headframe", (1.73, 1.5), (3.3, 1.5))
    for text, x, y in [(1, 1.33, -0.9), (2, -1.4, 2.75), (3, -1.62, 1.4), (4, 0.43, 0.35)]:
        ax.text(x, y, f"$l_{text}$")

    blank(model, (-0.7, 10.7), (-1.0, 1.15))
    joints = [0, 3.4, 5.1, 6.8, 10]
    model.plot([0, 10], [0, 0], color=INK, linewidth=1.6, zorder=0)
    sizes, colours = [0.8, 0.45, 0.95, 0.45, 0.62], [BLUE, FAINT, FAINT, FAINT, ORANGE]
    for x, size, colour, name in zip(joints, sizes, colours, "1sds2", strict=True):
        corner = (x - size / 2, -size / 2)
        model.add_patch(Rectangle(corner, size, size, facecolor=colour, edgecolor=INK))
        model.text(x, -0.85, f"$m_{name}$", ha="center")
    for i in range(4):
        model.text((joints[i] + joints[i + 1]) / 2, 0.18, f"$l_{i + 1}$", ha="center")
    arrow(model, (0, 0.8), (1.2, 0.8))
    model.text(1.3, 0.8, "$x$, $u$", va="center")


@figure(
    caption="The residual force at the empty skip. The scale is logarithmic on both "
    "sides of zero. Each zero is a natural frequency.",
    alt="A curve against frequency alternates between ever larger positive and negative values, "
    "and crosses zero at the marked points.",
    height=2.9,
)
def residual(fig: Figure, hoist: SkipHoist, roots: Array) -> str:
    ax = fig.subplots()
    omega = np.union1d(np.linspace(0.05, 1.04 * roots[-1], 900), roots)
    ax.axhline(0, color=GREY, linewidth=1)
    ax.plot(units.to_hz(omega), hoist.residual(omega) / 1e6, color=BLUE)
    ax.plot(units.to_hz(roots), np.zeros_like(roots), "o", color=RED)
    ax.set_yscale("symlog", linthresh=1)
    ax.set_yticks([-1e4, -100, 0, 100, 1e4], ["−10⁴", "−100", "0", "100", "10⁴"])
    ax.set(xlabel="Trial frequency, Hz", ylabel="Residual force, MN")
    ax.set_xlim(left=0)
    return f"They are at {', '.join(f'{hz:.2f}' for hz in units.to_hz(roots))} hertz."


@figure(
    caption="The first four mode shapes, with the loaded skip at the top. The dots are the five "
    "masses. The rope moves along its own length; the graphs show that motion sideways.",
    alt="Four graphs of displacement along the rope, each scaled so that its largest value is 1.",
    height=4.4,
)
def shapes(fig: Figure, hoist: SkipHoist, modes: Modes) -> str:
    joints = np.r_[0, np.cumsum(hoist.lengths)]
    x = np.union1d(np.linspace(0, modes.length, 150), joints)
    axes, sentences = fig.subplots(4, sharex=True), []
    for i, (ax, shape) in enumerate(zip(axes, modes.shape(x), strict=False)):
        shape = shape / np.abs(shape).max()
        ax.fill_between(x, shape, color=BLUE, alpha=0.15, linewidth=0)
        ax.plot(x, shape, color=BLUE)
        ax.plot(joints, np.interp(joints, x, shape), "o", color=INK, markersize=5)
        ax.set(ylim=(-1.2, 1.2), yticks=[-1, 0, 1], title=f"Mode {i + 1}, {modes.hz[i]:.2f} Hz")
        loaded, drum, empty = np.interp(joints[::2], x, shape)
        sentences.append(
            f"In mode {i + 1} the loaded skip moves by {loaded:z.2f}, the drum by {drum:z.2f} and "
            f"the empty skip by {empty:z.2f}. The amplitude is largest at "
            f"{x[np.abs(shape).argmax()]:.0f} m along the rope from the loaded skip."
        )
    axes[-1].set_xlabel("Distance along the rope from the loaded skip, m")
    fig.supylabel("Relative amplitude")
    return " ".join(sentences)


def _through_the_trip(ax: Axes, hoist: SkipHoist, title: str) -> None:
    trip = np.linspace(25, 550, 211)
    for hz, colour in zip(units.to_hz(hoist.sweep(trip, 7)).T, SERIES, strict=True):
        ax.plot(trip, hz, color=colour, linewidth=1.5)
    ax.set(yscale="log", ylim=(0.05, 20), xticks=[0, 200, 400], xlim=(0, 575), title=title)
    plain_ticks(ax.yaxis, [0.1, 0.3, 1, 3, 10])


@figure(
    caption="The first seven frequencies through a trip (lines), and the 84 values of the "
    "paper's table (rings). With the printed area the lowest frequency is ten times the table's. "
    "With a hundredth of it, every ring lies on its line.",
    alt="Two charts of frequency against skip position, each with the paper's values as rings. On "
    "the left, for 848 square millimetres, the lowest line is near 0.7 hertz and the lowest rings "
    "near 0.08. On the right, for 8.48 square millimetres, all seven lines pass through the rings.",
    height=4.0,
)
def table(fig: Figure, hoists: tuple[SkipHoist, SkipHoist], l1: Array, printed: Array) -> None:
    axes = fig.subplots(1, 2, sharey=True)
    for ax, hoist in zip(axes, hoists, strict=True):
        _through_the_trip(ax, hoist, f"A = {1e6 * hoist.rope.area:g} mm²")
        for hz, colour in zip(printed.T, SERIES, strict=True):
            ax.plot(l1, hz, "o", color=colour, markerfacecolor=PAPER, markersize=4)
    axes[0].set_ylabel("Natural frequency, Hz")
    fig.supxlabel(POSITION)


@figure(
    caption="A stop with the loaded skip going down near the bottom of the shaft, when the drum's "
    "motion is prescribed. The full deceleration is the same in both cases. In one it rises during "
    "one period of the skip, and falls again during another.",
    alt="Two curves of rope tension against time. With the deceleration applied at once, the "
    "tension oscillates. With a gradual rise and fall, it changes smoothly.",
    height=3.2,
)
def stops(fig: Figure, cases: Mapping[str, RopeForces]) -> str:
    ax = fig.subplots()
    for (name, forces), colour in zip(cases.items(), (RED, BLUE), strict=True):
        ax.plot(forces.time, forces.loaded["sheave"] / 1e3, color=colour, label=name)
    ax.axhline(forces.static / 1e3, color=GREY, linewidth=1, linestyle="--", label="at rest")
    ax.set(xlabel="Time, s", ylabel="Tension at the sheave, kN", xlim=(0, forces.time[-1]))
    fig.legend(loc="outside lower center", ncols=3, columnspacing=0.8, handlelength=1.2)
    peaks = (f"{case.loaded['sheave'].max() / 1e3:.0f} ({name})" for name, case in cases.items())
    return f"The greatest tensions are {' and '.join(peaks)} kilonewtons."


@figure(
    caption="The same stops by a brake that applies a force. Above: a force applied at once "
    "lowers the tension on the empty side; below zero the rope is slack. Below: a force that "
    "builds up slowly still ends suddenly, so the loaded skip keeps vibrating after the drum has "
    "stopped.",
    alt="Two charts of tension against time, each for prescribed motion and for a brake's force. "
    "The first shows the empty side in a sudden stop, and the second the loaded side in a gradual "
    "stop.",
    height=4.8,
)
def brakes(fig: Figure, sudden: Mapping[str, RopeForces], eased: Mapping[str, RopeForces]) -> str:
    upper, lower = fig.subplots(2)
    for name, colour in zip(sudden, (BLUE, RED), strict=True):
        upper.plot(sudden[name].time, sudden[name].empty["drum"] / 1e3, color=colour)
        lower.plot(eased[name].time, eased[name].loaded["sheave"] / 1e3, color=colour, label=name)
    upper.axhline(0, color=INK, linewidth=1)
    upper.set(title="Sudden: empty side, at the drum", xlim=(0, 2))
    lower.set(title="Gradual: loaded side, at the sheave", xlabel="Time, s")
    lower.margins(x=0)
    fig.supylabel("Tension, kN")
    fig.legend(loc="outside lower center", ncols=2)
    least = (f"{case.empty['drum'].min() / 1e3:z.0f} ({name})" for name, case in sudden.items())
    return f"In the sudden stop the least tensions are {' and '.join(least)} kilonewtons."


@figure(
    caption="A dead stop of the drum, with the sheave's mass left out. A step of tension travels "
    "down the rope. Each reflection, at the skip or at the drum, adds twice its height there.",
    alt="Two stepped curves of added tension against time. At the drum it jumps at once to one "
    "wave's height. At the skip nothing happens until the wave arrives, and then it jumps to twice "
    "that. When the wave returns, the tension at the drum jumps to three times the wave's height.",
    height=3.0,
)
def wave(fig: Figure, forces: RopeForces, height: float) -> str:
    ax = fig.subplots()
    for place, colour in (("drum", BLUE), ("skip", RED)):
        added = forces.loaded[place] - forces.loaded[place][0]
        ax.plot(forces.time, added / 1e3, color=colour, label=f"at the {place}")
    ax.axhline(height / 1e3, color=GREY, linewidth=1, linestyle="--", label=r"$\mu a v$")
    ax.set(xlabel="Time, s", ylabel="Added tension, kN")
    fig.legend(loc="outside lower center", ncols=3)
    return f"The wave's height is {height / 1e3:.0f} kilonewtons."
