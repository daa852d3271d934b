"""The hoist's three explorers: its modes, resonance through a trip, and an emergency stop.

They and the two pages judge a hoist by the same three conditions, which are written once here. Each
takes the hoist with its loaded skip at the top, so that a trip runs from its ``l1`` to its ``l4``.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, Self

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from vibkit import Modes, Verdict
from vibkit._checks import OMEGA, SHARE, Array, Quantity, count
from vibkit.book._explorer import (
    PHASE,
    Artists,
    Choice,
    Control,
    Curves,
    Explorer,
    Frame,
    Frequency,
)
from vibkit.book._sketch import blank
from vibkit.book._style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, frequency_axis
from vibkit.book.hoist.figures import POSITION, ROPE_X, WHEELS, headframe, skip, spokes
from vibkit.hoist import (
    EXAMPLE,
    EXAMPLE_STRENGTH,
    EmergencyStop,
    ResonanceDiagram,
    Rope,
    SkipHoist,
    SlackRopeWarning,
    emergency_stop,
    resonance_diagram,
    rope_forces,
)
from vibkit.hoist._forces import judge_stop
from vibkit.hoist._hoist import LENGTH, STATIC_FACTOR, Strength, static_tension
from vibkit.hoist._resonance import judge_resonance, tension_amplitudes

# The book's own limits in its design rule.
_SEPARATION = 0.1  # nearer than this share of an excitation, a mode's amplitude is judged
_SHARE = 0.1  # the amplitude that is allowed, as a share of the static tension
_REQUIRED = 4.5  # the safety factor in an emergency stop

_DRUMS = ("free", "held")
_RUNOUT = Quantity("m")  # not zero, which the library reads as "not known"


def strength_verdict(hoist: SkipHoist, tensile_strength: float) -> Verdict:
    """The paper's only check, the static safety factor, over the whole trip."""
    return _together(hoist, tensile_strength, left_out="resonance and the brake")


def design_verdict(
    hoist: SkipHoist,
    tensile_strength: float,
    *,
    speed: float,
    damping_ratio: float,
    ramp_time: float,
    rise_time: float,
    **wheels: float,
) -> Verdict:
    """All three conditions of the design rule. ``wheels`` are the two diameters and ``runout``."""
    duty = {"speed": speed, "damping_ratio": damping_ratio}
    diagrams = _diagrams(hoist, harmonics=2, **duty, **wheels)
    stop = _worst_stop(hoist, ramp_time=ramp_time, rise_time=rise_time, **duty)
    return _together(
        hoist,
        tensile_strength,
        _resonance(diagrams, _SHARE * _static_tension(hoist)),
        judge_stop(stop, _strength(hoist, tensile_strength).force, _REQUIRED),
        left_out="mine-hoist regulations",
    )


def _together(
    hoist: SkipHoist, tensile_strength: float, *others: Verdict, left_out: str
) -> Verdict:
    """The check of static strength with some others, and what they all leave out."""
    strength = _strength(hoist, tensile_strength)
    factor = strength.force / _static_tension(hoist)
    margin = factor / STATIC_FACTOR - 1
    opening = "The rope is too weak: its" if margin < 0 else "The"
    top, bottom = _trip(hoist, 2)
    static = (
        f"{opening} static safety factor is {factor:.2f}, and {STATIC_FACTOR} is required. That is "
        f"the least value from l₁ = {top:.4g} to {bottom:.4g} m."
    )
    failed_first = sorted([Verdict(margin, static), *others], key=bool)
    sentences = [*(v.text for v in failed_first), strength.words, f"Not checked: {left_out}."]
    return Verdict(min(verdict.margin for verdict in failed_first), "\n\n".join(sentences))


def _strength(hoist: SkipHoist, tensile_strength: float) -> Strength:
    return Strength.of(tensile_strength, hoist.rope.area, hoist.rope.breaking_force)


