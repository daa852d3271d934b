"""The cross-section of a channel as thin strips of plate, and the energies of its motions.

Each plate stretches and shears in its plane and bends out of it, so shear, rotary inertia, warping
and the flapping of the walls all come from one strain energy, with their coupling.

x runs along the trough, y across it and z upwards. Across a plate runs s, anticlockwise round the
section. A plate moves by u along x, v along s and w outwards. Each is a sum of products of a
polynomial in s and one in x; u takes the *slope* of the one in x, so that all three have the same
symmetry. This module treats s, and `_plates` treats x.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from vibkit._checks import Array
from vibkit._ritz import basis
from vibkit.conveyor._section import centre_line

KINDS = ("vertical", "lateral", "twist", "axial", "wall")

#: The most polynomials across a plate. As many of Gauss's points integrate their products exactly.
MAX_ACROSS = 24

#: The share of the section's shortest side that bends with a rib, as its flange. That is too
#: little along a side, and too much at a corner: see `racking_error`.
_FLANGE = 1 / 6

#: Fitted to finite elements: the length of rib beside a corner that has no help from its flange,
#: over the flange's width; and the error in a box whose length squared is the area of its section.
_CORNER, _STUBBY = 0.16, 0.15

#: The shear coefficient κ of a rectangular bar.
_SHEAR_COEFFICIENT = 5 / 6


def quadrature(points: int) -> tuple[Array, Array]:
    """Gauss's points from 0 to 1 with their weights, and both ends with no weight."""
    roots, weights = np.polynomial.legendre.leggauss(points)
    return np.r_[0, (roots + 1) / 2, 1], np.r_[0, weights / 2, 0]


#: Where each plate is sampled, as shares of its side, and the share that each point stands for.
XI, WEIGHTS = quadrature(MAX_ACROSS)


@dataclass(frozen=True, kw_only=True)
class Channel:
    """The dimensions and the material. `ChannelTrough` describes and checks them."""

    width: float
    height: float
    thickness: float
    length: float
    youngs_modulus: float
    poissons_ratio: float
    density: float
    load_per_length: float = 0.0
    cover_thickness: float = 0.0
    rib_count: int = 0
    rib_height: float = 0.0
    rib_thickness: float = 0.0

    @property
    def rib_positions(self) -> Array:
        """Where the ribs stand along the trough, m."""
        return (np.arange(self.rib_count) + 0.5) * self.length / max(self.rib_count, 1)


def rib_girth(channel: Channel) -> float:
    """The length of bar in one rib, m."""
    across = (2 if channel.cover_thickness else 1) * (channel.width + 2 * channel.rib_height)
    return across + 2 * (channel.height + channel.cover_thickness)


def _flanged(channel: Channel, t: Array, flange: float) -> Array:
    """The second moment of a rib with a flange of this width, in plates of thickness ``t``, m⁴."""
    deep, bar, plate = channel.rib_height, channel.rib_height * channel.rib_thickness, t * flange
    return bar * deep**2 / 12 + ((deep + t) / 2) ** 2 * bar * plate / (bar + plate)


def racking_error(channel: Channel) -> float:
    """The share by which a ribbed box may rack, like a lozenge, below the model's frequency.

    Racking bends the ribs most at the corners, where the force in a flange cannot follow them
    round. A short box also racks opposite ways at its two ends, and so swings its ribs sideways.
    """
    t = np.array([channel.thickness, channel.cover_thickness])
    b, h = centre_line(channel.width, channel.height, *t)
    bay = channel.length / channel.rib_count
    flange = min(bay, _FLANGE * min(b, h))
    whole, bare = _flanged(channel, t, flange), _flanged(channel, t, 0)
    # The moment falls evenly from each corner to the middle of a side. The plates bear some.
    softer = (
        12 * _CORNER * flange / (b + h) * (whole / bare - 1) * whole / (whole + bay * t**3 / 12)
    )
    return float(1 - (1 + softer.max()) ** -0.5 + _STUBBY * b * h / channel.length**2)


class Energies(NamedTuple):
    """Twice the strain energy, and twice the kinetic energy at 1 rad/s, as matrices."""

    stiffness: Array
    mass: Array


class Kinds(NamedTuple):
    """How much of each of the `KINDS` there is in a section's motions."""

    parts: Array  # [kind, motion]: the section's rigid motions, and the turning of its corner
    inertias: Array  # [kind, motion, motion]


