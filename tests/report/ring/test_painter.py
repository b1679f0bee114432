import subprocess
import sys

from ringstar_cli.report.ring import painter
from ringstar_cli.report.ring.plot_data import run_sketch
from tests.towns import sampled_result, town


def test_another_process_draws_the_same_picture_and_may_die(monkeypatch):
    sketch = run_sketch(sampled_result(town())._run)
    with subprocess.Popen([sys.executable, "-c", ""], stdin=-1, stdout=-1) as dead:
        here = painter.Painter(dead).begin(sketch)()
    assert here["front.pdf"].startswith(b"%PDF")
    monkeypatch.setattr(painter, "_paint", None)
    monkeypatch.setattr(painter, "_has_imports_ahead", lambda: True)
    with painter.early_painter() as early:
        assert early.begin(sketch)()["front.png"] == here["front.png"]
