"""From a plan to a machine, by rules of thumb.

Every size and every rule is the book's assumption.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeVar, cast

import numpy as np

from vibkit._checks import GRAVITY
from vibkit._table import figures
from vibkit.conveyor import ChannelTrough, OpenTrough
from vibkit.conveyor._welds import CHECKED, reinforced
from vibkit.exciter import Motor, TwinMotors
from vibkit.feeder._checklist import (
    Criterion,
    room_needed,
    spring_movements,
    spring_room,
)
from vibkit.feeder._conveying import Stroke
from vibkit.feeder._duty import Duty, Limits
from vibkit.feeder._feeder import Feeder
from vibkit.feeder._layout import MOUNTED, motor_outline, motor_size
from vibkit.feeder._springs import CoilSprings, coils_for

#: The clearance where none is given, m, and the most to which it is raised if a machine needs more.
CLEARANCES = (0.05, 0.1)

#: Stock sizes, mm. A rib is its depth and thickness, and a box its side and plate.
_WIDTHS = (300, 400, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000, 2200, 2400)
_HEIGHTS = range(100, 901, 50)
_PLATES = (4, 5, 6, 8, 10, 12, 15, 20)
_RIBS = ((30, 5), (40, 6), (50, 6), (60, 8), (80, 8), (100, 10), (120, 12), (150, 15), (200, 20))
_BOXES = (
    (150, 6),
    (200, 6),
    (250, 8),
    (300, 8),
    (350, 10),
    (400, 10),
    *((side, 12) for side in range(450, 1001, 50)),
)

#: Past so many ribs, thicker plate is less work. Ribs are at most this far apart, m.
_MOST_RIBS, _LONGEST_BAY = 14, 0.7

#: A trough is widened to allow higher walls, but only until it is wider than this, m.
_WIDEST_FOR_STIFFNESS = 0.6

#: The least height of wall above the bed, m.
_FREEBOARD = 0.05

#: Steel.
_MODULUS, _POISSON, _DENSITY = 205e9, 0.3, 7850.0

#: The bed is at most this share of the width deep, and at most this many metres, for the speed of
#: a single particle says less and less about a deeper one.
_DEPTH_SHARE, _DEEPEST = 0.25, 0.4

#: A trough is at least this many widths long, or it would rock and leave no room for its springs.
#: It is also at least this many metres long, and is made longer by at most the last figure.
_SHORTEST, _LEAST_LENGTH, MOST_EXTENSION = 1.25, 1.0, 2.0

#: No longer trough can pass the check of its welds, m.
LONGEST = CHECKED["length"].high

#: The frequencies aimed at, as multiples of the drive's. The force bends the trough directly, but
#: twists it only through a lag or a lopsided bed. The floor and the twist bear the whole bed.
_BENDING, _FLOOR, _TWIST = 4.5, 3.3, 1.8

#: The least throw on the floor that is expected, as a share of a rigid machine's.
_DIP = 0.82

#: The least loaded stroke over the empty one. A lopsided bed rocks a lighter machine too much.
_KEPT = 0.78

#: The springs are chosen for this share of the limit on sag, but for no more than this, m: a
#: softer coil would be too tall to stand.
_SAG_SHARE, _SOFTEST = 0.85, 0.07

#: Springs get retainers if so many times their travel would lift them off. They are placed with
#: this much room to spare, m.
_HELD, _SPARE = 1.1, 0.002

#: About how much faster than the loaded machine the empty one runs.
_FASTER = 1.035

#: The most times that the bed and the machine are fitted to each other.
_ROUNDS = 6

_Size = TypeVar("_Size")


class Plan(NamedTuple):
    """The choices from which the rules make a machine."""

    omega: float
    angle: float
    throw: float  # of the empty machine, if it were rigid
    walls: float = 1.0  # scales the frequencies aimed at in bending and in twist
    floor: float = 1.0  # and those of the floor and its ribs
    slowing: float = 0.8  # the speed of the slowest section over that of a rigid machine
    travel: float = 1.05  # scales the travel for which the springs are chosen
    ramp: float = 2.0  # s, to start; the stop takes half as long again
    standoff: float = 0.0  # m, of each motor from the trough, besides what it needs
    plate: float = 0.0  # m, the thinnest that may be used
    box: float = 0.0  # m, the smallest that may be used
    height: float = 0.0  # m, of the lowest walls that may be used
    extension: float = 0.0  # m, added to the length


class OutOfStockError(Exception):
    """No stock size will do. The arguments are the check that would fail, and the reason."""


def _first(sizes: Iterable[_Size], enough: Callable[[_Size], bool]) -> _Size:
    """The first size that is enough, or else the last."""
    for size in sizes:
        if enough(size):
            break
    return size


def round_up(value: float, steps: float) -> float:
    """Rounded up, to so many ``steps`` in a unit."""
    return math.ceil(value * steps - 1e-9) / steps


def _sag(limits: Limits) -> float:
    return min(_SAG_SHARE * limits.sag, _SOFTEST)


def _motor(moment: float, motor: Motor | None) -> tuple[float, float]:
    """One motor's mass with its mounting, kg, and its shaft's height over the pad, m."""
    mass = motor.mass if motor else 10 + 55 * moment**0.8
    return round_up(MOUNTED * mass, 1), motor_size(mass).shaft_height


def _floor(plan: Plan, width: float, length: float, load: float, least: float) -> ChannelTrough:
    """A channel with the plate, no thinner than ``least``, and the ribs that its floor needs."""

    def bays(t: float) -> int:
        """So that the floor between two ribs, nearly simply supported, is stiff enough."""
        bending = _MODULUS * t**3 / (12 * (1 - _POISSON**2))
        speed = math.sqrt(bending / (_DENSITY * t + load / width))
        waves = _FLOOR * plan.floor * plan.omega / (speed * math.pi**2) - 0.5 / width**2
        return max(2, math.ceil(length * math.sqrt(max(waves, _LONGEST_BAY**-2))))

    t = _first((t / 1e3 for t in _PLATES), lambda t: t >= least and bays(t) <= _MOST_RIBS)
    return ChannelTrough(
        width=width,
        height=_HEIGHTS[0] / 1e3,
        thickness=t,
        length=length,
        youngs_modulus=_MODULUS,
        poissons_ratio=_POISSON,
        density=_DENSITY,
        rib_count=min(bays(t), _MOST_RIBS),
        rib_height=_RIBS[0][0] / 1e3,
        rib_thickness=_RIBS[0][1] / 1e3,
    )


def _with_walls(channel: ChannelTrough, height: float, plan: Plan, load: float) -> ChannelTrough:
    """With walls of this height, and the lightest bar that makes a stiff enough rib."""
    b, bay = channel.width, channel.length / channel.rib_count

    def stiff(bar: tuple[int, int]) -> bool:
        """A beam across the floor, with two cantilevers. The plate doubles its stiffness."""
        deep, wide = bar[0] / 1e3, bar[1] / 1e3
        bare = _DENSITY * (channel.thickness * bay + deep * wide)
        inertia = (bare + load / b * bay) * (b / math.pi) ** 4
        inertia += bare * height**3 * (height / 12 + b / 6)
        return _MODULUS * wide * deep**3 / 6 >= inertia * (_FLOOR * plan.floor * plan.omega) ** 2

    deep, wide = _first([bar for bar in _RIBS if bar[0] <= 500 * height], stiff)
    return replace(channel, height=height, rib_height=deep / 1e3, rib_thickness=wide / 1e3)


def _channels(duty: Duty, plan: Plan, area: float, plate: float) -> Iterator[ChannelTrough]:
    """Those that hold a bed of this section, m², from small to large. None is higher than wide."""
    for width in (width / 1e3 for width in _WIDTHS):
        depth, load = _depth(area, width), area * duty.bulk_density
        if depth > min(_DEPTH_SHARE * width, _DEEPEST):
            continue
        length = max(duty.length, _LEAST_LENGTH, round_up(_SHORTEST * width, 20)) + plan.extension
        # Wide troughs carry large lumps, and get thicker plate.
        load += duty.hopper_load / GRAVITY / width  # on a square at the inlet
        floor = _floor(plan, width, length, load, max(plate, 0.003 + width / 350))
        least = max(floor.thickness + max(1.25 * depth, depth + _FREEBOARD), width / 6)
        least = max(least, min(plan.height, _HEIGHTS[-1] / 1e3))
        for height in (height / 1e3 for height in _HEIGHTS):
            if least <= height <= width:
                yield _with_walls(floor, height, plan, load)
        if width > max(_WIDEST_FOR_STIFFNESS, plan.height):
            return


def _channel(duty: Duty, plan: Plan, area: float, plate: float) -> ChannelTrough:
    """The smallest that is stiff enough in bending and in twist, or else the largest."""
    omega, load = plan.omega * plan.walls, area * duty.bulk_density

    def stiff(channel: ChannelTrough) -> bool:
        section, length = channel.section, channel.length
        # 22.37 and 3.516 are (kL)² of a free beam and of a cantilever. Each end resists twist as a
        # cantilever, by warping, and the outlet's is the longer. The box's give takes off a fifth.
        bending = section.second_moment / (channel.mass / length + duty.coupling * load)
        warping = section.warping_constant / _polar(channel, load)
        return (
            22.37 * math.sqrt(_MODULUS * bending) / length**2 >= _BENDING * omega
            and 0.8 * 3.516 * math.sqrt(_MODULUS * warping) / (0.6 * length) ** 2 >= _TWIST * omega
        )

    if not _depth(area, _WIDTHS[-1] / 1e3) <= _DEEPEST:
        reason = f"it needs more than a trough {_WIDTHS[-1]} mm wide with a bed {_DEEPEST} m deep"
        raise OutOfStockError(Criterion.CAPACITY, reason)
    return _first(_channels(duty, plan, area, plate), stiff)


def _depth(area: float, width: float) -> float:
    """Of a bed of this section, to the next 5 mm. The walls take about 2.5 % of the width."""
    return round_up(min(area / (0.975 * width), 1.0), 200)


def _polar(channel: ChannelTrough, load: float) -> float:
    """The inertia of a unit length about the shear centre, with the load, kg·m."""
    s = channel.section
    gyration = (s.second_moment + s.lateral_second_moment) / s.area
    steel = channel.mass / channel.length * (gyration + (s.centroid - s.shear_centre) ** 2)
    return steel + load * (channel.width**2 / 12 + s.shear_centre**2)


def _trough(
    channel: ChannelTrough, plan: Plan, load: float, moment: float, motor: Motor | None
) -> OpenTrough:
    """The channel with its drive, not yet aligned."""
    mass, shaft = _motor(moment, motor)
    b, length, omega = channel.width, channel.length, plan.omega * plan.walls

    def stiff(box: tuple[int, int]) -> bool:
        """Large enough for the motors' feet, to resist the twist, and to bear the motors."""
        side, plate = box[0] / 1e3, box[1] / 1e3
        rigidity = _MODULUS * side**3 * plate
        twist = rigidity / (2 + 2 * _POISSON) * b / (_polar(channel, load) * length**3 / 12)
        bending = 2 / 3 * rigidity / (mass * (b / 2 + shaft) ** 3 / 3)
        needed = min(twist / (2 * _TWIST) ** 2, bending / _BENDING**2)
        least = max(1.6 * shaft, plan.box, CHECKED["box_over_plate"].low * channel.thickness)
        return side >= least - 1e-9 and needed >= omega**2

    side, plate = _first([box for box in _BOXES if box[0] <= 320 * length], stiff)
    overhang = max(channel.rib_height + shaft, 0.41 * side / 1e3) + plan.standoff
    trough = OpenTrough(
        channel=channel,
        box_size=side / 1e3,
        box_thickness=plate / 1e3,
        drive_position=0.35 * length,
        drive_mass=2 * mass,
        drive_spacing=round_up(b + 2 * overhang, 100),
    )
    return reinforced(trough, force=2 * moment * (_FASTER * plan.omega) ** 2)


