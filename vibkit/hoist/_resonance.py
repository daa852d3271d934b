"""Where in a trip the drum and the sheaves excite a mode, and how strongly. Beyond the paper.

The file has four parts, each built on those before it. States are as in `_chain`.

1. The crossings. At a fixed wavenumber ``k`` the position enters the paper's (8) only through the
   angle ``θ = k l1``. With ``l1 + l4`` held, (8) is a quadratic in ``tan θ``; for one side of a
   held drum it is linear. So every crossing is found, with no grid that could miss one.
2. Their strength. Where a rope meets a wheel that is out of round, it is fed in unevenly by some
   amplitude ``δ``. That drives a mode with ``δ`` times the mode's own tension there. The tension
   then has the amplitude ``G c δ``, where the stiffness ``c`` belongs to the mode, and the gain
   ``G`` to its damping and to the passage.
3. The modes through a whole trip. Miners call that a wind, and so does the class `Wind`.
4. The Campbell diagram and its verdict.
"""

import cmath
import math
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vibkit._checks import SHARE, Array, InputError, Quantity, count, instance
from vibkit._console import printable_repr
from vibkit._table import significant
from vibkit._verdict import Verdict
from vibkit.hoist._chain import Chain, Indices
from vibkit.hoist._hoist import (
    FORCE,
    MODE_LIMIT,
    SPEED,
    STATIC_FACTOR,
    SkipHoist,
    chains_of,
    checked_damping,
    positions,
)

# 1. The crossings


def first_lengths(chain: Chain, k: float, shortest: float, longest: float) -> list[float]:
    """Every length of the chain's first piece, between these, that gives it a mode at ``k``."""
    angles = _held(chain, k) if chain.held else _free(chain, k)
    return [
        (angle + math.pi * turn) / k
        for angle in angles
        for turn in range(
            math.ceil((k * shortest - angle) / math.pi),
            math.floor((k * longest - angle) / math.pi) + 1,
        )
    ]


def _across(state: complex, k: float, mass: float) -> complex:
    return state + 1j * k * mass * state.real


def _to_drum(chain: Chain, k: float) -> list[complex]:
    """The two states which, times ``cos θ`` and ``sin θ``, add up to that at the drum."""
    skip, sheave = chain.masses[:2, 0].tolist()
    start, turn = _across(1, k, skip), cmath.exp(1j * k * chain.lengths[1, 0])
    return [_across(state, k, sheave) * turn for state in (start, 1j * start)]


def _held(chain: Chain, k: float) -> list[float]:
    """The angle θ, but for half turns, at which the drum stands still."""
    with_cos, with_sin = _to_drum(chain, k)
    return [math.atan2(-with_cos.real, with_sin.real)]


def _free(chain: Chain, k: float) -> list[float]:
    """The angles θ, but for half turns, at which no force is left beyond the last skip."""
    _, _, drum, sheave, skip = chain.masses[:, 0].tolist()
    l1, _, l3, l4 = chain.lengths[:, 0]
    upper, hanging = cmath.exp(1j * k * l3), cmath.exp(1j * k * (l1 + l4))
    with_cos, with_sin = (
        _across(_across(state, k, drum) * upper, k, sheave) * hanging
        for state in _to_drum(chain, k)
    )
    # The last piece is shorter by l1, so it turns the state back through θ.
    constant, linear, square = (
        _across(state, k, skip).imag
        for state in (with_cos, with_sin - 1j * with_cos, -1j * with_sin)
    )
    discriminant = linear**2 - 4 * constant * square
    if discriminant <= 0:
        return []
    half = -(linear + math.copysign(math.sqrt(discriminant), linear)) / 2  # free of cancellation
    return [math.atan2(half, square), math.atan2(constant, half)]


# 2. Their strength

# An undamped mode that is swept through resonance overshoots its final amplitude by this factor:
# the farthest reach of Cornu's spiral from one of its eyes, over the distance between the two.
_OVERSHOOT = 1.1707


