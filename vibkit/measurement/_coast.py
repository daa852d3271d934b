"""The resonance of a machine on its isolators, from a coast to a stop."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vibkit._checks import Array, InputError, instance
from vibkit._verdict import Verdict
from vibkit.feeder import Feeder
from vibkit.measurement._record import Record, within_memory
from vibkit.measurement._result import Check, Modal, Rows, around, compared, modal_uncertainty
from vibkit.measurement._signal import (
    MOST_SAMPLES,
    Signal,
    clipping,
    excerpt,
    near_half,
    solve,
    without_bursts,
)
from vibkit.units import to_hz

_MOST_FITTED = 4000  # samples; more make the fit slower and hardly better


_NO_COAST = (
    "The record shows no coast through a resonance. That needs a vibration whose frequency falls "
    "steadily, from before the switch-off until the machine is still."
)
# Steps of the model, in radians of the fastest turning and of the resonance. Each errs by 0.3 %.
_STEP, _SLOW_STEP = 0.2, 0.6

# Where searches start, until one fits well: ω over its first reading, ζ, and the pull.
_STARTS = ((1.03, 0.05, 0.0), (1.0, 0.04, 0.015), (1.03, 0.015, 0.0), (1.0, 0.015, 0.003))


# How far the isolators may differ from their design. Both are the book's assumptions.
_FREQUENCY, _DAMPING = 0.1, 0.2


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Coast(Modal[float]):
    """The vertical resonance of a machine on its isolators. `coast` makes it.

    Attributes
    ----------
    omega
        The undamped natural frequency, rad/s.
    damping_ratio
        The share of critical damping.
    uncertainty
        The standard uncertainties of ``omega``, ``hz`` and ``damping_ratio``, by those names.
    span
        The start and end of the part that was used, s.
    notes, warnings
        What was assumed, and each reason for doubt, in sentences.
    """

    def verdict(self, feeder: Feeder, *, loaded: bool = True) -> Verdict:
        """Whether ``feeder``, ``loaded`` or empty, was designed with these isolators.

        The frequency must be within 10 % of the design's, and the damping at least 80 % of it,
        each by twice its uncertainty; these are the book's assumptions. A result with a warning
        never passes.
        """
        return _against_design(self, feeder, loaded)

    def _rows(self) -> Rows:
        return [
            ("Coast to a stop", "Measured"),
            ("Natural frequency on the isolators", self._shown("omega", "Hz")),
            ("Damping ratio", self._shown("damping_ratio", "%")),
        ]


@within_memory
def coast(record: Record, *, start: float | None = None, end: float | None = None) -> Coast:
    """The natural frequency and damping of a machine on its isolators, from a coast to a stop.

    The peak amplitude comes late, at a speed below the resonance, so it is not read off. Instead
    the equation of `feeder.passage` is fitted to the vertical acceleration by least squares, with
    a shaft that is slowed by its friction and by the vibration itself. A record without gravity
    gives the direction in which it moves most. Of a long record the last two million samples are
    looked at.

    A record without such a stop, or one that is clipped in it, raises `InputError`. One that a
    single resonance fits poorly draws a `MeasurementWarning`.

    Parameters
    ----------
    record
        From before the switch-off until the machine is still.
    start, end
        Of the part of the record to look at, s.

    Returns
    -------
    Coast
        The frequency, rad/s, and the damping ratio, with their uncertainties.
    """
    doubts: list[str] = []
    whole = without_bursts(excerpt(record, start, end)[-MOST_SAMPLES:], doubts)
    if record.sound:
        raise InputError("record must hold accelerations, but holds a sound.")
    mean = whole.values.mean(axis=0)
    moved = whole.values - np.median(whole.values, axis=0)
    direction = mean if record.gravity else np.linalg.eigh(moved.T @ moved)[1][:, -1]
    signal = Signal(whole.time, moved @ direction / (np.linalg.norm(direction) or 1))
    sweep = _first_reading(signal)
    rows = (whole.time >= sweep.start) & (whole.time <= sweep.end)
    if (clipped := clipping(record, whole[rows], steady=False)).rows.any():
        raise InputError(f"{clipped.words}, so no stop is fitted. Use a sensor of greater range.")
    if not sweep.gradual:
        raise InputError(_NO_COAST)
    signal = signal[rows]
    omega, zeta, errors, misfit = _fit_sweep(signal[:: 1 + len(signal) // _MOST_FITTED], sweep)
    if misfit > 0.4 or not 0.7 < omega / sweep.resonance < 1.6 or not 0 < zeta < 0.5:
        raise InputError(
            f"{_NO_COAST} One mass on springs does not explain this one. You can also push the "
            "stopped machine, and analyse that as a tap."
        )
    doubts += near_half(float(sweep.speed(0)), signal.rate)
    if misfit > 0.1:
        doubts.append(
            f"One resonance leaves {100 * misfit:.0f} % of the signal unexplained, so the results "
            "are rough. The machine may rock or strike its stops, or its motors fall out of step."
        )
    along = "vertical motion" if record.gravity else "greatest motion, as gravity is not known,"
    return Coast(
        omega=omega,
        damping_ratio=zeta,
        uncertainty=modal_uncertainty(*errors),
        span=signal.span,
        notes=("The {} from {:.4g} s to {:.4g} s is used.".format(along, *signal.span),),
        warnings=tuple(doubts),
    )


def _against_design(found: Coast, feeder: Feeder, loaded: bool) -> Verdict:
    instance("feeder", feeder, Feeder)
    instance("loaded", loaded, bool)
    machine = feeder.suspension(loaded=loaded)
    stiffness = machine.mass * found._measured("omega")[0] ** 2
    implied = (
        f"with the design's mass that means {stiffness / 1e3:.0f} kN/m, for its "
        f"{machine.stiffness / 1e3:.0f} kN/m"
    )
    checks = [
        Check(
            "natural frequency",
            found._measured("omega", "Hz"),
            "Hz",
            *around(float(to_hz(machine.natural_omega)), _FREQUENCY),
            below=f"{implied}. A spring may be broken, or the trough caked with material",
            above=f"{implied}. Something may bridge the isolators, which shakes the floor",
        ),
        Check(
            "damping ratio",
            found._measured("damping_ratio", "%"),
            "%",
            low=100 * machine.damping_ratio * (1 - _DAMPING),
            below="the amplitude in a stop will be greater than the design sheet says",
        ),
    ]
    rest = (
        "the other modes on the isolators, and the travel in the stop; and, of the rule for a "
        "record, the reserve of the sensor's range and the sensor's own errors"
    )
    return compared(checks, found.warnings, loaded, rest)


# A first reading of the record, and the fit of a shaft that slows through resonance.


class Sweep(NamedTuple):
    """The times of the part to fit, the speed at its peak amplitude, and the speed before."""

    start: float
    peak: float
    end: float
    resonance: float
    speed: np.polynomial.Polynomial  # of the time since `start`
    gradual: bool  # whether the speed falls as a shaft's does


def _cycles(signal: Signal) -> tuple[Array, Array, Array, float]:
    """The start, speed and amplitude of each cycle, and the amplitude below which none counts."""
    time, values = signal.time, signal.values
    # A rise counts only if it goes from well below zero to well above, which noise does not.
    noise = values[: len(values) // 32 * 32].reshape(-1, 32).std(axis=1).min()
    top = np.quantile(np.abs(values), 0.999)
    floor = float(np.clip(4 * noise, 0.003 * top, 0.02 * top))
    beyond = np.flatnonzero(np.abs(values) > floor)
    rising = np.flatnonzero((values[beyond[:-1]] < 0) & (values[beyond[1:]] > 0))
    low, high = beyond[rising], beyond[rising + 1]
    if len(low) < 12:
        raise InputError(_NO_COAST)
    rises = time[low] + (time[high] - time[low]) * values[low] / (values[low] - values[high])
    speeds = math.tau / np.maximum(np.diff(rises), 1 / signal.rate)
    sizes = np.minimum(np.maximum.reduceat(values, high), -np.minimum.reduceat(values, high))
    return rises, speeds, sizes[:-1], floor


def _median(series: Array) -> Array:
    """Of three neighbours, against a single lost or false cycle."""
    return np.median([np.r_[series[0], series[:-1]], series, np.r_[series[1:], 0]], axis=0)


def _first_reading(signal: Signal) -> Sweep:
    """Find the stop in one axis without its mean, from the times of its rises through zero."""
    rises, speeds, sizes, floor = _cycles(signal)
    swings, speeds, sizes = _median(sizes / speeds**2), _median(speeds), _median(sizes)
    # The running speed is that of the fast, hard shaking. The stop follows the last of that.
    hard = sizes > 0.3 * sizes.max()
    full = float(np.quantile(speeds[hard], 0.9)) if hard.any() else math.inf
    running = np.flatnonzero(hard & (speeds > 0.9 * full))
    if not running.size:
        raise InputError(_NO_COAST)
    off = int(running[-1])
    still = off + int(np.argmax(np.r_[sizes[off:], 0] < 1.5 * floor))
    peak = off + int(swings[off : still + 1].argmax())
    resonance = float(speeds[peak])
    # Far above the resonance there is little to learn of it, and many turns to keep count of.
    far = speeds[off:] > resonance * np.where(np.arange(off, len(speeds)) < peak - 30, 1.7, 4)
    first = off + int(np.argmin(far))
    if peak - first < 3 or full < 1.5 * resonance or swings[peak] < 1.2 * swings[first]:
        raise InputError(_NO_COAST)
    # Until the resonance the machine follows its shaft, so each rise is one turn.
    count = max(3, int(np.argmax(speeds[first:] < 1.3 * resonance)))
    # A shaft loses its energy over many turns. After a tap, the frequency jumps between modes.
    energy = (speeds[off : first + count] / full) ** 2
    gradual = bool(np.abs(np.diff(energy)).max() < 0.3)
    turns = rises[first : first + count + 1] - rises[first]
    angle = np.polynomial.Polynomial.fit(
        turns, math.tau * np.arange(count + 1), 3 if count > 9 else 2
    )
    period = math.tau / resonance
    end = rises[peak] + min(0.7 * (rises[peak] - rises[first]), 40 * period) + 5 * period
    if signal.time[-1] < rises[peak] + 3 * period:
        raise InputError(f"{_NO_COAST} This record may be too short, and end in the resonance.")
    return Sweep(rises[first], rises[peak], end, resonance, angle.deriv(), gradual)


def _shaft(times: Array, pole: complex, speed: float, friction: list[float], pull: float) -> Array:
    """The speed of a shaft that is braked by ``friction``, and by the vibration that it drives.

    The friction is a quadratic in the speed. The vibration's torque, ``−S x'' cos φ``, is averaged
    over a turn, and ``pull`` is ``S² / 2mJ``.
    """
    steps = np.arange(0, times[-1] + 2 * _SLOW_STEP, _SLOW_STEP)
    (dry, viscous, air), mirror = friction, pole.conjugate()
    own, other = pull * pole**2 / (2j * pole.imag), pull * mirror**2 / (2j * pole.imag)
    swing, speeds = speed**2 / (1j * speed - pole), []  # the modal response, seen from the shaft
    for _ in steps:  # by leapfrog: the response belongs to the middle of the speed's step
        speeds.append(speed)
        steady = speed**2 / (1j * speed - pole)
        swing = steady + (swing - steady) * cmath.exp((pole - 1j * speed) * _SLOW_STEP)
        braking = (own * swing - other * speed**2 / (1j * speed - mirror)).imag
        speed -= _SLOW_STEP * (dry + speed * (viscous + speed * air) + braking)
        if not 0 < speed < 100:
            speeds.append(speed)
            break
    return np.interp(times, _SLOW_STEP * np.arange(len(speeds)), speeds).clip(0)


def _columns(times: Array, pole: complex, grid: Array, speed: Array) -> Array:
    """The accelerations that can be mixed: for two angles of the shaft, two free ones, and zero."""
    from scipy.signal import lfilter

    step = grid[1]
    angle = step * (np.cumsum(speed) - speed / 2)
    force = (speed**2 - 1j * np.gradient(speed, step)) * np.exp(1j * angle)
    forced = force.copy()
    for p in (pole, pole.conjugate()):  # q' = p q + force, by the trapezium rule on its integral
        fade = np.exp(p * step)
        forced += p**2 / (2j * p.imag) * lfilter([step / 2, fade * step / 2], [1, -fade], force)
    forced, free = np.interp(times, grid, forced), np.exp(pole * times)
    return np.column_stack([forced.real, forced.imag, free.real, free.imag, np.ones(len(free))])


class Fit(NamedTuple):
    omega: float
    damping_ratio: float
    uncertainty: list[float]  # of both
    misfit: float  # the share of the signal that is left unexplained


def _fit_sweep(signal: Signal, sweep: Sweep) -> Fit:
    """The machine and shaft that fit the signal best."""
    fits = []
    for usual in _STARTS:
        fits.append(_fit(signal, sweep, usual))
        if fits[-1].misfit < 0.07:
            break
    return min(fits, key=lambda fit: fit.misfit)


def _fit(signal: Signal, sweep: Sweep, usual: tuple[float, float, float]) -> Fit:
    """One search. Its unit of speed is the first reading's resonance."""
    from scipy.optimize import least_squares

    unit = sweep.resonance
    times, reach = unit * (signal.time - sweep.start), unit * (sweep.peak - sweep.start)
    read = (sweep.speed(np.minimum(times, reach) / unit) / unit).clip(1, 50)
    step = _STEP / read[0]
    # Each cycle counts by its velocity, or the fast ones at the start would outweigh the resonance.
    target = signal.values / read

    def left(x: Array, rows: int, hold: float) -> Array:
        omega, zeta, pull, speed, *friction = x.tolist()
        pole = omega * complex(-zeta, math.sqrt(1 - zeta**2))
        grid = np.arange(0, times[rows - 1] + 2 * step, step)
        columns = _columns(times[:rows], pole, grid, _shaft(grid, pole, speed, friction, pull))
        held = hold * (x[:3] - usual)
        return np.r_[solve(columns / read[:rows, None], target[:rows])[1], held]

    early = np.linspace(0, 0.7 * reach / unit, 9)
    viscous, dry = np.polyfit(sweep.speed(early) / unit, -sweep.speed.deriv()(early) / unit**2, 1)
    x = np.array([*usual, read[0], *np.clip([dry, viscous], -1.9, 1.9), 0])
    bounds = np.array([(0.5, 2), (1e-4, 0.7), (-0.01, 0.3), (0.5, 51), *[(-2, 2)] * 3]).T
    # Fitting ever more of the record keeps the model from slipping a whole cycle. Until the
    # resonance is in view, what only it can tell is held near the usual.
    for until in (0.4 * reach, 0.7 * reach, 0.87 * reach, reach, reach + 3 * math.tau, times[-1]):
        rows = max(16, int(np.searchsorted(times, until, "right")))
        hold = 0.3 * float(np.linalg.norm(target[:rows])) if until < reach else 0.0
        fit = least_squares(
            left, x, bounds=bounds, args=[rows, hold], x_scale="jac", max_nfev=20, ftol=1e-3
        )
        x = fit.x
    misfit = float(np.linalg.norm(fit.fun) / np.linalg.norm(target))
    errors = np.sqrt(np.abs(np.mean(fit.fun**2) * np.diag(np.linalg.pinv(fit.jac.T @ fit.jac))))
    # A fault of the model is no noise, and does not average out. It shows in the misfit, and grows
    # with the pull, whose ripple the model leaves out. The factors are from simulation.
    fault = 0.02 + misfit + 5 * abs(x[2])
    errors = np.hypot(errors[:2], fault * np.array([0.05, 0.5]) * x[:2])
    return Fit(unit * float(x[0]), float(x[1]), (errors * [unit, 1]).tolist(), misfit)
