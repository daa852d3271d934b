"""Step 2, the columns: which is the time, which are the axes, and which program wrote them."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from vibkit import _typed
from vibkit._checks import GRAVITY, InputError
from vibkit._files import Grid
from vibkit.measurement._advice import advice
from vibkit.measurement._reading._keywords import Keywords, folded
from vibkit.measurement._reading._table import Column, Layout, NoAcceleration, listed

# The names of Sensor Logger's files: whether gravity is in each, or what else it holds.
_ACCELEROMETERS = {
    "totalacceleration": True,
    "accelerometeruncalibrated": True,
    "accelerometer": False,
}
_OTHER_SENSORS = {
    "gyroscope": "rotation rates",
    "magnetometer": "a magnetic field",
    "gravity": "the direction of gravity",
}


@dataclass(frozen=True)
class Plan:
    """The columns to read in a table, and what is known of them before their numbers are read.

    ``app`` names the program whose habits give ``unit`` and ``time_unit``, where headings do not.
    """

    grid: Grid
    top: Layout
    time: Column | None
    axes: list[Column]
    app: str = ""
    unit: str = ""
    time_unit: str = ""
    gravity: bool | None = None
    pauses: Sequence[float] = ()
    ranges: Mapping[bool, Sequence[float]] = field(default_factory=dict)  # with gravity or without
    gravity_table: Grid | None = None  # where the program saved the gravity that it took out
    reversed_signs: bool = False


def choose(grid: Grid, top: Layout, given: Keywords) -> Plan:
    """Choose the columns, or raise: `NoAcceleration` if the table holds something else."""
    time = _named_time(top.filled)
    if given.columns:
        axes = _named(grid.name, top.filled, given.columns)
        first, several = axes[0], len(axes) > 1
        unnamed_time = not given.rate and (not top.rate or _rises(top, first))
        if first.is_time or len(axes) > 3 or (several and unnamed_time and first.evidence < 2):
            time = axes.pop(0)
        if not 1 <= len(axes) <= 3:
            raise InputError(
                "columns must name one to three axes, after the time if there is one, "
                f"but is {list(given.columns)}."
            )
        if len({column.axis for column in axes} - {""}) == len(axes):
            axes.sort(key=lambda column: column.axis)
    else:
        first = top.filled[0]
        may_be_time = len(top.filled) > 1 and not first.evidence and not first.other
        if not time and may_be_time and (given.time_unit or _rises(top, first)):
            time = first
        # LabVIEW may write the same times again beside each channel.
        same = [c for c in top.columns if time and c.is_time and top.cells(c) == top.cells(time)]
        rest = [column for column in top.columns if column not in (time, *same)]
        filled = [column for column in rest if column in top.filled]
        if not any(c.evidence for c in filled) and (empty := [c for c in rest if c.evidence]):
            raise InputError(f"{grid.name} has no numbers under {listed(empty)}.")
        axes = _axis_columns(grid.name, time, filled or top.filled)
    linear = all(column.is_linear for column in axes)
    return Plan(grid, top, time, axes, gravity=False if linear else None)


def naming(time: Column | None, axes: Sequence[Column]) -> str:
    """The advice that reads these columns."""
    return advice(columns=[column.index + 1 for column in (time, *axes) if column])


def _rises(top: Layout, column: Column) -> bool:
    """Whether a column may be a time or a count of the rows, by its first cells."""
    values = [value for cell in top.cells(column) for value in _typed.readings(cell)[:1]]
    steps = np.sign(np.diff(values))
    return top.is_clock(column) or bool(abs(steps.sum()) > 0.8 * np.count_nonzero(steps))


def _named(name: str, columns: Sequence[Column], wanted: Sequence[str]) -> list[Column]:
    """The columns that the caller asks for by heading or by number."""
    chosen = []
    for text in wanted:
        found = [c for c in columns if folded(c.heading) == folded(text)]
        found = found or [c for c in columns if text == str(c.index + 1)]
        found = found or [c for c in columns if c.words == Column.headed(0, text).words]
        if len(found) != 1 or found[0] in chosen:
            raise InputError(
                f"columns must name each column once, by its heading or its number from 1, but "
                f"“{text}” does not. {name} has numbers in {listed(columns)}."
            )
        chosen += found
    return chosen


def _named_time(columns: Sequence[Column]) -> Column | None:
    """The column that is headed as a time: if there are several, the first that has a unit."""
    times = sorted((c for c in columns if c.is_time), key=lambda c: (not c.unit, c.words == "date"))
    return next(iter(times), None)


def _axis_columns(name: str, time: Column | None, columns: Sequence[Column]) -> list[Column]:
    """One to three columns of one sensor, from those that are not the time, in x, y, z order."""
    sensors: dict[str, list[Column]] = {}
    for column in columns:
        if column.evidence and not column.is_magnitude:
            sensors.setdefault(column.sensor, []).append(column)
    if not sensors:
        sensors[""] = _unnamed(name, time, columns)

    def merit(sensor: list[Column]) -> tuple[int, bool, bool, bool]:
        first = sensor[0]  # Physics Toolbox's gF has gravity in it, and its a has none
        return first.evidence, bool(first.axis), not first.is_linear, first.words.startswith("gf")

    best, *others = sorted(sensors.values(), key=merit, reverse=True)
    if len(best) == 3:  # beside two of one unit, one that has another is not of the same sensor
        units = [column.unit for column in best]
        kept = [c for c in best if units.count(c.unit) > 1 or c.axis or c.is_named_acceleration]
        best = kept if len(kept) == 2 else best
    letters = [column.axis for column in best if column.axis]
    tied = [column for sensor in others if merit(sensor) == merit(best) for column in sensor]
    places = range(best[0].index, best[-1].index)
    own_times = any(column.is_time and column.index in places for column in columns)
    mixed = own_times or len(best) > 3 or len(set(letters)) < len(letters)
    if tied or mixed:
        example = best[:1] if mixed else best
        raise InputError(
            f"{name} does not settle which of {listed(best + tied)} to read. Name the time and up "
            f"to three axes, by heading or by number, as in {naming(time, example)}."
        )
    return sorted(best, key=lambda column: column.axis)


def _unnamed(name: str, time: Column | None, columns: Sequence[Column]) -> list[Column]:
    """The columns that may be accelerations, where no heading says so."""
    rest = [column for column in columns if not column.is_time]
    if magnitudes := [column for column in rest if column.evidence]:
        raise NoAcceleration(
            f"{name} holds only {listed(magnitudes)}, a magnitude, which has lost the motion's "
            "sign and direction. Export the axes, or read it as it is with "
            f"{naming(time, magnitudes[:1])}.",
            "a magnitude without its axes",
        )
    held = " and ".join(dict.fromkeys(column.other for column in rest if column.other))
    if held or not rest or all(column.written_unit for column in rest):
        way = f", or, if these are accelerations, name them as in {naming(time, rest[:3])}"
        raise NoAcceleration(
            f"By its headings, {name} holds no acceleration{held and f', but {held}'}: it has "
            f"numbers in {listed(rest or columns)}{'' if rest else ' only'}. Record with the "
            f"accelerometer{way if rest else ''}.",
            held or listed(rest or columns),
        )
    return rest


# What particular programs leave unsaid in a table, or say in the files beside it.


def _beside(plan: Plan, grids: Sequence[Grid], pattern: str) -> list[Grid]:
    """The tables whose name, from the folder of the plan's own, starts with the pattern."""
    folder = "".join(plan.grid.name.rpartition("/")[:2])
    return [g for g in grids if re.match(re.escape(folder) + pattern, g.name, re.IGNORECASE)]


