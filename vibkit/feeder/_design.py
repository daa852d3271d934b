"""From a duty to a machine: a search for a light feeder that passes its sheet.

Each speed, angle and throw makes a plan, and `_design_rules` turns a plan into a machine. The
lightest is checked. If it fails, its plan is mended as a designer would mend it, and it goes back
among the others at its new weight.
"""

import heapq
import itertools
import math
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vibkit._checks import InputError, UnitWarning, instance
from vibkit._table import figures
from vibkit.conveyor import OpenTrough
from vibkit.exciter import Motor, motor_speed
from vibkit.feeder._checklist import Check, checks, rigid_checks
from vibkit.feeder._design_rules import OutOfStockError, Plan, on_coils, proportion
from vibkit.feeder._duty import Duty, Limits
from vibkit.feeder._feeder import Feeder
from vibkit.feeder._springs import CoilSprings

#: The motors' poles, and the angles of the stroke, in degrees, that are tried.
_POLES, _ANGLES = (4, 6, 8), (25, 30, 35, 45)

#: The throws tried, as shares of the greatest that the limits allow. They leave room for the
#: trough's flexing.
_THROWS = (0.84, 0.72)

#: Past this throw a flight outlasts a cycle, and the bed gains no speed that can be counted on.
_ONE_CYCLE = 3.3

#: Without given limits: the share of the motors' force that may reach the floor, and the room, m.
_TRANSMITTED, _CLEARANCE = 0.1, 0.05

#: The most machines that are checked, and the most work on their plates, a few seconds in all.
#: The work of one solution is so much, and the square of the number of ribs besides.
_MOST_TRIED, _MOST_WORK, _LEAST_WORK = 100, 1300, 40

#: Motors cost more than steel, so their mass counts twice when machines are compared.
_MOTOR_COST = 2.0

#: A start of so few seconds needs strong motors, and its stop a hard brake. A machine that has it
#: counts as so many times heavier.
_HARD_RAMP, _HARD_COST = 1.0, 1.3

#: A start that takes longer than this, s, would overheat a motor.
_LONGEST_RAMP = 5.0

#: A machine counts as this much lighter for each time that its plan has been mended after a
#: solution of the plates. That takes long, and it is then nearer to passing than a fresh one.
_FAVOUR = 0.9

#: What designers do when these checks cannot be met.
_ADVICE = {
    ("Mode separation", "Throw spread"): "divide the distance between two or more shorter feeders, "
    "close the trough with a welded cover, or build a conveyor on leaf springs that bear it all "
    "along its length",
    ("Trough mode",): "leave frequency_ratio out, so that the trough is judged by how it moves, or "
    "close the trough with a welded cover",
    ("Least capacity",): "share the flow between feeders side by side, tilt the trough downhill, "
    "or test the material, which may move faster than speed_factor assumes",
    ("Loaded throw", "Empty throw", "Acceleration"): "widen the range between least_throw and "
    "greatest_throw, allow a greater machine_number, or keep the hopper's load off the trough",
    ("Rocking",): "shape the hopper so that it does not press on the trough, or make the machine "
    "heavier against its load",
    ("Floor force", "Speed ratio", "Sag"): "allow more sag, use air springs, or stand the feeder "
    "on a sprung counter-frame or a stronger floor",
    ("Peak travel", "Lift-off"): "leave more room, brake harder, or use rubber springs, which "
    "damp the swing",
    ("Proportions", "Room for the springs"): "change the length, or divide the duty between "
    "several feeders",
    ("Torque mismatch",): "gear the two shafts together",
    ("Working moment", "Motor power", "Lifting torque", "Run-up torque"): "take a larger motor",
}
_ADVICE_ON_SPRINGS = "use rubber or air springs, or a stronger wire"


class _Failure(NamedTuple):
    """One check that one plan did not meet."""

    margin: float
    reason: str


