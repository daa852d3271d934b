"""The tension that a start or a stop adds, as a sum of modes, each solved exactly.

Every mode is scaled so that it obeys ``η'' + 2ζω η' + ω² η = ω² j(t)``, where ``j`` is the mean
acceleration: at rest under a steady ``j`` it stands at ``η = j``. The tension is then that of a
rigid rope, ``j`` times the mass below the section, plus a force for each mode times ``η − j``.
So the modes that are left out follow statically. This is the mode-acceleration method.

Positive ``j`` speeds the loaded skip upwards. The other way, every result only changes its sign.
As in `_stage`, the first axis of every array is the position of the hoist.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vibkit._checks import GRAVITY, Array
from vibkit.hoist._basis import Basis, Oscillators, basis_of, moving_mass
from vibkit.hoist._chain import States
from vibkit.hoist._hoist import SkipHoist
from vibkit.hoist._stage import Stage, extremes

# The modes of a rope beyond the n-th carry about 2 / (π² n) of its mass. Enough are taken, from
# these numbers, that the inertia force of the rest is at most this share of the static load.
_MODE_COUNTS, _LEFT_OUT = (16, 32, 64, 128), 2.5e-3

# A rise that is shorter than this share of the ramp is a step. As a rise it would lose its digits.
_STEP = 1e-6

# Instants at which the drum's speed is read, in the period or so within which it must stop.
_STOP_SAMPLES = 512


class Manoeuvre(NamedTuple):
    """The arguments of `rope_forces` that describe the change of speed, but for its direction."""

    speed: float
    ramp_time: float
    rise_time: float
    damping_ratio: float
    by_force: bool


class Response(NamedTuple):
    """The added tension, N, at each section of the loaded and then of the empty side."""

    stages: list[Stage]  # the last is the ringing after the manoeuvre
    weight: Array  # the tension at rest, N


class _State(NamedTuple):
    """Each mode's η and its rate of change."""

    value: Array
    rate: Array


class _Load(NamedTuple):
    """``j = level + slope τ``, for ``length`` seconds."""

    length: float
    level: float
    slope: float


# Enough for a stop to be checked through the wind again without new modes; at most 100 MB.
_kept_alone, _kept_batch = lru_cache(maxsize=100)(basis_of), lru_cache(maxsize=8)(basis_of)


def batches(hoist: SkipHoist, l1: list[float], manoeuvre: Manoeuvre) -> list[tuple[float, ...]]:
    """The positions, in groups that can be followed together: those that need as many modes.

    A shock goes alone, because at some positions it may be a dead stop and at others not.
    """
    groups: dict[tuple[int, float], list[float]] = {}
    for x in l1:
        n = _enough_modes(hoist, x, manoeuvre)
        groups.setdefault((n, x if n == _MODE_COUNTS[-1] else 0), []).append(x)
    return [tuple(group) for group in groups.values()]


def _enough_modes(hoist: SkipHoist, l1: float, manoeuvre: Manoeuvre) -> int:
    """How many modes of each side it takes to find the extremes."""
    time = max(manoeuvre.ramp_time, manoeuvre.rise_time)
    if manoeuvre.by_force:  # which at first meets only the drum's own mass
        time = manoeuvre.ramp_time * hoist.drum_mass / moving_mass(hoist)
    first, second, third, fourth = hoist.lengths
    lengths = l1 + second, third + fourth - (l1 - first)
    if time < 2 * max(lengths) / hoist.rope.wave_speed:  # a shock: over before its wave returns
        return _MODE_COUNTS[-1]
    mu, (loaded, empty) = hoist.rope.mass_per_length, hoist.skip_masses
    static = GRAVITY * max(loaded + mu * lengths[0], empty + mu * lengths[1])
    needed = 2 / math.pi**2 * mu * max(lengths) * manoeuvre.speed / time / (_LEFT_OUT * static)
    return next((n for n in _MODE_COUNTS if n >= needed), _MODE_COUNTS[-1])


@lru_cache(maxsize=4)
def own_extremes(
    hoist: SkipHoist, l1: tuple[float, ...], manoeuvre: Manoeuvre
) -> tuple[Response, Array]:
    """For one of the `batches`, the response by enough modes, and its `extremes`.

    They serve for both directions.
    """
    found = response(hoist, l1, manoeuvre, _enough_modes(hoist, l1[0], manoeuvre))
    # The size of the swing: that of the mean acceleration, or in a shock that of the ringing.
    ringing = found.stages[-1]
    time = np.maximum(ringing.start, 1 / np.abs(ringing.poles).min(axis=1))
    swing = found.weight.max(axis=1) / GRAVITY * manoeuvre.speed / time
    return found, extremes(found.stages, found.weight, swing)


@lru_cache(maxsize=2)  # the curves and the extremes may ask for the same
def response(hoist: SkipHoist, l1: tuple[float, ...], manoeuvre: Manoeuvre, n: int) -> Response:
    """The added tension by ``n`` modes of each side."""
    kept = _kept_alone if len(l1) == 1 else _kept_batch
    basis = (kept if n <= _MODE_COUNTS[-1] else basis_of)(hoist, l1, n)
    held, weight, shortest = basis.held, basis.weight, basis.shortest
    if manoeuvre.by_force:
        stages = _by_force(basis, manoeuvre) if manoeuvre.ramp_time else []
        if stages and stages[-1].start.min() >= shortest:
            return Response(stages, weight)
        manoeuvre = manoeuvre._replace(ramp_time=0.0, rise_time=0.0)  # it is a dead stop
    return Response(_by_motion(held, shortest, manoeuvre), weight)


