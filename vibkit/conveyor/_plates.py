"""The modes of a channel of thin plates, free in space, by Ritz's method.

This is the finite strip method with one strip of high degree to each plate, and with Legendre
polynomials along the trough in place of sines, because its ends are free. `_strips` gives the
energies of the cross-section, and here they are integrated along the length. The trough has two
mirror planes, and so the problem falls into four small ones.

Finite strips are due to Y. K. Cheung. For a form of them with splines in place of the sines, see
Madasamy and Kalyanaraman, Computers & Structures 52 (1994), 277–286.
"""

import math
from dataclasses import fields
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vibkit._checks import Array, InputError, count
from vibkit._modes import Modes
from vibkit._ritz import basis, gram
from vibkit.conveyor._eigen import count_below, elastic_modes
from vibkit.conveyor._section import centre_line
from vibkit.conveyor._strips import KINDS, MAX_ACROSS, XI, Channel, Energies, Strips
from vibkit.conveyor._theories import along

#: Up to this many modes take the same polynomials, so that one solution serves them all.
_FEW = 6

#: Up to this share of a rib's own frequency, Dunkerley's rule puts its effect at 7 % or less.
_RIB_FLAP = 0.4

#: For each of the kinds, the order of the derivative along x that gives its shape.
_ORDERS = np.array([kind == "axial" for kind in KINDS], dtype=int)

#: The most numbers that `ChannelModes.displacement` returns: 160 MB.
_MAX_NUMBERS = 20_000_000


class Sizes(NamedTuple):
    """How many polynomials are used."""

    along: int
    across: tuple[int, ...]  # for the bending of the floor, the walls and the cover
    membrane: int  # across each plate, for its motion in its own plane


class _Symmetry(NamedTuple):
    odd: int  # across the trough
    odd_along: int
    rigid: int  # how many of the rigid-body modes have it

    @property
    def chosen(self) -> slice:
        """Its polynomials along the trough."""
        return slice(self.odd_along, None, 2)


#: Those of bounce; of pitch and surge; of sway and roll; and of yaw.
_SYMMETRIES = (_Symmetry(0, 0, 1), _Symmetry(0, 1, 2), _Symmetry(1, 0, 2), _Symmetry(1, 1, 1))


class _Mode(NamedTuple):
    omega: float
    symmetry: _Symmetry
    strips: Strips
    amounts: Array  # [the section's motion, polynomial along x]


class ChannelModes(Modes):
    """The modes of a `ChannelTrough`: `vibkit.Modes` that also know how every plate moves.

    `ChannelTrough.modes` makes these; there is no need to make one yourself.

    Attributes
    ----------
    outline
        Points on the centre line of the section, m, as [y or z, plate, point]. The plates are the
        left wall, the floor, the right wall and any cover; z is the height above the floor.
    """

    def __init__(self, modes: list[_Mode], length: float) -> None:
        kinds = [_kind(mode, length) for mode in modes]
        modes = [_signed(mode, kind) for mode, kind in zip(modes, kinds, strict=True)]
        parts = np.stack([mode.strips.kinds.parts @ mode.amounts for mode in modes], axis=1)
        super().__init__(
            np.array([mode.omega for mode in modes]),
            rigid_body_count=6,
            length=length,
            shapes={kind: along(parts[i], length, _ORDERS[i]) for i, kind in enumerate(KINDS)},
            kinds=[KINDS[kind] for kind in kinds],
        )
        self.outline = _with_left_wall(modes[0].strips.points[..., None], [-1, 1])[..., 0]
        self._motion = np.array(
            [
                _with_left_wall(strips.moves @ amounts, np.array([1, -1, 1]) * (-1) ** strips.odd)
                for *_, strips, amounts in modes
            ]
        )

    def displacement(self, x: ArrayLike) -> Array:
        """How the points of ``outline`` move at positions ``x``, m, with a modal mass of one.

        The array is indexed [mode, x or y or z, plate, point, position], and may hold up to
        2 × 10⁷ numbers.
        """
        positions = self._inside(x)
        count("The size of the result", self._motion[..., 0].size * positions.size, _MAX_NUMBERS, 0)
        xi, size = positions.ravel() / self.length, self._motion.shape[-1]
        moves = self._motion @ basis(size, xi)
        moves[:, 0] = self._motion[:, 0] @ basis(size, xi, 1) / self.length
        return moves.reshape(*moves.shape[:-1], *positions.shape)


def _with_left_wall(values: Array, mirror: ArrayLike) -> Array:
    """Split [direction, point, :] by plates, and put first the mirror image of the right wall."""
    plates = values.reshape(len(values), -1, len(XI), values.shape[-1])
    return np.hstack([plates[:, 1:2, ::-1] * np.reshape(mirror, (-1, 1, 1, 1)), plates])


