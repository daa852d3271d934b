"""Step 1, the table: where its header is, what each heading says, and where its numbers start."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby, pairwise
from statistics import mode

from vibkit import _typed
from vibkit._checks import InputError
from vibkit._files import Grid, Row
from vibkit.measurement._advice import advice, setting
from vibkit.measurement._reading._keywords import ACCELERATION_UNITS, TIME_UNITS, folded, unit_named

_HEAD = 300  # lines in which the numbers must start

# A cell that is meant as a number, one that stands for no reading, and a time of day.
NUMERIC = re.compile(r"[-+−–]?[.,]?\d[-+−\d.,:/'’ eETZ]*(?: ?[^\W\d][\w/^²]{0,5})?")
MISSING = re.compile(r"|-+|[-+]?(?:nan|inf(?:inity)?|∞)|n/?a|null|none|#n/a|#\S+[!?]", re.I)
CLOCK = re.compile(r"(?:(.{6,10})[T ])??(\d+):(\d\d)(?::(\d\d))?(?:[.,:](\d+))? ?(?:Z|[-+][\d:]+)?")

_TIME = re.compile(
    r"^t$|time|elapsed|^(?:date|zeit|temps|tiempo|tempo|tijd|tid|czas|čas|время|час|时间|時間)\b"
)
_ACCELERATION = re.compile(r"acc(?!ura)|acel|beschl|ускор|прискор|加速度|^a[xyz]?$|^gf[xyz]$")
_AXIS = re.compile(
    r"(?<![^\W\d])[xyz](?![a-z])|(?:(?<=^[a-z])|(?<=^gf)|(?<=acc)|(?<=accl)|(?<=accel)"
    r"|(?<=acceleration)|(?<=accelerometer))[xyz]$|^[xyz](?=acc|axis)"
)
_MAGNITUDE = re.compile(
    r"absol|magnitude|resulta|resulti|betrag|абсол|модул|^(?:at|tgf|(?:a ?)?total|norm)$"
)
_LINEAR = re.compile(r"\blin(?:[eé]a\w*|acc\w*)?\b|user ?acc|without g|лине|ліні")
_GRAVITY = re.compile(r"gravity(?: ?[xyz])?")
# Before the unit g, these names show that it means the gram or the gauss.
_OTHER_G = {"forces or masses": r"mass|weight", "a magnetic field": r"magnet(?:ometer|ic field).*"}
# Other things that a phone records: their whole unit, and words in a column's name.
_OTHER = {
    "rotation rates": (r"(?:rad|deg|°)/s(?:\^?2)?|dps|rpm", r"gyr|rotation|angular|^w[xyz]$"),
    "a magnetic field": (r"[uμmn]t", r"magnet|^mag\b|^b[xyz]$"),
    "a spectrum": (r"k?hz|гц", r"freq|fft"),
    "angles": (r"rad|deg|°", r"orientation|azimuth|\b(?:pitch|roll|yaw)\b"),
    "positions or speeds": (r"[mck]?m(?:/[sh])?", r"latitude|location|displacement|velocity"),
    "forces or masses": (r"k?n|newtons?|kg", r"\b(?:mass|weight)\b"),
    "sound": (r"db\w*", r"recording|microphone"),
}
_STATED_RATE = re.compile(r"sampl\w* ?(?:rate|freq\w*)\W+(\d+(?:[.,]\d+)?)\W*(k?)hz", re.I)
# In a log of several sensors: the heading of the column of labels, and an accelerometer's label.
_LABELS = re.compile(r"sensor(?: ?(?:type|name|id))?")
_ACCELEROMETER = re.compile(r"^a$|acc(?!ura)", re.IGNORECASE)


class NoAcceleration(InputError):
    """A table holds something else. ``held`` says what, for a list of several such tables."""

    def __init__(self, message: str, held: str = "") -> None:
        super().__init__(message)
        self.held = held


@dataclass(frozen=True)
class Column:
    """A column: its place from 0, its heading, and that heading's words and unit, apart."""

    index: int
    heading: str = ""
    words: str = ""
    written_unit: str = ""

    @classmethod
    def headed(cls, index: int, heading: str) -> "Column":
        """Read a heading such as ``Time (s)``, ``a_x [m/s²]``, ``t, ms`` or ``accel_z_g``."""
        words, unit = folded(heading)[:200], ""
        brackets = list(re.finditer(r"[(\[]([^()\[\]]*)[)\]]", words))
        tails = re.finditer(r"(?:^|,? in |[ _,/]+)(?=(.+))", words)
        if found := next((m for m in brackets if unit_named(m[1])), None):
            words, unit = words[: found.start()] + words[found.end() :], found[1]
        elif brackets and brackets[-1][1] not in ("x", "y", "z"):
            words, unit = words[: brackets[-1].start()], brackets[-1][1]
        elif found := next((m for m in tails if unit_named(m[1])), None):
            words, unit = words[: found.start()], found[1]
        if words == "seconds_elapsed":
            unit = "s"
        words = re.sub(r"[\W_]+", " ", words).strip()
        words = re.sub(r"^(?:g f[xyz]|tg f|a t)$", lambda m: m[0].replace(" ", ""), words)
        # Cyrillic х and у look like the Latin axes, and are typed for them.
        words = re.sub(r"\bу$", "y", re.sub(r"\bх$", "x", words))
        return cls(index, heading, words, unit.strip())

    def __str__(self) -> str:
        return f"“{self.heading[:60]}”" if self.heading else f"column {self.index + 1}"

    @property
    def unit(self) -> str:
        """A key of `TIME_UNITS` or `ACCELERATION_UNITS`, or empty."""
        unit = unit_named(self.written_unit)
        celsius = unit == "s" and self.words.startswith("temp") and not _TIME.search(self.words)
        return "" if celsius else unit

    @property
    def axis(self) -> str:
        """x, y, z or nothing."""
        found = _AXIS.findall(self.words)
        return found[0] if len(found) == 1 else ""

    @property
    def sensor(self) -> str:
        """What the headings of one sensor's axes have in common."""
        return _AXIS.sub("?", self.words) if self.axis else ""

    @property
    def other(self) -> str:
        """What the column holds, if that is no acceleration. A unit wins over any word."""
        if _GRAVITY.fullmatch(self.words):
            return "the direction of gravity"
        if self.unit in ACCELERATION_UNITS:
            meant = (what for what, name in _OTHER_G.items() if re.fullmatch(name, self.words))
            return next(meant, "") if self.unit in ("g", "mg") else ""
        for what, (unit, _) in _OTHER.items():
            if re.fullmatch(unit, self.written_unit):
                return what
        if self.unit or self.is_named_acceleration:
            return ""
        return next((what for what, (_, word) in _OTHER.items() if re.search(word, self.words)), "")

    @property
    def is_time(self) -> bool:
        if self.unit:
            return self.unit in TIME_UNITS
        return bool(_TIME.search(self.words)) and not self.other

    @property
    def is_named_acceleration(self) -> bool:
        return bool(_ACCELERATION.search(self.words))

    @property
    def is_linear(self) -> bool:
        """Whether its name says that gravity has been taken out."""
        return bool(_LINEAR.search(self.words))

    @property
    def is_magnitude(self) -> bool:
        return not self.axis and bool(_MAGNITUDE.search(self.words))

    @property
    def evidence(self) -> int:
        """How surely it is an acceleration: 2 by its unit or name, 1 by its axis, or 0."""
        if self.other or self.is_time:
            return 0
        if self.unit in ACCELERATION_UNITS or self.is_named_acceleration:
            return 2
        return int(self.words in ("x", "y", "z", "x axis", "y axis", "z axis"))


