"""A private JupyterLab on loopback, for the browser tests and the benchmark."""

import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # every cell is in the page
}


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def jupyterlab(root: Path) -> Iterator[str]:
    """Serve ``root``, and give the address."""
    token = secrets.token_hex()
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        for name, values in _SETTINGS.items():
            path = home / "lab" / "user-settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(values))
        command = [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            *("--expose-app-in-browser", "--ip=127.0.0.1", f"--port={port}", "--port-retries=0"),
            f"--IdentityProvider.token={token}",
            f"--ServerApp.root_dir={root}",
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ]
        folders = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"], scratch)
        with (home / "log").open("w") as log:
            server = subprocess.Popen(command, env=os.environ | folders, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 120
            while not _listening(port):  # its log names the address before it listens there
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"JupyterLab did not start:\n{(home / 'log').read_text()}")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/lab?reset&token={token}"
        finally:
            server.terminate()
            server.wait()


def open_lab(page: Page, url: str) -> None:
    page.set_default_timeout(120_000)
    page.goto(url)
    page.wait_for_function("window.jupyterapp?.restored.then(() => true)")


def run_notebook(page: Page, name: str) -> None:
    """Open a notebook in place of any other, and run all its cells."""
    page.evaluate(
        """async path => {
            for (const open of [...jupyterapp.shell.widgets('main')]) {
                await open.sessionContext?.shutdown();
                open.dispose();
            }
            window.panel = await jupyterapp.commands.execute('docmanager:open', {path});
        }""",
        name,
    )
    page.wait_for_function(
        """() => {
            const kernel = panel.sessionContext.session?.kernel;
            return panel.sessionContext.isReady && kernel?.status === 'idle'
                && kernel.connectionStatus === 'connected'
                && jupyterapp.shell.currentWidget === panel;
        }"""
    )
    page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
