"""A machine in steady running: its speed, stroke and orbit, and their comparison with a design."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from types import SimpleNamespace

import numpy as np

from vibkit._checks import GRAVITY, OMEGA, Array, InputError, instance
from vibkit._verdict import Verdict
from vibkit.exciter import PlanetaryExciter
from vibkit.feeder import Feeder
from vibkit.measurement._advice import setting
from vibkit.measurement._orbit import (
    LEAST_CYCLES,
    Orbit,
    Shaft,
    block_size,
    blur,
    fit_orbit,
    follow,
    measures,
    semi_axes,
    steady_part,
)
from vibkit.measurement._record import Record, within_memory
from vibkit.measurement._result import Check, Result, Rows, around, compared, speed
from vibkit.measurement._signal import (
    LEAST_SAMPLES,
    MOST_SAMPLES,
    NEAR_HALF,
    Signal,
    best_clock,
    clipping,
    excerpt,
    faster,
    flat_topped,
    lines,
    near_half,
    refuse_an_alias,
    spectrum,
    without_bursts,
)
from vibkit.units import to_hz, to_rpm

_NEAR = 0.2  # the share by which a speed may differ from the expected one
_ALIASED = 0.48  # of the sample rate: a higher frequency cannot be told from its alias
_PAUSE = 2.0  # s: after a longer gap the cycles cannot be counted on

_FASTEST_MOTOR = 65  # Hz: a two-pole motor on 60 Hz mains, with some to spare
_FASTEST_DRIVE = 200  # Hz: a high-frequency vibrator for concrete, at 12,000 rpm
_MAGNETS = (100, 120)  # Hz: an electromagnetic drive pulls twice in each cycle of the mains
_GREATEST_AMPLITUDE = 0.03  # m: no vibration machine makes more

# How far a machine may differ from its design. All are the book's assumptions.
_SPEED, _AMPLITUDE, _ANGLE, _DELTA = 0.03, 0.1, 3.0, 0.02  # the angle in degrees


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Running(Result):
    """The steady motion of a machine at the place where the sensor was. `running` makes it.

    What the record cannot tell is NaN, and a warning says why.

    Attributes
    ----------
    omega
        The mean speed, rad/s.
    amplitude
        Half the stroke, which is the orbit's major semi-axis, m.
    angle
        Of the stroke above the horizontal, rad, from 0 to π/2.
    unbalance_coefficient
        δ, the orbit's minor axis over its major one.
    throw_number
        The vertical acceleration's amplitude over g, as for a level trough.
    orbit
        The major and minor semi-axes, m, as two rows of components along the record's axes.
    up
        The upward unit vector along the record's axes.
    rate
        The mean sample rate, Hz.
    uncertainty
        The standard uncertainty of the first five, by their names: ``uncertainty.amplitude``.
    span
        The start and end of the part that was used, s.
    notes, warnings
        What was assumed, and each reason for doubt, in sentences.
    """

    omega: float
    amplitude: float
    angle: float
    unbalance_coefficient: float
    throw_number: float
    orbit: Array
    up: Array
    rate: float

    def verdict(self, feeder: Feeder, *, loaded: bool = True, at: float | None = None) -> Verdict:
        """Whether this is the motion that ``feeder`` was designed for, ``loaded`` or empty.

        The words compare the speed, amplitude, angle, δ, throw number and acceleration, and say
        what would explain a difference. The speed must be within 3 % of the design's, the
        amplitude within 10 % and the angle within 3°, and δ at most 0.02 above the exciter's; these
        are the book's assumptions. The last two must be within the feeder's own limits. Each must
        pass by twice its uncertainty, and a cycle must have 2.5 samples. The margin is the least of
        all these, and a result with a warning never passes.

        With ``at``, the sensor's distance in m from the inlet, the design's own rocking there is
        allowed for.
        """
        return _against_design(self, feeder, loaded, at)

    def _rows(self) -> Rows:
        return [
            ("Steady running", "Measured"),
            ("Speed", self._shown("omega", "rpm")),
            ("Amplitude, half the stroke", self._shown("amplitude", "mm")),
            ("Angle above the horizontal", self._shown("angle", "degrees")),
            ("Orbit's δ, minor over major axis", self._shown("unbalance_coefficient")),
            ("Throw number", self._shown("throw_number")),
        ]


@within_memory
def running(
    record: Record,
    *,
    expected: float | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Running:
    """The speed, stroke and orbit of a machine that runs steadily, with their uncertainties.

    A sinusoid is fitted to each axis by least squares at the samples' own times, following the
    speed if it wanders. The mean reading is gravity, so the sensor may lie in any way. The chapter
    on measurement derives the method. The longest steady part of the record is used, out of its
    middle two million samples.

    A record that is shown to be clipped, aliased, too short, unsteady or without vibration raises
    `InputError`. What is only possible draws a `MeasurementWarning`. Evenly spaced samples cannot
    show that they are aliased, so without ``expected`` the result names each speed at which a real
    drive would give the same samples, with its amplitude.

    Parameters
    ----------
    record
        Of three axes, with gravity. With less, some of the results are NaN.
    expected
        The speed from the nameplate or a tachometer, rad/s. The vibration within a fifth of it is
        analysed, instead of the strongest, and a sample rate too low for it is refused.
    start, end
        Of the part of the record to look at, s.

    Returns
    -------
    Running
        The speed, rad/s, amplitude, m, angle, rad, δ and throw number, with their uncertainties.

    Examples
    --------
    >>> time = np.arange(2000) / 200
    >>> shake = np.outer(np.sin(100 * time), [32, 0, 24])
    >>> found = running(Record(time=time, acceleration=shake + [0, 0, 9.81]))
    >>> print(f"{found.omega:.1f} rad/s, {1e3 * found.amplitude:.2f} mm, {found.angle:.3f} rad")
    100.0 rad/s, 4.00 mm, 0.644 rad
    """
    whole = excerpt(record, start, end)
    if record.sound:
        raise InputError("record must hold accelerations, but holds a sound, which has no stroke.")
    expected = None if expected is None else OMEGA.scalar("expected", expected)
    notes: list[str] = []
    doubts: list[str] = []

    signal = without_bursts(_unbroken(whole.middle(MOST_SAMPLES)), doubts)
    signal, omega, size = _steady_vibration(signal, expected, notes, doubts)
    refuse_an_alias(signal, omega)
    signal = best_clock(signal, omega, notes)
    rate, clock = signal.rate, _clock_rate(signal)
    signal = _unclipped(record, signal, omega, doubts)
    shaft = follow(signal, omega, size)
    omega, orbit = float(shaft.omega), fit_orbit(signal, shaft.phase, size)

    values, errors = measures(orbit.mean, orbit.wave), orbit.uncertainty
    # The least uncertainty of a frequency is √12 times that of the phase, over the duration.
    phase_error = errors[0] / float(np.linalg.norm(orbit.wave))
    speed_error = max(phase_error / float(signal.time.std()), shaft.uncertainty)
    share = math.hypot(errors[0] / values[0], 2 * speed_error / omega)
    known = _known(record, orbit, doubts)
    (peak, angle, delta, throw), errors = (values * known).tolist(), errors * known

    if signal.duration < 0.98 * whole.duration:
        notes.append("Only the steady part from {:.4g} s to {:.4g} s is used.".format(*signal.span))
    if shaft.wander > 1e-3:
        notes.append(f"The speed wanders by about {100 * shaft.wander:.1f} % around its mean.")
    doubts += near_half(omega, rate)
    if expected is None:
        _name_other_speeds(omega, peak, clock, notes, doubts)
    doubts += _misfits(signal, shaft, orbit, share)
    if math.isfinite(delta):
        notes.append(_about_delta(delta, errors[2]))
    return Running(
        omega=omega,
        amplitude=peak / omega**2,
        angle=angle,
        unbalance_coefficient=delta,
        throw_number=throw,
        orbit=np.array(semi_axes(orbit.wave)) / omega**2,
        up=orbit.mean * known[3] / (np.linalg.norm(orbit.mean) or 1),
        rate=rate,
        uncertainty=SimpleNamespace(
            omega=float(speed_error),
            amplitude=share * peak / omega**2,
            angle=float(errors[1]),
            unbalance_coefficient=float(errors[2]),
            throw_number=float(errors[3]),
        ),
        span=signal.span,
        notes=tuple(notes),
        warnings=tuple(doubts),
    )


def _unbroken(signal: Signal) -> Signal:
    """The longest stretch without a pause."""
    steps = np.diff(signal.time)
    pauses = 1 + np.flatnonzero(steps > max(_PAUSE, 20 * float(np.median(steps))))
    bounds = np.r_[0, pauses, len(signal)]
    best = int(np.diff(bounds).argmax())
    part = signal[bounds[best] : bounds[best + 1]]
    return part if len(part) >= LEAST_SAMPLES else signal


def _steady_vibration(
    signal: Signal, expected: float | None, notes: list[str], doubts: list[str]
) -> tuple[Signal, float, int]:
    """The steady part, its speed to half a spectral line, and the size of its blocks; or raise."""
    refusals = []
    for omega in _candidates(signal, expected):
        try:
            _refuse_unresolved(signal, omega)
            clean = _without_glitches(signal, omega)
            size = block_size(clean, omega)
            part = steady_part(clean, omega, size, doubts)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if glitches := len(signal) - len(clean):
            notes.append(f"Single samples far from all others, which are left out: {glitches}.")
        return part, omega, size
    frequencies, amplitude = spectrum(signal)
    strongest = max(frequencies[amplitude.argmax()], frequencies[2])
    refuse_an_alias(signal, strongest)
    if refusals:
        raise refusals[0]
    if expected is not None:
        raise InputError(
            f"The record shows no vibration near the expected {speed(expected)} that stands out "
            f"from the noise. Its highest peak is at {speed(strongest)}. A longer record may "
            "show a weaker vibration."
        )
    raise InputError(
        f"The record shows no steady vibration in its {signal.duration:.3g} s: no frequency stands "
        f"out from the noise. A drive at a multiple of the sample rate, {signal.rate:.4g} Hz, "
        "would also look so."
    )


def _candidates(signal: Signal, expected: float | None) -> Iterator[float]:
    """The strongest frequency of the whole record; then of each quarter, for it may stop."""
    if expected is not None and to_hz(expected) > _ALIASED * signal.rate:
        raise InputError(
            f"The record is aliased: the expected {speed(expected)} is at or above half the sample "
            f"rate of {signal.rate:.4g} Hz. {faster(expected, signal.rate)}"
        )
    band = (0.0, math.inf) if expected is None else around(expected, _NEAR)
    overall = list(islice(lines(signal, *band), 1))
    size = len(signal) // 4
    quarters = [signal[k * size : (k + 1) * size] for k in range(4) if size >= LEAST_SAMPLES]
    parts = [line for quarter in quarters for line in islice(lines(quarter, *band), 1)]
    found = overall + sorted(parts, key=lambda line: -line.amplitude)
    # A faint hum is steady too, and must not take the place of a tap.
    least = 0.3 * max((line.amplitude for line in found), default=0)
    return (line.omega for line in found if line.amplitude >= least)


def _refuse_unresolved(signal: Signal, omega: float) -> None:
    hz, half = float(to_hz(omega)), signal.rate / 2
    if (cycles := hz * signal.duration) < LEAST_CYCLES:
        raise InputError(
            f"The record is too short for its strongest motion: it holds {cycles:.1f} cycles, and "
            f"{LEAST_CYCLES} are needed. A drive near a multiple of the sample rate, "
            f"{signal.rate:.4g} Hz, would also look so."
        )
    if hz > _ALIASED * signal.rate or (half - hz) * signal.duration < 1:
        raise InputError(
            f"The vibration at {speed(omega)} is too near half the sample rate of "
            f"{signal.rate:.4g} Hz to be told from its alias. {faster(omega, signal.rate)}"
        )


def _without_glitches(signal: Signal, omega: float) -> Signal:
    """The signal without single samples that are far beyond any in the cycles around them."""
    size = np.abs(signal.values - np.median(signal.values, axis=0))
    high, peak = np.quantile(size, [0.9, 0.98], axis=0)
    limit = peak + 4 * (peak - high) + 0.2 * peak.max()  # noise alone would need 5.5 deviations
    far = np.flatnonzero((size > limit).any(axis=1))
    apart = np.diff(np.r_[-np.inf, signal.time[far], np.inf]) > 1.5 * math.tau / omega
    single = far[apart[:-1] & apart[1:]]
    return Signal(np.delete(signal.time, single), np.delete(signal.values, single, axis=0))


def _clock_rate(signal: Signal) -> float:
    """The rate, Hz, at which the sensor samples. It is above the mean if samples were lost."""
    steps = np.diff(signal.time)
    ticks = steps / np.median(steps)
    regular = np.mean(np.abs(ticks - np.rint(ticks)) < 0.2) > 0.9
    return float(np.rint(ticks).sum()) / signal.duration if regular else signal.rate


# The reasons to doubt a result.


def _unclipped(record: Record, signal: Signal, omega: float, doubts: list[str]) -> Signal:
    """The signal without a few clipped samples. More than a few raise."""
    clipped = clipping(record, signal, steady=True)
    if not clipped.rows.any():
        return signal
    if (share := clipped.rows.mean()) > 0.02:
        raise InputError(
            f"{clipped.words} in {100 * share:.0f} % of its samples, so the stroke, its angle and "
            f"δ would be wrong. The speed is about {speed(omega)}. Use a sensor of greater range, "
            "or turn this one so that the stroke is shared among its axes."
        )
    doubts.append(f"{clipped.words}. Samples left out for that: {clipped.rows.sum()}.")
    return signal[~clipped.rows]


def _known(record: Record, orbit: Orbit, doubts: list[str]) -> Array:
    """One for each of `measures` that the record can give, and NaN for the others."""
    axes, gravity = len(orbit.mean), float(np.linalg.norm(orbit.mean)) / GRAVITY
    # With an axis missing, up is known only if the others hold the whole of gravity.
    upright = bool(record.gravity) and abs(gravity - 1) < (0.2 if axes == 3 else 0.02)
    if axes < 3:
        doubts.append(
            f"The record has only {'one axis' if axes == 1 else 'two axes'}. The results are for "
            "the part of the motion that it saw, and the stroke may be greater."
        )
    if not upright:
        doubts.append(
            f"The record's mean of {gravity:.2f} g is not taken as the whole of gravity, so the "
            "angle and the throw number are not known. Record all three axes with g."
        )
    elif abs(gravity - 1) > 0.04:
        doubts.append(
            f"Gravity reads {gravity:.2f} g. The sensor's scale or zero is off, or it is loose or "
            "overloaded."
        )
    return np.where([True, upright and axes > 1, axes > 1, upright], 1.0, np.nan)


def _name_other_speeds(
    omega: float, peak: float, rate: float, notes: list[str], doubts: list[str]
) -> None:
    """Name the other speeds that would give these samples: in a warning, those that are likely."""
    hz = float(to_hz(omega))
    if hz > _FASTEST_DRIVE:
        doubts.append(
            f"Few drives run as fast as {speed(omega)}, so this may be a harmonic, or the tone of "
            f"a gear or a bearing. Give the nameplate's speed with {setting('expected')}."
        )
    multiples = rate * np.arange(1, 2 + min(_FASTEST_DRIVE // rate + 1, 30))
    aliases = [float(multiple + side) for multiple in multiples for side in (-hz, hz)]
    is_absurd = peak / omega**2 > _GREATEST_AMPLITUDE and peak > GRAVITY
    likely = [
        alias
        for alias in aliases
        if alias < _FASTEST_MOTOR
        or any(abs(alias / magnet - 1) < 0.01 for magnet in _MAGNETS)
        or (is_absurd and alias < 1.5 * rate)
    ]
    rare = [alias for alias in aliases if alias < _FASTEST_DRIVE and alias not in likely]
    for remarks, drive, those in ((doubts, "a real", likely), (notes, "an unusually fast", rare)):
        named = "; ".join(
            f"{speed(twin)} with an amplitude of {1e3 * peak / twin**2:.3g} mm"
            for twin in math.tau * np.array(those)
        )
        if named:
            remarks.append(
                "The speed is taken to be below half the sample rate. It may be an alias, for "
                f"{drive} drive would give the same samples at: {named}. Read the nameplate, and "
                f"give its speed with {setting('expected')}."
            )


def _misfits(signal: Signal, shaft: Shaft, orbit: Orbit, share: float) -> Iterator[str]:
    """A warning for each way in which the signal is not one clear and steady sinusoid."""
    peak = float(measures(orbit.mean, orbit.wave)[0])
    if peak < 0.01 * GRAVITY:
        yield (
            f"The vibration is faint, at {peak / GRAVITY:.2g} g. Is the machine running, and the "
            "sensor fixed to it?"
        )
    if share > 0.02:
        yield f"The amplitude is uncertain by {100 * share:.1f} %. A longer record would help."
    if orbit.variation > 0.03:
        yield f"The vibration is not steady: its amplitude varies by {100 * orbit.variation:.0f} %."
    if shaft.wander > 0.02:
        yield f"The speed is not steady: it varies by {100 * shaft.wander:.0f} %."
    if (hidden := blur(orbit, shaft.phase)) > 0.004:
        yield (
            "The samples scatter as if their times were wrong, or the speed aliased. The amplitude "
            f"may be low by {100 * hidden:.1f} % or more."
        )
    fitted = (orbit.wave * np.exp(1j * shaft.phase)[:, None]).real
    strong = np.abs(orbit.wave) > 0.1 * peak
    if any(map(flat_topped, signal.values.T[strong], fitted.T[strong])):
        yield "The peaks are flat, as if they were clipped. If so, only the speed is right."
    # Everything but the fundamental, so that a harmonic that rivals it is seen too.
    rest = signal.values - fitted
    for other in lines(Signal(signal.time, rest), low=3 * math.tau / signal.duration):
        strength = other.amplitude / peak
        if strength > 0.3 or strength > max(0.05, (other.omega / shaft.omega) ** 2):
            yield (
                f"There is another vibration, at {speed(other.omega)}, with {100 * strength:.0f} % "
                "of the acceleration. The results leave it out."
            )
            break


def _about_delta(delta: float, uncertainty: float) -> str:
    """A note on what the orbit's δ does and does not tell."""
    if delta > 0.8:
        return "The orbit is nearly a circle, so the direction of its longest axis means little."
    faint = "This δ cannot be told from zero. " if delta < 3 * uncertainty else ""
    return faint + (
        "The orbit's δ equals the exciter's if the machine runs far above resonance, does not "
        "rock, and has its sideways force a quarter of a cycle from the useful one. A sideways "
        "force in phase only tilts the stroke, and the exciter's δ is then greater."
    )