def listed(columns: Sequence[Column]) -> str:
    """The columns' headings, for a message."""
    return ", ".join(map(str, columns[:12])) + (", …" if len(columns) > 12 else "")


@dataclass(frozen=True)
class Layout:
    """The top of a table: its columns, its first rows of numbers, and what its header states.

    If only some rows hold the readings, ``only`` has the place of a cell and its pattern in them.
    """

    columns: list[Column]  # those with a heading or a number
    filled: list[Column]  # those with numbers
    sample: list[Row]
    rate: float | None = None  # Hz
    only: tuple[int, re.Pattern[str]] | None = None
    notes: tuple[str, ...] = ()

    def cells(self, column: Column) -> list[str]:
        """The first cells of a column."""
        return [cell for _, row in self.sample for cell in row[column.index : column.index + 1]]

    def is_clock(self, column: Column) -> bool:
        """Whether a column has times of day, with or without the date."""
        return any(map(CLOCK.fullmatch, self.cells(column)))


def numeric_places(row: Row) -> set[int]:
    """Which cells of a row hold numbers. A remark has none."""
    if row.cells[0].startswith(("#", ";", "%", "//")) and not MISSING.fullmatch(row.cells[0]):
        return set()
    return {i for i, cell in enumerate(row.cells) if len(cell) < 60 and NUMERIC.fullmatch(cell)}