@lru_cache(maxsize=8)
def _static_tension(hoist: SkipHoist) -> float:
    """The greatest of the trip, N, which is at one of its ends."""
    return max(static_tension(hoist.at(l1)) for l1 in _trip(hoist, 2))


def _diagrams(hoist: SkipHoist, runout: float, **duty: Any) -> dict[str, ResonanceDiagram]:
    duty |= dict.fromkeys(("drum_runout", "sheave_runout"), _RUNOUT.scalar("runout", runout))
    trip = _trip(hoist, 64)
    return {name: resonance_diagram(hoist, trip, braked=name == "held", **duty) for name in _DRUMS}


def _resonance(diagrams: dict[str, ResonanceDiagram], allowed: float) -> Verdict:
    """The worse of the verdicts with the drum free and with it held."""
    verdicts = [judge_resonance(diagram, _SEPARATION, allowed) for diagram in diagrams.values()]
    return min(verdicts, key=lambda verdict: verdict.margin)


@lru_cache(maxsize=64)
def _worst_stop(hoist: SkipHoist, **stop: float) -> EmergencyStop:
    return emergency_stop(hoist, _trip(hoist, 2), **stop)


# What the explorers share

_HANGING = sum(EXAMPLE.lengths[::3])  # m
_DAMPING = Control("damping_ratio", "Damping ratio", "", 0.02, (0, 0.2), group="Rope")


@dataclass(frozen=True, kw_only=True)
class _ShaftExplorer(Explorer):
    """An explorer whose sliders and axes of length are in proportion to the reader's shaft."""

    draw: Callable[..., Artists]  # it also takes ``hanging``, the length l1 + l4

    def starting_from(self, **data: Any) -> Self:
        """The explorer with a chapter's ``data`` in place of the worked example."""
        if "hoist" not in data:
            return super().starting_from(**data)
        (top, bottom), (_, usual) = _trip(data["hoist"], 2), _trip(EXAMPLE, 2)
        gap = min(10, top)  # m; the nearest that a slider brings a skip to its sheave
        spans = {
            "l1": (gap, bottom),
            "hanging": (bottom + gap, 2000 * bottom / usual),
            "shortest": (gap, max(top, 100 * bottom / usual)),
        }
        controls = [
            replace(c, span=spans[c.name], stops=np.multiply(c.stops, bottom / usual))
            if isinstance(c, Control) and c.name in spans
            else c
            for c in self.controls
        ]
        draw = partial(self.draw, hanging=top + bottom)
        return Explorer.starting_from(replace(self, controls=controls, draw=draw), **data)


def _hoist_values(hoist: SkipHoist) -> dict[str, float]:
    """The values of the controls that describe a hoist. `_hoist_from` is the inverse."""
    (l1, l2, l3, l4), (loaded, empty) = hoist.lengths, hoist.skip_masses
    return {
        "area": hoist.rope.area,
        "youngs_modulus": hoist.rope.youngs_modulus,
        "density": hoist.rope.density,
        "breaking_force": hoist.rope.breaking_force or 0.0,
        "hanging": l1 + l4,
        "shortest": min(l1, l4),
        "l2": l2,
        "l3": l3,
        "loaded": loaded,
        "empty": empty,
        "sheave_mass": hoist.sheave_mass,
        "drum_mass": hoist.drum_mass,
    }


def _hoist_from(values: dict[str, float]) -> SkipHoist:
    """The hoist with its loaded skip at the top."""
    hanging, shortest = (LENGTH.scalar(name, values[name]) for name in ("hanging", "shortest"))
    if 2 * shortest > hanging:
        raise LENGTH.refuse("shortest", shortest, f"at most half of l1 + l4 = {hanging:g} m")
    return SkipHoist(
        rope=Rope(
            youngs_modulus=values["youngs_modulus"],
            area=values["area"],
            density=values["density"],
            breaking_force=values["breaking_force"] or None,
        ),
        lengths=(shortest, values["l2"], values["l3"], hanging - shortest),
        skip_masses=(values["loaded"], values["empty"]),
        sheave_mass=values["sheave_mass"],
        drum_mass=values["drum_mass"],
    )


