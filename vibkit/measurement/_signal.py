"""The samples that an analysis works on: their spectrum, their fit, and a sensor's faults."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vibkit._checks import GRAVITY, Array, InputError, Quantity, instance
from vibkit.measurement._advice import advice
from vibkit.measurement._record import Record
from vibkit.measurement._result import speed
from vibkit.units import to_hz

#: Fewer samples than this cannot tell a vibration from noise.
LEAST_SAMPLES = 32
#: An analysis looks at no more samples than this at once, which keeps it within 2 GB.
MOST_SAMPLES = 2**21

_TIME = Quantity("s", "non-negative")
_FINER = 4  # grid points to a mean step, which places a sample to a sixteenth of any cycle
_SIDE = 20  # the least number of spectral lines on each side of a peak that give its background


@dataclass(frozen=True, eq=False)
class Signal:
    """A part of a record, with the record's own times."""

    time: Array
    values: Array

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, rows: Any) -> "Signal":
        return Signal(self.time[rows], self.values[rows])

    @property
    def span(self) -> tuple[float, float]:
        return float(self.time[0]), float(self.time[-1])

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0])

    @property
    def rate(self) -> float:
        return (len(self) - 1) / self.duration

    def middle(self, samples: int) -> "Signal":
        first = max(0, (len(self) - samples) // 2)
        return self[first : first + samples]


def excerpt(record: Record, start: float | None, end: float | None) -> Signal:
    """The samples from ``start`` to ``end``, s, or raise if they can hold no vibration."""
    instance("record", record, Record)
    start = 0.0 if start is None else _TIME.scalar("start", start)
    end = math.inf if end is None else _TIME.scalar("end", end)
    if start >= record.duration:
        raise _TIME.refuse("start", start, f"within the record's {record.duration:g} s")
    if end <= start:
        raise _TIME.refuse("end", end, f"later than the start, {start:g} s")
    rows = slice(np.searchsorted(record.time, start), np.searchsorted(record.time, end, "right"))
    signal = Signal(record.time, record.acceleration)[rows]
    if not np.diff(signal.time).all():  # samples that share a time were taken one after another
        times, first = np.unique(signal.time, return_index=True)
        kept = np.arange(first[-1] + 1)
        signal = Signal(np.interp(kept, first, times), signal.values[kept])
    if len(signal) < LEAST_SAMPLES:
        raise InputError(
            f"The record is too short: it has {len(signal)} samples to analyse, and at least "
            f"{LEAST_SAMPLES} are needed."
        )
    # What varies less than this is the rounding of a constant.
    if np.ptp(signal.values, axis=0).max() <= 1e-9 * np.abs(signal.values[0]).max():
        raise InputError("The record has no vibration in it: its readings never change.")
    return signal


def spectrum(signal: Signal, zones: int = 1) -> tuple[Array, Array]:
    """Frequencies, rad/s, up to ``zones`` times half the rate, and the amplitude at each.

    Each sample is put at its own time on a finer grid, under Hann's window. The axes are added in
    squares, and there are two frequencies to each spectral line.
    """
    from scipy.fft import next_fast_len, rfft

    step = 1 / (signal.rate * _FINER * zones)
    elapsed = signal.time - signal.time[0]
    places = np.rint(elapsed / step).astype(int)
    size = next_fast_len(2 * int(places[-1]), real=True)
    window = np.sin(np.pi * elapsed / signal.duration) ** 2 + 1e-9
    kept = size // (2 * _FINER) + 1
    power = np.zeros(kept)
    for column in signal.values.T:
        weighted = window * (column - np.average(column, weights=window))
        grid = np.bincount(places, weighted).astype(np.float32)
        power += np.abs(rfft(grid, size)[:kept]).astype(float) ** 2
    return math.tau * np.arange(kept) / (size * step), 2 * np.sqrt(power) / window.sum()


def background(amplitude: Array, peak: int, near: int, far: int) -> float:
    """The level beside a peak: the greater of the medians from ``near`` to ``far`` on each side."""
    sides = amplitude[max(peak - far, 1) : max(peak - near, 0)], amplitude[peak + near : peak + far]
    return max((float(np.median(side)) for side in sides if side.size), default=math.inf)


def maxima(amplitude: Array, limit: int) -> list[int]:
    """The places of the highest local maxima, highest first."""
    padded = np.r_[amplitude, 0]
    found = 1 + np.flatnonzero((padded[1:-1] > padded[:-2]) & (padded[1:-1] >= padded[2:]))
    return found[np.argsort(-amplitude[found])[:limit]].tolist()


class Line(NamedTuple):
    omega: float
    amplitude: float


def lines(signal: Signal, low: float = 0.0, high: float = math.inf) -> Iterator[Line]:
    """The peaks from ``low`` to ``high``, rad/s, that noise would not make, strongest first."""
    omega, amplitude = spectrum(signal)
    first, last = np.searchsorted(omega, [low, high])
    # At one frequency, noise exceeds k times its median with the probability 2^(−k²). So a narrow
    # band needs a lower k for the same chance of a false peak, which is one in ten thousand.
    k = min(5, math.sqrt(math.log2(1e4 * max(last - first, 2) / 2)))
    for peak in (first + place for place in maxima(amplitude[first:last], 60)):
        if amplitude[peak] > k * background(amplitude, peak, 4, max(2 * _SIDE, peak // 6)):
            yield Line(float(omega[peak]), float(amplitude[peak]))


def waves(phase: Array, orders: range = range(1, 2)) -> Array:
    """The columns 1, cos θ, sin θ, cos 2θ ... of a fit."""
    return np.column_stack(
        [np.ones_like(phase), *(wave(n * phase) for n in orders for wave in (np.cos, np.sin))]
    )


def with_harmonics(phase: Array) -> Array:
    """The columns up to the third harmonic, as far as the samples tell them from one another."""
    turn = np.exp(1j * phase)
    confused = (m for m in range(3, 7) if abs(np.mean(turn**m)) > 0.5)
    return waves(phase, range(1, (next(confused, 7) + 1) // 2))


def solve(columns: Array, values: Array) -> tuple[Array, Array]:
    """The coefficients of a few ``columns`` that fit ``values`` best, and what is left over."""
    coefficients = np.linalg.lstsq(columns.T @ columns, columns.T @ values, rcond=1e-12)[0]
    return np.asarray(coefficients, float), values - columns @ coefficients


def refine(signal: Signal, omega: float, decay: float = 0.0) -> tuple[float, float]:
    """The frequency within a line of ``omega`` that fits best, and the sum of squares it leaves."""
    from scipy.optimize import minimize_scalar

    elapsed, line = signal.time - signal.time[0], math.tau / signal.duration
    envelope = np.exp(-np.outer(elapsed, [0, decay, decay]))

    def left(shift: float) -> float:
        columns = envelope * waves((omega + shift * line) * elapsed)
        return float(np.sum(solve(columns, signal.values)[1] ** 2))

    best = minimize_scalar(left, bounds=(-0.7, 0.7), method="bounded", options={"xatol": 1e-6})
    return omega + best.x * line, best.fun


# What a sensor does to a signal: it clips it, it samples it too slowly, and it mistimes it.


#: A frequency above this share of the sample rate is too near half of it to be trusted.
NEAR_HALF = 0.4

# Bands at the edge of the readings, as shares of their range, and how many times fuller than any
# other band each must be. A clean sinusoid fills its outermost band 2.4 times as full as the next.
# The wider ones find a ceiling that the sensor's own corrections have blurred.
_BANDS = {1e-9: 3, 0.003: 4, 0.02: 7}
_EXCERPT = 1000  # samples that suffice to compare one clock, or one alias, with another
_RANGES = 9.80665 * 2.0 ** np.arange(1, 6)  # m/s²: those of the usual sensors, 2 g to 32 g
_IPHONE = 100  # Hz: the highest sample rate that iOS gives an app
_CERTAIN = 40  # a gain in χ² that chance does not give


class Clipping(NamedTuple):
    rows: NDArray[np.bool_]
    words: str


def clipping(record: Record, signal: Signal, *, steady: bool) -> Clipping:
    """The samples that lie at a sensor's limit, known or seen as a pile of equal readings."""
    rows, places = np.zeros(len(signal), bool), []
    swings = np.ptp(signal.values, axis=0)
    noisy = len(np.unique(signal.values[:_EXCERPT].round(9), axis=0)) > 8
    for axis, column, swing in zip(record.axes, signal.values.T, swings, strict=True):
        levels = []
        for sign in (1, -1):
            readings = sign * column
            # A quiet axis piles up on the steps of its converter. One that jumps between just two
            # readings, while others show noise, is beyond its range at every sample.
            hit = _pile(readings, steady) & (swing > 0.1 * swings.max())
            if noisy and swing > GRAVITY and np.isin(column, [column.min(), column.max()]).all():
                hit = readings == readings.max()
            if record.sensor_range is not None:
                hit |= readings >= 0.995 * record.sensor_range
            rows |= hit
            if hit.any():
                levels.append(f"{sign * readings.max() / GRAVITY:+.2f} g")
        if levels:
            places.append(f"{axis} at {' and '.join(levels)}")
    where = "" if record.sound else f" ({'; '.join(places)})"
    return Clipping(rows, f"The record is clipped{where}")


def flat_topped(readings: Array, sinusoid: Array) -> bool:
    """Whether the readings stay level while the fitted ``sinusoid`` goes through a peak.

    That finds clipping which a filter has blurred, and which so leaves no pile of equal readings.
    """
    reach = np.abs(sinusoid).max()
    for outer in (sign * sinusoid > share * reach for sign in (1, -1) for share in (0.7, 0.9)):
        if outer.sum() >= 10 and (spread := sinusoid[outer].std()) > 0.01 * reach:
            (_, slope), left = solve(np.vander(sinusoid[outer] / reach, 2, True), readings[outer])
            if abs(slope) / reach + 3 * left.std() / spread / math.sqrt(outer.sum()) < 0.25:
                return True
    return False


def _pile(readings: Array, steady: bool) -> NDArray[np.bool_]:
    depth = (readings.max() - readings) / (np.ptp(readings) or 1)
    at_a_range = np.isclose(readings.max(), _RANGES, rtol=1e-3).any()
    if at_a_range and np.sum(depth == 0) >= 3 and np.any((depth > 0) & (depth < 0.03)):
        return depth == 0
    # A decay spends its time in the middle, which is therefore no measure of a full band.
    ordered = np.sort(depth[depth < (0.98 if steady else 0.3)])
    for width, times in _BANDS.items():
        pile = int(np.searchsorted(ordered, width, "right"))
        others = ordered[pile:]
        # Some other band holds at least the mean share, so most piles need no search for it.
        if others.size and pile >= times * max(1, width * others.size):
            fullest = (np.searchsorted(others, others + width) - np.arange(len(others))).max()
            is_full = pile >= times * fullest + 2 * math.sqrt(times * (fullest - 1))
            # A clipped signal passes through the levels below its limit. Glitches do not.
            if is_full and (others[0] < 0.1 or pile > 0.02 * len(readings)):
                return depth <= width
    return np.zeros(len(readings), bool)


def _evenly_timed(signal: Signal) -> Signal:
    count = np.arange(len(signal))
    return Signal(np.polynomial.Polynomial.fit(count, signal.time, 1)(count), signal.values)


def without_bursts(signal: Signal, doubts: list[str]) -> Signal:
    """The signal at even steps, if its times come in bursts and even steps give a clearer peak."""
    if np.median(np.diff(signal.time)) * signal.rate > 0.5:
        return signal
    even = _evenly_timed(signal)
    stamped, regular = (spectrum(s.middle(MOST_SAMPLES))[1].max() for s in (signal, even))
    if regular < 1.05 * stamped:
        return signal
    doubts.append(
        "The times come in bursts, as if they were stamped on arrival. Even steps fit the signal "
        "better, and are used. Give the sensor's true sample rate when the file is read, as in "
        f"{advice(rate=float(f'{even.rate:.5g}'))}."
    )
    return Signal(even.time - even.time[0] + signal.time[0], signal.values)


def best_clock(signal: Signal, omega: float, notes: list[str]) -> Signal:
    """The signal at its own times, or at even ones if the stamps tell only when it was stored."""
    even = _evenly_timed(signal)
    if np.abs(even.time - signal.time).max() * omega < 1e-3:
        return signal
    stamped, regular = (refine(s.middle(_EXCERPT), omega)[1] for s in (signal, even))
    if regular > 0.7 * stamped:
        return signal
    notes.append("Even steps fit the signal better than the file's uneven times, and are used.")
    return even


def refuse_an_alias(signal: Signal, omega: float, decay: float = 0.0) -> None:
    """Raise if the unevenness of the times shows that ``omega`` is the alias of a faster motion."""
    part = signal[:_EXCERPT]
    if np.ptp(np.diff(part.time)) * part.rate < 1e-3:
        return  # even steps cannot tell
    frequencies, amplitude = spectrum(part, zones=7)
    zones = np.array_split(np.arange(len(amplitude)), 7)[1:]
    rivals = [refine(part, frequencies[z[amplitude[z].argmax()]], decay) for z in zones]
    rival, least = min(rivals, key=lambda fit: fit[1])
    omega, left = refine(part, omega, decay)
    elapsed = part.time - part.time[0]
    both = np.column_stack([waves(omega * elapsed), waves(rival * elapsed)[:, 1:]])
    both[:, 1:] *= np.exp(-decay * elapsed)[:, None]
    # The faster motion must fit surely better, and leave the slower one nothing to explain.
    # Otherwise it is only the alias of another vibration in the record.
    gain, still_needed = left - least, least - np.sum(solve(both, part.values)[1] ** 2)
    explained = np.sum((part.values - part.values.mean(axis=0)) ** 2) - left
    if gain * len(part) > _CERTAIN * least and still_needed < 0.1 * min(gain, explained):
        raise InputError(
            f"The record is aliased: what looks like {speed(omega)} fits the samples' times better "
            f"as {speed(rival)}, which is above half the sample rate of {signal.rate:.4g} Hz. "
            f"{faster(rival, signal.rate)}"
        )


def faster(omega: float, rate: float) -> str:
    """The advice on how fast to sample both ``omega`` and its alias about half the ``rate``, Hz."""
    hz = float(to_hz(omega))
    needed = math.ceil(max(hz, rate - hz) / NEAR_HALF - 1e-9)
    advised = f"Record at {needed} Hz or more"
    if needed <= _IPHONE or rate > 1.05 * _IPHONE:
        return f"{advised}."
    return f"{advised}, which needs another sensor than an iPhone: that gives {_IPHONE} Hz at most."


def near_half(omega: float, rate: float) -> list[str]:
    """The warning, if one is due, that a frequency is near half the sample rate."""
    if to_hz(omega) <= NEAR_HALF * rate:
        return []
    return [
        f"{to_hz(omega):.5g} Hz is near half the sample rate of {rate:.5g} Hz. It may be an alias "
        f"of {rate - to_hz(omega):.5g} Hz, and the sensor's filter may have weakened it. "
        f"{faster(omega, rate)}"
    ]
