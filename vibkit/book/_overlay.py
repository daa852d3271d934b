"""An explorer's changing curves as SVG, to lie over the still part of its figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from vibkit._checks import Array
from vibkit.book._explorer import Frame
from vibkit.book._scene import Scene, points

_DASHES = {"--": (3.7, 1.6), ":": (1, 1.65), "-.": (6.4, 1.6, 1, 1.6)}

#: Points further off the page than this are brought in to it, to keep their numbers short.
_FAR = 5e3


def _path(xy: Array, kind: str) -> str:
    """SVG path data. A dot is a stroke of no length with round ends."""
    drawn = ~np.isnan(xy[:, 0] + xy[:, 1])
    if kind == "dots":
        template = "M%.1f %.1fh0" * np.count_nonzero(drawn)
    else:
        runs = filter(None, drawn.tobytes().split(b"\0"))  # of points with the pen down
        template = "".join("M%.1f %.1f" + "L%.1f %.1f" * (len(run) - 1) for run in runs)
    closed = "Z" if template and kind == "area" else ""
    return template % tuple(xy[drawn].ravel().tolist()) + closed


def _paint(role: str, colour: Any, alpha: float | None = None) -> str:
    opacity = to_rgba(colour, alpha)[3]
    return f"{role}:{to_hex(colour)};{role}-opacity:{opacity:g};"


def _strokes(artist: Any) -> list[tuple[str, str]]:
    """The kind and CSS style of each SVG path that stands for an artist."""
    width = artist.get_linewidth()
    dashes = " ".join(f"{width * dash:g}" for dash in _DASHES.get(artist.get_linestyle(), ()))
    pen = f"stroke-width:{width:g};stroke-dasharray:{dashes or 'none'};"
    if not isinstance(artist, Line2D):
        fill = _paint("fill", artist.get_facecolor())
        return [("area", fill + _paint("stroke", artist.get_edgecolor()) + pen)]
    strokes = []
    if artist.get_linestyle() != "None":
        cap = "round" if artist.get_solid_capstyle() == "round" and not dashes else "butt"
        ink = _paint("stroke", artist.get_color(), artist.get_alpha())
        strokes.append(("line", f"fill:none;{ink}{pen}stroke-linecap:{cap}"))
    if artist.get_marker() == "o":
        ink = _paint("stroke", artist.get_markerfacecolor(), artist.get_alpha())
        size = artist.get_markersize() + artist.get_markeredgewidth()
        strokes.append(("dots", f"fill:none;{ink}stroke-width:{size:g};stroke-linecap:round"))
    elif artist.get_marker() not in ("None", "", None):
        raise ValueError(f"An explorer's marker can only be 'o', but is {artist.get_marker()!r}.")
    return strokes


class Overlay:
    """All of the SVG but the curves' points, which holds until the scene is laid out again."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        width, height = 72 * scene.figure.get_size_inches()
        to_page = Affine2D().scale(72 / scene.figure.dpi).scale(1, -1).translate(0, height)
        self._opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="vk-curves" aria-hidden="true" '
            f'viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round">'
        )
        clips: dict[Axes, str] = {}
        for index, axes in enumerate(dict.fromkeys(map(scene.axes, scene.artists))):
            clips[axes] = f"vk-{scene.explorer.name}-clip-{index}"
            box = axes.bbox.transformed(to_page)
            self._opening += (
                f'<clipPath id="{clips[axes]}"><rect x="{box.xmin:.1f}" y="{box.ymin:.1f}" '
                f'width="{abs(box.width):.1f}" height="{abs(box.height):.1f}"/></clipPath>'
            )
        self._to_page: dict[str, Affine2D] = {}
        self._tags: dict[str, dict[str, str]] = {}
        for index, (name, artist) in enumerate(scene.artists.items()):
            whole = scene.transform(name).get_affine() + to_page
            self._to_page[name] = Affine2D(whole.get_matrix())
            clipping = f' clip-path="url(#{clips[scene.axes(name)]})"' * artist.get_clip_on()
            self._tags[name] = {
                kind: f'<path data-curve="{index}" data-kind="{kind}" style="{style}"{clipping}'
                for kind, style in _strokes(artist)
            }

    def placed(self, name: str, curve: Array) -> Array:
        """Points of the named curve in the SVG's coordinates, or NaN where they have no place."""
        scaled = self.scene.transform(name).transform_non_affine(curve.reshape(-1, 2))
        xy = self._to_page[name].transform_affine(scaled).reshape(curve.shape)
        return np.where(np.isfinite(xy), xy.clip(-_FAR, _FAR), np.nan)

    def svg(self, frame: Frame, instant: int = 0) -> str:
        """The frame's curves at one instant of their cycle, each clipped to its axes."""
        parts = [self._opening]
        for name, tags in self._tags.items():
            curve = points(frame, name)
            xy = self.placed(name, curve[instant % len(curve)])
            parts += [f'{tag} d="{_path(xy, kind)}"/>' for kind, tag in tags.items()]
        return "".join([*parts, "</svg>"])