def _polynomials(sizes: tuple[int, ...], odd: int) -> Array:
    """Each plate's own polynomials in ξ, as [derivative, point, polynomial].

    The floor and the cover take only the odd or the even ones.
    """
    blocks = []
    for plate, size in enumerate(sizes):
        block = np.zeros((3, len(sizes), len(XI), size))
        block[:, plate] = [basis(size, XI, derivative).T for derivative in range(3)]
        blocks.append(block if plate == 1 else block[..., odd::2])
    return np.concatenate(blocks, axis=3).reshape(3, len(sizes) * len(XI), -1)


def _joined(fields: Array) -> Array:
    """The combinations, as columns, in which [field, point, :] does not jump at a corner."""
    before, after = fields[:, len(XI) - 1 : -1 : len(XI)], fields[:, len(XI) :: len(XI)]
    jumps = (after - before).reshape(-1, fields.shape[2])
    return np.linalg.svd(jumps)[2][len(jumps) :].T


@lru_cache(maxsize=32)
def _on_unit_plates(odd: int, across: tuple[int, ...], membrane: int) -> tuple[Array, Array]:
    """What no dimension changes: the joined motions u; and v and w, which are yet to be joined."""
    flat = (membrane,) * len(across)
    u, v, w = _polynomials(flat, odd), _polynomials(flat, 1 - odd), _polynomials(across, odd)
    return u @ _joined(u[:1]), np.array([np.dstack([v, 0 * w]), np.dstack([0 * v, w])])