def _rows(plan: Plan, grids: Sequence[Grid], pattern: str) -> list[list[str]]:
    return [row.cells for grid in _beside(plan, grids, pattern) for row in grid.rows(1000)]


def _phyphox_values(plan: Plan, grids: Sequence[Grid], table: str, key: str) -> list[float]:
    rows = _rows(plan, grids, f"meta(?:/|data ){table}")
    cells = [cell for row in rows if row[0] == key for cell in row[1:2]]
    return [value for cell in cells for value in _typed.readings(cell)[:1]]


def _sensor(plan: Plan) -> str:
    """The sensor in the name of one of Sensor Logger's files, such as Accelerometer (2).csv."""
    stem = re.sub("[^a-z]", "", plan.grid.name.rpartition("/")[2].lower())
    return next((sensor for sensor in (*_ACCELEROMETERS, *_OTHER_SENSORS) if sensor in stem), "")


def _is_apples(plan: Plan, grids: Sequence[Grid]) -> bool | None:
    """Whether Sensor Logger used the signs and units of iOS; None without its metadata."""
    rows = _rows(plan, grids, "metadata")
    if len(rows) < 2:
        return None
    facts = dict(zip(*rows[:2], strict=False))
    return facts.get("platform") == "ios" and facts.get("standardisation", "").lower() != "true"