def _kind(mode: _Mode, length: float) -> int:
    """The index of the kind that has most of a mode's motion."""
    amounts, inertias = mode.amounts, mode.strips.kinds.inertias
    products = _integrals(amounts.shape[1])[_ORDERS, _ORDERS] / length ** (
        2 * _ORDERS[:, None, None]
    )
    return int(np.sum(inertias @ amounts @ products * amounts, axis=(1, 2)).argmax())


def _signed(mode: _Mode, kind: int) -> _Mode:
    """The mode with its part of that kind positive at x = 0."""
    part = mode.strips.kinds.parts[kind] @ mode.amounts
    sign = math.copysign(1, part @ _at_start(len(part))[_ORDERS[kind]])
    return mode._replace(amounts=sign * mode.amounts)


def solve(channel: Channel, n: int, refine: int = 0) -> ChannelModes:
    """The ``n`` lowest modes. ``refine`` adds polynomials, to show that there are enough."""
    first = first_sizes(channel, n)
    first = first._replace(membrane=first.membrane + refine)
    modes = _lowest(channel, max(n, _FEW), first)[:n]
    sizes = _enough(channel, n, modes[-1].omega, first, refine)
    if sizes != first:
        modes = _lowest(channel, n, sizes, first)
    omega = [mode.omega for mode in modes]
    if omega[-1] > (limit := rib_limit(channel)):
        raise InputError(
            f"Ribs of rib_height = {channel.rib_height:g} m and rib_thickness = "
            f"{channel.rib_thickness:g} m flap themselves, so the model holds only up to "
            f"{limit:.0f} rad/s. Mode {np.searchsorted(omega, limit) + 1} is past that limit: "
            "make the ribs lower or thicker, or ask for fewer modes."
        )
    return ChannelModes(modes, channel.length)


