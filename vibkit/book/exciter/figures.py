"""The still figures of the exciter's two pages, and the gears that an explorer draws too."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from vibkit._checks import Array, Complex
from vibkit.book._figure import figure
from vibkit.book._sketch import arrow, blank, dimension, gear, label, point, xy
from vibkit.book._style import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PAPER, RED, SKY, plain_ticks
from vibkit.exciter import VIBRATOR_CLASSES, PlanetaryExciter

# The gears are drawn with complex points, in units of the ring's radius.
TURN = np.linspace(0, 2 * np.pi, 73)
CIRCLE = np.exp(1j * TURN)
WEIGHT = 0.72  # the radius of the unbalanced weight, a disc; a real one is several times the ring's
_DISC = 1.45  # its radius in the drawing of the construction


def _teeth(radius: float) -> Complex:
    """The outline of a gear. All have the same pitch, and so mesh."""
    return gear(radius, round(32 * radius), 0.04)


def ring(ax: Axes, centre: complex = 0) -> None:
    """Draw the fixed ring, with its teeth inside."""
    ax.fill(*xy(centre + 1.17 * CIRCLE), facecolor=FAINT, edgecolor=GREY)
    ax.fill(*xy(centre + _teeth(1.0)), facecolor=PAPER, edgecolor=GREY)


def planet(crank: ArrayLike) -> Complex:
    """The planet's outline at a crank angle, or at each of a column of them."""
    turn = np.exp(1j * np.asarray(crank, dtype=float))
    return 0.5 * turn + _teeth(0.5) / turn


def _assembly(ax: Axes) -> None:
    """Three stages, seen from the end, with the crank pointing up."""
    blank(ax, (-4.9, 5.1), (-2.45, 2.55))
    ax.set_title("From the end, part by part")
    names = (
        "1. A crank on\nthe shaft",
        "2. A planet on\nits pin, in a\nfixed ring",
        "3. A weight\nfixed to the\nplanet",
    )
    for stage, (centre, name) in enumerate(zip((-3.5, -0.2, 3.3), names, strict=True), start=1):
        if stage > 1:
            ring(ax, centre)
            ax.fill(*xy(centre + 1j * planet(0)), facecolor=(SKY, 0.5), edgecolor=BLUE)
        else:
            ax.fill(*xy(centre + 0.8 * CIRCLE), facecolor=FAINT, edgecolor=INK)
            label(ax, "pin", (centre + 0.1, 0.55), (centre + 0.9, 1.4))
            label(ax, "shaft", (centre - 0.1, 0.05), (centre - 0.75, 1.4))
        if stage > 2:
            ax.fill(*xy(centre + 1j + _DISC * CIRCLE), facecolor=(RED, 0.25), edgecolor=RED)
            ax.plot(centre, 1, "o", color=RED, markersize=8)
            ax.text(centre, 1.35, "C", ha="center")
        ax.plot([centre] * 2, [0, 0.5], "o-", color=INK, linewidth=3, markerfacecolor=PAPER)
        ax.text(centre, -1.35, name, ha="center", va="top", fontsize=12, linespacing=1.05)