def layout(grid: Grid, label: str | None) -> Layout:
    """The top of a table. In a log of several sensors, ``label`` chooses the rows of one."""
    rows = list(grid.rows(_HEAD))
    is_labview = bool(rows) and rows[0].cells[0].startswith("LabVIEW Measurement")
    return _one_sensor(grid, _labview(grid, rows) if is_labview else _plain(grid, rows), label)


def _plain(grid: Grid, rows: list[Row]) -> Layout:
    """Find the header: the last row of words above the first long run of numbers."""
    numeric = {row.line: numeric_places(row) for row in rows}
    shapes = [frozenset(places) for places in reversed(numeric.values()) if places]
    if not shapes:
        start = " ".join(rows[0].cells)[:80] if rows else ""
        raise NoAcceleration(
            f"{grid.name} has no rows of numbers{start and f': it starts with “{start}”'}.",
            "no numbers",
        )
    usual = mode(shapes)

    def is_words(row: Row) -> bool:
        words = [i for i, cell in enumerate(row.cells) if not MISSING.fullmatch(cell)]
        return not numeric[row.line] & usual and 2 * len(usual.intersection(words)) >= len(usual)

    # A remark among the numbers is neither words nor numbers, unless it is as wide as a header.
    kept = [row for row in rows if numeric[row.line] & usual or is_words(row)]
    runs = [list(run) for words, run in groupby(kept, is_words) if not words]
    sizes = [sum(numeric[row.line] >= usual for row in run) for run in runs]
    first = next(run for run, n in zip(runs, sizes, strict=True) if n >= min(5, max(sizes)))[0].line
    above = [row for row in kept if row.line < first and is_words(row)]
    sample = [row for row in kept if row.line >= first and not is_words(row)]
    headings, line = _headings(above, max(len(row.cells) for row in sample))
    if headings and max(usual) >= len(headings) and grid.separator == ",":
        raise InputError(
            f"{grid.name} has more cells in line {first} than names in line {line}. If its commas "
            "are decimal marks, export it again with semicolons or tabs between the columns; for "
            f"a single column, give {advice(decimal=',')}."
        )
    if max(usual) >= len(headings) or (grid.separator == " " and len(headings) > max(usual) + 1):
        headings, line = [], first  # a title, and no header
    headings += [""] * (max(usual) + 1 - len(headings))
    title = " ".join(grid.separator.join(row.cells) for row in rows if row.line < line)
    return replace(_headed(dict(enumerate(headings)), sample), rate=_stated_rate(title, sample))


def _stated_rate(title: str, sample: list[Row]) -> float | None:
    """The rate above a table, Hz. The table's own decimal mark settles a rate such as 1,000 Hz."""
    if not (stated := _STATED_RATE.search(title)):
        return None
    rates = _typed.readings(stated[1])
    mark = _typed.decimal_marks(cell for row in sample for cell in row.cells)
    if len(rates) > 1 and len(mark) != 1:
        return None
    return rates[0 if mark == "," else -1] * (1000 if stated[2] else 1)


def _headed(headings: Mapping[int, str], sample: list[Row]) -> Layout:
    filled = set().union(*map(numeric_places, sample))
    columns = [Column.headed(i, text) for i, text in headings.items() if text or i in filled]
    top = Layout(columns, columns, sample)
    # An axis with unreadable cells is kept, so that it is refused and not dropped.
    axes = (c for c in columns if c.axis and not all(map(MISSING.fullmatch, top.cells(c))))
    filled |= {column.index for column in axes if column.evidence}
    return replace(top, filled=[column for column in columns if column.index in filled])


def _headings(above: list[Row], width: int) -> tuple[list[str], int]:
    """The headings, with their units if those have a row of their own, and the line they start."""
    if not above:
        return [], 0
    line, cells = above[-1]
    names = [Column.headed(i, cell) for i, cell in enumerate(cells)]
    if len(above) > 1 and any(map(unit_named, cells)) and not any(name.axis for name in names):
        headings, line = _headings(above[:-1], width)
        units = [cell.strip("()[]-") for cell in cells] + [""] * len(headings)
        return [
            f"{heading} ({unit})" if unit and unit not in heading[-len(unit) - 1 : -1] else heading
            for heading, unit in zip(headings, units, strict=False)
        ], line
    if len(cells) > width and re.fullmatch(r"[#;%/]+ ?(?:headers?|columns)?:?", cells[0], re.I):
        return cells[1:], line
    return [cells[0].lstrip("#;%/ "), *cells[1:]], line


