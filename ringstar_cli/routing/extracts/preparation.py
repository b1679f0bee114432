"""Preparing a network with the tools and profiles in the wheel of osrm-bindings."""

import errno
import logging
import os
import re
import shutil
import subprocess
from importlib import metadata
from pathlib import Path

from ringstar_cli.errors import InputError, unknown
from ringstar_cli.inputs.tables.text import is_file, missing_file
from ringstar_cli.routing.extracts.cache import cache_root, cached_folder
from ringstar_cli.routing.extracts.extract import Extract
from ringstar_cli.routing.extracts.stop_ways import ways_with_stops
from ringstar_cli.routing.osrm.service import Report

log = logging.getLogger(__name__)

PROFILES = ("car", "bus", "bicycle", "foot")
_OWN_PROFILES = Path(__file__).parents[1] / "profiles"
_STOPPING = _OWN_PROFILES / "stopping.lua"
_WAYS_WITH_STOPS = "ways-with-stops.txt"  # which that script reads
_NETWORK = "network.osrm"
_FULL_BELOW_BYTES = 1_000_000
_KILLED = -9  # the status after SIGKILL, which Windows does not define


def _installed(name: str) -> Path:
    return Path(str(metadata.distribution("osrm-bindings").locate_file(name)))


def tool(name: str) -> Path:
    """One of OSRM's programs, such as `extract`."""
    return _installed(f"osrm/bin/osrm-{name}" + (".exe" if os.name == "nt" else ""))


def profile_file(profile: str) -> Path:
    """The script of our bus, of one of OSRM's profiles, or of the user's own."""
    if profile == "bus":
        return _OWN_PROFILES / "bus.lua"
    if profile in PROFILES:
        return _installed(f"osrm/share/profiles/{profile}.lua")
    if not profile.endswith(".lua"):
        raise InputError(f"{unknown('profile', profile, PROFILES)} A .lua file works too.")
    if not is_file(profile):
        raise missing_file(Path(profile))
    return Path(profile).resolve()


def prepared(extract: Extract, script: Path, report: Report) -> Path:
    """The extract's network for a profile, as the engine opens it."""

    def fill(folder: Path) -> None:
        log.info("Preparing the %s network of %s, once.", script.stem, extract.path)
        source = folder / f"extract.{extract.format}"  # OSRM goes by the ending
        try:
            source.symlink_to(extract.path.resolve())
        except OSError:
            shutil.copyfile(extract.path, source)
        ways = "".join(f"{way}\n" for way in ways_with_stops(extract))
        (folder / _WAYS_WITH_STOPS).write_text(ways)
        steps = {
            "extract": ["--profile", str(_STOPPING), "--output", _NETWORK, source.name],
            "contract": [_NETWORK],
        }
        for step, (name, words) in enumerate(steps.items(), 1):
            report(f"Preparing the {script.stem} network, step {step} of 2", None)
            if cause := _failure([tool(name), *words], folder, script):
                raise InputError(
                    f"OSRM cannot prepare {extract.path} for the profile {script.stem}: {cause}"
                )
        source.unlink()

    scripts = [script, *sorted([*script.parent.glob("*.lua"), *script.parent.glob("lib/*.lua")])]
    scripts += sorted(_OWN_PROFILES.glob("*.lua"))
    decisive = metadata.version("osrm-bindings"), [each.read_bytes() for each in scripts]
    return cached_folder(extract.cache_name(script.stem, decisive), fill, report) / _NETWORK


def _failure(command: list[str | Path], folder: Path, script: Path) -> str | None:
    """Run a tool, and say why it failed. An interruption ends it."""
    known = f"{_installed('osrm/share/profiles')}/?.lua;{_OWN_PROFILES}/?.lua"
    environment = os.environ | {
        "RINGSTAR_PROFILE": str(script),
        # A user's profile may build on ours; on Windows the tools need the wheel's DLLs.
        "LUA_PATH": f"{known};{os.environ.get('LUA_PATH', ';')}",
        "PATH": f"{_installed('osrm_bindings.libs')}{os.pathsep}{os.environ.get('PATH', '')}",
    }
    done = subprocess.run(
        [*command, "--verbosity", "ERROR"],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    if done.returncode == 0:
        return None
    said = re.sub(r"\x1b\[\d*m|\[[\dT:-]+\] |\[\w+\] ", "", done.stdout.decode(errors="replace"))
    # The tools do not always say why a write failed, and may crash on a file that was cut short.
    if os.strerror(errno.ENOSPC) in said or shutil.disk_usage(folder).free < _FULL_BELOW_BYTES:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(cache_root()))
    if "no edges remaining" in said:
        return "it has no street that this profile may use."
    if done.returncode == _KILLED:
        return "it was killed, most likely for lack of memory. Use a smaller extract."
    return " ".join(said.split())[-400:] or f"it ended with status {done.returncode}."
