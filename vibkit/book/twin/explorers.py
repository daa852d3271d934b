"""The explorers of the twin-motor feeder: the motors synchronise, and the machine rocks."""

import cmath
import math

import numpy as np
from matplotlib.figure import Figure

from vibkit import Verdict
from vibkit._checks import (
    GRAVITY,
    MASS,
    MASS_OR_ZERO,
    OMEGA,
    RATIO,
    Array,
    Complex,
    InputError,
    Quantity,
)
from vibkit._table import figures
from vibkit.book._explorer import PHASE, Artists, Control, Explorer, Frame, Frequency
from vibkit.book._sketch import blank, ground, point, xy, zigzag
from vibkit.book._style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PAPER, RED
from vibkit.exciter import TwinMotors, motor_speed
from vibkit.feeder import Duty, Feeder, Limits
from vibkit.oscillator import SprungBody

__all__ = ["ROCKING", "STEP"]


def _rounded(**values: float) -> dict[str, float]:
    return {name: figures(value, 3) if value else 0.0 for name, value in values.items()}


def _reach(machine: Feeder, *, loaded: bool) -> complex:
    """From the centre of mass to the drive, m: along the line of force, and across it."""
    layout = machine.layout(loaded=loaded)
    return (layout.drive - layout.centre) * cmath.exp(-1j * machine.angle)


# Two motors under a stroboscope

_TIME = np.linspace(0, 2.3, 4 * len(PHASE) - 3)  # s; every fourth is an instant of the film
_SUBSTEPS = 12
_RIM = np.exp(2j * np.pi * np.linspace(0, 1, 21))
_SECTOR = np.r_[0, np.exp(1j * np.linspace(-0.9, 0.9, 7))]
_ROTOR = 0.22  # the drawn radius, m
_DIFFERENCES = (4, 8, 22, 23, 30)  # N·m, on the site

#: Assumed: a rotor's inertia over its static moment, m, and the fall of its torque with speed over
#: that inertia, 1/s.
_ROTOR_REACH, _DROOP = 0.2, 20.0


def lag_history(
    difference: float, locking: float, start: float, rotor: float, droop: float
) -> Array:
    """The lag at each `_TIME`, by the chapter's pendulum equation, in steps that cannot blow up."""
    step, lag, rate, lags = _TIME[1] / _SUBSTEPS, start, 0.0, []
    for _ in range(len(_TIME) * _SUBSTEPS):
        lags.append(lag)
        stiffness = locking * max(math.cos(lag), 0.0)
        momentum = rotor * rate + step * (difference - locking * math.sin(lag))
        rate = momentum / (rotor + step * droop + step**2 * stiffness)
        lag += step * rate
    return np.array(lags[::_SUBSTEPS])


def _lock_verdict(difference: float, locking: float) -> Verdict:
    margin, allowed = 1 - difference / (locking * math.sin(Limits.motor_lag)), Limits.motor_lag
    if difference >= locking:
        return Verdict(
            margin,
            "Fails: the torques differ by more than the locking torque, so the motors lose "
            "synchronism.",
        )
    lag = math.degrees(math.asin(difference / locking))
    words = "Passes" if margin >= 0 else "Fails, although the motors are synchronised"
    return Verdict(
        margin,
        f"{words}: the phase lag is {lag:.1f}°, and {math.degrees(allowed):.0f}° is allowed. "
        "Only the lag is checked here.",
    )