@lru_cache(maxsize=256)
def _advance(throw: float, angle: float, slope: float, friction: float) -> float:
    """A particle's conveying velocity times the drive speed, m/s². It is the same at all speeds."""
    omega = 100.0
    amplitude = throw * GRAVITY * math.cos(slope) / (omega**2 * math.sin(angle))
    stroke = Stroke(amplitude=amplitude, angle=angle, omega=omega, slope=slope)
    return omega * stroke.convey(friction).speed


def _area(duty: Duty, plan: Plan, kept: float) -> float:
    """The section of the bed that carries the duty on this share of the empty stroke, m²."""
    throw = round(50 * kept * plan.throw) / 50  # so that plans share their results
    particle = _advance(throw, plan.angle, duty.slope, duty.friction) / plan.omega
    speed = plan.slowing * duty.speed_factor * particle
    return duty.mass_flow / (duty.bulk_density * speed) if speed > 0 else math.inf


def proportion(duty: Duty, plan: Plan, limits: Limits, motor: Motor | None) -> Feeder:
    """The machine that a plan gives, on ideal springs. Its bed, mass and motors suit each other."""
    bounce = math.sqrt(GRAVITY / _sag(limits))
    if plan.omega < max(limits.speed_ratio, math.sqrt(2)) * bounce:
        reason = f"springs that deflect only {1e3 * limits.sag:.3g} mm are too stiff to isolate"
        raise OutOfStockError(Criterion.SPEED_RATIO, reason)
    if duty.length > LONGEST:
        reason = f"its formula has been checked only for troughs up to {LONGEST:g} m long"
        raise OutOfStockError(Criterion.WELDS, reason)
    if abs(duty.slope) > (steepest := math.atan(duty.friction) - limits.slope_margin):
        slopes = math.degrees(abs(duty.slope)), math.degrees(steepest)
        reason = "the slope is {:.1f}° even before loading, and must be ≤ {:.1f}°".format(*slopes)
        raise OutOfStockError(Criterion.SHUT_OFF, reason)
    gravity = GRAVITY * math.cos(duty.slope)
    amplitude = plan.throw * gravity / (plan.omega**2 * math.sin(plan.angle))
    needed = min(max(limits.least_throw / (_DIP * plan.throw), _KEPT), 1.0)
    kept, plate, moment = max(needed, 0.85), 0.0, 0.0
    for _ in range(_ROUNDS):  # the bed's mass shortens the stroke, which calls for more bed
        area = _area(duty, plan, max(kept, needed))
        channel = _channel(duty, plan, area, max(plate, plan.plate))
        material = area * duty.bulk_density * channel.length + duty.hopper_load / GRAVITY
        load = material / channel.length
        for _ in range(3):  # larger motors must shake themselves too
            trough = _trough(channel, plan, load, moment, motor)
            mass = trough.empty_mass
            stiffness = (mass + material) * bounce**2
            moment = amplitude * abs(mass - stiffness / plan.omega**2) / 2
        before, kept = kept, mass / (mass + duty.coupling * material)
        if kept < needed:
            plate = channel.thickness + 1e-4  # a heavier machine feels its load less
        elif -0.01 < kept - max(before, needed) < 0.02:
            break
    depth = _depth(area, channel.width)
    # Half-way between empty and loaded, so that it rocks as little in one as in the other.
    position = trough.aligned(plan.angle, duty.coupling / 2 * load).drive_position
    feeder = Feeder(
        duty=duty,
        trough=replace(trough, drive_position=round(position * 200) / 200),
        bed_depth=depth,
        exciter=TwinMotors(
            static_moment=figures(moment, 3), spacing=trough.drive_spacing, distance=0, motor=motor
        ),
        drive_mass=trough.drive_mass,
        omega=plan.omega,
        angle=plan.angle,
        stiffness=stiffness,
        damping_ratio=0.0,
        start_time=plan.ramp,
        stop_time=1.5 * plan.ramp,
        limits=limits,
    )
    return _aimed(feeder, trough) if duty.hopper_load else feeder


