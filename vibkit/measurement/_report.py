"""A record's results as text, and as one page with its pictures."""

import base64
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from html import escape
from pathlib import Path

from vibkit._checks import OMEGA, InputError, count, instance
from vibkit._console import printable
from vibkit.measurement._advice import advice
from vibkit.measurement._coast import Coast, coast
from vibkit.measurement._record import MeasurementWarning, Record, summary, within_memory
from vibkit.measurement._result import FOOTNOTE, as_html
from vibkit.measurement._ringdown import MOST_MODES, Ringdown, ringdown
from vibkit.measurement._running import Running, running
from vibkit.measurement._signal import excerpt

#: The analyses by the names of their functions, and the kind of record that each is for.
KINDS = {"running": "steady running", "ringdown": "a tap", "coast": "a coast to a stop"}

Found = Running | Ringdown | Coast

_STYLE = """
.vk-report { max-width: 180mm; font: 10pt/1.35 sans-serif; overflow-wrap: anywhere }
.vk-report table { border-collapse: collapse; margin: 0.6em 0; font-size: inherit }
.vk-report th, .vk-report td { border-bottom: 1px solid #999; padding: 0.1em 1.5em 0.1em 0 }
.vk-report th, .vk-report td { text-align: left }
.vk-report img { width: 100% }
.vk-report ul { font-size: 8.5pt; margin: 0.4em 0 }
.vk-report .vk-doubt { border-left: 4px solid #d55e00; padding-left: 0.6em; margin: 0.4em 0 }
@media print { .vk-report { font-size: 9pt } .vk-report ul { font-size: 8pt } }
"""
# Nothing on the page may run, or fetch anything.
_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>@page { margin: 12mm }</style>"""


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """A record with its results. `report` makes it. Printed it is text; a notebook shows the page.

    Attributes
    ----------
    record
        What was analysed.
    results
        Each `Running`, `Ringdown` or `Coast` that was found in it.
    choice
        What kind of record it was taken for, and how to choose another, in words.
    """

    record: Record
    results: tuple[Found, ...]
    choice: str = ""

    def __repr__(self) -> str:
        parts = [repr(self.record), self.choice, *map(repr, self.results)]
        return printable("\n\n".join(filter(None, parts)))

    @property
    def html(self) -> str:
        """The page, which needs no other file. Making it needs Matplotlib.

        It prints on one sheet, unless it lists more than about 15 modes.
        """
        title = escape(self.record.source or "Record")
        return f"{_HEAD}<title>{title}</title><main>{self._body}</main></html>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `html` to a new file. One that exists is left as it is, and raises `InputError`."""
        instance("path", path, str, os.PathLike)
        page = self.html
        try:
            with Path(path).open("x", encoding="utf-8", errors="replace") as file:
                file.write(page)
        except FileExistsError:
            raise InputError(f"path {str(path)!r} exists, and is left as it is.") from None
        except (OSError, ValueError) as error:
            raise InputError(f"path {str(path)!r} cannot be written: {error}") from None

    def _repr_html_(self) -> str:
        return self._body

    @cached_property
    @within_memory
    def _body(self) -> str:
        try:
            from vibkit.measurement._picture import picture
        except ImportError as error:
            raise InputError(
                f"The page needs Matplotlib: pip install matplotlib ({error})."
            ) from None
        remarks = (note for result in self.results for note in result.notes)
        notes = [*self.record.notes, *remarks, FOOTNOTE]
        image, alt = picture(self.record, self.results)
        # The two classes keep Jupyter's MathJax from reading a file's dollar signs as mathematics.
        return (
            f'<div class="vk-report tex2jax_ignore mathjax_ignore"><style>{_STYLE}</style>'
            f"<p><strong>{escape(summary(self.record))}</strong> {escape(self.choice)}</p>"
            f"{''.join(map(as_html, self.results))}"
            f'<img alt="{alt}" src="data:image/png;base64,{base64.b64encode(image).decode()}">'
            f"<ul>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ul></div>"
        )


@within_memory
def report(
    record: Record,
    kind: str | None = None,
    *,
    n: int | None = None,
    expected: float | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Report:
    """Analyse a record as what it is, and return the results with their pictures.

    Warnings are part of the report, and are not raised. If no analysis gives a result, the
    `InputError` has the reason of each.

    Parameters
    ----------
    record
        From `read`.
    kind
        ``"running"``, ``"ringdown"`` or ``"coast"``. By default a sound, or a record with ``n``,
        is a ringdown, and one with ``expected`` is not. Any other is tried as all three, and each
        that fits is given.
    n
        As for `ringdown`.
    expected
        As for `running`, rad/s.
    start, end
        Of the part of the record to look at, s.

    Returns
    -------
    Report
        The record, and the result of each analysis that succeeded.
    """
    # A fault in an argument is told once, and not as the failure of each analysis.
    excerpt(record, start, end)
    if kind is not None and kind not in tuple(KINDS):
        raise InputError(f"kind must be one of {tuple(KINDS)}, but is {kind!r}.")
    n = None if n is None else count("n", n, MOST_MODES)
    expected = None if expected is None else OMEGA.scalar("expected", expected)
    analyses: dict[str, Callable[..., Found]] = {
        "running": partial(running, expected=expected),
        "coast": coast,
        "ringdown": partial(ringdown, n=n),
    }
    if kind or record.sound or n:
        tried = [kind or "ringdown"]
    else:
        tried = ["running", "coast"] if expected else list(analyses)
    results: dict[str, Found] = {}
    reasons = []
    with warnings.catch_warnings(action="ignore", category=MeasurementWarning):
        for name in tried:
            try:
                found = analyses[name](record, start=start, end=end)
            except InputError as error:
                reasons.append(f"As {KINDS[name]}: {error}")
                continue
            if not (results and isinstance(found, Ringdown) and _is_secondary(found, results)):
                results[name] = found
    if not results:
        raise InputError("\n".join(reasons))
    choice = _choice(list(results), record.sound)
    if expected and "running" not in results:
        choice += " The stated speed is not used in this result, for it applies to steady running."
    if n and "ringdown" not in results:
        choice += " The stated number of modes is not used in this result, for it applies to a tap."
    return Report(record, tuple(results.values()), choice)


def _is_secondary(found: Ringdown, others: dict[str, Found]) -> bool:
    """Whether a free vibration is only the end of a stop, or has no clear decay to show for it."""
    if "coast" in others and others["coast"].span[0] < found.span[0] < others["coast"].span[1]:
        return True
    mode = found.strongest or 0
    return not found.uncertainty.damping_ratio[mode] < 0.1 * found.damping_ratio[mode]


def _choice(kinds: list[str], sound: bool) -> str:
    text = f"The record was analysed as {' and as '.join(KINDS[kind] for kind in kinds)}."
    if sound:
        return f"{text} A sound cannot be analysed in another way."
    others = [kind for kind in KINDS if [kind] != kinds]
    ways = " or ".join(f"{advice(kind=kind)} ({KINDS[kind]})" for kind in others)
    return f"{text} To choose yourself, give {ways}."