def _step(
    difference: float,
    spacing: float,
    distance: float,
    omega: float,
    static_moment: float,
    inertia: float,
    start: float,
    rotor: float,
    droop: float,
) -> Frame:
    twin = TwinMotors(static_moment=static_moment, spacing=spacing, distance=distance)
    locking = float(twin.locking_torque(OMEGA.scalar("omega", omega), inertia))
    difference = Quantity("N·m", "non-negative").scalar("difference of torques", difference)
    lags = lag_history(
        difference,
        locking,
        Quantity("rad", "any").scalar("starting lag", start),
        Quantity("kg·m²").scalar("rotor's inertia", rotor),
        Quantity("N·m·s").scalar("droop", droop),
    )
    wrapped = (np.degrees(lags) + 90) % 360 - 90
    broken = np.where(np.abs(np.diff(wrapped, prepend=wrapped[0])) > 180, np.nan, wrapped)
    now, (leader, trailer) = lags[::4, None], -distance + 0.5j * spacing * np.array([1, -1])
    parts = {
        "frame": np.array([leader, 0, trailer, leader]),
        "first": leader + _ROTOR * _RIM,
        "second": trailer + _ROTOR * _RIM,
        "leader": leader + _ROTOR * _SECTOR,
        "trailer": trailer + _ROTOR * _SECTOR * np.exp(1j * now),
        "force": 0.8 * np.array([-1, 1]) * np.exp(0.5j * now),
        "centre": np.array([0j]),
    }
    lag = math.degrees(float(twin.lag(omega, inertia, difference)))
    return Frame(
        curves={
            **{name: xy(part) for name, part in parts.items()},
            "lag": (_TIME, broken),
            "now": (_TIME[::4, None], wrapped[::4, None]),
        },
        readouts={
            "Locking torque": f"{locking:.1f} N·m",
            "Radius r": f"{twin.radius:.2f} m",
            "Tilt of the stroke": "it rotates" if math.isnan(lag) else f"{lag / 2:.1f}°",
        },
        verdict=_lock_verdict(difference, locking),
    )


def _draw_step(fig: Figure) -> Artists:
    plan, chart = fig.subplots(2, height_ratios=[1.35, 1])
    blank(plan, (-2.15, 2.15), (-0.95, 0.95))
    plan.fill([-1.3, 1.3, 1.3, -1.3], [-0.2, -0.2, 0.2, 0.2], color=FAINT, linewidth=0)
    plan.plot([-1.4, 1.4], [0, 0], "-.", color=GREY, linewidth=0.8)
    plan.text(-2.15, 0.55, "stronger\nmotor", color=INK, va="center")
    plan.text(-2.15, -0.55, "weaker\nmotor", color=RED, va="center")
    plan.text(0.95, 0.55, "line of force", color=BLUE, va="center")
    chart.set(xlim=(0, _TIME[-1]), ylim=(-90, 270), xlabel="Time, s", ylabel="Phase lag, degrees")
    chart.set_yticks(range(-90, 271, 90))
    allowed = math.degrees(Limits.motor_lag)
    chart.axhspan(-allowed, allowed, color=GREEN, alpha=0.25, linewidth=0)
    return {
        "frame": plan.plot([], [], color=GREY, linewidth=1.2)[0],
        "first": plan.fill([0], [0], facecolor=PAPER, edgecolor=INK)[0],
        "second": plan.fill([0], [0], facecolor=PAPER, edgecolor=INK)[0],
        "leader": plan.fill([0], [0], facecolor=INK, edgecolor=INK)[0],
        "trailer": plan.fill([0], [0], facecolor=RED, edgecolor=RED)[0],
        "force": plan.plot([], [], color=BLUE, linewidth=3)[0],
        "centre": plan.plot([], [], "o", color=INK, markersize=7)[0],
        "lag": chart.plot([], [], color=RED)[0],
        "now": chart.plot([], [], "o", color=INK, markersize=7)[0],
    }


def _step_from(machine: Feeder) -> dict[str, float]:
    """The loaded machine, with the difference of torques that its sheet assumes."""
    twin = machine.exciter
    if not isinstance(twin, TwinMotors):
        raise InputError("machine must have TwinMotors as its exciter.")
    return {"omega": machine.omega} | _rounded(
        difference=machine.limits.torque_mismatch * machine.load_case().running_torque,
        spacing=twin.spacing,
        distance=abs(_reach(machine, loaded=True).real),
        static_moment=twin.static_moment,
        inertia=machine.layout().locking_inertia,
        rotor=_ROTOR_REACH * twin.static_moment,
        droop=_DROOP * _ROTOR_REACH * twin.static_moment,
    )


#: What `_step_from` gives for the chapter's own machine.
_STEP = {
    "difference": 1.11,
    "spacing": 1.26,
    "distance": 0.27,
    "static_moment": 1.2,
    "inertia": 306.0,
    "rotor": 0.24,
    "droop": 4.8,
}

