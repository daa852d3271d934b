"""Timoshenko's and Vlasov's beams with free ends, by Ritz's method.

Each has two fields along the length. A matrix is built from blocks, one for each pair of fields.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from vibkit._checks import Array
from vibkit._modes import Modes
from vibkit._ritz import basis, gram
from vibkit.conveyor._eigen import elastic_modes

#: The most modes of a trough. Past them, thin plates and beams do not describe a real one.
MAX_MODES = 50

#: Positions that are sampled at once, so that the polynomials at them take little memory.
_CHUNK = 10_000


def along(coefficients: Array, length: float, derivative: int = 0) -> Callable[[Array], Array]:
    """The shapes, as `Modes` wants them, that have a row of Ritz ``coefficients`` each."""
    return partial(_sample, coefficients, length, derivative)


def _sample(coefficients: Array, length: float, derivative: int, x: Array) -> Array:
    values = np.empty((len(coefficients), len(x)))
    for start in range(0, len(x), _CHUNK):
        piece = slice(start, start + _CHUNK)
        values[:, piece] = coefficients @ basis(
            coefficients.shape[1], x[piece] / length, derivative
        )
    values /= length**derivative
    return values


def _integrals(size: int, length: float) -> Callable[[int, int], Array]:
    """Integrals over the length, in metres, of products of two derivatives of the basis."""
    return lambda first, second: gram(size, first, second) * length ** (1 - first - second)


def _start_sign(coefficients: Array) -> Array:
    """The sign of each row's shape at x = 0, as a column."""
    return np.copysign(1, coefficients @ basis(coefficients.shape[1], np.zeros(1)))


def timoshenko(
    n: int, *, length: float, bending: float, shear: float, mass: float, rotary: float
) -> Modes:
    """Vertical bending with shear and rotary inertia.

    The deflection is split as ``w = b + s``: the section turns by ``b'`` and shears by ``s'``. The
    energies are then ``EI b''² + GA s'²`` and ``μ w² + ρI b'²``, and a stiff shear does not lock.
    """
    size = 2 * n + 20
    g, zero = _integrals(size, length), np.zeros((size, size))
    stiffness = np.block([[bending * g(2, 2), zero], [zero, shear * g(1, 1)]])
    inertia = mass * np.tile(g(0, 0), (2, 2)) + np.block([[rotary * g(1, 1), zero], [zero, zero]])
    keep = np.arange(2 * size) != size  # b already holds the constant
    shift = 1 / (mass * length**4 / (500 * bending) + mass * length**2 / (40 * shear))
    vectors = np.zeros((2 * size, n))
    problem = stiffness[keep][:, keep], inertia[keep][:, keep]
    omega, vectors[keep] = elastic_modes([problem], n, rigid=2, shift=shift)[0]
    bent, sheared = vectors[:size].T, vectors[size:].T
    sign = _start_sign(bent + sheared)
    shapes = {
        "vertical": along(sign * (bent + sheared), length),
        "rotation": along(sign * bent, length, 1),
    }
    return Modes(omega, rigid_body_count=2, length=length, shapes=shapes)


def vlasov(
    n: int,
    *,
    length: float,
    bending: float,
    torsion: float,
    warping: float,
    mass: float,
    polar: float,
    offset: float,
    density_over_modulus: float,
) -> Modes:
    """Lateral bending coupled with twist and warping, for a section that keeps its shape.

    The shear centre moves sideways by ``v`` and the section twists by ``θ``. The centre of mass
    lies ``offset`` above it, and so moves by ``v − offset θ``; ``polar`` is the inertia about that
    centre. The strain energy is ``EI v''² + EC θ''² + GJ θ'²``.
    """
    size = 2 * n + 30
    g = _integrals(size, length)
    flexure = np.diag([bending, warping])
    stiffness = np.kron(flexure, g(2, 2)) + np.kron(np.diag([0, torsion]), g(1, 1))
    sideways = mass * np.outer([1, -offset], [1, -offset]) + np.diag([0, polar])
    inertia = np.kron(sideways, g(0, 0)) + np.kron(density_over_modulus * flexure, g(1, 1))
    shift = 10 * torsion / (polar * length**2)
    omega, vectors = elastic_modes([(stiffness, inertia)], n, rigid=3, shift=shift)[0]
    twist = vectors[size:].T
    lateral = vectors[:size].T - offset * twist
    turning, sliding = (np.sum(field @ g(0, 0) * field, axis=1) for field in (twist, lateral))
    twists = polar * turning >= mass * sliding
    sign = _start_sign(np.where(twists[:, None], twist, lateral))
    return Modes(
        omega,
        rigid_body_count=3,
        length=length,
        shapes={"lateral": along(sign * lateral, length), "twist": along(sign * twist, length)},
        kinds=["twist" if mostly else "lateral" for mostly in twists],
    )
