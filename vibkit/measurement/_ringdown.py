"""Natural frequencies and damping from the free vibration after a tap or a release.

The discrete Fourier transform of ``exp(s n)`` is exactly a multiple of ``1 / (1 − exp(s − iν))``,
however early the record is cut off. So that form is fitted to the few spectral lines around each
peak, over a smooth background. No window enters the fit, and none can add to the damping.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from vibkit._checks import Array, Complex, InputError, count
from vibkit.measurement._advice import setting
from vibkit.measurement._record import Record, within_memory
from vibkit.measurement._result import Modal, Rows, modal_uncertainty, plus_minus
from vibkit.measurement._signal import (
    LEAST_SAMPLES,
    MOST_SAMPLES,
    Signal,
    background,
    clipping,
    excerpt,
    maxima,
    near_half,
    refuse_an_alias,
    solve,
    waves,
    without_bursts,
)
from vibkit.units import to_hz

#: The most modes that can be asked for by their number.
MOST_MODES = 20

_BAND = 12  # spectral lines on each side of a peak
_PEAKS = 60  # the highest of each spectrum, which are tried
_LIVES = 6  # time constants, after which a record adds only noise
_UNCLEAR = 0.5  # the misfit above which a peak is not shown to be a mode
_CLOSE = 0.01  # the share by which two frequencies differ, at most, if they are close
_HIGH = 0.15  # the share of the highest peak above which any other must be accounted for
_DISTORTION = 0.005  # the share of the greatest amplitude that a sensor may add as other tones
_CERTAIN = 60  # what a mode explains, over the noise of one line; chance gives up to about 20
_TRIED = 4  # of the hardest knocks; picking the phone up is often harder than the tap
_LOOK_BACK = 8  # cycles in which nothing half as large may have come before a knock
_PAUSE = 0.25  # s from one tap by hand to the next, at the least

#: A mode's frequency, rad/s, its damping ratio, and the uncertainty of the frequency, rad/s.
_Measured = tuple[float, float, float]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Ringdown(Modal[Array]):
    """The modes that stand out in a free vibration, lowest first. `ringdown` makes it.

    Printed, it also lists the faint modes, without a number. They are not in the arrays.

    Attributes
    ----------
    omega
        The undamped natural frequencies, rad/s.
    damping_ratio
        The share of critical damping in each mode.
    strongest
        The index of the mode with the most energy in the record; None if ``n`` left it out.
    uncertainty
        The standard uncertainties of ``omega``, ``hz`` and ``damping_ratio``, by those names.
    span
        The start and end of the part that was used, s.
    notes, warnings
        What was assumed, and each reason for doubt, in sentences.
    """

    strongest: int | None = None
    _faint: tuple[_Measured, ...] = ()

    def _rows(self) -> Rows:
        names = [
            f"{index + 1} (strongest)" if index == self.strongest else f"{index + 1}"
            for index in range(len(self.omega))
        ] + ["faint"] * len(self._faint)
        modes = zip(self.omega, self.damping_ratio, self.uncertainty.omega, strict=True)
        return [("Mode after a tap", "Frequency, Hz", "Damping ratio, %")] + [
            (name, plus_minus(*to_hz([omega, error])), plus_minus(100 * zeta, 100 * error / omega))
            for name, (omega, zeta, error) in zip(names, [*modes, *self._faint], strict=True)
        ]


class Pole(NamedTuple):
    """``exp(s n)`` at sample ``n``, with the standard uncertainty of each part of ``s``."""

    s: complex
    uncertainty: float
    amplitude: float
    length: int  # samples that were fitted
    certainty: float
    misfit: float  # what the fit leaves beyond the noise, as a share of the mode

    @property
    def energy(self) -> float:
        decay = max(-2 * self.s.real, 1e-12)
        return self.amplitude**2 * -math.expm1(-decay * self.length) / decay


class _Ring(NamedTuple):
    """The free vibration after one knock."""

    signal: Signal
    modes: list[Pole]
    notes: list[str]
    doubts: list[str]
    unexplained: Sequence[float] = ()  # high peaks that are no mode, in radians for each sample

    def hz(self, mode: Pole) -> float:
        return float(to_hz(abs(mode.s) * self.signal.rate))

    @property
    def energy(self) -> float:
        return sum(mode.energy for mode in self.modes if _decays(mode))

    def measured(self, mode: Pole) -> _Measured:
        # A decay that is no exponential has no one frequency or damping, however little the noise.
        error = math.hypot(mode.uncertainty, mode.misfit * mode.s.real)
        damping_ratio = -mode.s.real / abs(mode.s) if _decays(mode) else math.nan
        return abs(mode.s) * self.signal.rate, damping_ratio, error * self.signal.rate

    def listed(self, modes: list[Pole]) -> str:
        return ", ".join(f"{self.hz(mode):.5g}" for mode in modes) + " Hz"


@within_memory
def ringdown(
    record: Record, n: int | None = None, *, start: float | None = None, end: float | None = None
) -> Ringdown:
    """The frequencies and damping of the ``n`` lowest modes that stand out after a tap.

    The tap, or the release, is found in the record; of several, the one that rings most is used,
    for up to two million samples. The exact spectrum of a decaying sinusoid is fitted around each
    peak by least squares, as the chapter on measurement derives it.

    A mode stands out if after three cycles it has 4 % of the strongest one's amplitude or 0.2 % of
    its energy; below all such modes 0.02 % is enough. Fainter modes, down to 0.5 % of the greatest
    amplitude, are printed with the result but have no number. A weak peak close beside a strong
    one is not another mode, nor is one that no decaying sinusoid fits; the notes name such peaks.
    Only the 60 highest peaks of the spectrum are tried, and the 60 highest above its smooth part,
    for each of several lengths of record. A mode with a node at the tap or at the sensor is not
    seen at all.

    A record raises `InputError` if it is too short, does not ring, has fewer than ``n`` modes, or
    consists mostly of impacts less than 0.25 s apart. Clipping and lesser doubts draw a
    `MeasurementWarning`.

    Parameters
    ----------
    record
        Accelerations, or a sound.
    n
        At most 20. By default, all that stand out.
    start, end
        Of the part of the record to look at, s.

    Returns
    -------
    Ringdown
        The frequencies, rad/s, and the damping ratios, with their uncertainties.

    Examples
    --------
    >>> time = np.arange(2000) / 200
    >>> found = ringdown(Record(time=time, acceleration=np.exp(-time) * np.cos(50 * time)), 1)
    >>> print(f"{found.hz[0]:.2f} Hz, {100 * found.damping_ratio[0]:.1f} %")
    7.96 Hz, 2.0 %
    """
    whole = excerpt(record, start, end)
    n = None if n is None else count("n", n, MOST_MODES)
    doubts: list[str] = []
    whole = without_bursts(whole, doubts)
    size = np.abs(whole.values - np.median(whole.values, axis=0)).max(axis=1)
    quiet = whole[: int(np.argmax(size > 0.3 * size.max())) * 9 // 10]
    rings = [_ring(record, whole[rows], quiet) for rows in _knocks(whole)]
    ring = max(rings, key=lambda r: r.energy)
    if not ring.energy:
        raise InputError(" ".join([*ring.doubts, _no_decay(ring)]))
    rate, loudest = ring.signal.rate, max(ring.modes, key=lambda mode: mode.energy)
    refuse_an_alias(ring.signal, loudest.s.imag * rate, max(-loudest.s.real * rate, 0))

    counted, faint = _counted(ring, n)
    modes, strongest = counted[:n], int(np.argmax([mode.energy for mode in counted]))
    if strongest >= len(modes):
        higher = ring.listed([counted[strongest]])
        ring.notes.append(f"The strongest mode of all is a higher one, at {higher}.")
    if len(taps := [r.signal.span[0] for r in rings if r.energy > 0.05 * ring.energy]) > 1:
        ring.notes.append(
            f"There are taps at {', '.join(f'{at:.4g}' for at in sorted(taps))} s, and the one "
            f"that rings most is used. {setting('start')} and {setting('end')} choose another."
        )
    if doubled := [m for m in modes if any(abs(m.s / (2 * low.s) - 1) < 2e-3 for low in modes)]:
        ring.notes.append(
            f"{ring.listed(doubled)} is twice a lower mode within 0.2 %, and may be its harmonic."
        )
    ring.notes.append(f"Every mode is taken to be below half the sample rate, {rate / 2:.6g} Hz.")

    omega, damping_ratio, error = np.transpose([ring.measured(mode) for mode in modes])
    return Ringdown(
        omega=omega,
        damping_ratio=damping_ratio,
        uncertainty=modal_uncertainty(error, error / omega),
        span=ring.signal.span,
        notes=tuple(ring.notes),
        warnings=(*doubts, *ring.doubts, *_doubts(ring, modes, modes[-1].s.imag if n else math.pi)),
        strongest=strongest if strongest < len(modes) else None,
        _faint=tuple(map(ring.measured, faint)),
    )


def _counted(ring: _Ring, n: int | None) -> tuple[list[Pole], list[Pole]]:
    """The modes that stand out, and the faint ones below the ``n``-th. Notes name other peaks."""
    loudest = max(ring.modes, key=lambda mode: mode.energy)
    beside = [m for m in ring.modes if any(_is_part_of(m, other) for other in ring.modes)]
    unclear = [m for m in ring.modes if m.misfit > _UNCLEAR and m not in (loudest, *beside)]
    clear = [m for m in ring.modes if m not in (*beside, *unclear)]
    faint = _faint(clear)
    modes = [m for m in clear if m not in faint]
    traces = [m for m in faint if m.amplitude < _DISTORTION * max(c.amplitude for c in clear)]
    faint = [m for m in faint if m not in traces]
    if n is not None and len(modes) < n:
        others = f", and faint ones at {ring.listed(faint)}" if faint else ""
        raise InputError(
            f"{n} modes were asked for with {setting('n')}, but the record shows only "
            f"{len(modes)}, at {ring.listed(modes)}{others}. "
            "Tap elsewhere or with something harder."
        )
    reach = (1 + _CLOSE) * modes[:n][-1].s.imag
    faint = [m for m in faint if n is None or m.s.imag < reach]
    if faint:
        ring.notes.append(
            f"The faint modes, at {ring.listed(faint)}, have no number. A mode can be faint "
            "because it moves in another direction, because it is a mode of the supports, or "
            "because it has a node near the tap or the sensor. If its damping is not known, the "
            "peak may also be a steady tone."
        )
    for left_out, why in (
        (beside, "weak, and close beside a strong one"),
        (unclear, "not the shape of a decaying sinusoid"),
        (traces, "so weak that the sensor can have made them"),
    ):
        if passed := [m for m in left_out if m.s.imag < reach]:
            ring.notes.append(f"Peaks that are not counted ({why}): {ring.listed(passed)}.")
    return modes, faint


def _is_part_of(weak: Pole, strong: Pole) -> bool:
    """Whether a peak may be only a flaw in a stronger one, whose decay is not quite exponential."""
    distance = abs(weak.s.imag - strong.s.imag)
    close = distance < max(3 * (abs(weak.s.real) + abs(strong.s.real)), _CLOSE * strong.s.imag)
    return close and weak.energy < strong.energy / 10


def _ring(record: Record, signal: Signal, quiet: Signal) -> _Ring:
    """Find the modes after the last clipped sample, without the tones of the ``quiet`` before."""
    notes: list[str] = []
    doubts: list[str] = []
    if len(signal) >= LEAST_SAMPLES:
        clipped = clipping(record, signal, steady=False)
        if clipped.rows.any():
            last = int(np.flatnonzero(clipped.rows)[-1])
            doubts.append(
                f"{clipped.words} until {signal.time[last]:.4g} s. That part is left out."
            )
            signal = signal[last + 1 :]
    if len(signal) >= LEAST_SAMPLES:
        steps = np.diff(signal.time)
        for gap in np.flatnonzero(steps > 12 * steps.mean())[:1]:
            notes.append(f"The part after the gap at {signal.time[gap]:.4g} s is left out.")
            signal = signal[: gap + 1]
    if len(signal) < LEAST_SAMPLES:
        return _Ring(signal, [], notes, doubts)
    values = _evenly(signal)
    poles = _poles(values)
    ring = _Ring(signal, poles, notes, doubts, _unexplained(values, poles) if poles else ())
    notes.insert(0, "The free vibration from {:.4g} s to {:.4g} s is used.".format(*signal.span))
    before = quiet[-len(signal) :]
    if hum := [mode for mode in ring.modes if _hums(mode, signal.rate, before)]:
        notes.append(f"A steady tone from before the tap is left out, at {ring.listed(hum)}.")
    return ring._replace(modes=[mode for mode in ring.modes if mode not in hum])


def _evenly(signal: Signal) -> Array:
    """The values at even steps, from a spline through the samples at their own times."""
    from scipy.interpolate import CubicSpline

    even = np.linspace(*signal.span, len(signal))
    if np.abs(even - signal.time).max() * signal.rate < 1e-3:
        return signal.values
    # Two samples at almost one time would give the spline a wild slope.
    apart = signal[np.r_[True, np.diff(signal.time) * signal.rate > 0.1]]
    return CubicSpline(apart.time, apart.values)(even)


def _decays(mode: Pole) -> bool:
    """Whether it falls surely, and by more than a steady machine's amplitude might drift."""
    lives = -mode.s.real * mode.length
    sure = lives > max(4 * mode.uncertainty * mode.length, 0.02)
    return sure and mode.misfit < (0.6 if lives > 2 else 0.35)


