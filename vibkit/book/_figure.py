"""Still figures: a PNG in a notebook, and inline SVG that follows the theme on the site."""

import base64
import hashlib
import inspect
import io
import re
from collections.abc import Callable
from html import escape
from typing import Any

from matplotlib.figure import Figure

from vibkit.book._style import COLOUR_NAMES, new_figure, png, styled
from vibkit.book._text import building_site, prose, publish


def figure(
    *, caption: str, alt: str, height: float = 3.4
) -> Callable[[Callable[..., str | None]], Callable[..., None]]:
    """Turn a function that draws on a figure, its first argument, into one that shows it.

    ``caption`` is plain text with ``$maths$``; ``alt`` says what the picture shows to a reader who
    cannot see it; ``height`` is in inches. Both texts must be true for any data. What depends on
    the data, the function returns as sentences, which are added to ``alt``. The new function also
    takes ``number``, the figure's number in its chapter.
    """

    def decorate(draw: Callable[..., str | None]) -> Callable[..., None]:
        def show(*args: Any, number: int | None = None, **kwargs: Any) -> None:
            with styled():
                canvas = new_figure(height)
                text = f"{alt} {draw(canvas, *args, **kwargs) or ''}".strip()
                if building_site():
                    picture = f'<div role="img" aria-label="{escape(text)}">{svg(canvas)}</div>'
                    words = figcaption(caption, number)
                    publish({"text/html": f'<figure class="vk-figure">{picture}{words}</figure>'})
                else:
                    encoded = base64.b64encode(png(canvas)).decode()
                    data = {"image/png": encoded, "text/plain": text}
                    publish(data, {"image/png": {"alt": text}})
                    prose(f"**{heading(number)}** {caption}")

        # Help shows the arguments that a reader can pass: not the canvas, but the number.
        _, *own = inspect.signature(draw).parameters.values()
        own.append(inspect.signature(show).parameters["number"])
        vars(show)["__signature__"] = inspect.Signature(own, return_annotation=None)
        show.__name__ = show.__qualname__ = draw.__name__
        show.__module__, show.__doc__ = draw.__module__, draw.__doc__ or caption
        return show

    return decorate


def heading(number: int | None) -> str:
    """What a caption begins with."""
    return "Figure." if number is None else f"Figure {number}."


def themed(style: str) -> str:
    """Replace the book's colours by the CSS variables that the theme sets."""
    return re.sub(
        "#[0-9a-f]{6}\\b",
        lambda found: f"var(--vk-{name})" if (name := COLOUR_NAMES.get(found[0])) else found[0],
        style,
    )


def svg(canvas: Figure) -> str:
    """The figure as a compact SVG element, in points, that can share a page with others."""
    buffer = io.StringIO()
    canvas.savefig(
        buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
    )
    text = re.sub(r"<!--.*?-->|<style.*?</style>", "", buffer.getvalue(), flags=re.DOTALL)
    body = " ".join(text[text.index(">", text.index("<svg")) + 1 :].split())
    body = re.sub(r'<g id="[^"]*"', "<g", body).replace("> <", "><")
    # Hundredths of a point are enough for coordinates, but not for the factors of a transform.
    body = re.sub(r' d="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]), body)
    prefix = "s" + hashlib.sha256(body.encode()).hexdigest()[:6]
    body = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", body)
    width, height = 72 * canvas.get_size_inches()
    return f'<svg viewBox="0 0 {width:g} {height:g}" aria-hidden="true">{themed(body)}'


def figcaption(caption: str, number: int | None) -> str:
    """A caption as HTML, with its maths marked for MathJax."""
    maths = r'<span class="math notranslate nohighlight">\\(\1\\)</span>'
    text = re.sub(r"\$(.+?)\$", maths, escape(caption, quote=False), flags=re.DOTALL)
    return f"<figcaption><strong>{heading(number)}</strong> {text}</figcaption>"
