import shutil
from pathlib import Path

import pytest


@pytest.fixture
def unpack(tmp_path):
    """Copies the files of a release, such as "v1", into the test's folder."""

    def copy(release):
        shutil.copytree(Path(__file__).parent / release, tmp_path, dirs_exist_ok=True)

    return copy