def _section(ax: Axes) -> None:
    """The same exciter cut along its shaft."""

    def block(left: float, right: float, low: float, high: float, **style: object) -> None:
        ax.add_patch(Rectangle((left, low), right - left, high - low)).set(**style)

    blank(ax, (-4.9, 5.1), (-2.95, 3.5))
    ax.set_title("Cut along the shaft", pad=0)
    block(-2.7, 2.0, -2.85, 2.85, facecolor=FAINT, edgecolor=GREY)  # the housing, less its hollows
    block(-0.1, 1.75, -2.6, 2.6, facecolor=PAPER, edgecolor=GREY)
    block(-1.6, -0.08, -1.0, 1.0, facecolor=PAPER, edgecolor="none")
    for low in (1.0, -1.4):
        block(-0.9, -0.1, low, low + 0.4, facecolor=GREY, edgecolor=INK)  # the ring
    for low in (0.22, -0.6):
        block(-2.55, -1.75, low, low + 0.38, facecolor=PAPER, edgecolor=INK)  # the bearing
        ax.plot([-2.35, -1.95], [low + 0.19] * 2, "o", color=INK, markersize=6, fillstyle="none")
    block(0.2, 1.5, 1 - _DISC, 1 + _DISC, facecolor=(RED, 0.25), edgecolor=RED)
    block(-0.9, -0.1, 0, 1.0, facecolor=SKY, edgecolor=BLUE)  # the planet, and its hub
    block(-0.1, 1.5, 0.17, 0.83, facecolor=SKY, edgecolor=BLUE)
    for part in ((-4.1, -1.45, -0.2, 0.2), (-1.45, -1.05, -0.8, 0.8), (-1.05, 1.6, 0.35, 0.65)):
        block(*part, facecolor=INK, edgecolor=INK)  # the shaft, the crank and its pin
    ax.plot([-4.5, 2.3], [0, 0], "-.", color=GREY, linewidth=0.8)
    ax.plot(0.85, 1.0, "o", color=RED, markersize=8)
    ax.text(0.85, 1.3, "C", ha="center")
    arrow(ax, (2.6, -2.6), (2.6, -1.0), RED, "<|-|>")
    ax.text(2.85, -1.8, "useful\nforce", va="center")
    ax.text(-3.85, -0.35, "shaft, from\nthe motor", ha="center", va="top", fontsize=12)
    label(ax, "fixed ring", (-0.6, 1.3), (-3.85, 2.5))
    label(ax, "planet", (-0.6, 0.85), (-3.85, 1.6))
    label(ax, "bearing", (-2.5, 0.5), (-3.85, 0.75))
    label(ax, "housing", (-2.2, -2.3), (-3.85, -2.3))
    label(ax, "unbalanced\nweight", (1.3, 2.0), (3.7, 2.2))
    label(ax, "crank pin", (1.6, 0.5), (3.7, 0.5))


@figure(
    caption="One way to build a planetary exciter. The drawing is the book's own, and not to "
    "scale. The gears guide the mass. Nearly all of it is in the weight, which turns with the "
    "planet beside the ring, and so can be much larger than either.",
    alt="Three end views add a crank, then a planet gear inside a ring gear, then a large disc "
    "fixed off-centre to the planet. A section shows the shaft in a bearing of the housing, the "
    "planet on the crank pin meshing with the ring, and the disc beside them on the planet's hub.",
    height=6.9,
)
def construction(fig: Figure) -> None:
    parts, cut = fig.subplots(2, height_ratios=[5, 6.45])
    _assembly(parts)
    _section(cut)