class Coupling(NamedTuple):
    """How each of some modes answers to the wheels."""

    drum: Array  # c / EA, 1/m, with both ropes of a free drum in their worst phase
    sheave: Array  # the same, with both sides of each sheave in their worst phase
    drift: Array  # the share by which its frequency changes for each metre that is wound
    carried: Array  # in proportion to the tension of a free vibration that is carried along


def coupling(chain: Chain, k: Array) -> Coupling:
    """The coupling of the modes at ``k``, one for each of the chain's columns."""
    starts, ends = chain.march(k)
    squares, modal_mass = np.abs(starts) ** 2, chain.modal_mass(starts, ends)

    # Tension is EAk times v. In a piece that has a node it is greatest there, and else at an end.
    after, before = np.abs(starts.imag), np.abs(ends.imag)
    has_node = (k * chain.lengths >= math.pi) | (starts.real * ends.real <= 0)
    greatest = np.where(has_node, np.sqrt(squares), np.maximum(after, before)).max(axis=0)
    # Pieces 0 and 2 end on a sheave and piece 1 on the drum; the next piece, if any, leaves it.
    drum = before[1] + after[2::2].sum(axis=0)
    sheave = before[::2].sum(axis=0) + after[1::2].sum(axis=0)
    # By Rayleigh's principle a piece lowers the frequency, as it grows, by its share of the energy.
    drift = np.abs(squares[0] - squares[3:].sum(axis=0)) / (2 * modal_mass)
    # While the lengths change slowly, a free vibration keeps its ratio of energy to frequency.
    carried = greatest * np.sqrt(k / modal_mass)
    return Coupling(greatest * drum / modal_mass, greatest * sheave / modal_mass, drift, carried)


def gain(natural: Array, driving: Array, damping_ratio: float, sweep: Array) -> Array:
    """The lesser of the steady gain and the undamped one of a passage at ``sweep``, rad/s²."""
    ratio = driving / natural
    steady = np.hypot(1 - ratio**2, 2 * damping_ratio * ratio) / ratio**2
    passing = np.sqrt(2 * sweep / math.pi) / (_OVERSHOOT * natural)
    with np.errstate(divide="ignore"):
        return 1 / np.maximum(steady, passing)


# 3. The modes through a trip

# Crossings are exact. These positions are for near misses, and for following the amplitudes.
_POSITIONS = 129

_KEPT = 2000  # frequencies in a sweep that is small enough to be cached

# Each closer look at a near miss is 16 times finer; two leave 1/30,000 of the trip.
_LOOKS, _LOOK = 2, np.linspace(-1, 1, 33)

# A trial this far above a mode is clear of its rounding, and so counts it.
_JUST_ABOVE = 1 + 1e-9


class Points(NamedTuple):
    """Modes at positions, as arrays of one shape."""

    l1: Array
    omega: Array
    coupling: Coupling