def _hoist_controls() -> list[Control]:
    """The hoist's own parameters, which all three explorers have."""
    values = _hoist_values(EXAMPLE) | {"tensile_strength": EXAMPLE_STRENGTH}
    groups: dict[str, list[tuple[str, str, str, tuple[float, float]]]] = {
        "Rope": [
            ("area", "Rope area", "mm²", (200e-6, 3000e-6)),
            ("youngs_modulus", "Rope modulus", "GPa", (60e9, 200e9)),
            ("density", "Rope density", "kg/m³", (7000, 12000)),
            ("tensile_strength", "Wire strength", "MPa", (1200e6, 2200e6)),
            ("breaking_force", "Maker's rating (0 if not known)", "kN", (0, 5e6)),
        ],
        "Lengths": [
            ("hanging", "Hanging rope l₁ + l₄", "m", (560, 2000)),
            ("shortest", "Shortest hanging length", "m", (10, 100)),
            ("l2", "Length l₂", "m", (5, 100)),
            ("l3", "Length l₃", "m", (5, 100)),
        ],
        "Masses": [
            ("loaded", "Loaded skip", "kg", (2000, 50000)),
            ("empty", "Empty skip", "kg", (1000, 30000)),
            ("sheave_mass", "Sheave mass", "kg", (0, 8000)),
            ("drum_mass", "Drum mass", "kg", (0, 100000)),
        ],
    }
    return [
        Control(name, label, unit, values[name], span, group=group)
        for group, rows in groups.items()
        for name, label, unit, span in rows
    ]


def _start(hoist: SkipHoist = EXAMPLE, **controls: Any) -> dict[str, Any]:
    return _hoist_values(hoist) | controls


def _start_at_bottom(hoist: SkipHoist = EXAMPLE, **controls: Any) -> dict[str, Any]:
    return _start(hoist, **{"l1": max(hoist.lengths[::3])} | controls)


def _trip(hoist: SkipHoist, points: int) -> Array:
    """Positions of the loaded skip from one end of the trip to the other, m."""
    top, bottom = sorted(hoist.lengths[::3])
    return np.linspace(top, bottom, points)


def _joined(x: ArrayLike, rows: Sequence[ArrayLike] | Array) -> tuple[Array, Array]:
    """Several curves over the same x as one, with the pen lifted between them."""
    lifted = np.column_stack([np.asarray(rows, dtype=float), np.full(len(rows), np.nan)])
    return np.tile(np.append(x, np.nan), len(rows)), lifted.ravel()


# The modes

_DEPTH = 5.6  # of the drawn shaft
_FREE, _HELD, _THIN = "drum free", "drum held", "drum free, 1/100 of the area"


@lru_cache(maxsize=64)
def _modes(hoist: SkipHoist, n: int, braked: bool) -> Modes:
    return hoist.modes(n, braked=braked)


@lru_cache(maxsize=8)
def _spectrum(hoist: SkipHoist, braked: bool) -> tuple[Array, Array]:
    trip = _trip(hoist, 64)
    return _joined(trip, hoist.sweep(trip, 7, braked=braked).T)


@lru_cache(maxsize=16)
def _first_crossing(hoist: SkipHoist, omega: float, braked: bool) -> str:
    """Where the rising skip first has a natural frequency equal to the drum's speed."""
    # Wheels of 2 m turn at the winding speed. The sheaves then add no other crossing.
    wheels = {"drum_diameter": 2.0, "sheave_diameter": 2.0}
    crossings = resonance_diagram(
        hoist, _trip(hoist, 2), speed=omega, harmonics=1, braked=braked, **wheels
    ).crossings
    return f"mode {crossings[-1].mode} at l₁ = {crossings[-1].l1:.0f} m" if crossings else "no mode"