# The comparison with a design.


def _against_design(found: Running, feeder: Feeder, loaded: bool, at: float | None) -> Verdict:
    instance("feeder", feeder, Feeder)
    instance("loaded", loaded, bool)
    stroke, limits, slope = feeder.stroke(loaded=loaded, at=at), feeder.limits, feeder.duty.slope
    (omega, _), (amplitude, error) = found._measured("omega"), found._measured("amplitude")
    machine_number = amplitude * omega**2 / GRAVITY
    throw, throw_error = found._measured("throw_number")
    if slope:  # the bed is thrown square to the floor, against a part of its weight
        beta = found._measured("angle")[0] - slope
        delta = found._measured("unbalance_coefficient")[0]
        throw = machine_number * abs(complex(math.sin(beta), delta * math.cos(beta)))
        throw /= math.cos(slope)
    angle = math.degrees(math.asin(abs(math.sin(stroke.angle + slope))))
    # Far above resonance the amplitude is the static moment over the mass.
    mass = feeder.suspension(loaded=loaded).mass
    needed = mass * stroke.amplitude / amplitude
    implied = (
        f"with the design's static moment that means a vibrating mass near {needed:.0f} kg, for "
        f"its {mass:.0f} kg. Look at the weights, the load, and anything that touches the trough"
    )
    if isinstance(feeder.exciter, PlanetaryExciter):
        own, wide = feeder.exciter.unbalance_coefficient, "the crank is out of balance"
    else:
        own, wide = 0.0, "the motors' weights differ, or they turn the same way"
    off_line = "the line of force is offset from the centre of mass, or the slope differs"
    checks = [
        Check(
            "speed",
            found._measured("omega", "rpm"),
            "rpm",
            *around(float(to_rpm(stroke.omega)), _SPEED),
            below="the motor is overloaded, or its supply or its belt is slow",
            above="the motor or its supply is not the design's",
        ),
        Check(
            "amplitude",
            found._measured("amplitude", "mm"),
            "mm",
            *around(1e3 * stroke.amplitude, _AMPLITUDE),
            below=implied,
            above=implied,
        ),
        Check(
            "angle",
            found._measured("angle", "degrees"),
            "degrees",
            low=angle - _ANGLE,
            high=angle + _ANGLE,
            below=off_line,
            above=off_line,
        ),
        Check(
            "orbit's δ",
            found._measured("unbalance_coefficient"),
            "",
            high=own + abs(stroke.ellipticity) + _DELTA,
            above=f"{wide}, or the machine rocks",
        ),
        Check(
            "throw number",
            (throw, throw_error),
            "",
            low=limits.least_throw,
            high=limits.greatest_throw,
            below="the material will move slowly",
            above="the material will bounce irregularly",
        ),
        Check(
            "acceleration",
            (machine_number, machine_number * error / amplitude),
            "g",
            high=limits.machine_number,
            above="the steel and the bearings are overloaded",
        ),
        Check(
            "number of samples in a cycle",
            (found.rate / float(to_hz(max(omega, stroke.omega))), 0.0),
            "",
            low=1 / NEAR_HALF,
            below=f"the design's {to_hz(stroke.omega):.3g} Hz may appear as an alias",
        ),
    ]
    rest = (
        "the time outside {:.4g} to {:.4g} s, other places on the trough, the stroke's direction "
        "seen from above, the flow, and the design's own sheet; and, of the rule for a record, its "
        "length against a neighbouring machine, the uncertainty of δ, the reserve of the sensor's "
        "range, and the sensor's own errors"
    ).format(*found.span)
    return compared(checks, found.warnings, loaded, rest)