def informed(plan: Plan, grids: Sequence[Grid], given: Keywords) -> Plan:
    """The plan, with the habits of the program whose headings it has."""
    words = {column.words for column in plan.top.columns}
    stems = {column.words[:-1] for column in plan.axes}
    if "seconds elapsed" in words and stems == {""}:
        return _sensor_logger(plan, grids, given)
    if stems == {"gf"}:
        return replace(plan, app="Physics Toolbox", unit="g", time_unit="s", gravity=True)
    if stems == {"a"} and words & {"at", "atotal", "gfx"}:
        return replace(plan, app="Physics Toolbox", unit="m/s²", time_unit="s", gravity=False)
    header = (row.cells for row in plan.grid.rows(plan.top.sample[0].line))
    if stems == {"accel "} and any("#time" in map(str.lower, cells) for cells in header):
        return replace(plan, app="Klipper", unit="mm/s²", time_unit="s")
    return replace(
        plan,
        pauses=_phyphox_values(plan, grids, "time", "START")[1:],  # its clock stops in a pause
        ranges={
            True: _phyphox_values(plan, grids, "device", "accelerometer Range"),
            False: _phyphox_values(plan, grids, "device", "linear_acceleration Range"),
        },
    )


def _sensor_logger(plan: Plan, grids: Sequence[Grid], given: Keywords) -> Plan:
    sensor = _sensor(plan)
    if sensor in _OTHER_SENSORS and not given.columns:
        raise NoAcceleration(
            f"{plan.grid.name} holds no acceleration, but {_OTHER_SENSORS[sensor]}. Read the whole "
            "zip, or TotalAcceleration.csv or Accelerometer.csv.",
            _OTHER_SENSORS[sensor],
        )
    gravity, apples = _ACCELEROMETERS.get(sensor), _is_apples(plan, grids)
    saved_apart = _beside(plan, grids, r"gravity\.") if gravity is False else []
    plan = replace(
        plan,
        app="Sensor Logger",
        gravity=gravity,
        gravity_table=next(iter(saved_apart), None),
        reversed_signs=bool(apples),
    )
    if sensor in ("totalacceleration", "accelerometer"):
        return replace(plan, unit="m/s²")
    if sensor in _ACCELEROMETERS and apples is not None:
        return replace(plan, unit="g" if apples else "m/s²")
    # Every sensor's file has the same headings, so under another name only gravity gives it away.
    means = [
        np.mean([(_typed.readings(cell) or [0])[0] for cell in plan.top.cells(column)])
        for column in plan.axes
    ]
    return replace(plan, unit="m/s²" if abs(math.hypot(*means) / GRAVITY - 1) < 0.2 else "")


def merit(plan: Plan) -> tuple[int, bool, bool]:
    """Which of several tables to read: surely accelerations, with gravity, and calibrated."""
    surely = 2 if plan.unit else plan.axes[0].evidence
    linear = plan.gravity is False or "linear" in plan.grid.name.lower()
    return surely, not linear, _sensor(plan) == "totalacceleration"