@dataclass(frozen=True)
class Wind:
    """The hoist between two positions of its loaded skip, m."""

    hoist: SkipHoist
    top: float
    bottom: float
    braked: bool

    def count(self, l1: Array, omega: Array) -> Array:
        """How many modes there are up to ``omega``, rad/s, at each position."""
        k = _JUST_ABOVE * omega / self.hoist.rope.wave_speed
        counts = [chain.count_modes(k)[0] for chain in self._chains(l1)]
        return np.sum(counts, axis=0)

    def frequencies(self, l1: Array, n: int) -> Array:
        """The ``n`` lowest frequencies, rad/s, with a row for each position."""
        if l1.size * n > _KEPT:
            return self.hoist.sweep(l1, n, braked=self.braked)
        return self._kept(tuple(l1.tolist()), n).copy()

    def crossings(self, driving: Array) -> tuple[Indices, Points]:
        """Wherever a mode has one of these frequencies: the index of that one, and the mode."""
        k = driving / self.hoist.rope.wave_speed
        hanging = self.hoist.lengths[0] + self.hoist.lengths[3]
        sources, sides = [], []
        for side, chain in enumerate(self._chains(np.array([self.top]))):
            ends = (hanging - self.bottom, hanging - self.top) if side else (self.top, self.bottom)
            found = [(i, x) for i in range(len(k)) for x in first_lengths(chain, k[i], *ends)]
            own, first = [i for i, _ in found], np.array([x for _, x in found])
            l1 = hanging - first if side else first
            sides.append(self._points(self._chains(l1)[side], l1, k[own]))
            sources += own
        return np.array(sources, dtype=int), _joined(sides)

    # The modes do not depend on the speed or the wheels, which are what a designer varies.
    @lru_cache(maxsize=16)  # noqa: B019
    def _kept(self, l1: tuple[float, ...], n: int) -> Array:
        return self.hoist.sweep(l1, n, braked=self.braked)

    @lru_cache(maxsize=8)  # noqa: B019
    def survey(self, n: int) -> list[Points]:
        """The ``n`` lowest modes of each chain, with a row for each of the positions."""
        l1, sides = np.linspace(self.top, self.bottom, _POSITIONS), []
        for chain in self._chains(l1):
            flat = self._points(chain.repeat(n), l1.repeat(n), chain.wavenumbers(n).ravel())
            places, omega, *rest = np.reshape(
                [flat.l1, flat.omega, *flat.coupling], (-1, len(l1), n)
            )
            sides.append(Points(places, omega, Coupling(*rest)))
        return sides

    def nearest(self, n: int, driving: Array) -> tuple[Array, Array]:
        """Positions and their ``n`` lowest frequencies, with each closest approach among them."""
        l1, step = np.linspace(self.top, self.bottom, _POSITIONS, retstep=True)
        omega = self.frequencies(l1, n)
        gap = _least_gap(omega, driving)
        # Each side of a held drum changes one way only, so its closest approach is at an end.
        dips = l1[1:-1][(gap[1:-1] < gap[:-2]) & (gap[1:-1] <= gap[2:]) & (not self.braked)]
        for look in range(_LOOKS if dips.size else 0):
            near = dips[:, None] + _LOOK * step * (_LOOK[1] - _LOOK[0]) ** look
            closer = self.hoist.sweep(near.clip(self.top, self.bottom).ravel(), n)
            best = _least_gap(closer, driving).reshape(near.shape).argmin(axis=1)
            dips = near[np.arange(len(near)), best]
            l1, omega = np.append(l1, near), np.vstack([omega, closer])
        return l1, omega

    def _chains(self, l1: Array) -> list[Chain]:
        return chains_of(self.hoist, l1, self.braked)

    def _points(self, chain: Chain, l1: Array, k: Array) -> Points:
        return Points(l1, k * self.hoist.rope.wave_speed, coupling(chain, k))


def _joined(sides: list[Points]) -> Points:
    l1, omega, couplings = zip(*sides, strict=True)
    return Points(np.concatenate(l1), np.concatenate(omega), Coupling(*np.hstack(couplings)))


def _least_gap(omega: Array, driving: Array) -> Array:
    """For each row of frequencies, the least share by which one differs from an excitation."""
    return np.abs(omega[:, :, None] / driving - 1).min(axis=(1, 2))


# 4. The diagram and its verdict

_DIAMETER = Quantity("m", usual=(0.0, 50.0), slips=("mm",))
_RUNOUT = Quantity("m", "non-negative", usual=(0.0, 0.05), slips=("mm",))
_HARMONIC_LIMIT = 20

# A verdict names the excitations that give at least this share of the greatest amplitude.
_NAMED_SHARE = 0.2

# With less damping than this, following each mode alone can give far too low an amplitude. The
# verification page compares it with a simulation.
_LEAST_DAMPING = 0.02