def design(
    duty: Duty, *, limits: Limits | None = None, motor: Motor | None = None, supply_hz: float = 50.0
) -> Feeder:
    """A light `Feeder` for a duty, with twin motors and an open trough, whose sheet passes.

    It chooses a trough of stock steel plate and bar, the depth of the bed, motors of 4, 6 or 8
    poles, the angle of the stroke, and steel coils. The search is short, so the machine is
    light but need not be the lightest. The same duty always gives the same machine.

    The proportions are the book's assumptions: a trough from 0.3 to 2.4 m wide, a bed no deeper
    than a quarter of that or than 0.4 m, and no liner against wear. The trough is at least 1.25
    widths long, which may be more than a short duty asks. Check that the largest lumps fit. Until
    a real motor is given, one of static moment S kg·m is taken to weigh ``10 + 55 S^0.8`` kg, and
    its pad adds 15 %. That is no maker's figure.

    Parameters
    ----------
    duty
        The search has been tried from 2 to 300 t/h, 1 to 4 m, 500 to 2500 kg/m³, and level to 10°
        downhill. It may succeed beyond that.
    limits
        They are obeyed as given. By default they are those of `Limits`, except for two that suit
        only a small machine: a tenth of the motors' force may reach the floor, and the clearance
        is 50 mm. The result's ``limits`` holds them.
    motor
        A real `vibkit.exciter.Motor`. The machine is then designed round its speed and its mass,
        and its ratings are checked.
    supply_hz
        The frequency of the mains, Hz. Ignored if a motor is given.

    Raises
    ------
    InputError
        If nothing passes. It names the check that stops it, and says what designers do then.

    Examples
    --------
    >>> machine = design(Duty(mass_flow=120 / 3.6, length=3, bulk_density=1600, friction=0.6))
    >>> print(machine.trough.channel.width, machine.sheet().verdict.passed)
    0.8 True
    """
    instance("duty", duty, Duty)
    if limits is not None:
        instance("limits", limits, Limits)
    if motor is not None:
        instance("motor", motor, Motor)
    speeds = [motor.omega] if motor else [motor_speed(poles, supply_hz) for poles in _POLES]
    search = _Search(duty, limits, motor)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UnitWarning)  # a trial machine may be odd, but is in SI
        for plan in _first_plans(duty, limits or Limits(), speeds):
            search.offer(plan, mended=0)
        return search.run()


def _first_plans(duty: Duty, limits: Limits, speeds: list[float]) -> Iterator[Plan]:
    for omega, degrees, share in itertools.product(speeds, _ANGLES, _THROWS):
        angle = math.radians(degrees)
        # The trough's flexing adds to the throw, but only to one part of the acceleration.
        along = share / math.tan(angle)
        greatest = limits.machine_number / math.cos(duty.slope) / math.hypot(1, along)
        yield Plan(omega, angle, throw=share * min(limits.greatest_throw, greatest, _ONE_CYCLE))


def _mended(plan: Plan, failed: dict[str, float], feeder: Feeder) -> Iterator[Plan]:
    """The plan, changed against each of the checks that failed with these margins."""

    def worst(*names: str) -> float:
        return min(failed.get(name, 0.0) for name in names)

    if worst("Mode separation", "Trough mode") or worst("Throw spread") < -0.5:
        # The throw and the capacity mean little until the trough is stiff enough.
        yield plan._replace(walls=1.3 * plan.walls, floor=1.15 * plan.floor)
        return
    cause = _cause_of_spread(feeder) if worst("Throw spread") else None
    if cause == "floor":
        plan = plan._replace(floor=1.25 * plan.floor)
    if cause == "walls":
        plan = plan._replace(walls=1.2 * plan.walls)
    if excess := worst("Empty throw", "Acceleration", "Working moment"):
        plan = plan._replace(throw=0.98 * plan.throw / (1 - excess))
    if shortfall := worst("Least capacity"):
        plan = plan._replace(slowing=0.97 * plan.slowing * max(1 + shortfall, 0.5))
    if worst("Spring stress", "Spring fatigue", "Solid height", "Spring buckling"):
        plan = plan._replace(swing=1.3 * plan.swing)
    if worst("Torque mismatch"):
        plan = plan._replace(standoff=plan.standoff + 0.05)
    if worst("Room for the springs"):
        plan = plan._replace(extension=plan.extension + 0.2)
    if worst("Run-up torque"):
        plan = plan._replace(ramp=min(1.5 * plan.ramp, _LONGEST_RAMP))
    if swinging := worst("Lift-off", "Peak travel"):
        yield plan._replace(ramp=_HARD_RAMP)
    # A heavier machine feels its load less, and sinks further into its springs when it is empty.
    light = swinging or worst("Loaded throw", "Rocking", "Speed ratio", "Floor force")
    thicker = plan._replace(plate=feeder.loaded_trough.thickness + 1e-4)
    yield thicker if light or cause == "rocking" else plan


def _cause_of_spread(feeder: Feeder) -> str:
    """What makes the throw most uneven: the "floor" or the "walls" bending, or "rocking"."""
    motion = feeder.trough_motion
    throws = motion.throws.mean(axis=1) / np.reshape(motion.rigid_throws, (2, 1, 1))
    edges = throws[:, [0, -1]].mean(axis=1)
    inlet, outlet = edges[:, 0], edges[:, -1]
    causes = {
        "floor": np.abs(throws - edges[:, None]).max(),
        "walls": np.max((inlet + outlet) / 2 - 1),
        "rocking": np.abs(inlet - outlet).max() / 2,
    }
    return max(causes, key=causes.__getitem__)