STEP = Explorer(
    name="twin-step",
    title="Two motors synchronise",
    caption="The machine is seen along its shafts, under a stroboscope that flashes once in each "
    "turn of the stronger motor. That motor's weight seems to stand still, and the other's shows "
    "the phase lag. The motors start far out of phase. The green band is the allowed lag.",
    alt="Two motors stand side by side behind a centre of mass. One weight turns until it "
    "points nearly the same way as the other, and the line of force straightens. A chart shows "
    "their phase lag falling from 140 degrees to a steady value.",
    controls=[
        Control(
            "difference", "Difference of torques", "N·m", _STEP["difference"], (0, 50), _DIFFERENCES
        ),
        Control("spacing", "Spacing s", "m", _STEP["spacing"], (0.45, 2.2), [1.5, 1.8, 1.9]),
        Control("distance", "Distance a", "m", _STEP["distance"], (0, 1), [0.7, 0.8]),
        Control("omega", "Speed", "rad/s", motor_speed(6), (50, 190), [motor_speed(8)]),
        Control(
            "static_moment",
            "Static moment of each",
            "kg·m",
            _STEP["static_moment"],
            (0.2, 3),
            group="Motors",
        ),
        Control(
            "inertia",
            "Machine's inertia J",
            "kg·m²",
            _STEP["inertia"],
            (100, 1500),
            group="Machine",
        ),
        Control(
            "start", "Initial phase lag", "degrees", math.radians(140), (0, 3.1), group="Motors"
        ),
        Control("rotor", "Rotor's inertia", "kg·m²", _STEP["rotor"], (0.05, 1), group="Motors"),
        Control(
            "droop", "Fall of torque with speed", "N·m·s", _STEP["droop"], (1, 10), group="Motors"
        ),
    ],
    start=_step_from,
    compute=_step,
    draw=_draw_step,
    height=4.8,
    frequency_unit="rpm",
)


# A feeder whose line of force is offset from its centre of mass

_MAGNIFIED = 25
_OFFSETS = np.array([-40, -24, -22, -20, -18, -8, 0, 10, 12, 14, 16, 18, 40]) / 1e3  # on the site
_SIZE = Quantity("m")
_ROWS = np.array([-0.5, 0.5], dtype=complex)  # of springs, over the distance between them
_DAMPING = 0.01
_GROUND = -0.5  # m
_COIL = np.dot([1, 1j], zigzag((0, 0), (0, 1), 0.14, 3))
_MOTOR = 0.1 * np.exp(2j * np.pi * np.linspace(0, 1, 13))


