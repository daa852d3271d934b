"""The explorer of the book's own channel, with ribs and a cover."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure

from vibkit import units
from vibkit._checks import count
from vibkit.book._explorer import PHASE, Artists, Control, Curves, Explorer, Frame, Frequency
from vibkit.book._style import GREY, INK, RED, frequency_axis
from vibkit.book.conveyor._shared import DRIVE, LENGTH, MODE, MODULUS, REQUIRED, middle_drive
from vibkit.book.conveyor._views import KIND_COLOURS, channel_artists, channel_curves
from vibkit.conveyor import EXAMPLE_CHANNEL, ChannelModes, ChannelTrough

# The chart lists this many modes, or all up to the one shown. Higher ones have shorter waves, and
# often need a second solution beside the verdict's.
_LISTED, _HIGHEST = 4, 6


@lru_cache(maxsize=32)
def _modes(trough: ChannelTrough, n: int) -> ChannelModes:
    return trough.modes(n)


@lru_cache(maxsize=128)
def _picture(trough: ChannelTrough, modes: ChannelModes, mode: int) -> Curves:
    return {
        name: (x + dx * np.cos(PHASE), y + dy * np.cos(PHASE))
        for name, ((x, y), (dx, dy)) in channel_curves(trough, modes, mode).items()
    }


def _compute(
    omega: float, frequency_ratio: float, mode: int, rib_count: int, **sizes: float
) -> Frame:
    trough = ChannelTrough(rib_count=rib_count, **sizes)
    shown = count("mode", mode, _HIGHEST) - 1
    modes = _modes(trough, max(_LISTED, shown + 1))
    verdict = trough.verdict(omega, frequency_ratio)
    rows = {kind: row for row, kind in enumerate(KIND_COLOURS)}
    # Stretching, which is rare this low, shares the row of lateral bending.
    levels = np.array([rows.get(kind, rows["lateral"]) for kind in modes.kinds])
    beam = trough.beam
    return Frame(
        curves={
            **_picture(trough, modes, shown),
            "drive": ([omega, omega], [-0.5, 4.5]),
            "required": ([frequency_ratio * omega / (1 - trough.allowance)] * 2, [-0.5, 4.5]),
            "shown": ([modes.omega[shown]], [levels[shown]]),
            "beam": (beam.modes(1).omega, [len(rows)]),
            **{
                kind: (np.where(levels == row, modes.omega, np.nan), levels)
                for kind, row in rows.items()
            },
        },
        readouts={
            "Lowest mode": Frequency(modes.omega[0]),
            "Mode shown": Frequency(modes.omega[shown]),
            "Empty mass": f"{trough.empty_mass:.0f} kg",
            **middle_drive(beam, omega),
        },
        verdict=verdict,
    )


def _draw(fig: Figure) -> Artists:
    cells = fig.add_gridspec(2, height_ratios=[1.25, 1])
    top, bottom = fig.add_subfigure(cells[0]), fig.add_subfigure(cells[1])
    sketch, chart = top.subplots(), bottom.subplots()
    chart.set(xscale="log", xlim=(15, 2500), ylim=(-0.6, 4.6))
    chart.set_yticks(range(5), [*KIND_COLOURS, "paper's beam"])
    frequency_axis(chart.xaxis, "Frequency")
    artists: Artists = {
        **channel_artists(sketch, EXAMPLE_CHANNEL),
        "drive": chart.plot([], [], color=RED, label="drive")[0],
        "required": chart.plot([], [], "--", color=RED, label="required + allowance")[0],
        "shown": chart.plot([], [], "o", color=INK, markersize=12, label="shown")[0],
        "beam": chart.plot([], [], "o", color=GREY, markersize=7)[0],
        **{
            kind: chart.plot([], [], "o", color=colour, markersize=7)[0]
            for kind, colour in KIND_COLOURS.items()
        },
    }
    bottom.legend(loc="outside lower center", ncols=3)
    return artists


def _fixed(group: str, name: str, label: str, unit: str, span: tuple[float, float]) -> Control:
    return Control(name, label, unit, getattr(EXAMPLE_CHANNEL, name), span, group=group)


CHANNEL = Explorer(
    name="conveyor-channel",
    title="A real channel, with ribs and a cover",
    caption="The book's own channel in one of its modes, exaggerated, and its lowest natural "
    "frequencies by kind. All must lie to the right of the dashed line, which is the required "
    "frequency raised by the allowance for the model's error.",
    alt="A drawing of a channel twists or flaps its walls. Below, dots mark its lowest "
    "natural frequencies in rows by kind, beside lines for the drive and the required frequency.",
    controls=[
        replace(DRIVE, stops=[units.from_rpm(960)]),
        Control("rib_count", "Ribs", "", 0, (0, 16), [8, 10, 12, 14], integer=True),
        Control(
            "cover_thickness", "Cover thickness", "mm", 0.0, (0, 0.02), [0.006, 0.008, 0.01, 0.012]
        ),
        MODE,
        replace(LENGTH, span=(1.5, 10), group="Duty"),
        _fixed("Duty", "load_per_length", "Load", "kg/m", (0, 500)),
        _fixed("Section", "width", "Width", "m", (0.25, 2)),
        _fixed("Section", "height", "Height", "m", (0.2, 1)),
        _fixed("Section", "thickness", "Wall thickness", "mm", (0.003, 0.025)),
        Control("rib_height", "Rib height", "mm", 0.1, (0.02, 0.18), group="Section"),
        Control("rib_thickness", "Rib thickness", "mm", 0.012, (0.007, 0.025), group="Section"),
        MODULUS,
        _fixed("Material", "poissons_ratio", "Poisson's ratio", "", (0, 0.45)),
        _fixed("Material", "density", "Density", "kg/m³", (2500, 9000)),
        REQUIRED,
    ],
    compute=_compute,
    draw=_draw,
    height=5.2,
)