def _moving_hoist(hoist: SkipHoist, x: Array, shape: Array) -> Curves:
    """The skips, the wheels and marks on the hanging ropes, in a mode that is at most 1."""
    l1, _, _, l4 = hoist.lengths
    motion = 0.33 * np.cos(PHASE)
    curves = {"spokes": spokes(motion * np.interp(np.cumsum(hoist.lengths[:3]), x, shape))}
    for side, (name, length, way) in enumerate([("loaded", l1, 1), ("empty", l4, -1)]):
        top = WHEELS[2 * side][0].imag
        bottom = 0.9 - _DEPTH * length / (l1 + l4)
        share = np.linspace(0, 1, round((top - bottom) / 0.55) + 1)  # from the skip to the sheave
        along = share * length if way > 0 else x[-1] - share * length
        marks = bottom + share * (top - bottom) + way * motion * np.interp(along, x, shape)
        ends = np.column_stack([marks[:, 0], np.full(len(marks), top)])
        curves[f"{name} rope"] = np.full(2, ROPE_X[side]), ends
        curves[f"{name} marks"] = np.full(len(share) - 2, ROPE_X[side]), marks[:, 1:-1]
        curves[name] = skip(side, marks[:, :1])
    return curves


def _compute_modes(
    l1: float, mode: int, case: str, omega: float, tensile_strength: float, **values: float
) -> Frame:
    if case == _THIN:
        values |= {name: values[name] / 100 for name in ("area", "breaking_force")}
    top, braked = _hoist_from(values), case == _HELD
    hoist, omega = top.at(l1), OMEGA.scalar("omega", omega)
    modes = _modes(hoist, max(7, count("mode", mode, 50)), braked)
    joints = np.r_[0, np.cumsum(hoist.lengths)]
    x = np.union1d(np.linspace(0, modes.length, max(60, 8 * mode)), joints)
    shape = modes.shape(x)[mode - 1]
    shape /= np.abs(shape).max()
    at_masses = np.interp(joints, x, shape)
    return Frame(
        curves={
            **_moving_hoist(hoist, x, shape),
            "shape": (x, shape * np.cos(PHASE)),
            "masses": (joints, at_masses * np.cos(PHASE)),
            "spectrum": _spectrum(top, braked),
            "drive": ([0, values["hanging"]], [omega, omega]),
            "chosen": ([l1], [modes.omega[mode - 1]]),
        },
        readouts={
            "Natural frequency": Frequency(modes.omega[mode - 1]),
            "Amplitude of the loaded skip": f"{100 * abs(at_masses[0]):.0f} % of the largest",
            "Amplitude of the empty skip": f"{100 * abs(at_masses[-1]):.0f} % of the largest",
            "The drum's speed meets": _first_crossing(top, omega, braked),
        },
        verdict=strength_verdict(top, tensile_strength),
    )


def _draw_modes(fig: Figure, hanging: float = _HANGING) -> Artists:
    axes = fig.subplot_mosaic("AB;AC", width_ratios=[1, 1.2], height_ratios=[1, 1.5])
    sketch, shape, chart = axes.values()
    blank(sketch, (-3.3, 2.2), (-_DEPTH - 0.6, 3.6))
    headframe(sketch, _DEPTH + 0.5)
    shape.set(xlim=(-0.035 * hanging, 1.15 * hanging), ylim=(-1.15, 1.15), yticks=[-1, 0, 1])
    shape.set(xlabel="Along the rope, m", ylabel="Amplitude")
    chart.set(xlim=(0, hanging), yscale="log", ylim=(0.25, 130), xlabel="Position $l_1$, m")
    frequency_axis(chart.yaxis, "Frequency")
    artists: dict[str, Line2D | Polygon] = {
        "spokes": sketch.plot([], [], color=INK, linewidth=1.2)[0]
    }
    for name, colour in (("loaded", BLUE), ("empty", ORANGE)):
        artists[f"{name} rope"] = sketch.plot([], [], color=INK, linewidth=1.6)[0]
        artists[f"{name} marks"] = sketch.plot([], [], "o", color=colour, markersize=4.5)[0]
        artists[name] = sketch.fill([0], [0], fc=colour, ec=INK, label=f"{name} skip")[0]
    artists |= {
        "shape": shape.plot([], [], color=GREEN)[0],
        "masses": shape.plot([], [], "o", color=INK, markersize=5)[0],
        "spectrum": chart.plot([], [], color=GREY, linewidth=1.2)[0],
        "drive": chart.plot([], [], "--", color=RED, linewidth=1.4, label="drum speed")[0],
        "chosen": chart.plot([], [], "o", color=GREEN, markersize=8)[0],
    }
    fig.legend(loc="outside lower center", ncols=3)
    return artists