def _aimed(feeder: Feeder, trough: OpenTrough) -> Feeder:
    """With the drive moved back, because a hopper's load draws the centre of mass to the inlet."""

    def at(position: float) -> Feeder:
        return replace(feeder, trough=replace(trough, drive_position=position))

    def rocking(machine: Feeder) -> float:
        """Loaded and empty added, with their signs, and without a constant factor."""
        way = cmath.exp(1j * machine.angle)
        bodies = machine.layout(), machine.layout(loaded=False)
        return sum(((x.drive - x.centre) / way).imag * x.mass / x.pitch_inertia for x in bodies)

    first, step = feeder.layout().drive.real, -0.01
    here, there = rocking(feeder), rocking(at(first + step))
    return at(round(200 * (first + step * here / (here - there))) / 200)


def on_coils(feeder: Feeder, plan: Plan) -> Feeder:
    """The machine on coils of stock wire, placed where they have room, with retainers if needed."""
    for _ in range(2):  # the coils decide their places, and those decide the coils' loads
        coils = _coils(feeder, plan)
        feeder = replace(
            feeder,
            springs=coils,
            stiffness=coils.count * coils.rate,
            damping_ratio=coils.damping_ratio,
            spring_positions=_positions(feeder, coils),
        )
    sag, _, bounce, _, _ = spring_movements(feeder)
    return replace(feeder, springs=replace(coils, retained=bool(any(_HELD * bounce > sag))))