@printable_repr
@dataclass(frozen=True)
class Crossing:
    """A resonance: at ``l1``, m, mode number ``mode`` meets ``source`` at ``omega``, rad/s.

    ``amplitude`` estimates that of the tension which this source alone builds up, N. It is None if
    the run-out of this source's wheel was not given. The verdict adds all the sources together.
    """

    source: str
    mode: int
    l1: float
    omega: float
    amplitude: float | None = None


class _Drive(NamedTuple):
    """What shakes the hoist. The arrays have an entry for each excitation."""

    wind: Wind
    omega: Array
    by_drum: Array  # the uneven feed of rope there, m
    by_sheave: Array
    speed: float
    damping_ratio: float

    @property
    def stated(self) -> NDArray[np.bool_]:
        """Whether each excitation's wheel was given a run-out."""
        return self.by_drum + self.by_sheave > 0

    def amplitudes(self, modes: Points, source: Indices) -> Array:
        """The estimated amplitude of the tension, N, when each mode is driven by its ``source``."""
        sweep = modes.omega * modes.coupling.drift * self.speed
        built_up = gain(modes.omega, self.omega[source], self.damping_ratio, sweep)
        return self._static(modes, source) * built_up

    def through_the_trip(self, n: int) -> Array:
        """Each excitation's part (a row) of the tension's amplitude at each position (a column), N.

        The ``n`` lowest modes of a rope are added in their worst phase. Each column is for the
        direction, the start and the side of a held drum that give the largest sum.
        """
        cases = np.concatenate([self._followed(modes) for modes in self.wind.survey(n)])
        worst = cases.sum(axis=1).argmax(axis=0)
        return cases[worst, :, np.arange(len(worst))].T

    def _static(self, modes: Points, source: Indices) -> Array:
        """``c δ``, N."""
        drum, sheave = self.by_drum[source], self.by_sheave[source]
        stretch = modes.coupling.drum * drum + modes.coupling.sheave * sheave
        return self.wind.hoist.rope.axial_stiffness * stretch

    def _followed(self, modes: Points) -> Array:
        """The amplitudes in one chain, N, by case, excitation and position.

        A mode's complex amplitude obeys ``z' = (i (ω − Ω) − ζω) z + f``, where ``f`` is
        ``c δ ω / 2`` at resonance. Each step is solved exactly. The four cases are down and up,
        each from rest and from the estimated amplitude, because the hoist may already vibrate as
        the trip begins.
        """
        source = np.arange(len(self.omega))[:, None, None]  # then come the position and the mode
        natural, carried = modes.omega, modes.coupling.carried
        ratio, detuning = self.omega[source] / natural, natural - self.omega[source]
        force = self._static(modes, source) * natural * ratio**2 / (1 + ratio) / carried
        phase = np.exp(1j * np.arctan2(detuning, self.damping_ratio * natural))
        estimate = self.amplitudes(modes, source) * phase / carried

        # A step that holds a crossing counts as resonant, so that no narrow peak is missed.
        crossed = detuning[:, 1:] * detuning[:, :-1] <= 0
        poles = 1j * np.where(crossed, 0, _middles(detuning)) - self.damping_ratio * _middles(
            natural
        )
        step = (modes.l1[1, 0] - modes.l1[0, 0]) / self.speed
        turn = poles * step
        kept = np.exp(turn)
        gained = (
            step * _middles(force) * np.divide(kept - 1, turn, np.ones_like(turn), where=turn != 0)
        )

        cases = []
        for way in (1, -1):
            factors, terms = kept[:, ::way], gained[:, ::way]
            z = np.zeros((2, *force.shape), complex)
            z[1, :, 0] = estimate[:, ::way][:, 0]
            for i in range(turn.shape[1]):
                z[:, :, i + 1] = z[:, :, i] * factors[:, i] + terms[:, i]
            cases.append((np.abs(z[:, :, ::way]) * carried).sum(axis=3))
        return np.concatenate(cases)


def _middles(values: Array) -> Array:
    """The means of neighbouring positions, which are the last axis but one."""
    return (values[..., 1:, :] + values[..., :-1, :]) / 2