MODES = _ShaftExplorer(
    name="hoist-modes",
    title="The modes of the hoist",
    caption="The hoist in one mode, with the motion exaggerated. Beside it are the mode shape "
    "along the straightened rope, with dots for the five masses, and the first seven natural "
    "frequencies at every position of the trip, with a dot for this mode.",
    alt="Two skips move up and down on their ropes in a shaft while the sheaves and the drum turn "
    "to and fro. One graph shows the mode shape along the rope, and another seven natural "
    "frequencies against position.",
    controls=[
        Control("l1", "Position l₁", "m", 550.0, (10, 550), [25, 100, 200, 300, 400, 475]),
        Control("mode", "Mode", "", 1, (1, 12), range(2, 8), integer=True),
        Choice("case", "Hoist", (_FREE, _HELD, _THIN), _FREE),
        Control("omega", "Drum speed", "rad/s", 4.0, (0.5, 12), [3, 3.5, 3.9]),
        *_hoist_controls(),
    ],
    compute=_compute_modes,
    draw=_draw_modes,
    start=_start_at_bottom,
    height=4.9,
)


# Resonance


def _compute_resonance(
    speed: float,
    sheave_diameter: float,
    runout: float,
    drum: str,
    drum_diameter: float,
    harmonics: int,
    share: float,
    damping_ratio: float,
    tensile_strength: float,
    **values: float,
) -> Frame:
    hoist = _hoist_from(values)
    diagrams = _diagrams(
        hoist,
        runout,
        speed=speed,
        drum_diameter=drum_diameter,
        sheave_diameter=sheave_diameter,
        harmonics=harmonics,
        damping_ratio=damping_ratio,
    )
    allowed = SHARE.scalar("share", share) * _static_tension(hoist)
    shown, ends = diagrams[drum], _trip(hoist, 2)
    levels = np.repeat(list(shown.excitations.values()), 2).reshape(2, -1, 2)
    l1 = [crossing.l1 for crossing in shown.crossings]
    amplitudes = [(crossing.amplitude or 0) / 1e3 for crossing in shown.crossings]
    places, total = tension_amplitudes(shown)
    return Frame(
        curves={
            "modes": _joined(shown.l1, shown.omega.T),
            "drum": _joined(ends, levels[0]),
            "sheave": _joined(ends, levels[1]),
            "crossings": (l1, [crossing.omega for crossing in shown.crossings]),
            "amplitudes": (np.repeat(l1, 3), np.outer(amplitudes, [0, 1, np.nan]).ravel()),
            "total": (places, total / 1e3),
            "allowed": (ends, [allowed / 1e3] * 2),
        },
        readouts={
            "Speed of the drum": Frequency(shown.excitations["drum ×1"]),
            "Speed of the sheaves": Frequency(shown.excitations["sheave ×1"]),
            "Crossings shown": f"{len(l1)}",
        },
        verdict=_together(
            hoist, tensile_strength, _resonance(diagrams, allowed), left_out="the brake"
        ),
    )


