"""What a real Jupyter kernel shows, and how its replays behave together on one page."""

import base64
import io
import os
import sys

import pytest
from PIL import Image

from tests.figures.web.browser import chromium, visit
from tests.support import ROOT

SETUP = """
import sys, explorer
instance = explorer.load({"machines": ["<i>M</i>", "N"], "jobs": [
    {"name": "$A$", "weight": 2, "times": ["exp(4)", 6]},
    {"name": "B", "release": 1, "times": [3, 5]},
]})
"""


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    """Runs a cell, and returns its output's data and metadata by media type."""
    manager = pytest.importorskip("jupyter_client.manager")
    pytest.importorskip("ipykernel")
    folder = tmp_path_factory.mktemp("kernel")
    kernel = manager.KernelManager(connection_file=str(folder / "connection.json"))
    kernel.kernel_spec.argv[:] = [sys.executable, "-m", "ipykernel", "-f", "{connection_file}"]
    kernel.start_kernel(cwd=ROOT, env=os.environ | {"IPYTHONDIR": str(folder)})
    client = kernel.client()

    def run(code):
        messages = []
        client.execute_interactive(code, timeout=120, output_hook=messages.append)
        assert not [each["content"] for each in messages if each["msg_type"] == "error"]
        shown = [each["content"] for each in messages if "data" in each["content"]]
        assert len(shown) <= 1
        return (shown[0]["data"], shown[0]["metadata"]) if shown else None

    try:
        client.start_channels()
        client.wait_for_ready(120)
        run(SETUP)
        yield run
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


def test_an_instance_is_a_table(cell):
    html = cell("instance")[0]["text/html"]
    assert "<td>exp(4)</td>" in html
    assert "&lt;i&gt;M&lt;/i&gt;" in html


def test_a_figure_is_a_sharp_picture_of_a_readable_size(cell):
    data, metadata = cell("explorer.figure(instance, width='5in')")
    assert Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).width == 1200
    assert metadata["image/png"]["width"] == 600


def test_a_result_whose_saved_figure_has_no_replay_gets_the_charts(cell):
    cell("table = instance.settings.figure.changed({'view': 'table'})")
    assert "Nominal" in cell("explorer.run(instance.with_settings(figure=table))")[0]["text/html"]


def test_two_replays_step_on_their_own_and_fit_their_frames(cell, tmp_path):
    outputs = [cell(f"explorer.run(instance, seed={seed})")[0]["text/html"] for seed in (1, 2)]
    path = tmp_path / "notebook.html"
    path.write_text("<meta charset=utf-8><textarea></textarea>" + "".join(outputs), "utf-8")
    with chromium() as browser, visit(browser, path) as page:
        first, second = page.main_frame.child_frames
        first.click("#back")
        page.keyboard.press("ArrowLeft")
        page.press("textarea", "ArrowRight")
        assert first.inner_text(".current h2").startswith("$A$ arrives")
        assert second.inner_text(".current h2") == "All jobs are done"
        assert "seed 2" in second.text_content("figure")
        assert 0 <= second.evaluate("innerHeight - document.body.offsetHeight") <= 2