def _rocking(
    force_offset: float,
    hopper_load: float,
    angle: float,
    distance: float,
    rate: float,
    sideways_rate: float,
    omega: float,
    throw: float,
    length: float,
    width: float,
    mass: float,
    inertia: float,
    centre: float,
    span: float,
    bed: float,
    rise: float,
) -> Frame:
    """A point is ``x + iz``, m, from the inlet at the level of the empty centre of mass."""
    length, width, span = map(_SIZE.scalar, ("length", "width", "span"), (length, width, span))
    centre = _SIZE.at_most("centre", centre, length)
    inertia = Quantity("kg·m²").scalar("inertia", inertia)
    mass, omega = MASS.scalar("mass", mass), OMEGA.scalar("omega", omega)
    hopper = Quantity("N", "non-negative").scalar("hopper's load", hopper_load) / GRAVITY
    angle = Quantity("rad").at_most("angle", angle, math.pi / 2)
    distance = Quantity("m", "non-negative").scalar("distance", distance)
    way, mouth = cmath.exp(1j * angle), min(width, length)
    drive, supports = centre + complex(-distance, force_offset) * way, centre + span * _ROWS
    force = RATIO.scalar("throw", throw) * mass * GRAVITY * np.array([1 / math.tan(angle), 1])
    places = np.array([centre, length / 2 + 1j * rise, mouth / 2 + 1j * rise])
    material = Duty.coupling * np.array([MASS_OR_ZERO.scalar("bed", bed), hopper])
    x, ends = np.linspace(0, length, 13), {}
    for loaded in (False, True):
        masses = np.r_[mass, material if loaded else np.zeros(2)]
        middle = masses @ places / masses.sum()
        own = inertia + masses[1:] @ np.square([length, mouth]) / 12
        body = SprungBody(
            mass=masses.sum(),
            inertia=own + masses @ np.abs(places - middle) ** 2,
            stiffness=4 * rate,
            sideways_stiffness=4 * sideways_rate,
            supports=[point(seat - middle) for seat in supports],
            damping_ratio=_DAMPING,
        )
        ends[loaded] = np.array(
            [
                body.receptance(omega, point(end - middle), point(drive - middle)) @ force
                for end in (0, length)
            ]
        )
    shares = {key: abs(np.diff(end[:, 1])[0] / end[:, 1].sum()) for key, end in ends.items()}
    per_metre = omega**2 / GRAVITY
    throws = {
        key: per_metre * np.abs(np.interp(x, x[[0, -1]], end[:, 1])) for key, end in ends.items()
    }

    # The loaded machine is drawn. Its inlet's movement and its pitch place every other point.
    inlet, outlet = _MAGNIFIED * ends[True].real @ [1, 1j]
    pitch = (outlet - inlet).imag / length

    def moved(*points: complex) -> Complex:
        return np.asarray(
            np.array(points) + (inlet + 1j * pitch * np.array(points)) * np.sin(PHASE)
        )

    seats, gap = moved(*supports), np.full((len(PHASE), 1), np.nan)
    feet = supports + 1j * _GROUND
    coils = [feet[i] + _COIL.real + _COIL.imag * (seats[:, [i]] - feet[i]) for i in (0, 1)]
    parts = {
        "springs": np.hstack([coils[0], gap, coils[1]]),
        "trough": moved(0, length, length + 0.2j, 0.2j),
        "bed": moved(0, length, length + 0.11j, 0.11j),
        "motor": moved(drive) + _MOTOR,
        "line": drive + way * np.array([-0.25, 1.0]),
        "centre": moved(middle),
    }
    worst, allowed = max(shares.values()), Limits.rocking
    return Frame(
        curves={
            **{name: xy(part) for name, part in parts.items()},
            "empty": (x, throws[False]),
            "loaded": (x, throws[True]),
        },
        readouts={
            "Rocking, empty": f"{100 * shares[False]:.0f} %",
            "Rocking, loaded": f"{100 * shares[True]:.0f} %",
            "Highest natural frequency": Frequency(body.oscillators[-1].natural_omega),
        },
        verdict=Verdict(
            1 - worst / allowed,
            f"{'Passes' if worst <= allowed else 'Fails'}: the throw number at the ends differs by "
            f"up to {100 * worst:.0f} % from that at the middle, and {100 * allowed:.0f} % "
            "is allowed. Only rocking is checked here.",
        ),
    )


def _draw_rocking(fig: Figure) -> Artists:
    side, chart = fig.subplots(2, height_ratios=[1, 1.3])
    blank(side, (-0.2, 3.2), (-0.62, 0.5))
    ground(side, (-0.1, _GROUND), (3.1, _GROUND), 0.08)
    chart.set(
        xlim=(0, 3), ylim=(0, 4.5), xlabel="Distance from the inlet, m", ylabel="Throw number"
    )
    artists = {
        "springs": side.plot([], [], color=INK, linewidth=1.4)[0],
        "trough": side.fill([0], [0], facecolor=FAINT, edgecolor=GREY)[0],
        "bed": side.fill([0], [0], facecolor=ORANGE, edgecolor=ORANGE, linewidth=0)[0],
        "motor": side.fill([0], [0], facecolor=PAPER, edgecolor=INK)[0],
        "line": side.plot([], [], color=GREEN, linewidth=1.6, label="line of force")[0],
        "centre": side.plot([], [], "o", color=INK, markersize=6)[0],
        "empty": chart.plot([], [], color=BLUE, label="empty")[0],
        "loaded": chart.plot([], [], color=ORANGE, label="loaded")[0],
    }
    fig.legend(loc="outside lower center", ncols=3)
    return artists


