"""The still figures of the design project."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from vibkit import Modes
from vibkit._checks import GRAVITY, Array
from vibkit.book._figure import figure
from vibkit.book._sketch import arrow, blank, dimension, ground, label, zigzag
from vibkit.book._style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PAPER, RED, frequency_axis
from vibkit.feeder import Limits, Stroke, passage
from vibkit.oscillator import SprungMass


@figure(
    caption="A vibratory feeder, seen from the side. The exciter pushes along one line, at the "
    r"angle $\beta$, through the centre of mass. The whole machine follows that line with the "
    "amplitude $A$, and the bed hops forward.",
    alt="A long trough stands on two coil springs under a hopper. An exciter below its rear end "
    "pushes along an inclined line through the centre of mass. A bed of material runs along the "
    "trough and falls off the far end.",
    height=3.5,
)
def schematic(fig: Figure) -> None:
    """The machine, with its parts named."""
    ax = fig.subplots()
    blank(ax, (-0.5, 11.3), (-0.75, 5.9))
    steel: dict[str, Any] = {"facecolor": FAINT, "edgecolor": INK}
    bulk: dict[str, Any] = {"color": ORANGE, "linewidth": 0}
    ax.fill([0, 10, 10, 0], [2.6, 2.6, 3.5, 3.5], **steel)
    ax.fill([0.1, 10, 10, 1.6, 1.45, 0.35, 0.1], [2.65, 2.65, 3.1, 3.1, 3.6, 3.6, 3.2], **bulk)
    ax.fill([0.4, 1.4, 2.05, -0.25], [3.6, 3.6, 5.1, 5.1], **bulk)
    ax.plot([-0.4, 0.4, 0.4, np.nan, 1.4, 1.4, 2.2], [5.5, 3.9, 3.6, 0, 3.6, 3.9, 5.5], color=INK)
    ax.plot([0, 0, 10], [3.5, 2.6, 2.6], color=INK)
    fall, spread = np.random.default_rng(1).random((2, 70))
    ax.plot(
        10.05 + fall * (0.5 + 0.4 * spread),
        2.68 + 0.4 * spread - 2.2 * fall**2,
        ".",
        ms=4,
        color=ORANGE,
    )
    for x in (0.7, 8.7):
        ax.plot(*zigzag((x, 0.5), (x, 2.6), 0.6), color=INK, linewidth=1.4)
        ground(ax, (x - 0.7, 0.5), (x + 0.7, 0.5), 0.18)

    centre, way = 4.7 + 2.55j, np.exp(1j * math.radians(35))
    shaft = centre - 2.1 * way
    ax.fill([2.1, 5.4, shaft.real + 0.35, shaft.real - 0.6], [2.6, 2.6, 0.85, 1.45], **steel)
    ax.add_patch(Circle((shaft.real, shaft.imag), 0.62, fc=PAPER, ec=INK, lw=1.6))
    planet, weight = shaft + 0.31 * way * np.exp(0.9j), shaft + 0.62 * math.cos(0.9) * way
    ax.add_patch(Circle((planet.real, planet.imag), 0.31, **steel))
    ax.plot(weight.real, weight.imag, "o", color=RED, markersize=7, zorder=4)
    tail, start, tip = (centre + reach * way for reach in (-3.1, 2.3, 4.2))
    ax.plot([tail.real, start.real], [tail.imag, start.imag], "-.", color=BLUE, linewidth=1)
    arrow(ax, (start.real, start.imag), (tip.real, tip.imag), BLUE, "<|-|>")
    ax.text(tip.real + 0.1, tip.imag, "stroke, $2A$", color=BLUE)
    corner = centre + (3.5 - centre.imag) / way.imag * way
    arc = corner + 1.15 * np.exp(1j * np.linspace(0, np.angle(way), 12))
    ax.plot(arc.real, arc.imag, color=BLUE, linewidth=1)
    ax.text(corner.real + 1.3, 3.75, r"$\beta$", color=BLUE)
    ax.plot(centre.real, centre.imag, "o", color=INK, markersize=7)
    arrow(ax, (8.4, 3.85), (9.7, 3.85))
    ax.text(9.8, 3.85, "$v$", va="center")

    dimension(ax, (0, -0.45), (10, -0.45), "length $L$")
    label(ax, "hopper", (1.95, 5.0), (3.3, 5.4))
    label(ax, "bed", (2.8, 2.9), (3.1, 4.3))
    label(ax, "trough", (4.4, 3.35), (4.9, 4.3))
    label(ax, "centre of mass", (centre.real, centre.imag), (6.6, 1.75))
    label(ax, "exciter", (shaft.real + 0.5, shaft.imag - 0.38), (4.6, 0.5))
    label(ax, "isolator", (8.4, 1.1), (6.9, 0.85))


def _speed(machine_number: float, angle: float, omega: float, friction: float) -> float:
    amplitude = machine_number * GRAVITY / omega**2
    return Stroke(amplitude=amplitude, angle=angle, omega=omega).convey(friction).speed


@figure(
    caption="Conveying speed against throw number, at 35° and 960 rpm. The hand formula (6) "
    "is accurate for long flights. It leaves out the conveying by sliding below "
    r"$\Gamma = 1$, and with little friction it gives too high a speed for short flights. The "
    "book's working range is shaded.",
    alt="Speed rises with throw number for three coefficients of friction. The curves follow "
    "the dashed hand formula above a throw number of about 2.5, spread apart around 1.8, and "
    "level off beyond 3.3.",
)
def speed(fig: Figure, angle: float, omega: float, throws: Array, formula: Array) -> None:
    """The particle's speed for three floors, beside the hand ``formula`` at ``throws``."""
    ax, limits = fig.subplots(), Limits()
    ax.axvspan(limits.least_throw, limits.greatest_throw, color=GREY, alpha=0.12, linewidth=0)
    numbers = np.linspace(0, 4.2, 57)
    for friction, colour in (0.7, GREEN), (0.5, BLUE), (0.3, RED):
        speeds = [_speed(n / math.sin(angle), angle, omega, friction) for n in numbers]
        ax.plot(numbers, speeds, color=colour, label=f"friction {friction}")
    ax.plot(throws, formula, "--", color=INK, linewidth=1.4, label="hand formula")
    ax.set(xlim=(0, 4.2), xlabel="Throw number Γ (dimensionless)", ylabel="Conveying speed, m/s")
    ax.set_ylim(bottom=0)
    ax.legend(loc="upper left")


