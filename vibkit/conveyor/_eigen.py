"""The lowest modes of a free body, whose symmetries may split it into independent problems.

The steps are those of LAPACK's ``dsygvx``. They are taken one by one, so that the search for the
modes runs once over all the problems, and finds none that is then thrown away.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from vibkit._checks import Array

#: Workspace for each column. More makes LAPACK work in larger blocks, which pays only when large.
_WORK = 8


class Found(NamedTuple):
    """The modes that one problem has among the lowest."""

    omega: Array
    vectors: Array  # a column of unit modal mass for each


class _Tridiagonal:
    """The problem M x = μ (K + shift M) x, as that of a tridiagonal matrix with the same μ."""

    def __init__(self, stiffness: Array, mass: Array, shift: float) -> None:
        from scipy.linalg import lapack

        # The transposes are the same matrices, in the order that LAPACK takes without a copy.
        shifted = shift * mass
        shifted += stiffness
        self._root, failed = lapack.dpotrf(shifted.T, lower=True, clean=False, overwrite_a=True)
        if failed:
            raise np.linalg.LinAlgError("K + shift M is not positive definite.")
        standard, _ = lapack.dsygst(mass.T, self._root, lower=True)
        self._reflectors, self.diagonal, self.beside, self._scales, _ = lapack.dsytrd(
            standard, lower=True, lwork=_WORK * len(mass), overwrite_a=True
        )

    def restored(self, vectors: Array) -> Array:
        """The x that belong to these eigenvectors of the tridiagonal matrix."""
        from scipy.linalg import lapack

        if not vectors.size:
            return vectors
        reflectors, work = self._reflectors[1:, :-1], _WORK * vectors.shape[1]
        turned, *_ = lapack.dormqr("L", "N", reflectors, self._scales, vectors[1:], work)
        whole = np.vstack([vectors[:1], turned])
        return np.asarray(lapack.dtrtrs(self._root, whole, lower=True, trans=True)[0])


def elastic_modes(
    problems: Iterable[tuple[Array, Array]], n: int, *, rigid: int, shift: float
) -> list[Found]:
    """Of the ``n`` lowest modes above ``rigid`` zeros, those of each stiffness and mass matrix.

    The problems are solved upside down, for ``μ = 1 / (ω² + shift)``, so that the lowest modes are
    the best resolved. ``shift`` need only be of the order of the lowest ω².
    """
    from scipy.linalg import eigh_tridiagonal

    parts = [_Tridiagonal(stiffness, mass, shift) for stiffness, mass in problems]
    # End to end, with nothing to join them, they make one matrix whose vectors each lie in a part.
    diagonal = np.concatenate([part.diagonal for part in parts])
    beside = np.concatenate([np.append(part.beside, 0) for part in parts])[:-1]
    top = len(diagonal) - rigid
    inverse, vectors = eigh_tridiagonal(
        diagonal, beside, select="i", select_range=(max(top - n, 0), top - 1), check_finite=False
    )
    omega, vectors = np.sqrt(1 / inverse - shift)[::-1], (vectors / np.sqrt(inverse))[:, ::-1]
    starts = np.cumsum([len(part.diagonal) for part in parts])[:-1]
    found = []
    for part, rows in zip(parts, np.split(vectors, starts), strict=True):
        own = rows.any(axis=0)
        found.append(Found(omega[own], part.restored(rows[:, own])))
    return found


def count_below(stiffness: Array, mass: Array, omega: float) -> int:
    """How many modes lie below ``omega``, rigid ones too, at a fifth of the cost of finding them.

    By Sylvester's law, they are as many as the negative eigenvalues of D in K − ω² M = L D Lᵀ.
    """
    from scipy.linalg import lapack

    dynamic = (stiffness - omega**2 * mass).T
    factors, pivots, _ = lapack.dsytrf(dynamic, True, _WORK * len(mass), overwrite_a=True)
    single = pivots > 0  # the others are in pairs, each with one eigenvalue of either sign
    return int(np.sum(factors.diagonal()[single] < 0) + np.sum(~single) // 2)
