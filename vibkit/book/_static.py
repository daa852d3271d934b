"""An explorer on the static site: inline SVG, and vibkit's results over a grid of its controls.

``booktools/static/explorer.js`` reads the JSON made here. Every setting of the controls is a
*state*, a list of indices into two pools that hold each distinct curve and text once. A curve is
stored in tenths of a point, as differences from point to point; a moving one as the terms of its
Fourier series in the phase, which the script only has to add up.
"""

import json
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from vibkit._checks import Array
from vibkit.book._explorer import Choice, Control, Explorer, Frame
from vibkit.book._figure import figcaption, svg, themed
from vibkit.book._overlay import Overlay
from vibkit.book._scene import Scene, points
from vibkit.book._style import FREQUENCY_UNITS, set_frequency_unit, styled


class _Pool(dict[str, int]):
    """Distinct JSON values, each with its index."""

    def add(self, value: Any) -> int:
        return self.setdefault(json.dumps(value, separators=(",", ":")), len(self))

    def entries(self) -> list[Any]:
        return [json.loads(text) for text in self]


def _encode(curve: Array) -> list[list[int]]:
    """Where the pen lifts; then the mean, cos θ, sin θ, cos 2θ, ... each as all x, then all y."""
    drawn = np.isfinite(curve.sum(axis=(0, 2)))
    starts = np.flatnonzero((drawn & ~np.r_[False, drawn[:-1]])[drawn])
    series = np.fft.rfft(curve[:, drawn], axis=0) / len(curve)
    terms = [series[0].real]
    visible = np.flatnonzero(np.abs(series).max(axis=(1, 2), initial=0) > 0.05)
    for harmonic in series[1 : min(visible.max(initial=0) + 1, len(curve) // 2)]:
        terms += [2 * harmonic.real, -2 * harmonic.imag]
    steps = np.diff(np.rint(10 * np.array(terms)).astype(int), axis=1, prepend=0)
    return [starts.tolist(), *steps.transpose(0, 2, 1).reshape(len(terms), -1).tolist()]


def _backgrounds(scene: Scene) -> str:
    """The still part of the figure; once for each unit if it has a frequency axis."""
    layers = []
    with styled():
        for unit in FREQUENCY_UNITS:
            if not set_frequency_unit(scene.figure, unit):
                return svg(scene.figure)
            hidden = "" if unit == scene.explorer.frequency_unit else " hidden"
            layers.append(f'<div data-unit="{unit}"{hidden}>{svg(scene.figure)}</div>')
    return "".join(layers)


def _in_each_unit(texts: list[str]) -> str | list[str]:
    return texts[0] if len(set(texts)) == 1 else texts


def _control_texts(control: Control | Choice, value: Any) -> str | list[str]:
    return _in_each_unit([control.text(value, unit) for unit in FREQUENCY_UNITS])


def _verdict(frame: Frame) -> str:
    return frame.verdict.text.replace(" %", "\N{NO-BREAK SPACE}%")


def _data(scene: Scene, frames: list[Frame]) -> dict[str, Any]:
    explorer, overlay, curves, texts = scene.explorer, Overlay(scene), _Pool(), _Pool()
    labels = list(frames[0].readouts)
    seen: dict[tuple[str, bytes], int] = {}  # most controls leave most curves as they are

    def stored(name: str, curve: Array) -> int:
        if (key := (name, curve.tobytes())) not in seen:
            seen[key] = curves.add(_encode(overlay.placed(name, curve)))
        return seen[key]

    states = []
    for frame in frames:
        if list(frame.readouts) != labels:
            raise ValueError(f"The read-outs of {explorer.name!r} change their labels.")
        readouts = zip(*(frame.texts(unit).values() for unit in FREQUENCY_UNITS), strict=True)
        states.append(
            [
                int(frame.verdict.passed),
                texts.add(_verdict(frame)),
                *(texts.add(_in_each_unit(list(readout))) for readout in readouts),
                *(stored(name, points(frame, name)) for name in scene.artists),
            ]
        )
    return {
        "stops": [[_control_texts(c, v) for v in c.grid] for c in explorer.static_controls],
        "fixed": [_control_texts(c, c.value) for c in explorer.controls if len(c.grid) == 1],
        "states": states,
        "texts": texts.entries(),
        "curves": curves.entries(),
    }


def _options(names: Sequence[str], chosen: str) -> str:
    return "".join(
        f'<option value="{i}"{" selected" * (name == chosen)}>{escape(name)}</option>'
        for i, name in enumerate(names)
    )


def _control_html(explorer: Explorer, control: Control | Choice) -> str:
    key = f"vk-{explorer.name}-{control.name}"
    grid: list[Any] = control.grid
    label = f'<label for="{key}">{escape(control.label)}</label>'
    common = f'id="{key}" name="{control.name}" disabled'
    if isinstance(control, Choice):
        options = _options(grid, control.value)
        return f'<div class="vk-control">{label}<select {common}>{options}</select></div>'
    text = escape(control.text(control.value, explorer.frequency_unit))
    return (
        f'<div class="vk-control">{label}<span class="vk-value">{text}</span><input {common} '
        f'type="range" min="0" max="{len(grid) - 1}" value="{grid.index(control.value)}"></div>'
    )


def _toolbar(explorer: Explorer, moves: bool) -> str:
    options = _options(FREQUENCY_UNITS, explorer.frequency_unit)
    return (
        '<div class="vk-toolbar" hidden>'
        + '<button type="button" class="vk-play">Play</button>' * moves
        + '<button type="reset">Reset</button><label>Frequencies in '
        f'<select class="vk-unit">{options}</select></label></div>'
    )


def _prepare(explorer: Explorer) -> tuple[Scene, list[Frame]]:
    """A frame for every state, and the figure with axes that hold them all."""
    frames = [explorer.compute(**state) for state in explorer.states()]
    scene = Scene(explorer)
    scene.fit(frames)
    scene.lay_out("rpm")  # the unit with the widest tick labels
    return scene, frames


def html(explorer: Explorer, number: int | None = None) -> str:
    """The whole explorer, showing its worked example until the script takes over."""
    controls, unit = explorer.static_controls, explorer.frequency_unit
    example, (scene, frames) = explorer.frame(), _prepare(explorer)
    moves = any(len(points(example, name)) > 1 for name in scene.artists)
    readouts = "".join(
        f"<div><dt>{escape(label)}</dt><dd>{escape(text)}</dd></div>"
        for label, text in example.texts(unit).items()
    )
    values = explorer.example
    fixed = "; ".join(
        f"{escape(c.label)} = <span>{escape(c.text(values[c.name], unit))}</span>"
        for c in explorer.controls
        if len(c.grid) == 1
    )
    data = json.dumps(_data(scene, frames), separators=(",", ":"), ensure_ascii=False)
    data = data.replace("<", "\\u003c")
    return (
        f'<figure class="vk-explorer" id="explorer-{explorer.name}">'
        f'<p class="vk-title">{escape(explorer.title)}</p>'
        f'<form autocomplete="off"><div class="vk-controls">'
        f"{''.join(_control_html(explorer, c) for c in controls)}</div>"
        f"{_toolbar(explorer, moves)}</form>"
        '<div class="vk-body">'
        f'<div class="vk-picture" role="img" aria-label="{escape(explorer.alt)}">'
        f"{_backgrounds(scene)}{themed(Overlay(scene).svg(example))}</div>"
        f'<div class="vk-results"><p class="vk-verdict" role="status" '
        f'data-passed="{int(example.verdict.passed)}">{escape(_verdict(example))}</p>'
        f"<dl>{readouts}</dl></div></div>"
        f'<p class="vk-fixed">{f"Held fixed here: {fixed}. " if fixed else ""}'
        'In the <a href="using.html#run-the-notebooks">live notebook</a> every value is free.</p>'
        f'<script type="application/json">{data}</script>'
        f"{figcaption(explorer.caption, number)}</figure>"
    )