def _coils(feeder: Feeder, plan: Plan) -> CoilSprings:
    """Those that deflect as far as the limit safely allows."""
    load = feeder.sag * feeder.stiffness / 4
    rate = load / _sag(feeder.limits)
    sag, sway, bounce, _, _ = spring_movements(feeder)
    heaviest = np.argmax(sag)
    travel = plan.travel * sway[heaviest], plan.travel * bounce[heaviest]
    for each in (1, 2, 3):
        coils = coils_for(
            rate=rate / each, load=load / each, travel=travel, omega=feeder.empty_omega
        )
        if coils:
            return replace(coils, count=4 * each)
    reason = f"no stock coils bear {load / 1e3:.3g} kN at a corner through the whole travel"
    raise OutOfStockError(Criterion.SPRING_STRESS, reason)


def _positions(feeder: Feeder, coils: CoilSprings) -> tuple[float, float] | None:
    """The places with room for the coils that are nearest to the trough's own, if there are any."""
    trough = cast(OpenTrough, feeder.trough)
    x = np.arange(0, round(200 * trough.channel.length)) / 200
    x = x[spring_room(feeder, trough, coils, x) >= room_needed(coils) + _SPARE]
    rear, front = np.meshgrid(x[x < trough.drive_position], x[x > trough.drive_position])
    first, second = trough.spring_positions
    span = second - first
    # An offset of both rows loads them unequally, which costs more than a change of their spacing.
    offset, wider = (rear + front - first - second) / span, (front - rear) / span - 1
    cost = np.hypot(3 * offset, wider)
    if not cost.size or cost.min() > 1:
        return None
    return float(rear.flat[cost.argmin()]), float(front.flat[cost.argmin()])