def _labview(grid: Grid, rows: list[Row]) -> Layout:
    """A .lvm file. Its header gives each channel's unit and time step, and may come again."""
    line, names = next((row for row in rows if row.cells[0] == "X_Value"), (0, []))
    readings = re.compile(r"|[-+.,\d].*")
    sample = [row for row in rows if row.line > line and readings.fullmatch(row.cells[0])]
    sample = [row for row in sample if numeric_places(row)]
    if not names or not sample:
        raise InputError(f"{grid.name} is a LabVIEW file without a row X_Value above its numbers.")
    stated = {row.cells[0]: ["", *row.cells[1:]] for row in rows if row.line < line}
    if "Frequency" in stated.get("X_Dimension", []):
        raise NoAcceleration(f"{grid.name} holds no acceleration, but a spectrum.", "a spectrum")
    units = dict(enumerate(stated.get("Y_Unit_Label", [])))
    units |= {place: "s" for place, name in enumerate(names) if name == "X_Value"}
    headings = {i: f"{name} ({units[i]})" if units.get(i) else name for i, name in enumerate(names)}
    top = _headed(headings, sample)
    written = dict(enumerate(stated.get("Delta_X", [])))
    steps = {written.get(column.index, "") for column in top.filled} - {""}
    rate, notes = _rate_of_step(steps.pop()) if len(steps) == 1 else (None, ())
    return replace(top, rate=rate, only=(0, readings), notes=notes)


def _rate_of_step(text: str) -> tuple[float | None, tuple[str, ...]]:
    """The sample rate, Hz, and notes. LabVIEW may round the step to three digits or fewer."""
    if not re.fullmatch(r"\d[.,]\d{1,20}(?:E[-+]?\d)?", text) or not (
        step := Decimal(text.replace(",", "."))
    ):
        return None, ()
    rate, rounding = float(1 / step), 0.5 * 10.0 ** int(step.as_tuple().exponent)
    if rate.is_integer():
        return rate, ()
    for usual in (ten * 2.0 ** round(math.log2(rate / ten)) for ten in (1, 10, 100, 1000)):
        if abs(1 / usual - float(step)) <= rounding:
            rate = usual
    if (share := rounding * rate) < 1e-4:
        return rate, ()
    return rate, (
        f"The header's time step of {text} s is rounded, and is taken to mean {rate:.6g} Hz. Every "
        f"frequency may be wrong by {100 * share:.1g} % for that; {setting('rate')} overrules it.",
    )


def _one_sensor(grid: Grid, top: Layout, label: str | None) -> Layout:
    """Where rows alternate between sensors, keep the accelerometer's, or those of ``label``."""
    for column in top.columns:
        cells = top.cells(column)
        labels = list(dict.fromkeys(cells))
        likely = [name for name in labels if _ACCELEROMETER.search(name)]
        alternate = 2 <= len(labels) < sum(one != other for one, other in pairwise(cells))
        if not alternate or len(labels) > 12:
            continue
        if not (likely or label in labels or _LABELS.fullmatch(column.words)):
            if column not in top.filled:
                note = (
                    f"The rows alternate between {', '.join(labels)}, in {column}, and all were "
                    f"read. If these are sensors, choose one, as in {advice(table=labels[0])}."
                )
                top = replace(top, notes=(*top.notes, note))
            continue
        chosen = likely if label is None else [name for name in labels if name == label]
        if len(chosen) != 1:
            raise InputError(
                f"The rows of {grid.name} alternate between the sensors {', '.join(labels)}, in "
                f"{column}. Choose the accelerometer, as in {advice(table=(likely or labels)[0])}."
            )
        sample = [row for row in top.sample if row.cells[column.index :][:1] == chosen]
        note = (
            f"The rows alternate between the sensors {', '.join(labels)}, in {column}. Only the "
            f"rows of {chosen[0]} were read; {setting('table')} chooses another."
        )
        own = _headed({other.index: other.heading for other in top.columns}, sample)
        return replace(
            own,
            filled=[other for other in own.filled if other != column],
            rate=top.rate,
            only=(column.index, re.compile(re.escape(chosen[0]))),
            notes=(note,),
        )
    if label is not None:
        raise InputError(f"table must be “{grid.name}”, the only table, but is {label!r}.")
    return top