class Strips:
    """The motions of one symmetry that keep the corners joined, and their energies.

    They do not depend on the trough's length. The points run across the floor, up the right wall
    and back across any cover. The left wall mirrors the right one, or opposes it if ``odd`` is 1.
    ``across`` is the number of polynomials for w on each plate, and ``membrane`` that for u and v.

    ``u``, ``v`` and ``w`` are indexed [derivative by s, point, motion]. The first ``axial``
    motions are along x, and the rest in the plane of the section. An energy is indexed [order,
    motion, order, motion], where the order is that of the derivative along x.
    """

    def __init__(self, channel: Channel, odd: int, across: tuple[int, ...], membrane: int) -> None:
        self.channel, self.odd, t, cover = channel, odd, channel.thickness, channel.cover_thickness
        b, h = centre_line(channel.width, channel.height, t, cover)
        plates = 3 if cover else 2
        self.sides = [b, h, b][:plates]
        table = [  # a column for each plate
            [b, h, b],  # its side
            [1, 2, 1],  # how many it stands for
            [t, t, cover],
            [1, 0, 0],  # whether it is the floor
            [1, 0, -1],  # its direction, as y and z
            [0, 1, 0],
            [-b / 2, b / 2, b / 2],  # where it starts, as y and z
            [0, 0, h],
        ]
        each = np.array(table)[:, :plates].repeat(len(XI), axis=1)
        side, twins, self.thickness, self.on_floor = each[:4]
        self.ds = twins * side * np.tile(WEIGHTS, plates)
        self.tangent, self.normal = each[4:6], np.array([each[5], -each[4]])
        self.points = each[6:] + self.tangent * side * np.tile(XI, plates)

        u, in_plane = _on_unit_plates(odd, across[:plates], membrane)
        per_metre = side[:, None] ** -np.arange(3.0)[:, None, None]
        v, w = in_plane = in_plane * per_metre
        joined = _joined(np.array([*self._sideways(v[0], w[0]), h * w[1]]))
        self.axial = u.shape[2]
        fields = np.zeros((3, *u.shape[:2], self.axial + joined.shape[1]))
        fields[0, ..., : self.axial] = u * per_metre
        fields[1:, ..., self.axial :] = in_plane @ joined
        self.u, self.v, self.w = fields
        self.moves = np.array([self.u[0], *self._sideways(self.v[0], self.w[0])])  # x, y and z

    def _sideways(self, v: Array, w: Array) -> Array:
        """Displacements along y and z."""
        return self.tangent[..., None] * v + self.normal[..., None] * w

    def _energy(self, *squares: tuple[Array | float, dict[int, Array]]) -> Array:
        """Integrate a sum of weighted squares round the section.

        What is squared is a sum of terms, keyed by the order of their derivative along x.
        """
        size = self.u.shape[2]
        rows = np.zeros((len(squares), len(self.ds), 3, size))
        for row, (weight, terms) in zip(rows, squares, strict=True):
            root = np.sqrt(weight * self.ds)[:, None]
            for order, term in terms.items():
                row[:, order] = root * term
        flat = rows.reshape(-1, 3 * size)
        return (flat.T @ flat).reshape(3, size, 3, size)

    @cached_property
    def plate_energies(self) -> Energies:
        """Of a unit length of the plates and the load: plane stress, and Kirchhoff's bending."""
        channel, t, u, v, w = self.channel, self.thickness, self.u, self.v, self.w
        nu = channel.poissons_ratio
        stretching = channel.youngs_modulus * t / (1 - nu**2)
        bending = stretching * t**2 / 12
        stiffness = self._energy(
            (stretching, {2: u[0], 0: nu * v[1]}),
            (stretching * (1 - nu**2), {0: v[1]}),
            (stretching * (1 - nu) / 2, {1: u[1] + v[0]}),
            (bending, {2: w[0], 0: nu * w[2]}),
            (bending * (1 - nu**2), {0: w[2]}),
            (bending * 2 * (1 - nu), {1: w[1]}),
        )
        mass = channel.density * t + self.on_floor * channel.load_per_length / self.sides[0]
        return Energies(
            stiffness, self._energy((mass, {1: u[0]}), (mass, {0: v[0]}), (mass, {0: w[0]}))
        )

    def rib_energies(self, spacing: float) -> Energies:
        """Of one rib, in a bay ``spacing`` long: a bar that bends and twists with the plate."""
        channel, u, v, w = self.channel, self.u, self.v, self.w
        deep, wide, modulus = channel.rib_height, channel.rib_thickness, channel.youngs_modulus
        thin, broad = sorted([deep, wide])
        torsion = thin**3 * (broad - 0.63 * thin) / 3  # Saint-Venant's, for a flat bar
        # The bar runs outside the plates, so it is longer than they are: softer, and heavier.
        longer = rib_girth(channel) / self.ds.sum()
        stiffness = self._energy(
            (modulus * self._rib_second_moment(spacing) / longer, {0: w[2]}),
            (modulus / (2 + 2 * channel.poissons_ratio) * torsion, {1: w[1]}),
        )
        mass, arm = channel.density * deep * wide * longer, (deep + self.thickness[:, None]) / 2
        inertia = self._energy(
            (mass, {1: u[0] - arm * w[0]}),
            (mass, {0: v[0] - arm * w[1]}),
            (mass, {0: w[0]}),
            (mass * deep**2 / 12, {0: w[1]}),
            (mass * deep**2 / 12, {1: w[0]}),
        )
        return Energies(stiffness, inertia)

    def _rib_second_moment(self, spacing: float) -> Array:
        """At each point, of the bar with its flange of plate, reduced for the bar's shear."""
        bar = self.channel.rib_height * self.channel.rib_thickness
        flange = min(spacing, _FLANGE * min(self.sides))
        second_moment = _flanged(self.channel, self.thickness, flange)
        # Shear softens a member of a frame that sways by 1 + 12 E I / (κ G A l²).
        shear = _SHEAR_COEFFICIENT * bar / (2 + 2 * self.channel.poissons_ratio)
        side = np.repeat(self.sides, len(XI))
        return np.asarray(second_moment / (1 + 12 * second_moment / (shear * side**2)))

    @cached_property
    def kinds(self) -> Kinds:
        """Each motion, split into the `KINDS`.

        The rigid motion of the section is the one that best fits how the plates slide in their own
        planes. What is left over is the walls' flapping.
        """
        area, odd, moves = self.ds * self.thickness, self.odd, self.moves[1:]
        y, z = self.points
        z = z - area @ z / area.sum()
        zero, one = np.zeros_like(y), np.ones_like(y)
        rigid = np.array([[zero, one], [one, zero], [-z, y]])  # [kind, y or z, point]
        sliding = np.sum(rigid * self.tangent, axis=1) * np.array([[1 - odd], [odd], [odd]])
        root = np.sqrt(area)[:, None]
        fit = np.linalg.lstsq(sliding.T * root, self.v[0] * root)[0]
        fields = rigid[..., None] * fit[:, None, None]
        stretch = (1 - odd) * area @ self.u[0] / area.sum()
        fields = np.array([*fields, [np.outer(one, stretch), 0 * moves[0]], moves - fields.sum(0)])
        fields = (fields * root).reshape(len(KINDS), 2 * len(area), -1)
        corner = -self.w[1, len(XI)] - fit[2]
        return Kinds(np.vstack([fit, stretch, corner]), fields.transpose(0, 2, 1) @ fields)
