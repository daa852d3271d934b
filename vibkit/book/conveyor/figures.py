"""The still figures of the trough's two pages, and the channel that an explorer draws too."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon, Rectangle

from vibkit import Modes
from vibkit._checks import Array
from vibkit.book._explorer import Artists
from vibkit.book._figure import figure
from vibkit.book._scene import put
from vibkit.book._sketch import arrow, blank, dimension, ground, label, zigzag
from vibkit.book._style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PURPLE, RED, SERIES, SKY
from vibkit.conveyor import EXAMPLE, ChannelModes, ChannelTrough
from vibkit.conveyor._paper import FORMULA_1_RATIO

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


@figure(
    caption="A vibratory feeder, and the paper's model of its trough: a uniform beam with "
    "free ends.",
    alt="A long trough on soft springs carries material from a hopper, shaken at a slant by an "
    "unbalance drive beneath it. Below, the trough is redrawn as a free beam of length L that "
    "bends by w at the position x.",
    height=4.3,
)
def schematic(fig: Figure) -> None:
    ax = fig.subplots()
    blank(ax, (-0.7, 10.9), (-3.4, 4.7))
    ax.add_patch(Rectangle((0.5, 1.9), 9, 0.9, facecolor=FAINT, edgecolor=INK, linewidth=1.4))
    hopper = [(0.4, 4.4), (1.2, 3.1), (2.1, 3.1), (2.9, 4.4)]
    ax.add_patch(Polygon(hopper, closed=False, facecolor=FAINT, edgecolor=INK, linewidth=1.4))
    along, up = np.random.default_rng(1).random((2, 420))
    fall = np.linspace(0.1, 1, 22)
    for x, y in [
        (0.65 + 8.8 * along, 1.98 + 0.4 * up),
        (1.35 + 0.6 * along[:45], 2.4 + up[:45]),
        (1.65 + (along[:130] - 0.5) * (0.9 + up[:130]), 3.35 + 0.8 * up[:130]),
        (9.5 + (0.45 + 0.5 * along[:22]) * fall, 2.15 - 1.3 * fall**2),
    ]:
        ax.plot(x, y, "o", color=ORANGE, markersize=2.6)
    for x in (2.5, 7.5):
        ax.plot(*zigzag((x, 0.5), (x, 1.9), 0.45), color=INK, linewidth=1.4)
        ground(ax, (x - 0.6, 0.5), (x + 0.6, 0.5), 0.17)
    ax.add_patch(Polygon([(3.7, 1.9), (4.6, 1.0), (5.9, 1.9)], facecolor=FAINT, edgecolor=INK))
    for x, y in [(3.62, 1.26), (4.07, 0.81)]:
        ax.add_patch(Circle((x, y), 0.31, facecolor=FAINT, edgecolor=INK, zorder=3))
        ax.add_patch(Circle((x + 0.1, y + 0.1), 0.12, color=RED, zorder=4))
    arrow(ax, (4.9, 2.95), (5.7, 3.75), RED, "<|-|>")
    ax.text(5.75, 3.9, r"stroke, at $\Omega$", ha="center")
    label(ax, "hopper", (2.65, 4.0), (3.7, 4.4))
    label(ax, "trough", (7.9, 2.8), (8.7, 3.6))
    label(ax, "unbalance drive", (4.3, 0.6), (5.2, -0.1))
    label(ax, "soft\nsprings", (2.25, 1.2), (0.9, 1.05))

    x = np.linspace(0, 1, 60)
    ax.plot([0.5, 9.5], [-1.7, -1.7], color=GREY, linewidth=1, linestyle="--")
    ax.plot(0.5 + 9 * x, -1.7 + 0.75 * (1 - 6 * x * (1 - x)), color=BLUE, linewidth=5)
    ax.text(5, -1.35, r"$EI,\ \mu$", ha="center")
    arrow(ax, (0.1, -1.7), (0.1, -0.6))
    arrow(ax, (0.1, -1.7), (1.3, -1.7))
    ax.text(-0.4, -0.8, "$w$")
    ax.text(1.1, -2.15, "$x$")
    dimension(ax, (0.5, -2.9), (9.5, -2.9), "$L$")


@figure(
    caption=r"The frequency equation, written as $\cos kL = 1/\cosh kL$. The right side decreases "
    r"so fast that the roots are almost the zeros of the cosine.",
    alt="A cosine wave crosses a curve that decays quickly to zero. Dots mark the crossings, at "
    "4.73, 7.85, 11.00 and 14.14.",
    height=2.7,
)
def roots(fig: Figure, found: Array) -> None:
    ax, x = fig.subplots(), np.linspace(0, found[-1] + 1.5, 300)
    ax.plot(x, np.cos(x), label=r"$\cos kL$")
    ax.plot(x, 1 / np.cosh(x), label=r"$1/\cosh kL$")
    ax.plot(found, np.cos(found), "o", color=INK)
    for j, root in enumerate(found):
        ax.text(root + 0.2, 0.1 if j % 2 else -0.25, f"{root:.2f}")
    ax.set(xlim=(0, x[-1] + 0.3), xlabel="$kL$, rad", ylabel="Value (no unit)")
    fig.legend(loc="outside upper center", ncols=2)


@figure(
    caption="The first three mode shapes of the trough. They have two, three and four nodes.",
    alt="Three curves along the trough: a bow with two nodes, an S with three, and a W with four. "
    "All move most at the ends.",
    height=3.5,
)
def shapes(fig: Figure, modes: Modes) -> None:
    axes, x = fig.subplots(len(modes), sharex=True), np.linspace(0, modes.length, 401)
    for ax, shape, hz, colour in zip(axes, modes.shape(x), modes.hz, SERIES, strict=False):
        ax.plot(x, shape / shape[0], color=colour)
        ax.plot(x, -shape / shape[0], color=colour, linewidth=1, alpha=0.35)
        nodes = x[:-1][np.diff(shape > 0)]
        ax.plot(nodes, 0 * nodes, "o", color=INK, markersize=5)
        ax.set(xlim=(0, x[-1]), ylim=(-1.1, 1.1))
        ax.text(1.02, 0.5, f"{hz:.0f} Hz", transform=ax.transAxes, va="center")
    axes[-1].set_xlabel("Position $x$, m")
    axes[len(axes) // 2].set_ylabel("Deflection relative to the end")


@figure(
    caption="The stroke ratio against the frequency ratio. The grey band is the range that the "
    "paper's introduction asks for, and the dotted line is the ratio of its formula.",
    alt="Three falling curves of greatest over least stroke. For one drive at the middle it is 2.1 "
    "at a frequency ratio of 2.5, 1.6 at 3 and 1.3 at 4. Two drives at 0.3 of the length from the "
    "ends give 1.4 to 1.1, and two at the nodes give almost 1 throughout.",
    height=3.5,
)
def evenness(fig: Figure) -> None:
    ax, etas = fig.subplots(), np.geomspace(2, 6, 40)
    first = EXAMPLE.modes(1).omega[0]
    ax.axvspan(3, 4, color=FAINT)
    ax.axvline(FORMULA_1_RATIO, color=INK, linewidth=1, linestyle=":")
    layouts = {0.5: "one drive, at the middle", 0.3: "two, at $0.3L$", 0.225: "two, at the nodes"}
    for (share, name), style in zip(layouts.items(), ("-", "--", "-."), strict=True):
        drives = EXAMPLE.length * np.array([share, 1 - share])
        ax.plot(
            etas, [EXAMPLE.stroke_ratio(first / eta, drives) for eta in etas], style, label=name
        )
    ax.set(xlim=(2, 6), ylim=(0.95, 2.6), ylabel="Stroke ratio $s$ (no unit)")
    ax.set_xlabel(r"Frequency ratio $\eta$ (no unit)")
    ax.legend(loc="upper right")


@figure(
    caption="The two assumed shapes, seen from the end. Left, the two ends of the channel turn "
    "opposite ways. Right, the floor bends, and the straight walls tilt with its edges.",
    alt="Two end views of a channel. In the first its near and far ends are turned in opposite "
    "directions. In the second its floor bends in half a sine wave and both walls lean inwards.",
    height=2.3,
)
def guesses(fig: Figure) -> None:
    twist, walls = fig.subplots(1, 2)
    rest = np.array([-0.5 + 0.45j, -0.5, 0.5, 0.5 + 0.45j])

    def draw(ax: Axes, points: Any, colour: str, width: float, style: str = "-") -> None:
        ax.plot(points.real, points.imag, style, color=colour, linewidth=width)

    for ax, title in ((twist, "Torsion"), (walls, "Walls")):
        blank(ax, (-0.75, 0.75), (-0.4, 0.62))
        draw(ax, rest, GREY, 1, "--")
        ax.set_title(title, loc="center")
    draw(twist, rest * np.exp(-0.2j), SKY, 2)
    draw(twist, rest * np.exp(0.2j), BLUE, 3)
    label(twist, "$x = 0$", (-0.35, -0.07), (-0.3, -0.33))
    label(twist, "$x = L$", (0.35, -0.07), (0.3, -0.33))
    y, sag = np.linspace(0, 1, 30), 0.09
    lean = 0.45 * np.pi * sag
    floor = y - 0.5 - 1j * sag * np.sin(np.pi * y)
    draw(walls, np.r_[rest[0] + lean, floor, rest[-1] - lean], BLUE, 3)
    arrow(walls, (-0.5, -0.27), (-0.1, -0.27))
    walls.plot([-0.5, -0.5], [-0.33, -0.05], color=GREY, linewidth=0.8)
    walls.text(-0.06, -0.27, "$y$", va="center")
    label(walls, "$u(y)$", (0.15, -0.08), (0.4, -0.28))


@figure(
    caption="The section of the channel. A rib is a flat bar that runs round the outside; a "
    "cover, welded to both walls, closes the section.",
    alt="A U-shaped section of width b, height h and thickness t, with a rib round it and a dashed "
    "cover on top. Its centroid lies inside the U and its shear centre below the floor.",
    height=3.0,
)
def section(fig: Figure, trough: ChannelTrough) -> None:
    ax, constants = fig.subplots(), trough.section
    side, top, rib = 0.5, trough.height / trough.width, 0.07
    blank(ax, (-0.95, 0.95), (-0.3, top + 0.2))
    y, z = np.array([-1, -1, 1, 1]), np.array([top, 0, 0, top])
    outer = np.c_[(side + rib) * y, [top, -rib, -rib, top]]
    ax.add_patch(Polygon([*np.c_[side * y, z], *outer[::-1]], facecolor=FAINT, edgecolor=GREY))
    ax.plot(side * y, z, color=BLUE, linewidth=4, solid_joinstyle="miter", solid_capstyle="butt")
    ax.plot([-side, side], [top + 0.01] * 2, color=INK, linestyle="--")
    for name, level in [("centroid", constants.centroid), ("shear centre", constants.shear_centre)]:
        ax.plot(0, level / trough.width, "o", color=RED)
        ax.text(0.04, level / trough.width, name, va="center")
    dimension(ax, (-side, top + 0.13), (side, top + 0.13), "$b$")
    dimension(ax, (-0.7, 0), (-0.7, top), "$h$")
    label(ax, "wall, $t$ thick", (-side, 0.3), (-0.17, 0.3))
    label(ax, "cover", (0.35, top), (0.27, 0.32))
    label(ax, "rib", (side + rib / 2, 0.2), (0.76, 0.26))
    label(ax, "floor", (-0.3, 0), (-0.42, -0.2))


@figure(
    caption="The four lowest modes of the open channel, with the motion exaggerated.",
    alt="Four drawings of a channel, each deformed in one of its modes.",
    height=4.4,
)
def gallery(fig: Figure, trough: ChannelTrough) -> str:
    modes = trough.modes(4)
    titles = [f"{kind}, {hz:.1f} Hz" for kind, hz in zip(modes.kinds, modes.hz, strict=True)]
    for mode, ax in enumerate(fig.subplots(2, 2).flat):
        curves = channel_curves(trough, modes, mode)
        for name, artist in channel_artists(ax, trough).items():
            put(artist, curves[name].sum(axis=0).T)
        ax.set_title(titles[mode])
    return f"The modes are: {'; '.join(titles)}."


@figure(
    caption="The error of beam theory. Each dot is one of the five lowest modes of a channel by "
    "beam theory, against the mode of the same number by plates, for two sections at many "
    "lengths. The band is 5 %, and the dashed line is a safe limit. The worst errors "
    "are above the top of the chart.",
    alt="The error of beam theory, plotted against frequency over the first wall frequency, stays "
    "inside a band of five per cent up to about two thirds, and then climbs steeply.",
    height=3.4,
)
def beam_theory(fig: Figure, troughs: Sequence[ChannelTrough]) -> None:
    ax = fig.subplots()
    dots: list[tuple[str, float, float]] = []
    for trough in troughs:
        plates, beams = trough.modes(12), trough.beam_modes(5)
        if "wall" not in plates.kinds:  # so slender that beam theory is nowhere near its end
            continue
        wall = plates.omega[plates.kinds.index("wall")]
        errors = 100 * (beams.omega / plates.omega[:5] - 1)
        dots += zip(beams.kinds, beams.omega / wall, errors, strict=True)
    ax.axhspan(-5, 5, color=FAINT)
    ax.axvline(1 / 3, color=GREY, linewidth=1, linestyle="--")
    for kind in dict.fromkeys(dot[0] for dot in dots):
        x, y = np.array([dot[1:] for dot in dots if dot[0] == kind]).T
        ax.plot(x, y, "o", color=KIND_COLOURS[kind], markersize=5, label=kind)
    ax.set(xscale="log", xlim=(0.04, 2.2), ylim=(-7, 60), ylabel="Error of beam theory, %")
    ax.set_xticks([0.05, 0.1, 0.2, 1 / 3, 0.5, 1, 2], ["0.05", "0.1", "0.2", "⅓", "0.5", "1", "2"])
    ax.set_xlabel("Frequency relative to the first wall mode")
    ax.minorticks_off()
    ax.legend(loc="upper left")