@figure(
    caption="The model. The crank OA carries the planet round inside a fixed ring of twice its "
    "size. The planet spins backwards, and the centre of mass C of planet and weight moves back "
    "and forth along a diameter. The extra mass stands for any unbalance of the parts that turn "
    "with the crank.",
    alt="A toothed planet of radius r meshes inside a toothed ring of radius R. A crank from the "
    "ring's centre O to the planet's centre A stands at the angle phi. The planet's centre of mass "
    "C lies on the horizontal diameter, and a small extra mass turns with the crank.",
    height=3.9,
)
def schematic(fig: Figure) -> None:
    ax = fig.subplots()
    blank(ax, (-2.3, 2.6), (-1.3, 1.55))
    ring(ax)
    crank = 0.85
    centre, mass = 0.5 * np.exp(1j * crank), np.cos(crank) + 0j
    extra = 0.45 * np.exp(1j * (crank + 2.75))
    ax.fill(*xy(mass + WEIGHT * CIRCLE), facecolor=(RED, 0.12), edgecolor=RED, linewidth=0.8)
    ax.fill(*xy(planet(crank)), facecolor=(SKY, 0.3), edgecolor=BLUE)
    ax.plot(*xy(centre + 0.5 * CIRCLE), color=BLUE, linewidth=0.7, linestyle="-.")
    arrow(ax, (1.17, 0), (1.65, 0), GREY)
    arrow(ax, (0, 1.17), (0, 1.47), GREY)
    ax.text(1.68, 0, "$x$, useful", va="center")
    ax.text(0.07, 1.37, "$y$, sideways", va="center")
    ax.plot([-1, 1], [0, 0], color=RED, linewidth=1.6, linestyle="--")
    ax.plot(*xy([0, extra]), color=ORANGE)
    ax.plot(*xy([centre, mass]), color=RED, linewidth=2.5)
    ax.plot(*xy([0, centre]), "o-", color=INK, linewidth=4, markersize=8, markerfacecolor=PAPER)
    ax.plot(*xy(mass), "o", color=RED, markersize=15)
    ax.plot(*xy(extra), "o", color=ORANGE, markersize=10)
    ax.plot(*xy(0.2 * np.exp(1j * np.linspace(0, crank, 12))), color=INK, linewidth=0.9)
    for hub, angles, colour in (
        (0, np.linspace(2.25, 2.95, 16), INK),
        (centre, np.linspace(1.9, 0.3, 16), BLUE),
    ):
        arc = hub + (0.3 if hub else 0.48) * np.exp(1j * angles)
        ax.plot(*xy(arc[:-1]), color=colour, linewidth=1.4)
        arrow(ax, point(arc[-3]), point(arc[-1]), colour)
    for text, x, y in (
        ("O", -0.08, -0.17),
        ("A", 0.2, 0.46),
        ("C", 0.66, -0.2),
        (r"$\varphi$", 0.29, 0.11),
        (r"$\Omega$", -0.53, 0.33),
    ):
        ax.text(x, y, text, ha="center", va="center")
    dimension(ax, (0.02, -0.05), point(np.exp(-1.15j)), "$R$")
    label(ax, "fixed ring", (-0.8, 0.76), (-1.6, 1.1))
    label(ax, "planet,\nradius $r = R/2$", (0.68, 0.62), (1.8, 1.0))
    label(ax, "centre of mass,\nAC $= r + \\Delta r$", (0.73, -0.05), (1.8, -1.05))
    label(ax, "weight", (1.22, -0.25), (1.95, -0.42))
    label(ax, "path of C", (-0.75, 0.01), (-1.75, 0.35))
    label(ax, "extra mass $m$\nat radius $e$", point(extra - 0.05 - 0.03j), (-1.7, -0.85))


@figure(
    caption=r"The three paths of the paper's Figs. 4 and 5, with $R$ = 2. With the centre "
    r"of mass off the pitch circle the line opens into an ellipse, and the sign of $\Delta r$ "
    "decides the direction of travel. The crank turns anticlockwise in all three.",
    alt="Three rings, each with a planet. A radial error of minus 0.5 gives a short ellipse traced "
    "anticlockwise, no error gives a straight diameter, and plus 0.5 gives an ellipse that is "
    "longer than the diameter and is traced clockwise.",
    height=2.4,
)
def hypocycloids(fig: Figure) -> None:
    cases = {-0.5: "shortened", 0.0: "normal", 0.5: "lengthened"}
    for ax, (error, name) in zip(fig.subplots(1, 3), cases.items(), strict=True):
        path = PlanetaryExciter(mass=1, ring_radius=2, radial_error=error).path
        blank(ax, (-2.6, 2.6), (-2.1, 2.1))
        signed = f"{error:+g}".replace("-", "−") if error else "0"
        ax.set_title(f"{name}\n$\\Delta r$ = {signed}", loc="center", weight="normal")
        centre, mass = np.exp(0.85j), complex(*path.at(0.85))
        ax.plot(*xy(2 * CIRCLE), color=GREY)
        ax.fill(*xy(centre + CIRCLE), facecolor=(SKY, 0.3), edgecolor=BLUE)
        ax.plot(*path.at(TURN), color=RED)
        ax.plot(*xy([0, centre, mass]), "o-", color=INK, linewidth=1.4, markersize=3)
        ax.plot(*xy(mass), "o", color=RED, markersize=8)
        if error:
            start, end = (point(complex(*path.at(angle))) for angle in (4.0, 4.3))
            head = {"arrowstyle": "-|>", "color": RED, "mutation_scale": 18, "shrinkB": 0}
            ax.annotate("", end, start, arrowprops=head)