def strengthened(plan: Plan, feeder: Feeder) -> Plan:
    """The plan with the box and the walls that its welds need, and the length for its rear springs.

    These estimates are quick, so they come before the checks. A plan that needs nothing stays.
    """
    trough = cast(OpenTrough, feeder.trough)
    channel, box, welds = trough.channel, trough.box_size, feeder.weld_stresses
    if channel.height > CHECKED["height_over_plate"].high * channel.thickness + 1e-9:
        return plan._replace(plate=channel.thickness + 1e-4)
    if welds.worst > welds.limit:
        box_needed = box * max(welds.box / welds.limit, 1)
        height_needed = channel.height * math.sqrt(max(welds.walls / welds.limit, 1))
        largest = min(
            CHECKED["box_over_plate"].high * channel.thickness,
            0.3 * channel.length,
            _BOXES[-1][0] / 1e3,
        )
        highest = min(channel.width, channel.length / 3, _HEIGHTS[-1] / 1e3)
        if round_up(box_needed, 20) <= largest and round_up(height_needed, 20) <= highest:
            return plan._replace(box=round_up(box_needed, 20), height=round_up(height_needed, 20))
        return plan._replace(plate=channel.thickness + 1e-4)
    motor = motor_outline(trough, motor_size(trough.drive_mass / 2 / MOUNTED), feeder.angle)
    room = min(trough.drive_position - box / 2 - trough.gusset_lengths[0], motor.real.min())
    # A seat is about 45 mm square on a machine of 1 kg, and grows slowly with the mass.
    shortfall = 0.045 * trough.empty_mass**0.21 + CLEARANCES[0] - room
    if shortfall > 0 and plan.extension < MOST_EXTENSION:
        return plan._replace(extension=plan.extension + round_up(2.5 * shortfall, 20))
    return plan
