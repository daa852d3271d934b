"""How fast the explorers answer, on the static site and in JupyterLab, and what pages weigh."""

import gzip
import statistics
import tempfile
from pathlib import Path

import ipywidgets
import matplotlib.pyplot as plt
import nbformat
from playwright.sync_api import Browser, Page

from booktools import NOTEBOOKS, ROOT, SITE, catalogue
from booktools.browser import chromium, offline_page, open_page
from booktools.lab import jupyterlab, open_lab, run_notebook
from vibkit._table import Table
from vibkit.book._explorer import Control, Explorer
from vibkit.book._scene import points, put
from vibkit.book._style import DPI, WIDTH, styled

# From a control's event to the end of the frame that shows it: script, style, layout and paint.
_STATIC_UPDATES = """async root => {
    const times = [];
    for (const control of root.querySelectorAll('[type=range], .vk-control select')) {
        control.focus();
        await new Promise(requestAnimationFrame);
        const count = control.length ?? Number(control.max) + 1;
        for (let step = 0; step < 20; step++) {
            await new Promise(requestAnimationFrame);
            const start = performance.now();
            control.value = (Number(control.value) + 1) % count;
            control.dispatchEvent(new Event('input', {bubbles: true}));
            await new Promise(done => {
                const channel = new MessageChannel();
                channel.port1.onmessage = done;
                channel.port2.postMessage(0);
            });
            times.push(performance.now() - start);
        }
    }
    return times;
}"""

# From a key press on the slider until the browser has loaded the new picture.
_SLIDER_TO_PICTURE = """(root, [slider, key]) => new Promise((done, fail) => {
    setTimeout(() => fail(new Error('The picture did not change.')), 20000);
    const start = performance.now();
    const loaded = () => done(performance.now() - start);
    root.addEventListener('load', loaded, {capture: true, once: true});
    slider.dispatchEvent(new KeyboardEvent('keydown', {key}));
})"""

# Folded controls that change the machine itself, where that costs the most.
_FOLDED = {
    "conveyor-channel": "length",
    "hoist-forces": "area",
    "hoist-resonance": "area",
    "project-design": "height",
}


def _sliders(explorer: Explorer) -> list[Control]:
    """The main controls that have enough values for none to come twice, and any folded one."""
    folded = [c for c in explorer.controls if c.name == _FOLDED.get(explorer.name)]
    timed = [*explorer.static_controls, *folded]
    return [c for c in timed if isinstance(c, Control) and not c.integer]


def show_both(chapter: str) -> None:
    """In the notebook: each explorer, and the same figure made the usual way, by `interact`."""
    for explorer in catalogue.explorers()[chapter]:
        explorer.show()
        _interact(explorer)


def _interact(explorer: Explorer) -> None:
    controls = {control.name: control for control in _sliders(explorer)}
    starts = {name: abs(c.steps - c.value).argmin() for name, c in controls.items()}

    def plot(**places: int) -> None:
        # A hair off our own values, or it would find our results in the models' caches.
        moved = {n: 1.000001 * controls[n].steps[p] for n, p in places.items() if p != starts[n]}
        frame = explorer.frame(**moved)
        with styled():
            figure = plt.figure(figsize=(WIDTH, explorer.height), dpi=DPI, layout="constrained")
            for name, artist in explorer.draw(figure).items():
                put(artist, points(frame, name)[0])
            plt.show()

    sliders = {
        name: ipywidgets.IntSlider(starts[name], max=len(c.steps) - 1, description=c.label)
        for name, c in controls.items()
    }
    ipywidgets.interact(plot, **sliders).widget.add_class(f"interact-{explorer.name}")


def static_site(browser: Browser) -> Table:
    rows = []
    for chapter in catalogue.shown():
        with offline_page(browser, reduced_motion="reduce") as (page, _):
            open_page(page, (SITE / "chapters" / f"{chapter}.html").as_uri())
            for root in page.locator(".vk-explorer, .vk-calculator").all():
                root.scroll_into_view_if_needed()
                page.wait_for_timeout(1000)
                times = root.evaluate(_STATIC_UPDATES)
                name = root.get_attribute("id")
                usual, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
                rows.append([name, *(f"{time:.1f}" for time in (usual, high, max(times)))])
    header = ["Static site (target: 16 ms)", "Median, ms", "95th percentile, ms", "Worst, ms"]
    return Table(header, rows)


def _delays(page: Page, explorer: Explorer, control: Control) -> list[list[float]]:
    """Ours and that of `interact`, by turns, over the same steps, none of which comes twice."""
    place = abs(control.steps - control.value).argmin()
    key = "ArrowRight" if place < len(control.steps) / 2 else "ArrowLeft"
    roots = [page.locator(f".{kind}-{explorer.name}") for kind in ("vk-live", "interact")]
    delays: list[list[float]] = [[], []]
    if control not in explorer.static_controls:
        roots[0].locator(".jupyter-widget-Collapse-header", has_text=control.group).click()
    handles = [
        root.locator(".widget-slider", has_text=control.label).first.get_by_role("slider")
        for root in roots
    ]
    for handle in handles * 3:  # untimed: a cover's first two steps are refused as too thin
        handle.press(key)
        page.wait_for_timeout(300)
    for _ in range(2):
        for root, handle, times in zip(roots, handles, delays, strict=True):
            root.locator("img").last.scroll_into_view_if_needed()
            # Found beforehand, because Playwright's search keeps the page busy for a while.
            box, slider = root.element_handle(), handle.element_handle()
            for _ in range(5):
                page.wait_for_timeout(120)
                times.append(box.evaluate(_SLIDER_TO_PICTURE, [slider, key]))
    return delays


def live(browser: Browser) -> Table:
    rows = []
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as url:
        for chapter, explorers in catalogue.explorers().items():
            source = (
                f"import sys; sys.path.append({str(ROOT)!r})\n"
                f"from bench.explorers import show_both; show_both({chapter!r})"
            )
            notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, Path(folder) / f"{chapter}.ipynb")
            with offline_page(browser, viewport={"width": 1400, "height": 1000}) as (page, _):
                open_lab(page, url)
                run_notebook(page, f"{chapter}.ipynb")
                for explorer in explorers:
                    for control in _sliders(explorer):
                        ours, usual = _delays(page, explorer, control)
                        low, median, high = statistics.quantiles(ours)
                        theirs = statistics.median(usual)
                        times = [f"{median:.0f} ({low:.0f} to {high:.0f})", f"{theirs:.0f}"]
                        rows.append(
                            [explorer.name, control.label, *times, f"{theirs / median:.1f}"]
                        )
    header = ["JupyterLab", "Slider", "Ours, ms (target: 100)", "interact, ms", "Ratio (target: 4)"]
    return Table(header, rows)


def weights() -> Table:
    own = [SITE / "_static" / path.name for path in (ROOT / "booktools" / "static").iterdir()]
    rows = []
    for chapter in (path.stem for path in NOTEBOOKS):
        files = [SITE / "chapters" / f"{chapter}.html", *own]
        page = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files)
        stored = (ROOT / "chapters" / f"{chapter}.ipynb").stat().st_size
        rows.append([chapter, page // 1000, stored // 1000])
    return Table(["Weight (target: 1000 kB)", "Page, kB gzipped", "Stored notebook, kB"], rows)


if __name__ == "__main__":
    print(weights(), end="\n\n", flush=True)
    with chromium() as running:
        print(static_site(running), end="\n\n", flush=True)
        print(live(running))