@printable_repr
@dataclass(frozen=True, eq=False, kw_only=True)
class ResonanceDiagram:
    """Natural and exciting frequencies through the trip, as `resonance_diagram` returns them.

    Attributes
    ----------
    l1
        The positions of the loaded skip, m, ascending.
    omega
        The natural frequencies, rad/s, with a row for each position. There are at least four, and
        the last lies above every excitation.
    excitations
        The exciting frequencies, rad/s, under names such as ``"drum ×1"`` and ``"sheave ×2"``.
    """

    l1: Array = field(repr=False)
    omega: Array = field(repr=False)
    excitations: dict[str, float]
    _drive: _Drive | None = field(default=None, repr=False)  # None if made from a table

    @cached_property
    def crossings(self) -> tuple[Crossing, ...]:
        """Every resonance between the first and the last position, in order of ``l1``.

        They are the exact roots of the paper's (8), however few the positions. Only a diagram that
        you make from a table of your own interpolates between them.
        """
        found = self._exact(self._drive) if self._drive else self._interpolated()
        return tuple(sorted(found, key=lambda crossing: crossing.l1))

    def verdict(self, separation: float = 0.1, *, allowed: float | None = None) -> Verdict:
        """Check that all modes stay the share ``separation`` away from all the excitations.

        A fast hoist seldom can. With ``allowed``, N, it passes also if the amplitude of the tension
        never exceeds that. Each mode is followed through the trip, both ways, and all the modes
        and excitations are added in their worst phase. A wheel that was given no run-out is not
        judged, and the check does not pass if that wheel comes near a mode. Nor does any amplitude
        pass with a damping ratio below 0.02, where the estimate can be far too low. Either check
        covers all of the trip between the first and the last position.
        """
        judged = judge_resonance(self, separation, allowed)
        others = [f"the static safety factor of {STATIC_FACTOR}", "the brake"]
        if self._drive:
            others.insert(0, f"the drum {'free' if self._drive.wind.braked else 'held'}")
        return Verdict(judged.margin, f"{judged.text} Not checked: {'; '.join(others)}.")

    def _exact(self, drive: _Drive) -> list[Crossing]:
        sources, modes = drive.wind.crossings(drive.omega)
        numbers, names = drive.wind.count(modes.l1, modes.omega), list(self.excitations)
        amplitudes = drive.amplitudes(modes, sources)
        return [
            Crossing(
                names[i],
                int(number),
                float(l1),
                float(drive.omega[i]),
                float(size) if drive.stated[i] else None,
            )
            for i, number, l1, size in zip(sources, numbers, modes.l1, amplitudes, strict=True)
        ]

    @cached_property
    def _parts(self) -> Array:
        """What `_Drive.through_the_trip` gives, with enough modes."""
        if not (self._drive and self._drive.stated.any()):
            return np.zeros((len(self.excitations), _POSITIONS))
        # Between the positions a higher mode may dip under an excitation; one more lies above.
        n = max([self.omega.shape[1], *(crossing.mode + 1 for crossing in self.crossings)])
        return self._drive.through_the_trip(n)

    def _interpolated(self) -> list[Crossing]:
        found = []
        for source, omega in self.excitations.items():
            gap = self.omega - omega
            for i, mode in np.argwhere((gap[:-1] < 0) != (gap[1:] < 0)):
                share = gap[i, mode] / (gap[i, mode] - gap[i + 1, mode])
                l1 = self.l1[i] + share * (self.l1[i + 1] - self.l1[i])
                found.append(Crossing(source, int(mode) + 1, float(l1), omega))
        return found

    def _scope(self) -> str:
        first, last = self.l1[[0, -1]]
        where = f"from l₁ = {first:.4g} to {last:.4g} m" if last > first else "at this position"
        if not self._drive:
            return where
        return f"{where} with the drum {'held' if self._drive.wind.braked else 'free'}"

    def _clear(self, separation: float) -> Verdict:
        required = f"{100 * separation:.3g} % of separation is required."
        if crossings := self.crossings:
            worst = min(crossings, key=lambda crossing: (-(crossing.amplitude or 0), crossing.mode))
            others = f" (one of {len(crossings)} crossings)" if len(crossings) > 1 else ""
            return Verdict(
                -1.0,
                f"Passes through resonance: {worst.source} meets mode {worst.mode} at "
                f"l₁ = {worst.l1:.0f} m{others}, and {required}",
            )
        l1, omega, driving = self.l1, self.omega, np.array(list(self.excitations.values()))
        if self._drive:
            l1, omega = self._drive.wind.nearest(omega.shape[1], driving)
        gaps = np.abs(omega[:, :, None] / driving - 1)
        i, mode, source = np.unravel_index(gaps.argmin(), gaps.shape)
        margin = float(gaps.min()) / separation - 1
        return Verdict(
            margin,
            f"{'Clear of' if margin >= 0 else 'Too near'} resonance {self._scope()}: mode "
            f"{mode + 1} comes within {100 * gaps.min():.0f} % of "
            f"{list(self.excitations)[source]} at l₁ = {l1[i]:.0f} m, and {required}",
        )

    def _by_amplitude(self, drive: _Drive, separation: float, allowed: float) -> Verdict:
        """The verdict on the greatest amplitude of the trip."""
        l1, amplitudes = tension_amplitudes(self)
        place, names = amplitudes.argmax(), np.array(list(self.excitations))
        parts, amplitude = self._parts[:, place], float(amplitudes[place])
        main = names[parts >= min(_NAMED_SHARE * amplitude, parts.max())]
        margin = allowed / amplitude - 1
        strong = margin < 0
        found = (
            f"At worst the tension varies by ±{significant(amplitude / 1e3, 3)} kN near l₁ = "
            f"{l1[place]:.0f} m, mainly from {' and '.join(main)}, and "
            f"{significant(allowed / 1e3, 3)} kN is allowed."
        )
        if not drive.stated.all():
            wheel, unknown = "sheave" if drive.by_drum.any() else "drum", drive.omega[~drive.stated]
            _, natural = drive.wind.nearest(self.omega.shape[1], unknown)
            crosses = any(crossing.omega in unknown for crossing in self.crossings)
            gap = 0.0 if crosses else float(_least_gap(natural, unknown).min())
            found += f" The {wheel} is not judged, because no {wheel}_runout was given"
            if gap < separation:
                found += f", and it comes within {100 * separation:.3g} % of a mode"
            found += "."
            margin = min(margin, gap / separation - 1)
        if drive.damping_ratio < _LEAST_DAMPING:
            found += (
                f" With a damping ratio below {_LEAST_DAMPING} this estimate can be far too low, "
                "so only a hoist that is clear of resonance can pass."
            )
            margin = min(margin, drive.damping_ratio / _LEAST_DAMPING - 1)
        outcome = "too strong" if strong else "not judged" if margin < 0 else "within its limit"
        return Verdict(margin, f"Resonance is {outcome} {self._scope()}. {found}")