def _quick_checks(feeder: Feeder) -> Iterator[Check]:
    """Those of a rigid machine, and that the rear springs stand clear of the box."""
    yield from rigid_checks(feeder)
    trough, springs = feeder.trough, feeder.springs
    if isinstance(trough, OpenTrough) and isinstance(springs, CoilSprings):
        room = trough.drive_position - trough.box_size / 2 - trough.spring_positions[0]
        radius = (springs.coil_diameter + springs.wire_diameter) / 2
        yield Check(
            "Room for the springs", 1e3 * room, "≥", 1e3 * (radius + feeder.peak_travel), "mm"
        )


class _Search:
    """The machines that wait to be checked, lightest first, and what the others came to."""

    def __init__(self, duty: Duty, limits: Limits | None, motor: Motor | None) -> None:
        self._duty, self._limits, self._motor = duty, limits, motor
        self._queue: list[tuple[float, Plan, int, Feeder]] = []
        self._offered: set[Plan] = set()
        self._checked: dict[Feeder, dict[str, float]] = {}
        self._failures: defaultdict[str, list[_Failure]] = defaultdict(list)
        self._passes: Counter[str] = Counter()
        self._work = 0

    def offer(self, plan: Plan, mended: int) -> None:
        """Queue the machine of a plan that is new, if it can be built."""
        if plan in self._offered:
            return
        self._offered.add(plan)
        try:
            feeder = proportion(self._duty, plan, self._limits or Limits(), self._motor)
        except OutOfStockError as error:
            self._fail(*error.args)
        except InputError as error:
            self._fail("Proportions", str(error).rstrip("."))
        else:
            self._passes["Proportions"] += 1
            weight = feeder.trough.empty_mass + (_MOTOR_COST - 1) * feeder.drive_mass
            weight *= _FAVOUR**mended * (_HARD_COST if plan.ramp <= _HARD_RAMP else 1)
            heapq.heappush(self._queue, (weight, plan, mended, feeder))

    def run(self) -> Feeder:
        """The first machine that passes."""
        for _ in range(_MOST_TRIED):
            if not self._queue or self._work >= _MOST_WORK:
                break
            (_, plan, mended, feeder), work = heapq.heappop(self._queue), self._work
            try:
                feeder = self._with_limits(on_coils(feeder, plan))
            except OutOfStockError as error:
                self._fail(*error.args)
                continue
            if feeder not in self._checked:  # stock sizes make some plans come to the same
                self._checked[feeder] = self._check(feeder)
            if not (failed := self._checked[feeder]):
                return feeder
            for better in _mended(plan, failed, feeder):
                self.offer(better, mended + (self._work > work))
        raise self._refusal()

    def _with_limits(self, feeder: Feeder) -> Feeder:
        force = figures(_TRANSMITTED * float(feeder.exciter.useful_force(feeder.omega)), 2)
        limits = self._limits or Limits(floor_force=force, clearance=_CLEARANCE)
        return replace(feeder, limits=limits)

    def _check(self, feeder: Feeder) -> dict[str, float]:
        """The margins of the checks that fail. The plates are solved only if the rest passes."""
        listed = list(_quick_checks(feeder))
        if all(check.margin >= 0 for check in listed):
            self._work += _LEAST_WORK + feeder.loaded_trough.rib_count**2
            try:
                listed = list(checks(feeder))
            except InputError:
                self._fail("Mode separation", "the trough has dozens of modes near the drive")
                return {"Mode separation": -1.0}
        failed = [check for check in listed if not check.margin >= 0]
        self._passes.update(check.name for check in listed if check.margin >= 0)
        for check in failed:
            reason = "in the nearest machine it is {}, and must be {}".format(*check.texts)
            self._fail(check.name, reason, check.margin)
        return {check.name: check.margin for check in failed}

    def _fail(self, check: str, reason: str, margin: float = -math.inf) -> None:
        self._failures[check].append(_Failure(margin, reason))

    def _refusal(self) -> InputError:
        def stubborn(check: str) -> float:
            """The share of its trials that it failed, with two passes added lest few mislead."""
            failures = len(self._failures[check])
            return failures / (failures + self._passes[check] + 2)

        duty, check = self._duty, max(self._failures, key=stubborn)
        advice = next(
            (text for names, text in _ADVICE.items() if check in names), _ADVICE_ON_SPRINGS
        )
        return InputError(
            "No feeder with twin motors and an open trough was found for "
            f"{3.6 * duty.mass_flow:.4g} t/h over {duty.length:g} m. The check that stops it is "
            f'"{check}": {max(self._failures[check]).reason}. Designers then {advice}.'
        )
