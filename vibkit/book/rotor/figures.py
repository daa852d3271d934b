"""The rotor chapter's still figures."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Rectangle

from vibkit import rotor, units
from vibkit._checks import Array
from vibkit.book._figure import figure
from vibkit.book._sketch import arrow, blank, dimension, ground, label, zigzag
from vibkit.book._style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    RED,
    frequency_axis,
    plain_ticks,
)

_TOLERANCE = 0.07  # the paper's, which the captions name


def _end_view(ax: Axes) -> None:
    blank(ax, (-5, 5), (-1.45, 1.5))
    ax.set_title("From the end")
    turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    teeth = -1.02 + np.exp(1j * (turn[:, None] + [0, 0.08, 0.14])) * [0.82, 1.0, 0.82]
    ax.fill(teeth.real.ravel(), teeth.imag.ravel(), facecolor=FAINT, edgecolor=BLUE, linewidth=1.5)
    ax.add_patch(Circle((0.78, 0), 0.66, facecolor=FAINT, edgecolor=GREEN, linewidth=1.5))
    wrap = 0.78 + 0.72 * np.exp(1j * np.linspace(np.pi / 2, np.pi, 20))
    ax.plot([2.6, *wrap.real], [0.72, *wrap.imag], color=ORANGE, linewidth=3)
    ax.plot([0.06, 0.1, 0.3], [0, -0.7, -1.3], color=ORANGE, linewidth=5)
    for centre, wall, side in ((-1.02, -2.9, 1), (0.78, 2.6, -1)):
        ax.plot(*zigzag((wall, 0), (wall + 0.85 * side, 0), 0.3, 3), color=INK, linewidth=1.3)
        ax.plot([wall + 0.85 * side, centre], [0, 0], "o-", color=INK, linewidth=1.3, markevery=[1])
        ground(ax, (wall, 0.35 * side), (wall, -0.35 * side), 0.14)
    arrow(ax, (-1.35, 0.5), (-0.7, 0.5), RED)
    ax.text(-1.02, 0.14, r"$\Omega$", ha="center")
    arrow(ax, (1.6, 1.0), (2.4, 1.0))
    ax.text(2.5, 1.0, "feed", va="center")
    label(ax, "knife roll", (-1.7, 0.62), (-3.3, 1.1))
    label(ax, "backing roll", (1.3, -0.42), (3.3, -1.0))
    label(ax, "hide", (0.15, -1.1), (-2.3, -1.25))


@figure(
    caption="A leather-shaving machine and its model. Each roll stands on two elastic supports, "
    "and the hide is an elastic foundation between them. The rolls vibrate horizontally, towards "
    "and away from each other.",
    alt="From the end, a bladed knife roll and a smaller backing roll press a hide between them. "
    "From above, the two rolls lie side by side, each on a spring at either end, joined by a row "
    "of small springs.",
    height=5.0,
)
def schematic(fig: Figure) -> None:
    end, ax = fig.subplots(2, height_ratios=[2.95, 4.5])
    _end_view(end)
    blank(ax, (-5, 5), (-2.3, 2.2))
    ax.set_title("From above")
    for y, radius, colour, side, name in ((0.8, 0.4, BLUE, 1, "1"), (-0.65, 0.3, GREEN, -1, "2")):
        ax.plot([-3.5, 3.5], [y, y], color=INK, linewidth=4, zorder=1)
        ax.add_patch(Rectangle((-3.15, y - radius), 6.3, 2 * radius, fc=FAINT, ec=colour, lw=1.5))
        for x in (-3.5, 3.5):
            ax.plot(*zigzag((x, y), (x, y + side), 0.3, 3), color=INK, linewidth=1.3)
            ground(ax, (x + 0.35 * side, y + side), (x - 0.35 * side, y + side), 0.14)
            ax.text(1.12 * x, y + 0.5 * side, f"$c_{name}$", ha="center", va="center")
        arrow(ax, (4.4, y - 0.3), (4.4, y + 0.3), colour)
        ax.text(4.52, y, f"$y_{name}$", va="center")
    for x in np.linspace(0.1, 2.75, 8):  # the blades are helical, and spread the hide outwards
        ax.plot([[x, -x], [x + 0.3, -x - 0.3]], [0.42, 1.18], color=BLUE, linewidth=1)
    for x in np.linspace(-2.9, 2.9, 11):
        ax.plot(*zigzag((x, -0.35), (x, 0.4), 0.2, 3), color=ORANGE, linewidth=1.3)
    ax.text(0, -0.67, r"$m_2$, with $B_2$ or $E_2I_2$", ha="center", va="center")
    label(ax, "$m_1$, $E_1I_1$", (0.9, 1.05), (1.5, 1.7))
    label(ax, "layer $c$", (-3.02, 0.03), (-4.3, 0.03))
    ax.add_patch(Circle((-1.75, 1.2), 0.12, color=RED, zorder=3))
    label(ax, "unbalance $S$", (-1.7, 1.3), (-1.3, 1.8))
    dimension(ax, (-3.5, -2.1), (3.5, -2.1), "$l$")
    arrow(ax, (-3.1, -1.35), (-2.2, -1.35))
    ax.text(-2.1, -1.35, "$x$", va="center")


def _shaft(beta: float) -> rotor.Shaft:
    return rotor.Shaft(length=1, mass=1, bending_stiffness=1, support_stiffness=beta)


@figure(
    caption="The paper's Fig. 1, with $Z_2$ and the exact values added. On soft supports the "
    "shaft moves as a rigid body. On stiff supports it bends, and the rigid model gives "
    "frequencies that are too high. The sketches show the first mode.",
    alt="Two curves fall from one as the relative support stiffness rises from 0.1 to 1000, the "
    "first well before the second. Dots of exact values lie on both. Three sketches show the first "
    "mode changing from a level bar to a half sine wave.",
    height=4.3,
)
def frequency_ratios(fig: Figure) -> None:
    grid = fig.add_gridspec(2, 3, height_ratios=[1, 3])
    xi = np.linspace(0, 1, 41)
    for column, beta in enumerate((1, 10, 300)):
        sketch = fig.add_subplot(grid[0, column])
        y = _shaft(beta).modes(1).shape(xi)[0]
        y = 0.25 + 0.4 * y / y.max()
        sketch.plot(xi, y, color=BLUE, linewidth=4)
        for x in (0, 1):
            sketch.plot(*zigzag((x, 0), (x, y[0]), 0.08, 3), color=INK, linewidth=1)
            ground(sketch, (x - 0.1, 0), (x + 0.1, 0), 0.05)
        sketch.text(0.5, 0.08, rf"$\beta_1$ = {beta}", ha="center", fontsize=12)
        sketch.set(xlim=(-0.16, 1.16), ylim=(-0.08, 0.72))
        sketch.set_axis_off()
    ax = fig.add_subplot(grid[1, :])
    betas, dots = np.geomspace(0.1, 1000, 120), np.geomspace(0.1, 1000, 17)
    for i, (z, colour) in enumerate(zip(rotor.rayleigh_factors(betas), (BLUE, RED), strict=True)):
        ax.semilogx(betas, z, color=colour, label=f"$Z_{i + 1}$, by Rayleigh")
    exact = [1 - _shaft(beta).rigid_errors() for beta in dots]
    ax.plot(dots, exact, "o", color=INK, markersize=3.5, label=["exact", "_"])
    ax.axhspan(1 - _TOLERANCE, 1, color=GREEN, alpha=0.15, linewidth=0, label="within 7 %")
    ax.set(xlim=(0.1, 1000), ylim=(0, 1.04), ylabel="Flexibility factor $Z$")
    ax.set_xlabel(r"Relative support stiffness $\beta_1 = c_1 l^3 / E_1 I_1$")
    plain_ticks(ax.xaxis, [0.1, 1, 10, 100, 1000])
    ax.legend(loc="lower left")


@figure(
    caption="As in the paper's Fig. 2, a couple unbalance acts on the knife roll. The paper gives "
    "no speed, so we use the working speed. The peak is the rocking resonance.",
    alt="Amplitude against relative support stiffness, on logarithmic axes. The flexible and rigid "
    "curves coincide through a resonance peak, and separate above a stiffness of about ten. There "
    "the rigid curve goes on falling, and the flexible curve becomes horizontal.",
)
def couple_response(fig: Figure, betas: Array, flexible: Array, rigid: Array) -> None:
    ax = fig.subplots()
    ax.axvspan(betas[0], 10, color=GREEN, alpha=0.15, linewidth=0, label=r"$\beta_1 < 10$")
    ax.loglog(betas, flexible, color=BLUE, label="flexible")
    ax.loglog(betas, rigid, "--", color=INK, linewidth=1.4, label="rigid")
    ax.set(xlim=betas[[0, -1]], ylim=(1e-3, 30), ylabel=r"Amplitude at $l/4$ ÷ $(S/m_1)$")
    ax.set_xlabel(r"Relative support stiffness $\beta_1$")
    plain_ticks(ax.xaxis, [0.1, 1, 10, 100, 1000])
    plain_ticks(ax.yaxis, [0.001, 0.01, 0.1, 1, 10])
    ax.legend()


@figure(
    caption="The paper's equations for the test pair, on a scale that compresses large values. "
    r"They cross zero at every mode. They also touch it at $p^2 = \alpha$, which is no mode.",
    alt="Two curves, for symmetric and antisymmetric motion, cross zero at five marked natural "
    "frequencies. Both also touch zero at a dashed line, where the equations change form.",
)
def equations(fig: Figure, pair: rotor.RollPair) -> None:
    ax = fig.subplots()
    threshold = pair.layer_stiffness * pair.length / pair.first.mass
    squares = np.union1d(np.linspace(0, 4.5 * threshold, 900), threshold)
    sides = rotor.frequency_equations(pair, np.sqrt(squares))
    names = ("symmetric: (11), (10)", "antisymmetric: (13), (12)")
    for side, colour, name in zip(sides, (BLUE, RED), names, strict=True):
        ax.plot(squares, np.arcsinh(side / 1e5), color=colour, label=name)
    ax.axhline(0, color=GREY, linewidth=1)
    ax.axvline(threshold, color=INK, linestyle="--", linewidth=1, label=r"$p^2 = \alpha$")
    ax.plot(pair.modes(5).omega ** 2, np.zeros(5), "o", color=INK, label="modes, by Ritz")
    ax.set(xlim=squares[[0, -1]], xlabel="Dimensionless frequency squared, $p^2$", yticks=[0])
    ax.set_ylabel("Left side, compressed")
    fig.legend(loc="outside lower center", ncols=2)


@figure(
    caption="The largest error of the rigid model in the first four frequencies, for other "
    "supports and other layers. Both rolls bend. The dashed line is the 7 % boundary "
    "when the backing roll is taken as rigid.",
    alt="A map over support and layer stiffness. The rigid region fills the lower left, and is "
    "bounded by stiff supports on the right and by a stiff layer above.",
    height=4.0,
)
def rigidity_map(fig: Figure, pair: rotor.RollPair) -> str:
    ax = fig.subplots()
    factors = np.geomspace(0.05, 10, 17)
    layers = np.r_[np.geomspace(1e6, 1.2e8, 9), np.geomspace(1.6e8, 2e9, 14)]
    supports = factors * pair.first.support_stiffness / 1e6
    both, one = (
        np.log(machine.rigidity_map(factors, layers[:, None]))
        for machine in (pair, replace(pair, second=pair.second.as_rigid()))
    )
    grid, limit = (np.log10(supports), np.log10(layers / 1e6)), np.log([_TOLERANCE])
    bands = {"rigid: under 7 %": GREEN, "7 to 20 %": ORANGE, "over 20 %": RED}
    levels = np.log([1e-9, _TOLERANCE, 0.2, 1])
    ax.contourf(*grid, both, levels, colors=list(bands.values()), alpha=0.3)
    ax.contour(*grid, both, limit, colors=INK, linestyles="-", linewidths=1.5)
    ax.contour(*grid, one, limit, colors=INK, linestyles="--", linewidths=1.2)
    x, y = np.log10([pair.first.support_stiffness / 1e6, pair.layer_stiffness / 1e6])
    ax.plot(x, y, "o", color=INK, markeredgecolor=PAPER, markersize=8)
    label(ax, "this machine", (x - 0.03, y), (x - 0.6, y))
    for axis, ticks in ((ax.xaxis, [1, 3, 10, 30, 100]), (ax.yaxis, [1, 10, 100, 1000])):
        axis.set_ticks(np.log10(ticks), [str(tick) for tick in ticks])
    ax.set(xlabel="Support stiffness $c_1$, MN/m, with $c_2$ in proportion")
    ax.set(ylabel="Layer stiffness $c$, MN/m²")
    keys = [Patch(facecolor=colour, alpha=0.3, label=name) for name, colour in bands.items()]
    fig.legend(handles=keys, loc="outside lower center", ncols=3)
    error = pair.rigid_errors().max()
    return f"A dot marks this machine, for which the error is {100 * error:.1f} per cent."


@figure(
    caption="Depth of the marks at the worst position along the roll. The peaks are at the "
    "critical speeds, and the rigid model puts them at speeds that are too high.",
    alt="Depth of the marks against speed on a logarithmic scale, for flexible and for rigid "
    "rolls. Vertical lines mark the working speed and the critical speeds.",
)
def run_up(
    fig: Figure,
    pair: rotor.RollPair,
    unbalance: rotor.Unbalance,
    damping: float,
    omega: float = rotor.EXAMPLE_OMEGA,
) -> str:
    ax = fig.subplots()
    speeds, x = np.linspace(40, 840, 500), np.linspace(0, pair.length, 41)
    for machine, style in (
        (pair, {"color": BLUE, "label": "flexible"}),
        (pair.as_rigid(), {"color": INK, "linestyle": "--", "linewidth": 1.2, "label": "rigid"}),
    ):
        gap = machine.response(speeds, x, unbalances=[unbalance], damping_ratio=damping, part="gap")
        ax.semilogy(speeds, 2e6 * np.abs(gap).max(axis=1), **style)
    ax.axvline(omega, color=RED, linewidth=1.2, label="working speed")
    natural = pair.modes(4).omega
    ax.vlines(natural, 1, 1e4, BLUE, ":", linewidth=1, label="critical speeds")
    plain_ticks(ax.yaxis, [1, 10, 100, 1000])
    ax.set(xlim=(0, 840), ylim=(1, 5000), ylabel="Depth of the marks, µm")
    frequency_axis(ax.xaxis, "Speed of the knife roll", "rpm")
    fig.legend(loc="outside lower center", ncols=2)
    flexible, rigid = units.to_rpm([natural[0], pair.as_rigid().modes(1).omega[0]])
    return (
        f"The working speed is {units.to_rpm(omega):.0f} rpm. The first critical speed is "
        f"{flexible:.0f} rpm for flexible rolls, and {rigid:.0f} rpm for rigid rolls."
    )


@figure(
    caption="The balancing tolerance as a value of $G$, against speed, with the hide and with the "
    "machine empty. A balance grade is acceptable where its line lies below both curves and "
    "outside the shaded areas.",
    alt="Two curves of permissible G against speed, one for the empty machine and one for the "
    "machine with the hide. Horizontal lines mark the standard grades. Grades above 6.3 and "
    "speeds above the limit are shaded.",
    height=3.9,
)
def grades(fig: Figure, pair: rotor.RollPair, omega: float, allowed: float, damping: float) -> None:
    ax = fig.subplots()
    limit = pair.speed_limit
    speeds = np.linspace(min(0.25 * limit, omega), max(1.3 * limit, omega), 30)
    for machine, colour, name in (
        (pair, BLUE, "with the hide"),
        (replace(pair, layer_stiffness=0), ORANGE, "machine empty"),
    ):
        most = [
            machine.balancing_tolerance(w, allowed=allowed, damping_ratio=damping) for w in speeds
        ]
        ax.semilogy(speeds, 1e3 * speeds * most / pair.first.mass, color=colour, label=name)
    ax.axvline(omega, color=RED, linewidth=1.2, label="working speed")
    ax.axvspan(limit, speeds[-1], color=GREY, alpha=0.2, linewidth=0, label="too fast")
    ax.set_ylim(ax.get_ylim())
    ax.axhspan(6.3, 1e6, color=RED, alpha=0.12, linewidth=0, label="too coarse for a roll")
    plain_ticks(ax.yaxis, [0.4, 1, 2.5, 6.3, 16, 40])
    ax.set_yticks([], minor=True)
    ax.grid(axis="y", color=GREY)
    ax.set(xlim=speeds[[0, -1]], ylabel="Permissible $G$, mm/s")
    frequency_axis(ax.xaxis, "Speed of the knife roll", "rpm")
    fig.legend(loc="outside lower center", ncols=2)
