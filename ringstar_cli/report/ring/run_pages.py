"""The pictures that go with a single run."""

from pathlib import Path

from ringstar_cli.planning.run import Run
from ringstar_cli.report.ring.explorer import explorer_page
from ringstar_cli.report.ring.painter import Painter
from ringstar_cli.report.ring.plot_data import run_sketch
from ringstar_cli.storage.files import write_together, write_whole

PAGES = ("explore.html", "front.png", "front.pdf")


def write_pages(folder: Path, run: Run, painter: Painter | None = None) -> None:
    """Write the page while the painter draws, and then the pictures."""
    pictures = (painter or Painter()).begin(run_sketch(run))
    write_whole(folder / PAGES[0], explorer_page(run))
    write_together(folder, pictures())
