"""The modes in which a start or a stop is followed, with the drum held and with it free.

They are scaled as `_transient` explains, and carry the tension at twelve sections of each side.
The first axis of every array is the position of the hoist.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vibkit._checks import GRAVITY, Array
from vibkit.hoist._chain import Chain
from vibkit.hoist._hoist import SkipHoist, chains_of, lumped_masses

# Where the force is watched, as shares of the hanging rope and of the rope from sheave to drum.
_HANGING, _UPPER = np.linspace(0, 1, 9), np.linspace(0, 1, 4)[1:]
SECTIONS = len(_HANGING) + len(_UPPER)
PLACES = {"skip": 0, "sheave": len(_HANGING) - 1, "drum": SECTIONS - 1}

# Speeding the loaded skip upwards adds tension on its side, and takes it from the empty one.
_SIGNS = np.array([1, -1])


class Oscillators(NamedTuple):
    """A set of modes. Each array has a row for each section, or a column for each mode, or both."""

    omega: Array
    rigid: Array  # the mass below the section, kg; negative on the empty side
    forces: Array  # the tension for each unit of η, kg


class FreeDrum(NamedTuple):
    """The modes with the drum free."""

    omega: Array
    forces: Array
    to_held: Array  # the held modes' η from these modes'
    lead: Array  # how far the drum is ahead of the centre of mass for each unit of η, s²


@dataclass(frozen=True, eq=False)
class Basis:
    """The modes of both sides with the drum held, and what they make with the drum free."""

    held: Oscillators
    effective: Array  # the mass that each mode sets against the drum, kg
    total: float  # the whole moving mass, kg
    weight: Array
    shortest: float  # s; both sides have modes up to this period

    @cached_property
    def free(self) -> FreeDrum:
        """Couple the held modes through the drum's own law of motion, and solve again.

        With the drum's acceleration ``A``, that law is ``rest A + Σ effective η = total j``.
        """
        _, rigid, forces = self.held
        omega, effective = self.held.omega[:, None], self.effective[:, None]  # each is a row
        # The drum and the modes left out. With no drum and a weightless rope, it is only rounding.
        rest = np.maximum(self.total - effective.sum(axis=2, keepdims=True), 1e-9 * self.total)
        # For z = √effective η / ω the stiffness is BᵀB. B's singular values keep twice the digits.
        root = np.sqrt(effective)
        factor = np.hstack([omega * np.eye(omega.shape[2]), root * omega / np.sqrt(rest)])
        _, frequencies, shapes = np.linalg.svd(factor, full_matrices=False)
        to_held = (omega / root).mT * shapes.mT * (root / omega @ shapes.mT)
        left_out = (rigid - forces.sum(axis=2))[..., None] * effective / rest
        lead = effective / (self.total * omega**2) @ to_held
        return FreeDrum(frequencies, (forces - left_out) @ to_held, to_held, lead[:, 0])


def moving_mass(hoist: SkipHoist) -> float:
    """The five masses and all the rope, kg."""
    return sum(lumped_masses(hoist)) + hoist.rope.mass_per_length * sum(hoist.lengths)


def basis_of(hoist: SkipHoist, l1: tuple[float, ...], n: int) -> Basis:
    """The ``n`` lowest modes of each side, with the loaded skip at each ``l1``, m."""
    a, mu, places = hoist.rope.wave_speed, hoist.rope.mass_per_length, len(l1)
    lengths, masses, _ = zip(*chains_of(hoist, np.array(l1), braked=True), strict=True)
    # A chain for each side at each position. Below, arrays are indexed [position, side, ...].
    chains = Chain(np.dstack(lengths).reshape(2, -1), np.dstack(masses).reshape(3, -1), held=True)
    hanging, upper, skip, sheave, _ = np.vstack(chains[:2]).reshape(-1, places, 2, 1)
    x = np.concatenate([hanging * _HANGING, hanging + upper * _UPPER], axis=2)
    weight = mu * GRAVITY * (skip + np.minimum(x, hanging))
    rigid = _SIGNS[:, None] * mu * (skip + x + sheave * (x > hanging))

    k = chains.wavenumbers(n).ravel()
    # A mode's inertia forces add up to its pull on the drum, which saves integrating them.
    inertia = (_strains(chains.repeat(n), k) / k**2).reshape(SECTIONS, places, 2, n)
    own = (mu * inertia * inertia[-1]).transpose(1, 2, 0, 3)
    forces = own[:, :, :, None] * np.diag(_SIGNS)[:, None, :, None]  # none in the other side
    omega, effective = a * k.reshape(places, -1), mu * inertia[-1].reshape(places, -1) ** 2
    held = Oscillators(omega, rigid.reshape(places, -1), forces.reshape(places, 2 * SECTIONS, -1))
    shortest = 2 * math.pi / omega[:, n - 1 :: n].min()
    return Basis(held, effective, moving_mass(hoist), weight.reshape(places, -1), shortest)


def _strains(chain: Chain, k: Array) -> Array:
    """Each chain's mode, at a modal mass of 1 m of rope: its slope, with a row for each section.

    Marching is enough here, since a mode that is lost in rounding behind the sheave has no force.
    """
    starts, ends = chain.march(k)
    states = [
        start * np.exp(1j * (shares[:, None] * length * k))
        for start, shares, length in zip(starts, (_HANGING, _UPPER), chain.lengths, strict=True)
    ]
    return -k * np.vstack(states).imag / np.sqrt(chain.modal_mass(starts, ends))