def first_sizes(channel: Channel, n: int = _FEW) -> Sizes:
    """Polynomials that are usually enough for ``n`` modes to half a per cent, found by trial.

    Each rib, and each eight modes, may add a half wave along the trough, which takes two more.
    """
    ribs, thinnest = channel.rib_count, min(channel.thickness, channel.cover_thickness or math.inf)
    size = 14 + 2 * (ribs + n // 8)
    if ribs and channel.rib_height * channel.rib_thickness**3 > channel.width * thinnest**3:
        # Such ribs twist less readily than the plate, and clamp it, so that it bends sharply at
        # each. The cap keeps thirty of them to a few seconds.
        size += 2 * min(ribs + 3, 14)
    return Sizes(along=size, across=(8 if ribs else 6,) * 3, membrane=4 if n <= _FEW else 6)


def _enough(channel: Channel, n: int, highest: float, first: Sizes, refine: int) -> Sizes:
    """Polynomials that can follow the waves of ``n`` modes, which ``first`` puts below ``highest``.

    Ritz's frequencies are never too low. So no mode wanted has shorter waves than each plate has
    at the highest of them, nor more than n + 2 half waves along the trough besides one a rib.
    A polynomial can follow a wave if its degree is about four more than half the phase.
    """
    t, cover = channel.thickness, channel.cover_thickness
    b, h = centre_line(channel.width, channel.height, t, cover)
    thickness = np.array([t, t, cover or t])
    mass = channel.density * thickness + [channel.load_per_length / b, 0, 0]
    bending = channel.youngs_modulus * thickness**3 / (12 * (1 - channel.poissons_ratio**2))
    wave_number = (highest**2 * mass / bending) ** 0.25
    phase = min(wave_number.max() * channel.length, np.pi * (n + 2 + channel.rib_count))
    across = np.maximum(first.across, np.ceil(wave_number * [b, h, b] / 2 + 3.5)) + refine
    return first._replace(
        along=max(first.along, math.ceil(phase / 2) + 4) + 4 * refine,
        across=tuple(min(int(size), MAX_ACROSS) for size in across),
    )


def rib_limit(channel: Channel) -> float:
    """The frequency up to which a rib's own section may be taken as rigid, rad/s."""
    if not channel.rib_count:
        return math.inf
    stiffness = channel.youngs_modulus / (12 * channel.density * (1 - channel.poissons_ratio**2))
    # 3.516 is (kL)² of a cantilever's first mode.
    return _RIB_FLAP * 3.516 * math.sqrt(stiffness) * channel.rib_thickness / channel.rib_height**2


def strips_of(channel: Channel, odd: int, sizes: Sizes) -> Strips:
    """The cross-section's motions, which troughs that differ only in length share."""
    given = {field.name: getattr(channel, field.name) for field in fields(Channel)}
    given["length"] = 1.0
    # The floor and the cover take every other polynomial, so one more may change nothing.
    floor, wall, cover = sizes.across
    across = (floor - (floor + odd + 1) % 2, wall, cover - (cover + odd + 1) % 2)
    return _strips(Channel(**given), odd, across, sizes.membrane)


_strips = lru_cache(maxsize=16)(Strips)


@lru_cache(maxsize=32)
def _integrals(size: int) -> Array:
    """Over a unit length, as [order, order, polynomial, polynomial]."""
    return np.array([[gram(size, i, j) for j in range(3)] for i in range(3)])


@lru_cache(maxsize=32)
def _sums(size: int, ribs: int) -> Array:
    """The same products as `_integrals`, summed over the ribs of a unit length."""
    at_ribs = np.array([basis(size, (np.arange(ribs) + 0.5) / ribs, order) for order in range(3)])
    return np.asarray(np.einsum("ikr,jlr->ijkl", at_ribs, at_ribs))


@lru_cache(maxsize=32)
def _at_start(size: int) -> Array:
    """The polynomials and their slopes at x = 0."""
    return np.array([basis(size, np.zeros(1), order)[:, 0] for order in range(2)])


def energies(channel: Channel, strips: Strips, size: int, chosen: slice) -> Energies:
    """The matrices of the whole channel, for the ``chosen`` of ``size`` polynomials along it.

    An unknown is a polynomial times a motion of the section. The first few, a constant times the
    axial motions, are left out, for those take the polynomial's slope.
    """
    length, ribs = channel.length, channel.rib_count
    per_metre = length ** -np.add.outer(np.arange(3.0), np.arange(3.0))[..., None, None]
    members = [(strips.plate_energies, _integrals(size) * per_metre * length)]
    if ribs:
        members.append((strips.rib_energies(length / ribs), _sums(size, ribs) * per_metre))
    # [member, stiffness or mass, order, motion, order, motion] and [member, order, order, :, :]
    section, lengthwise = (np.array(factors) for factors in zip(*members, strict=True))
    motions, terms = section.shape[-1], 9 * len(members)
    # Summed over members and orders, into [matrix, polynomial, motion, polynomial, motion].
    across = section.transpose(1, 3, 0, 2, 4, 5).reshape(2, 1, motions, terms, motions)
    lengthwise = lengthwise.reshape(terms, size, size)[:, chosen, chosen].transpose(1, 2, 0)
    product = np.ascontiguousarray(lengthwise)[:, None] @ across
    matrices = product.reshape(2, len(lengthwise) * motions, -1)
    unused = 0 if chosen.start else strips.axial
    return Energies(*matrices[:, unused:, unused:])


def amounts_of(vectors: Array, strips: Strips, size: int, chosen: slice) -> Array:
    """Columns of the unknowns of `energies`, as [column, motion, polynomial along x]."""
    amounts = np.zeros((vectors.shape[1], size, strips.u.shape[2]))
    whole = np.hstack([np.zeros((len(amounts), 0 if chosen.start else strips.axial)), vectors.T])
    amounts[:, chosen] = whole.reshape(amounts[:, chosen].shape)
    return amounts.swapaxes(1, 2)


@lru_cache(maxsize=16)
def _lowest(channel: Channel, n: int, sizes: Sizes, before: Sizes | None = None) -> list[_Mode]:
    """The ``n`` lowest of the modes of all four symmetries.

    More polynomials only lower a frequency. So a symmetry that had none of these modes with the
    smaller sizes ``before`` is passed over, if a count shows that it still has none as low.
    """
    rough = _lowest(channel, max(n, _FEW), before)[:n] if before else []
    sections, problems = [strips_of(channel, odd, sizes) for odd in (0, 1)], {}
    for symmetry in _SYMMETRIES:
        matrices = energies(channel, sections[symmetry.odd], sizes.along, symmetry.chosen)
        idle = rough and all(mode.symmetry != symmetry for mode in rough)
        if not idle or count_below(*matrices, rough[-1].omega) != symmetry.rigid:
            problems[symmetry] = matrices
    # Of the order of the lowest ω²: a plate's, over a span between the length and the girth.
    span = math.sqrt(channel.length * (channel.width + channel.height))
    shift = 10 * channel.youngs_modulus / channel.density * (channel.thickness / span**2) ** 2
    rigid = sum(symmetry.rigid for symmetry in problems)
    found = elastic_modes(problems.values(), n, rigid=rigid, shift=shift)
    modes = []
    for symmetry, (omega, vectors) in zip(problems, found, strict=True):
        strips = sections[symmetry.odd]
        amounts = amounts_of(vectors, strips, sizes.along, symmetry.chosen)
        modes += [_Mode(w, symmetry, strips, a) for w, a in zip(omega, amounts, strict=True)]
    return sorted(modes, key=lambda mode: mode.omega)