@figure(
    caption="Conveying speed against the angle of the stroke, for three machine numbers $K$. Each "
    "curve is bold where the throw number is within the working range. The dot is the project's "
    "choice.",
    alt="Three curves of speed against angle, each with one maximum. A higher machine number gives "
    "a higher maximum at a smaller angle.",
)
def angles(fig: Figure, stroke: Stroke, friction: float) -> str:
    """The speed that each angle gives for a fixed acceleration of the trough."""
    ax, limits, degrees = fig.subplots(), Limits(), np.linspace(10, 70, 49)
    for number, colour in (5, GREEN), (4, BLUE), (3, RED):
        slopes = np.radians(degrees)
        throws = number * np.sin(slopes)
        degrees_shown, slopes, throws = (x[throws < 3.3] for x in (degrees, slopes, throws))
        speeds = np.array([_speed(number, slope, stroke.omega, friction) for slope in slopes])
        working = (limits.least_throw <= throws) & (throws <= limits.greatest_throw)
        ax.plot(degrees_shown, speeds, color=colour, linewidth=1)
        ax.plot(degrees_shown[working], speeds[working], color=colour, linewidth=3)
        top = speeds.argmax()
        ax.text(degrees_shown[top], speeds[top] + 0.012, f"$K$ = {number}", ha="center")
    ax.plot(math.degrees(stroke.angle), stroke.convey(friction).speed, "o", color=INK)
    ax.set(xlim=(10, 70), xlabel="Angle of the stroke β, degrees", ylabel="Conveying speed, m/s")
    ax.set_ylim(0, 1.08 * ax.get_ylim()[1])
    return f"The chosen point is at {math.degrees(stroke.angle):.0f} degrees."


@figure(
    caption="The amplitude of the empty machine during a stop, which runs from right to left. A "
    "quicker stop has a lower peak, at a lower speed. The ripples after the peak are beats between "
    "the free vibration and the forced vibration.",
    alt="Amplitude against drive speed, for steady running and for two stops.",
)
def stopping(
    fig: Figure,
    machine: SprungMass,
    static_moment: float,
    omega: float,
    durations: Sequence[float],
    clearance: float,
) -> str:
    """The passage through resonance in stops of two ``durations``."""
    ax, speeds = fig.subplots(), np.linspace(0, 2.2 * machine.natural_omega, 300)
    steady = 1e3 * machine.amplitude(static_moment, speeds)
    ax.plot(speeds, steady, color=GREY, linewidth=1.2, label="steady running")
    sentences = [f"A line marks the clearance of {1e3 * clearance:.3g} mm."]
    for duration, colour in zip(durations, (RED, BLUE), strict=True):
        ramp, amplitude = passage(
            machine, static_moment=static_moment, start=omega, end=0, duration=duration
        )
        ax.plot(
            ramp[ramp > 0], 1e3 * amplitude[ramp > 0], color=colour, label=f"stop in {duration:g} s"
        )
        sentences.append(
            f"In a stop of {duration:g} s the amplitude reaches {1e3 * amplitude.max():.3g} mm."
        )
    ax.axhline(1e3 * clearance, color=INK, linestyle="--", linewidth=1.2)
    ax.text(0.5, 1e3 * clearance + 0.7, "clearance")
    ax.set(xlim=(0, speeds[-1]), ylim=(0, 1.05 * steady.max()), ylabel="Amplitude, mm")
    frequency_axis(ax.xaxis, "Drive speed", "rpm")
    ax.legend(loc="upper right")
    return " ".join(sentences)


@figure(
    caption="The lowest natural frequencies of the loaded trough: as a beam, as an open channel, "
    "and with a welded cover. None may lie in the shaded band or below it.",
    alt="Three rows of marks on a frequency axis, and a shaded band around the drive frequency.",
    height=2.9,
)
def trough_modes(fig: Figure, rows: Mapping[str, Modes], omega: float, ratio: float) -> str:
    """The modes of each trough against the band up to ``ratio`` times the drive's ``omega``."""
    ax = fig.subplots()
    ax.set(xscale="log", xlim=(0.5 * omega, 8 * omega), ylim=(len(rows) - 0.5, -0.9))
    ax.axvspan(0.5 * omega, ratio * omega, color=RED, alpha=0.13, linewidth=0)
    ax.axvline(omega, color=RED)
    ax.text(1.04 * omega, -0.55, "drive", color=RED)
    for row, modes in enumerate(rows.values()):
        ax.plot(modes.omega, np.full(len(modes), row), "o", color=BLUE)
        kind = modes.kinds[0] if modes.kinds else "vertical"
        ax.text(modes.omega[0], row - 0.2, kind, ha="center")
    ax.set_yticks(range(len(rows)), [name.replace(" ", "\n", 1) for name in rows])
    frequency_axis(ax.xaxis, "Frequency")
    failed = [name for name, modes in rows.items() if modes.omega[0] < ratio * omega]
    return f"Rows with a mark in the band or below it: {', '.join(failed) or 'none'}."