def _draw_resonance(fig: Figure, hanging: float = _HANGING) -> Artists:
    ax, below = fig.subplots(2, sharex=True, height_ratios=[2, 1])
    ax.set(xlim=(0, hanging), ylim=(0, 20))
    frequency_axis(ax.yaxis, "Frequency")
    below.set(ylim=(0, 50), xlabel=POSITION, ylabel="Amplitude, kN")
    artists = {
        "modes": ax.plot([], [], color=BLUE, label="modes")[0],
        "drum": ax.plot([], [], "--", color=ORANGE, linewidth=1.5, label="drum")[0],
        "sheave": ax.plot([], [], ":", color=GREEN, label="sheaves")[0],
        "crossings": ax.plot([], [], "o", color=RED, markersize=7, label="crossing")[0],
        "amplitudes": below.plot([], [], color=RED, linewidth=4, solid_capstyle="butt")[0],
        "total": below.plot([], [], color=PURPLE, label="all together")[0],
        "allowed": below.plot([], [], "--", color=INK, linewidth=1.2, label="allowed")[0],
    }
    fig.legend(loc="outside lower center", ncols=3)
    return artists


RESONANCE = _ShaftExplorer(
    name="hoist-resonance",
    title="The Campbell diagram of a trip",
    caption="Above: the natural frequencies change as the loaded skip rises, from right to left. "
    "The horizontal lines are once and twice the speed of each wheel. Below: the amplitude of the "
    "tension. Each bar is the estimate for one crossing alone, and the curve adds all excitations "
    "and modes. The verdict is the worse of those for a free and a held drum.",
    alt="Curves of natural frequency against skip position are crossed by horizontal lines at the "
    "speeds of the drum and the sheaves and at twice those speeds. Dots mark the crossings. Below, "
    "a bar for each crossing and a curve for all together show the amplitude of the tension "
    "against a dashed limit.",
    controls=[
        Control("speed", "Winding speed", "m/s", 10.0, (1, 20), [4, 6, 7, 8, 9, 12, 14]),
        Control("sheave_diameter", "Sheave diameter", "m", 4.0, (2, 8), [3, 5, 6]),
        Control("runout", "Run-out", "mm", 0.5e-3, (0.1e-3, 3e-3), [1e-3, 1.5e-3]),
        Choice("drum", "Drum shown", _DRUMS, "free"),
        Control("drum_diameter", "Drum diameter", "m", 5.0, (2, 8), group="Duty"),
        Control("harmonics", "Harmonics", "", 2, (1, 6), integer=True, group="Duty"),
        Control("share", "Allowed share of static tension", "%", _SHARE, (0.01, 0.3), group="Duty"),
        _DAMPING,
        *_hoist_controls(),
    ],
    compute=_compute_resonance,
    draw=_draw_resonance,
    start=_start,
    height=5.0,
    clipped=["modes"],
)


# An emergency stop

_DIRECTIONS = ("going down", "going up")
_SHOWN = 8.0  # s; longer if the stop needs it


@lru_cache(maxsize=8)
def _first_mode(hoist: SkipHoist) -> float:
    """With the drum free and the loaded skip at the bottom, rad/s."""
    return float(hoist.sweep(_trip(hoist, 2), 1)[-1, 0])


def _band(time: Array, side: dict[str, Array]) -> tuple[Array, Array]:
    """The outline, in kN, of the tensions along one rope."""
    tensions = np.array(list(side.values())) / 1e3
    return np.append(time, time[::-1]), np.append(tensions.max(axis=0), tensions.min(axis=0)[::-1])