def _rocking_from(machine: Feeder) -> dict[str, float]:
    """The machine as a rigid body on a level floor."""
    empty, trough, case = machine.layout(loaded=False), machine.loaded_trough, machine.load_case()
    reach, (rear, front) = _reach(machine, loaded=False), empty.supports
    return {"omega": machine.omega, "angle": machine.angle} | _rounded(
        force_offset=round(reach.imag, 3),
        hopper_load=machine.duty.hopper_load,
        distance=abs(reach.real),
        rate=machine.stiffness / 4,
        sideways_rate=case.sideways_stiffness / 4,
        throw=machine.static_moment
        * machine.omega**2
        * math.sin(machine.angle)
        / (empty.mass * GRAVITY),
        length=trough.length,
        width=trough.width,
        mass=empty.mass,
        inertia=empty.pitch_inertia,
        centre=empty.centre.real,
        span=(front - rear).real,
        bed=trough.load_per_length * trough.length,
        rise=trough.thickness + machine.bed_depth / 2 - empty.centre.imag,
    )


#: What `_rocking_from` gives for the chapter's own machine.
_BODY = {
    "force_offset": -0.01,
    "distance": 0.219,
    "rate": 77700.0,
    "sideways_rate": 41100.0,
    "throw": 2.24,
    "length": 3.0,
    "width": 0.8,
    "mass": 632.0,
    "inertia": 303.0,
    "centre": 1.26,
    "span": 1.66,
    "bed": 719.0,
    "rise": 0.142,
}

ROCKING = Explorer(
    name="twin-rocking",
    title="The line of force is offset from the centre of mass",
    caption="The feeder as a rigid body. The loaded machine's motion is magnified "
    f"{_MAGNIFIED} times, and the dot is its centre of mass. The offset is measured from the empty "
    "machine's centre of mass, and is positive when the line of force passes above it.",
    alt="A trough on two springs is shaken along a sloping line. Below, the throw number varies in "
    "a straight line from inlet to outlet, for the empty machine and for the loaded one.",
    controls=[
        Control("force_offset", "Offset e", "mm", _BODY["force_offset"], (-0.1, 0.1), _OFFSETS),
        Control("hopper_load", "Hopper's load", "N", 0.0, (0, 8000), [1000, 5000]),
        Control(
            "angle", "Angle β", "degrees", math.radians(35), (0.35, 0.9), np.radians([25, 35, 45])
        ),
        Control(
            "distance", "Motors' distance", "m", _BODY["distance"], (0.1, 0.45), group="Motors"
        ),
        Control("omega", "Speed", "rad/s", motor_speed(6), (50, 190), group="Motors"),
        Control("throw", "Throw number, empty", "", _BODY["throw"], (1, 4), group="Motors"),
        Control("rate", "Rate of each", "N/mm", _BODY["rate"], (1e4, 1.5e5), group="Springs"),
        Control(
            "sideways_rate",
            "Sideways rate",
            "N/mm",
            _BODY["sideways_rate"],
            (5e3, 1e5),
            group="Springs",
        ),
        Control("span", "Rear to front", "m", _BODY["span"], (0.5, 3), group="Springs"),
        Control("length", "Length", "m", _BODY["length"], (1, 4), group="Empty machine"),
        Control("width", "Width", "m", _BODY["width"], (0.3, 2.4), group="Empty machine"),
        Control("mass", "Mass", "kg", _BODY["mass"], (50, 3000), group="Empty machine"),
        Control(
            "inertia",
            "Inertia in pitch",
            "kg·m²",
            _BODY["inertia"],
            (10, 2000),
            group="Empty machine",
        ),
        Control(
            "centre",
            "Inlet to centre of mass",
            "m",
            _BODY["centre"],
            (0.4, 2),
            group="Empty machine",
        ),
        Control("bed", "Mass", "kg", _BODY["bed"], (0, 2000), group="Bed"),
        Control("rise", "Above the centre of mass", "m", _BODY["rise"], (0, 0.4), group="Bed"),
    ],
    start=_rocking_from,
    compute=_rocking,
    draw=_draw_rocking,
    height=4.6,
    clipped=["line"],
)
