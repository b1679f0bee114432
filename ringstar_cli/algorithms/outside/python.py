"""Running a solver that is a Python function, and saying where it went wrong."""

import random
import sysconfig
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ringstar_cli.algorithms.outside.solver import SolverError

if TYPE_CHECKING:
    from ringstar_cli.algorithms.outside.referee import Referee

_OURS = str(Path(__file__).parents[2])
_LIBRARIES = (_OURS, "<frozen", "<string>", sysconfig.get_path("stdlib"))
_FRAMES_SHOWN = 8


def is_users(file: str) -> bool:
    """Whether a file is a user's own: no part of Python, of a library or of this package."""
    installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return not installed and not file.startswith(_LIBRARIES)


class PythonCode(ABC):
    """A function of the task. Its attribute `setup`, if any, is called before the clock starts."""

    digest: str
    origin: str
    texts: dict[str, str]
    how_to_offer = "It must call task.offer(ring) while task.running()."

    @abstractmethod
    def function(self) -> Callable[..., Any]:
        """The function, with nothing left from an earlier run."""

    def check(self, parameters: Mapping[str, Any]) -> None:  # noqa: B027
        """Any parameter may be meant."""

    def search(self, referee: "Referee", parameters: Mapping[str, Any]) -> dict[str, Any]:
        """One run."""
        from ringstar_cli.algorithms.outside.referee import Overtime
        from ringstar_cli.algorithms.outside.task import SolverTask, WatchedParameters

        watched = WatchedParameters(parameters)
        task = SolverTask(referee, watched)
        referee.prepare()
        try:
            with _seeded(referee.seed):
                search = self.function()
                if setup := getattr(search, "setup", None):
                    task.prepared = setup(task)
                referee.start()
                with suppress(Overtime):
                    search(task)
                referee.stop()
        except (Exception, SystemExit) as error:
            raise SolverError(_described(error, self.origin)) from error
        return {"unread_parameters": sorted(watched.unread)}


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Many libraries draw from the global generators, and their runs should repeat too."""
    plain, numpys = random.getstate(), np.random.get_state()  # noqa: NPY002
    random.seed(seed)
    np.random.seed(seed % 2**32)  # noqa: NPY002
    try:
        yield
    finally:
        random.setstate(plain)
        np.random.set_state(numpys)  # noqa: NPY002


def _described(error: BaseException, origin: str) -> str:
    """A line with the user's last place and the error, then the calls that led there."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((_OURS, "<frozen"))
    ]
    own = [frame for frame in frames if is_users(frame.filename)] or frames
    place = f"{own[-1].filename}, line {own[-1].lineno}, in {own[-1].name}" if own else origin
    calls = "".join(traceback.format_list(frames[-_FRAMES_SHOWN:]))
    return f"{place}: {type(error).__name__}: {str(error)[:2000]}\n{calls}".rstrip()