def _compute_forces(
    l1: float, direction: str, tensile_strength: float, required: float, **values: float
) -> Frame:
    stop: dict[str, Any] = {
        name: values.pop(name) for name in ("speed", "ramp_time", "rise_time", "damping_ratio")
    }
    top = _hoist_from(values)
    everywhere = _worst_stop(top, **stop)
    with warnings.catch_warnings(action="ignore", category=SlackRopeWarning):  # the verdict says it
        here = rope_forces(
            top.at(l1),
            "stop",
            brake="force",
            lowering=direction == _DIRECTIONS[0],
            duration=max(_SHOWN, stop["ramp_time"] + stop["rise_time"] / 2 + 1.5),
            steps=200,
            modes=16,
            **stop,
        )
    breaking = _strength(top, tensile_strength).force
    verdict = judge_stop(everywhere, breaking, required)
    allowed = [breaking / required / 1e3] * 2
    least = f"{round(here.least / 1e3)}".replace("-", "−")
    return Frame(
        curves={
            "loaded": _band(here.time, here.loaded),
            "empty": _band(here.time, here.empty),
            "allowed": (here.time[[0, -1]], allowed),
            "stopped": ([here.end_time] * 2, [0, allowed[0]]),
            "extremes": _joined(everywhere.l1, [everywhere.peak / 1e3, everywhere.least / 1e3]),
            "allowed everywhere": (everywhere.l1[[0, -1]], allowed),
            "here": ([l1, l1], [here.peak / 1e3, here.least / 1e3]),
        },
        readouts={
            "Drum stops after": f"{here.end_time:.2f} s",
            "Tension in this stop": f"{least} to {here.peak / 1e3:.0f} kN",
            "First free mode, skip at the bottom": Frequency(_first_mode(top)),
        },
        verdict=_together(top, tensile_strength, verdict, left_out="resonance"),
    )


def _draw_forces(fig: Figure, hanging: float = _HANGING) -> Artists:
    ax, trip = fig.subplots(2, height_ratios=[1.45, 1], sharey=True)
    ax.set(xlim=(0, _SHOWN), ylim=(-60, 450), xlabel="Time, s")
    ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    trip.set(xlim=(0, hanging), xlabel=POSITION)
    fig.supylabel("Tension, kN")
    for each in (ax, trip):
        each.axhline(0, color=INK, linewidth=1)
    limit: dict[str, Any] = {"linestyle": "--", "color": RED, "linewidth": 1.4}
    artists: Artists = {
        "loaded": ax.fill([0], [0], fc=(BLUE, 0.3), ec=BLUE, lw=1.4, label="loaded side")[0],
        "empty": ax.fill([0], [0], fc=(ORANGE, 0.3), ec=ORANGE, lw=1.4, label="empty side")[0],
        "allowed": ax.plot([], [], label="allowed", **limit)[0],
        "stopped": ax.plot([], [], ":", color=GREY, linewidth=1.4, label="drum stops")[0],
        "extremes": trip.plot([], [], color=PURPLE, label="worst stop")[0],
        "allowed everywhere": trip.plot([], [], **limit)[0],
        "here": trip.plot([], [], "o", color=GREEN, markersize=7, label="this stop")[0],
    }
    fig.legend(loc="outside lower center", ncols=3)
    return artists


FORCES = _ShaftExplorer(
    name="hoist-forces",
    title="An emergency stop",
    caption="A stop by a brake that applies a force. Above: the tension in the two ropes. Each "
    "band spans the tensions at the skip, the sheave and the drum; below zero the rope is slack. "
    "Below: the greatest and the least tension of such a stop at every position, going up or down.",
    alt="Two bands of rope tension vary against time, one for each skip, between a line at zero "
    "and a dashed line at the allowed tension. A second chart shows the greatest and the least "
    "tension against the position of the loaded skip, between the same two limits.",
    controls=[
        Control("l1", "Position l₁", "m", 550.0, (10, 550), [25, 300]),
        Control("ramp_time", "Ramp time", "s", 3.0, (0, 12), [2, 2.5, 3.5, 4.5]),
        Control("rise_time", "Rise time", "s", 1.6, (0, 4), [0, 0.4, 0.8, 1.2, 2]),
        Choice("direction", "Loaded skip", _DIRECTIONS, _DIRECTIONS[0]),
        Control("speed", "Winding speed", "m/s", 10.0, (1, 20), group="Duty"),
        Control("required", "Required safety factor", "", _REQUIRED, (2, 8), group="Duty"),
        _DAMPING,
        *_hoist_controls(),
    ],
    compute=_compute_forces,
    draw=_draw_forces,
    start=_start_at_bottom,
    height=5.0,
)