@figure(
    caption=r"The paper's classes of vibrator, with the shape of a typical ellipse in each. It "
    r"offers the ranges of $\delta$ as examples, so they do not quite join.",
    alt="On a logarithmic scale of delta, directed vibrators span 0.01 to 0.1, nearly directed "
    "ones 0.1 to 0.4 and elliptical ones 0.5 to 0.8, and circular ones stand at 1. A line marks "
    "this exciter.",
    height=3.1,
)
def classes(fig: Figure, delta: float) -> None:
    ax, shapes = fig.subplots(1, 2, width_ratios=[5, 1], sharey=True)
    for row, (least, greatest) in enumerate(VIBRATOR_CLASSES.values()):
        ax.barh(row, greatest - least, 0.25, least, color=BLUE, edgecolor=BLUE, linewidth=2)
        typical = np.sqrt(least * greatest)
        shapes.plot(0.42 * CIRCLE.real, row + 0.42 * typical * CIRCLE.imag, RED, linewidth=1.2)
    blank(shapes, (-0.5, 0.5), (-0.5, 3.5))
    if delta:  # a logarithmic scale has no place for a perfect exciter
        ax.axvline(delta, color=RED, linewidth=1.6, linestyle="--", label="this exciter")
        fig.legend(loc="outside lower center")
    limits = (0.8 * min(delta or 0.01, 0.01), 1.2 * max(delta, 1))
    ax.set(xscale="log", xlim=limits, xlabel=r"Unbalance coefficient $\delta$")
    plain_ticks(ax.xaxis, [0.01, 0.03, 0.1, 0.3, 1])
    ax.set_yticks(range(4), [name.replace(" ", "\n") for name in VIBRATOR_CLASSES])


@figure(
    caption="The force through one turn, for three phases of the extra mass. "
    "The sideways scale is much enlarged. No ellipse crosses the dashed lines of the paper's "
    "bound, and one touches them.",
    alt="Three force ellipses between two dashed bounds, for phases of 0, 90 and 180 degrees.",
    height=3.3,
)
def force_ellipses(fig: Figure, exciter: PlanetaryExciter, omega: float) -> str:
    ax = fig.subplots()
    for degrees, colour in ((0, BLUE), (90, GREEN), (180, RED)):
        force = exciter.force_ellipse(omega, np.radians(degrees))
        ax.plot(*force.at(TURN), color=colour, label=rf"$\psi$ = {degrees}°")
    bound = float(exciter.parasitic_force(omega))
    ax.axhline(bound, color=INK, linewidth=1, linestyle="--", label="bound")
    ax.axhline(-bound, color=INK, linewidth=1, linestyle="--")
    ax.set(xlabel="Useful force, N", ylabel="Sideways force, N", ymargin=0.1)
    ax.locator_params(nbins=5)
    fig.legend(loc="outside lower center", ncols=4, columnspacing=0.8, handlelength=1.3)
    return f"The bounds are at a sideways force of {bound:.3g} newtons."


@figure(
    caption="Two random batches. Made to the worst-case limits, hardly any exciter comes near the "
    "target. With the wider limits a few exceed it, and must be corrected with a counterweight.",
    alt="Two histograms of delta. The first ends at the target. The second is a little wider, "
    "and a thin tail of it passes the target.",
    height=3.1,
)
def batches(fig: Figure, deltas: Mapping[str, Array], target: float) -> None:
    ax = fig.subplots()
    edges = np.linspace(0, 1.3 * target, 27)
    for (name, batch), colour in zip(deltas.items(), (BLUE, ORANGE), strict=True):
        share = 100 * np.histogram(batch, edges)[0] / len(batch)
        ax.stairs(share, edges, fill=True, color=colour, alpha=0.2)
        ax.stairs(share, edges, color=colour, linewidth=2, label=name)
    ax.axvline(target, color=INK, linewidth=1, linestyle="--", label="target")
    ax.set(xlabel=r"Unbalance coefficient $\delta$", ylabel="Share of the batch, %")
    ax.set_xlim(0, edges[-1])
    fig.legend(loc="outside lower center", ncols=3, handlelength=1.3)