def _faint(modes: list[Pole]) -> list[Pole]:
    """Those that do not stand out. A thud that is over in a cycle or two does not count as loud."""
    fades = np.exp([3 * math.tau * min(mode.s.real, 0) / mode.s.imag for mode in modes])
    sizes = fades * [mode.amplitude for mode in modes]
    energies = fades**2 * [mode.energy for mode in modes]
    faint = (sizes < 0.04 * sizes.max()) & (energies < 2e-3 * energies.max())
    # An acceleration, or a sound, favours the high modes, and to miss the lowest misnumbers all.
    lowest = slice(int(np.argmin(faint)))
    faint[lowest] = energies[lowest] < 2e-4 * energies.max()
    return [mode for mode, is_faint in zip(modes, faint, strict=True) if is_faint]


def _hums(mode: Pole, rate: float, before: Signal) -> bool:
    omega = mode.s.imag * rate
    if _decays(mode) or len(before) < LEAST_SAMPLES or before.duration * omega < 2 * math.tau:
        return False
    fit, _ = solve(waves(omega * before.time), before.values)
    return bool(0.5 < np.linalg.norm(fit[1:]) / mode.amplitude < 2)


def _no_decay(ring: _Ring) -> str:
    if ring.modes:
        return (
            f"The vibration at {ring.listed([max(ring.modes, key=lambda mode: mode.energy)])} does "
            "not die away freely. It is driven, or it was struck again while it still rang, or the "
            f"record is too short. If it was struck again, give {setting('start')} a time just "
            "after the last tap."
        )
    return (
        "The record shows no free vibration, or is too short to show one: no frequency rings "
        "above the noise for three cycles."
    )


