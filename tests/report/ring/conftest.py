from dataclasses import replace
from pathlib import Path

import pytest

from ringstar_cli.report.ring import explorer
from tests.pages import DESK
from tests.towns import sampled_result, town


@pytest.fixture(scope="module")
def result():
    return sampled_result(town())


@pytest.fixture
def page_of(open_page):
    def opened(result, bound=None, **device):
        path = Path(f"{len(list(Path().iterdir()))}.html")
        path.write_text(explorer.explorer_page(replace(result._run, bound=bound)), "utf-8")
        page = open_page(path, **DESK | device)
        page.wait_for_selector("body[data-drawn]")
        return page

    return opened
