"""The trough of a vibratory conveyor: how long it may be and still move as a rigid body.

`Trough` and `max_length` are the free-free beam of Lanets, Borovets and Kachmar (2017).
`ChannelTrough` is the book's extension to a real section, which also twists and whose walls bend.
`OpenTrough` adds a back plate, ties and a drive of two motors to it, and is judged by how it moves.

``EXAMPLE`` is the paper's trough at its printed length, and ``EXAMPLE_OMEGA`` its drive speed in
rad/s. ``EXAMPLE_CHANNEL`` is the book's own open channel, with about the same second moment.

The files of this package:

- ``_paper.py``: the paper's equations (1) to (24), as plain functions. Read this first.
- ``_beam.py``: `Trough` and `max_length`, with the stroke ratio and the verdict.
- ``_channel.py``: `ChannelTrough`, a channel with a load, ribs and a cover.
- ``_theories.py``: its `Section`, and Timoshenko's and Vlasov's beam theories.
- ``_plates.py``: the solver for its `ChannelModes`, which treats it as joined plates.
- ``_open.py``: `OpenTrough` and its `TroughMotion`.
- ``_weldment.py``: the solver for that motion.
- ``_welds.py``: its gussets and pads, and the stress ranges in its welds.
"""

from vibkit.conveyor._beam import Trough, free_free_roots, max_length
from vibkit.conveyor._channel import ChannelTrough
from vibkit.conveyor._open import OpenTrough, TroughMotion
from vibkit.conveyor._plates import ChannelModes
from vibkit.conveyor._theories import Section

__all__ = [
    "EXAMPLE",
    "EXAMPLE_CHANNEL",
    "EXAMPLE_OMEGA",
    "ChannelModes",
    "ChannelTrough",
    "OpenTrough",
    "Section",
    "Trough",
    "TroughMotion",
    "free_free_roots",
    "max_length",
]

#: The trough of Lanets, Borovets and Kachmar (2017), at its printed length.
EXAMPLE = Trough(youngs_modulus=2.05e11, second_moment=8.9e-4, mass_per_length=350, length=6.65)

#: The drive speed of the paper's example, rad/s.
EXAMPLE_OMEGA = 149.0

#: The book's own open channel, with about the same second moment as the paper's trough.
EXAMPLE_CHANNEL = ChannelTrough(
    width=1.2,
    height=0.55,
    thickness=0.012,
    length=6.65,
    youngs_modulus=2.05e11,
    poissons_ratio=0.3,
    density=7850,
)