def tension_amplitudes(diagram: ResonanceDiagram) -> tuple[Array, Array]:
    """Positions in the trip, m, and the amplitude of the tension that the verdict judges, N."""
    return np.linspace(diagram.l1[0], diagram.l1[-1], _POSITIONS), diagram._parts.sum(axis=0)


def judge_resonance(diagram: ResonanceDiagram, separation: float, allowed: float | None) -> Verdict:
    """The design rule's condition on resonance alone, as `ResonanceDiagram.verdict` explains."""
    separation = SHARE.scalar("separation", separation)
    clear, drive = diagram._clear(separation), diagram._drive
    if allowed is None:
        return clear
    allowed = FORCE.scalar("allowed", allowed)
    if not (drive and drive.stated.any()):
        raise InputError("allowed needs a diagram with a drum_runout or a sheave_runout.")
    return clear if clear else diagram._by_amplitude(drive, separation, allowed)


def resonance_diagram(
    hoist: SkipHoist,
    l1: ArrayLike,
    *,
    speed: float,
    drum_diameter: float,
    sheave_diameter: float,
    harmonics: int = 2,
    braked: bool = False,
    drum_runout: float = 0.0,
    sheave_runout: float = 0.0,
    damping_ratio: float = 0.02,
) -> ResonanceDiagram:
    """The modes through the trip, and the rotation of the drum and the sheaves, in rad/s.

    A wheel of diameter ``D`` that is out of round shakes the rope at multiples of ``2 v / D``. With
    a run-out, each crossing has an amplitude: the lesser of its mode's steady resonance and of an
    undamped passage at the speed ``v``. The chapter derives both. That is an estimate for one mode
    and one excitation. The verdict adds them all, and the verification page compares its sum with
    whole trips of a rope of many small masses.

    Parameters
    ----------
    hoist
        The hoist; ``l1 + l4`` is held.
    l1
        The positions of the loaded skip for the curves, m. The crossings and the verdict depend
        only on the least and the greatest. The limits of ``sweep`` apply.
    speed
        The winding speed ``v``, m/s.
    drum_diameter, sheave_diameter
        At the rope's centre line, m.
    harmonics
        How many multiples of each rotation count, at most 20. An eccentric wheel gives the first,
        and an oval one the second.
    braked
        Whether to take the drum as held, as it nearly is by a stiff speed control.
    drum_runout, sheave_runout
        The amplitude by which the wheel's radius varies, in each harmonic, m: half of what a dial
        gauge sweeps. All the places where a rope meets a wheel are taken in their worst phase. No
        real wheel is perfectly round, so zero means "not known", and that wheel is not judged.
    damping_ratio
        Of every mode, for the amplitudes; less than 1. The default is the book's assumption, and
        the least with which the verdict accepts an amplitude.

    Examples
    --------
    >>> from vibkit.hoist import EXAMPLE
    >>> wheels = {"drum_diameter": 5, "sheave_diameter": 4, "drum_runout": 1e-3}
    >>> last = resonance_diagram(EXAMPLE, [25, 550], speed=10, **wheels).crossings[-1]
    >>> print(f"{last.source}, mode {last.mode}, {last.l1:.0f} m, ±{last.amplitude:.0f} N")
    drum ×1, mode 1, 521 m, ±6412 N
    """
    instance("hoist", hoist, SkipHoist)
    speed = SPEED.scalar("speed", speed)
    orders = np.arange(1, count("harmonics", harmonics, _HARMONIC_LIMIT) + 1)
    wheels = {"drum": (drum_diameter, drum_runout), "sheave": (sheave_diameter, sheave_runout)}
    excitations: dict[str, float] = {}
    feeds = {}
    for wheel, (diameter, runout) in wheels.items():
        turning = 2 * speed / _DIAMETER.scalar(f"{wheel}_diameter", diameter)
        excitations |= {f"{wheel} ×{order}": order * turning for order in orders.tolist()}
        # A radius that varies as e cos hθ winds on (e / h) sin hθ more rope than a true one.
        feeds[wheel] = _RUNOUT.scalar(f"{wheel}_runout", runout) / orders
    none = np.zeros(len(orders))
    by_drum, by_sheave = np.append(feeds["drum"], none), np.append(none, feeds["sheave"])
    given = np.sort(positions(hoist, l1, 4))
    wind = Wind(hoist, float(given[0]), float(given[-1]), braked)
    omega = np.array(list(excitations.values()))
    below = wind.count(given, np.full(len(given), omega.max())).max()
    if below >= MODE_LIMIT:
        raise InputError(f"speed = {speed:g} m/s excites modes past the limit of {MODE_LIMIT}.")
    return ResonanceDiagram(
        l1=given,
        omega=wind.frequencies(given, max(4, int(below) + 1)),
        excitations=excitations,
        _drive=_Drive(wind, omega, by_drum, by_sheave, speed, checked_damping(damping_ratio)),
    )
