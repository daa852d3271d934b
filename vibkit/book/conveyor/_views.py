"""A picture of a channel in one of its modes, which a figure and an explorer share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from vibkit._checks import Array
from vibkit.book._explorer import Artists
from vibkit.book._sketch import blank
from vibkit.book._style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PURPLE, SKY
from vibkit.conveyor import ChannelModes, ChannelTrough

KIND_COLOURS = {"twist": PURPLE, "vertical": BLUE, "lateral": ORANGE, "wall": GREEN}

_PLATES = ("left wall", "floor", "right wall", "cover")  # from the farthest to the nearest
_ACROSS = [0, 7, 10, 12, 13, 15, 18, -1]  # the points of the outline that are drawn, on each plate


def _oblique(x: Array | float, y: Array | float, z: Array | float) -> Array:
    """Page coordinates, as the first index: the end is seen true, and the length runs away."""
    return np.array(np.broadcast_arrays(y + 0.45 * x, z + 0.27 * x))


def channel_artists(ax: Axes, trough: ChannelTrough) -> Artists:
    """Make ``ax`` a board for this trough, and return an empty artist for each of its curves."""
    right, top = _oblique(trough.length, trough.width / 2, trough.height)
    room = 0.45 * trough.height
    blank(ax, (-trough.width / 2 - room, right + room), (-room, top + room))
    artists: dict[str, Line2D | Polygon] = {}
    for plate in _PLATES:
        face = to_rgba(SKY, 0.45) if plate == "floor" else to_rgba(FAINT, 0.85)
        sheet = ax.fill([0], [0], facecolor=face, edgecolor=INK, linewidth=1, zorder=2)[0]
        artists |= {plate: sheet, f"{plate} lines": ax.plot([], [], color=GREY, linewidth=0.8)[0]}
    return artists | {"end": ax.plot([], [], color=BLUE, linewidth=2.6)[0]}


def channel_curves(trough: ChannelTrough, modes: ChannelModes, mode: int) -> dict[str, Array]:
    """Each curve of one of the trough's modes, as [rest or movement, page x or y, point].

    A plate has its outline and lines across it, which are at the ribs if there are any. The
    movement is exaggerated in proportion to the section.
    """
    ribs = trough.rib_count
    y, z = modes.outline[:, :, _ACROSS, None]

    def sample(xi: Array) -> Array:
        """The sheets as [rest or movement, page x or y, plate, across, along]."""
        x = xi * trough.length
        return np.array([_oblique(x, y, z), _oblique(*modes.displacement(x)[mode][:, :, _ACROSS])])

    def strokes(lines: Array) -> Array:
        return np.append(lines, np.nan * lines[..., :1], axis=3).reshape(2, 2, -1)

    across = (np.arange(ribs) + 0.5) / ribs if ribs else np.linspace(0, 1, 7)[1:-1]
    along = np.linspace(0, 1, 4 * max(ribs, 6) + 1)
    hoops, dense = np.split(sample(np.append(across, along)), [len(across)], axis=-1)
    scale = 0.3 * min(trough.width, trough.height) / np.hypot(*dense[1]).max()
    curves = {"end": dense[..., 0].reshape(2, 2, -1)}
    for i, plate in enumerate(_PLATES):
        if i == len(y):  # no cover
            curves[plate] = curves[f"{plate} lines"] = np.full((2, 2, 1), np.nan)
            continue
        sheet = dense[:, :, i]
        outline = [sheet[..., 0], sheet[:, :, -1], sheet[:, :, ::-1, -1], sheet[:, :, 0, ::-1]]
        middle = sheet[:, :, 3:5].mean(axis=2, keepdims=True)
        curves[plate] = np.dstack(outline)
        curves[f"{plate} lines"] = np.dstack(
            [strokes(hoops[:, :, i].swapaxes(2, 3)), strokes(middle)]
        )
    return {name: curve * [[[1]], [[scale]]] for name, curve in curves.items()}
