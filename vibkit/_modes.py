"""The result that every machine's ``modes(n)`` returns."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vibkit import units
from vibkit._checks import Array, InputError, Quantity
from vibkit._table import Table

_POSITION = Quantity("m", "any")


class Modes:
    """The lowest natural frequencies of a machine, and its mode shapes.

    Machines make these; there is no need to make one yourself.

    Attributes
    ----------
    omega
        The lowest non-zero natural frequencies, rad/s, ascending. A repeated one is listed twice.
    rigid_body_count
        How many modes of zero frequency there are. They are not in ``omega``.
    length
        Positions run from 0 to this, m.
    kinds
        A word for each mode, such as ``"twist"``; empty if the machine has only one kind.
    parts
        The names that `shape` accepts as ``part``.
    """

    def __init__(
        self,
        omega: Array,
        *,
        rigid_body_count: int,
        length: float,
        shapes: Mapping[str, Callable[[Array], Array]],
        kinds: Sequence[str] = (),
    ) -> None:
        # Each function in `shapes` takes a flat array of positions and gives a row for each mode.
        # It must be no lambda or closure, so that the result can be pickled.
        self.omega = np.array(omega, dtype=float)
        self.omega.flags.writeable = False
        self.rigid_body_count = rigid_body_count
        self.length = length
        self.kinds = tuple(kinds)
        self.parts = tuple(shapes)
        self._shapes = shapes

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.omega.flags.writeable = False  # pickling forgets it

    @property
    def hz(self) -> Array:
        """The frequencies in Hz."""
        return units.to_hz(self.omega)

    def shape(self, x: ArrayLike, part: str | None = None) -> Array:
        """The mode shapes at positions ``x``, m, with one row for each mode.

        Shapes are scaled to a modal mass of one. ``part`` is one of ``parts``, by default the
        first.
        """
        part = self.parts[0] if part is None else part
        if part not in self.parts:
            raise InputError(f"part must be one of {self.parts}, but is {part!r}.")
        positions = self._inside(x)
        return self._shapes[part](positions.ravel()).reshape(len(self), *positions.shape)

    def _inside(self, x: ArrayLike) -> Array:
        """The positions, once none is beyond an end by more than rounding."""
        positions = _POSITION.array("x", x)
        inside = positions.clip(0, self.length)
        outside = positions[np.abs(positions - inside) > 1e-12 * self.length]
        if outside.size:
            raise _POSITION.refuse("x", outside.flat[0], f"from 0 to {self.length:g} m")
        return inside

    def __len__(self) -> int:
        return len(self.omega)

    def _table(self) -> Table:
        columns: dict[str, Sequence[object]] = {
            "Mode": range(1, len(self) + 1),
            "ω, rad/s": list(self.omega),
            "f, Hz": list(self.hz),
            "Speed, rpm": list(units.to_rpm(self.omega)),
        }
        if self.kinds:
            columns["Kind"] = self.kinds
        return Table(list(columns), zip(*columns.values(), strict=True))

    def _footnote(self) -> str:
        count = self.rigid_body_count
        return f"\n\nRigid-body modes at zero frequency, not listed: {count}." if count else ""

    def __repr__(self) -> str:
        return repr(self._table()) + self._footnote()

    def _repr_markdown_(self) -> str:
        return self._table()._repr_markdown_() + self._footnote()