def _doubts(ring: _Ring, modes: list[Pole], reach: float) -> Iterator[str]:
    """One warning for each kind of doubt about the modes, and the peaks below ``reach``."""
    rate, concerned = ring.signal.rate, defaultdict(list)
    for mode in modes:
        yield from near_half(mode.s.imag * rate, rate)
        for doubt in _doubts_of(ring, mode):
            concerned[doubt].append(mode)
    for doubt, those in concerned.items():
        yield f"At {ring.listed(those)}: {doubt}"
    if missed := [peak * rate for peak in ring.unexplained if peak < reach]:
        yield (
            "No decaying sinusoid fits the high peaks of the spectrum at "
            f"{', '.join(f'{hz:.5g}' for hz in to_hz(missed))} Hz, and there may be more. They can "
            "be modes that are too close to separate, so the list may be incomplete."
        )


def _doubts_of(ring: _Ring, mode: Pole) -> Iterator[str]:
    if mode.misfit > 0.1:
        yield (
            "the decay is not one exponential, so its damping is "
            f"{'rough' if _decays(mode) else 'not known'}. Two modes may lie together, or it "
            "changes with the amplitude, or something touched the part."
        )
    elif not _decays(mode):
        yield (
            f"the decay is too slow to be measured in {ring.signal.duration:.3g} s, so its damping "
            "is not known. A longer record would show whether it is a free vibration."
        )
    elif mode.uncertainty > -0.1 * mode.s.real:
        yield "the mode is faint, or the record too short for its decay, so its damping is rough."
    # After four time constants, 2 % of a mode is left.
    if mode.s.imag / max(1 / len(ring.signal), -mode.s.real / 4) < 5 * math.tau:
        yield "it is seen for fewer than five cycles, which is too short to be sure of it."


