"""Run the widget in a real JupyterLab on loopback: edit the page, and read the game in Python.

It needs ``pip install jupyterlab``. With an argument, it also saves a screenshot there.
"""

import os
import secrets
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
from browser import chromium, missing

CELLS = [
    "from aps_geometry.explorer import widget\nlive = widget()\nlive",
    "print('Bo has', live.game.values[1][1])",
    "from arrangement import families\nlive.arrangement = families.braid(4)",
]
FLAGS = [
    "--ip=127.0.0.1",
    "--no-browser",
    "--allow-root",
    "--expose-app-in-browser",
    "--ServerApp.port_retries=0",
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


@contextmanager
def jupyterlab(folder: Path) -> Iterator[str]:
    """The address of a notebook with the cells, on a server that keeps all its files there."""
    cells = list(map(nbformat.v4.new_code_cell, CELLS))
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / "try.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    homes = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"), str(folder))
    command = [sys.executable, "-m", "jupyterlab", f"--port={port}", *FLAGS]
    environment = os.environ | homes | {"JUPYTER_TOKEN": token}
    with subprocess.Popen(
        command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            if not any("is running at" in line for line in server.stderr):
                sys.exit("JupyterLab did not start.")
            yield f"http://127.0.0.1:{port}/lab/tree/try.ipynb?token={token}"
        finally:
            server.terminate()


def run_cell(tab: Any, index: int) -> None:
    """Run one cell of the open notebook."""
    tab.evaluate(
        """async (index) => {
            const panel = jupyterapp.shell.currentWidget;
            await panel.sessionContext.ready;
            panel.content.activeCellIndex = index;
            await jupyterapp.commands.execute("notebook:run-cell");
        }""",
        index,
    )


def main() -> None:
    """Each wait fails the run if what it expects does not appear."""
    if reason := missing():
        sys.exit(f"Cannot try the widget: {reason}.")
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyterlab(Path(folder)) as address,
        chromium() as browser,
    ):
        tab = browser.new_page(viewport={"width": 1366, "height": 1100})
        tab.set_default_timeout(240_000)
        tab.goto(address)
        tab.wait_for_selector(".jp-Notebook .jp-Cell")
        run_cell(tab, 0)
        page = tab.frame_locator("iframe[title=Explorer]")
        page.locator("#tour-close").click()
        page.locator("#value-1-1").fill("2/5")
        tab.keyboard.press("Enter")
        page.locator("#lit:not(:has-text('7/72'))").wait_for()
        with tab.expect_download():
            page.locator("#save").select_option("csv")
        run_cell(tab, 1)
        tab.wait_for_selector(".jp-OutputArea-output:has-text('Bo has 2/5')")
        if sys.argv[1:]:
            tab.screenshot(path=sys.argv[1])
        run_cell(tab, 2)
        page.locator("#f-vector:has-text('(0, 1, 14, 36, 24)')").wait_for(state="attached")
    print("The page's edit reached Python, and Python's arrangement reached the page.")


if __name__ == "__main__":
    main()
