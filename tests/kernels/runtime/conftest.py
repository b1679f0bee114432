import pytest

from ringstar_cli.kernels.runtime import cache


@pytest.fixture
def kernel_files(tmp_path, monkeypatch):
    """An empty cache of machine code."""
    folder = tmp_path / "machine_code"
    folder.mkdir()
    monkeypatch.setattr(cache, "cache_folder", lambda: folder)
    return folder