def _by_motion(held: Oscillators, shortest: float, manoeuvre: Manoeuvre) -> list[Stage]:
    """The drum's acceleration is a trapezium in time."""
    rise, ramp = sorted([manoeuvre.rise_time, manoeuvre.ramp_time])
    # The modes cannot follow a quicker shock. Its spreading fades out as the ramp grows longer.
    ramp = max(ramp, shortest)
    rise = max(rise, 2 * shortest - ramp)
    rise *= rise > _STEP * ramp
    j = manoeuvre.speed / ramp
    jerk = j / rise if rise else 0.0
    loads = [_Load(rise, 0, jerk), _Load(ramp - rise, j, 0), _Load(rise, j, -jerk)]
    stages, state, each = [], _State(*np.zeros((2, *held.omega.shape))), np.ones(len(held.omega))
    for start, load in zip([0, rise, ramp], loads, strict=True):
        if load.length > 0:
            motion = _Motion(held, manoeuvre.damping_ratio, load, state)
            stages.append(motion.tension(start * each, load.length * each))
            state = motion.state(load.length * each)
    return [*stages, _ringing(held, manoeuvre, (ramp + rise) * each, state)]


def _by_force(basis: Basis, manoeuvre: Manoeuvre) -> list[Stage]:
    """The force on the drum builds up and stays. The drum is free until it stops, and then held."""
    held, (omega, forces, to_held, lead) = basis.held, basis.free
    free, j = Oscillators(omega, held.rigid, forces), manoeuvre.speed / manoeuvre.ramp_time
    rise = manoeuvre.rise_time * (manoeuvre.rise_time > _STEP * manoeuvre.ramp_time)
    loads = [_Load(rise, 0, j / rise)] if rise else []
    stages, state = [], _State(*np.zeros((2, *omega.shape)))
    time, turning = np.zeros(len(omega)), np.full(len(omega), True)
    to_lose = manoeuvre.speed  # what the centre of mass has left
    for load in [*loads, _Load(math.inf, j, 0)]:
        motion = _Motion(free, manoeuvre.damping_ratio, load, state)
        stop = _stop(motion, lead, to_lose)
        age = np.where(turning, np.minimum(stop, load.length), 0)
        stages.append(motion.tension(time, age))
        state, time, to_lose = motion.state(age), time + age, to_lose - j * rise / 2
        turning &= stop > load.length
        if not turning.any():
            break
    state = _State(_times(to_held, state.value), _times(to_held, state.rate))
    return [*stages, _ringing(held, manoeuvre, time, state)]


def _ringing(held: Oscillators, manoeuvre: Manoeuvre, start: Array, state: _State) -> Stage:
    motion = _Motion(held, manoeuvre.damping_ratio, _Load(math.inf, 0, 0), state)
    return motion.tension(start, np.full_like(start, math.inf))


def _times(matrices: Array, vectors: Array) -> Array:
    """Each position's matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


class _Motion:
    """Modes under one load: ``η = j − lag + Re(amplitude exp(pole τ))``."""

    def __init__(self, modes: Oscillators, zeta: float, load: _Load, first: _State) -> None:
        self.modes, self.load = modes, load
        self.poles: States = modes.omega * complex(-zeta, math.sqrt(1 - zeta**2))
        self.lag = 2 * zeta * load.slope / modes.omega
        offset, rate = first.value - load.level + self.lag, first.rate - load.slope
        quadrature = (self.poles.real * offset - rate) / self.poles.imag
        self.amplitudes: States = offset + 1j * quadrature

    def state(self, age: Array) -> _State:
        waves = self.amplitudes * np.exp(self.poles * age[:, None])
        line = self.load.level + self.load.slope * age[:, None] - self.lag
        return _State(line + waves.real, self.load.slope + (self.poles * waves).real)

    def tension(self, start: Array, length: Array) -> Stage:
        (_, rigid, forces), load = self.modes, self.load
        level = rigid * load.level - _times(forces, self.lag)
        amplitudes = forces * self.amplitudes[:, None]
        return Stage(start, length, level, rigid * load.slope, amplitudes, self.poles)


def _stop(motion: _Motion, lead: Array, to_lose: float) -> Array:
    """The age at which the drum first stands still. It is infinite if it outlasts this load."""
    load, waves = motion.load, lead * motion.poles * motion.amplitudes
    left = to_lose - lead.sum(axis=1, keepdims=True) * load.slope
    # The drum's speed swings about that of the centre of mass, by no more than this. So it stops
    # between the ages at which the centre of mass has lost that much less, and that much more.
    envelope = np.abs(waves).sum(axis=1, keepdims=True)
    lost = np.maximum(left + envelope * [-1, 1], 0).T
    first, sure = np.sqrt(2 * lost / load.slope) if load.slope else lost / load.level
    otherwise = np.where(sure <= load.length, sure, math.inf)
    if first.min() > load.length:
        return otherwise
    first = np.minimum(first, load.length)
    step = (np.minimum(sure, load.length) - first) / (_STOP_SAMPLES - 1)
    gain = Stage(first, sure, -left, np.full_like(left, load.level), waves[:, None], motion.poles)
    past = gain.at(first, step, _STOP_SAMPLES)[:, 0]
    if load.slope:
        past += load.slope * (first[:, None] + step[:, None] * np.arange(_STOP_SAMPLES)) ** 2 / 2
    each, i = np.arange(len(past)), np.argmax(past >= 0, axis=1)
    before, after = past[each, i - 1], past[each, i]
    back = np.divide(after, after - before, out=np.zeros_like(after), where=i > 0)
    return np.where(after < 0, otherwise, np.minimum(first + step * (i - back), load.length))
