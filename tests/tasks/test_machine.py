import platform
import subprocess
from pathlib import Path

from ringstar_cli.tasks.machine import cpu_model


def test_a_mac_names_its_processor(monkeypatch):
    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    monkeypatch.setattr(subprocess, "check_output", lambda *_, **__: "Apple M2 Pro\n")
    assert cpu_model.__wrapped__() == "Apple M2 Pro"


def test_a_processor_without_a_model_is_named_by_its_design(monkeypatch):
    from llvmlite import binding

    monkeypatch.setattr(platform, "system", lambda: "Linux")
    monkeypatch.setattr(Path, "read_text", lambda _: "CPU part : 0xd0c\n")
    monkeypatch.setattr(binding, "get_host_cpu_name", lambda: "neoverse-n1")
    assert cpu_model.__wrapped__().endswith("neoverse-n1")