# Finding the taps: an amplitude far greater than any in the cycles before it.


def _knocks(signal: Signal) -> Iterator[slice]:
    """The rows from each of the hardest knocks to the next disturbance."""
    values, width = signal.values, _cycle_length(signal.values)
    cycles = values[: len(values) // width * width].reshape(-1, width, values.shape[1])
    swing = np.linalg.norm(np.ptp(cycles, axis=1), axis=1)
    onsets, least = _onsets(swing), min(_PAUSE * signal.rate, len(values) / 10) / width
    stretches = list(pairwise([*onsets, len(swing)]))
    rushed = {(first, last) for first, last in stretches if last - first < least}
    if sum(last - first for first, last in rushed) > len(swing) / 2:
        raise InputError(
            f"The record has {len(onsets)} impacts in {signal.duration:.3g} s, which follow each "
            "other too quickly to be taps. A damaged bearing in a running machine makes such "
            f"impacts. To analyse one, give its times with {setting('start')} and {setting('end')}."
        )
    # A knock that the next one soon interrupts is tried only if it is far the hardest.
    size = {run: swing[slice(*run)].max() for run in stretches}
    rival = max((size[run] for run in stretches if run not in rushed), default=0)
    usable = [run for run in stretches if run not in rushed or size[run] > 3 * rival]
    for first, last in sorted(usable, key=lambda run: -size[run])[:_TRIED]:
        stop = len(values) if last == len(swing) else (last - 1) * width
        part = values[first * width : min(stop, first * width + MOST_SAMPLES)]
        if len(part):
            distance = np.linalg.norm(part - np.median(part, axis=0), axis=1)
            skipped = int(np.argmax(distance >= 0.7 * distance.max())) + 1
            yield slice(first * width + skipped, first * width + len(part))


def _cycle_length(values: Array) -> int:
    """About the samples in one cycle of the strongest vibration near the greatest reading."""
    hardest = int(values[:, np.ptp(values, axis=0).argmax()].argmax())
    near = values[max(0, hardest - 2**17) : hardest + 2**17]
    size = np.linalg.norm(np.fft.rfft(near - near.mean(axis=0), axis=0), axis=1)
    # The weight keeps a slow drift from being taken for the vibration.
    period = len(near) // max(1, int(np.argmax(size * np.sqrt(np.arange(len(size))))))
    return max(8, min(period, len(values) // 40), len(values) // 100_000)


def _onsets(swing: Array) -> list[int]:
    """The cycles in which a knock begins, from the range of the readings in each."""
    padded = np.r_[np.zeros(_LOOK_BACK + 1), swing]
    before = np.lib.stride_tricks.sliding_window_view(padded, _LOOK_BACK).max(axis=1)[: len(swing)]
    sudden = (swing > 2 * before) & (swing > 0.03 * swing.max())
    onsets: list[int] = []
    for onset in np.flatnonzero(sudden & ~np.r_[False, sudden[:-1]]).tolist():
        # Two modes that beat also rise again, but not to twice what they had a little earlier.
        earlier = swing[onset - (onset - onsets[-1]) // 4 : onset - 1] if onsets else swing[:0]
        if swing[onset : onset + 2].max() > 2 * earlier.max(initial=0):
            onsets.append(onset)
    return onsets or [0]


# Finding the decaying sinusoids in evenly spaced samples.


def _poles(values: Array) -> list[Pole]:
    """The modes of ``values``, which has a column for each axis, in order of frequency."""
    # A short-lived mode is lost in the noise of a long record, so shorter ones are tried too.
    lengths = [len(values) >> k for k in range(18) if len(values) >> k >= LEAST_SAMPLES]
    spectra = {n: np.fft.rfft(values[:n] - values[:n].mean(axis=0), axis=0) for n in lengths}
    found: list[Pole] = []
    # The flank of a strong mode can hide a weak one. What rises from the flanks is tried as well,
    # if it is higher than noise would be.
    levelled = {n: _without_flanks(spectrum) for n, spectrum in spectra.items()}
    for length, frequency in [*_peaks(spectra), *_peaks(levelled, 5)]:
        line = math.tau / length
        if any(abs(p.s.imag - frequency) < max(1.5 * line, -p.s.real) for p in found):
            continue
        pole = _fit(spectra[length], length, complex(-line / 3, frequency), found)
        if abs(pole.s.imag - frequency) < 2 * line and _credible(pole, found):
            found.append(pole)
    for _ in range(3):  # each mode again, over its own lifetime and beside its neighbours
        for pole in list(found):
            found.remove(pole)
            length = min((n for n in lengths if -pole.s.real * n > _LIVES), default=lengths[0])
            better = _fit(spectra[length], length, pole.s, found)
            if _credible(better, found):
                found.append(better)
    return sorted(found, key=lambda pole: pole.s.imag)


def _without_flanks(spectrum: Complex) -> Complex:
    """The spectrum less its moving average, which follows all that is smooth."""
    from scipy.ndimage import uniform_filter1d

    return spectrum - uniform_filter1d(spectrum, 2 * _BAND + 1, axis=0)


def _peaks(spectra: dict[int, Complex], times: float = 2.5) -> Iterator[tuple[int, float]]:
    """The length and frequency of each peak ``times`` its background, finest and highest first."""
    for length, spectrum in spectra.items():
        size = np.linalg.norm(spectrum, axis=1)
        for peak in maxima(size, _PEAKS):
            if peak >= 3 and size[peak] > times * background(size, peak, 2, 2 * _BAND):
                yield length, math.tau * peak / length


def _unexplained(values: Array, poles: Sequence[Pole]) -> list[float]:
    """The frequencies of the three highest peaks that are no pole, if they rival the highest."""
    spectrum = np.fft.rfft(values - values.mean(axis=0), axis=0)
    size, line = np.linalg.norm(spectrum, axis=1), math.tau / len(values)
    known = [(pole.s.imag, max(-3 * pole.s.real, 3 * line)) for pole in poles]
    highest = size.take([round(at / line) for at, _ in known], mode="clip").max()
    least = max(_HIGH * highest, 5 * np.median(size))  # noise does not reach the second
    missed = []
    for _, frequency in _peaks({len(values): spectrum}):
        apart = all(abs(frequency - at) > max(width, _CLOSE * at) for at, width in known)
        if apart and size[round(frequency / line)] > least:
            missed.append(frequency)
            known.append((frequency, 3 * line))
    return sorted(missed[:3])


def _credible(pole: Pole, others: Sequence[Pole]) -> bool:
    """Whether it is above the noise, lasts two cycles, and is not a residue of a neighbour."""
    s = pole.s
    apart = all(abs(s.imag - p.s.imag) > -max(s.real, p.s.real) + 3 / pole.length for p in others)
    swings = 2 * math.tau / pole.length < s.imag < math.pi and abs(s.real) < 0.3 * s.imag
    return bool(pole.certainty > _CERTAIN and swings and apart)


def _fit(spectrum: Complex, length: int, guess: complex, others: Sequence[Pole]) -> Pole:
    from scipy.optimize import least_squares

    line = math.tau / length
    middle = round(guess.imag / line)
    first = max(1, min(middle - _BAND, len(spectrum) - 2 * _BAND))
    band = np.arange(first, min(first + 2 * _BAND + 1, len(spectrum)))
    scale = np.abs(spectrum[band]).max() or 1.0
    data = spectrum[band] / scale

    def shape(s: complex) -> Complex:
        column = 1 / (1e-14 - np.expm1(s - 1j * line * band))
        return column / np.linalg.norm(column)

    # The background: far modes, a drift, the mode's own mirror image, and each near neighbour.
    near = [p.s for p in others if abs(p.s.imag - guess.imag) < 4 * _BAND * line]
    smooth = [
        np.ones(len(band)),
        (band - middle) / _BAND,
        *map(shape, [0, guess.conjugate(), *near]),
    ]
    vectors, sizes, _ = np.linalg.svd(np.column_stack(smooth), full_matrices=False)
    basis = vectors[:, sizes > 1e-3 * sizes[0]]

    def beyond(columns: Complex) -> Complex:
        return columns - basis @ (basis.conj().T @ columns)

    peak = beyond(data)

    def left(x: Array) -> Array:
        own = beyond(shape(line * complex(*x)))
        return (peak - np.outer(own, own.conj() @ peak / (own.conj() @ own))).ravel().view(float)

    fit = least_squares(left, [guess.real / line, guess.imag / line], method="lm", max_nfev=90)
    s = complex(*(line * fit.x).tolist())
    own = beyond(shape(s))
    residue = own.conj() @ peak / (own.conj() @ own)
    squares = np.abs(fit.fun.view(complex).reshape(peak.shape)) ** 2
    spare = max(len(band) - basis.shape[1] - 2, 1)
    # Each axis has its own noise, and counts as much as the mode moves it.
    weights = np.abs(residue) ** 2 / (np.sum(np.abs(residue) ** 2) or 1)
    total = squares.sum(axis=0) @ weights
    noise = np.median(squares, axis=0) @ weights / math.log(2) * len(band) / spare + 1e-24
    # A poor fit fills the band, and must not pass for noise: so the spectrum's floor is taken too.
    floor = np.median(np.abs(spectrum[:: 1 + len(spectrum) // 500] / scale) ** 2, axis=0) @ weights
    explained = np.sum(np.abs(peak) ** 2) - squares.sum() + 1e-300
    column = np.linalg.norm(1 / (1e-14 - np.expm1(s - 1j * line * band)))
    cut_off = abs(np.expm1(min(s.real * length, 50) + 1j * s.imag * length)) + 1e-14
    return Pole(
        s=s,
        uncertainty=line * math.sqrt(total / spare / (np.sum(fit.jac**2) or 1e-300)),
        amplitude=float(2 * scale * np.linalg.norm(residue) / column / cut_off),
        length=length,
        certainty=explained / noise,
        misfit=math.sqrt(
            max(total - 2 * min(noise, floor / math.log(2)) * spare, 0) / abs(explained)
        ),
    )
