"""The widgets of one control in a running notebook."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import numpy as np
import traitlets

from vibkit import _typed
from vibkit._checks import InputError
from vibkit._table import figures
from vibkit.book._explorer import Choice, Control

_LABEL = {"description_width": "38%"}


class _Slider(widgets.IntSlider):  # type: ignore[misc]
    """A slider whose moves are not sent back, for that message would hold up the picture."""

    value = traitlets.CInt().tag(sync=True, echo_update=False)


class NumberRow:
    """A slider with a box beside it. The box takes any value, inside the slider's range or not."""

    def __init__(self, control: Control, changed: Callable[[], None]) -> None:
        self.control, self._changed = control, changed
        self.value: Any = control.value
        self._unit, self._quiet = "Hz", False
        # The slider only holds a place in this list. Given real values, the browser would round
        # them to its steps and send them back, and so move the worked example.
        self._steps = control.steps
        self.slider = _Slider(
            max=len(self._steps) - 1, readout=False, style={"description_width": "46%"}
        )
        self.slider.layout.flex = "1 1 0"
        self.box = widgets.Text(continuous_update=False, layout={"flex": "0 0 6em", "width": "6em"})
        self.slider.observe(self._dragged, "value")
        self.box.observe(self._typed, "value")
        self.widget = widgets.HBox([self.slider, self.box], layout={"flex": "none"})

    def set(self, value: Any, frequency_unit: str) -> None:
        """Show a value, without reporting a change."""
        self.value, self._unit, self._quiet = value, frequency_unit, True
        unit = self.control.shown_unit(frequency_unit)
        name = f"{self.control.label}, {unit}" if unit else self.control.label
        self.slider.description = self.slider.tooltip = self.box.tooltip = name
        if isinstance(value, str):
            self.box.value = value
        else:
            self.box.value = f"{value / self.control.scale(frequency_unit):.6g}"
            self.slider.value = int(np.argmin(np.abs(self._steps - float(value))))
        self._quiet = False

    def _dragged(self, change: dict[str, Any]) -> None:
        if not self._quiet:
            shown = self._steps[change["new"]] / self.control.scale(self._unit)
            self._take(figures(shown, 4))

    def _typed(self, change: dict[str, Any]) -> None:
        if self._quiet:
            return
        try:
            shown = self._read(change["new"])
        except InputError:
            self.value = change["new"]
            self._changed()
        else:
            self._take(shown)

    def _read(self, text: str) -> float:
        return _typed.number(self.control.label, text, self.control.shown_unit(self._unit))

    def _take(self, shown: float) -> None:
        whole = self.control.integer and shown.is_integer()
        value = int(shown) if whole else shown * self.control.scale(self._unit)
        with self.box.hold_sync():  # the picture goes to the browser first
            self.set(value, self._unit)
            self._changed()

    def checked(self) -> Any:
        """The value, if it is a number at all. The machine checks the rest."""
        if isinstance(self.value, str):
            self._read(self.value)
        return self.value


class ChoiceRow:
    """A drop-down list, with the same face as `NumberRow`."""

    def __init__(self, control: Choice, changed: Callable[[], None]) -> None:
        self.control = control
        self.widget = widgets.Dropdown(
            options=control.options, value=control.value, description=control.label, style=_LABEL
        )
        self.widget.layout = {"width": "auto", "flex": "none"}
        self.widget.observe(lambda _: changed(), "value")

    @property
    def value(self) -> str:
        return self.widget.value

    def set(self, value: str, _frequency_unit: str) -> None:
        self.widget.value = value

    def checked(self) -> str:
        return self.value
