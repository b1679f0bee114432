import os
from functools import partial

from ringstar_cli.tasks.workers.choice import open_workers
from ringstar_cli.tasks.workers.work import Failure, Shared


def note(item, notes, stop):
    print("this must not garble the reply")
    notes.append(item)
    return notes


def wait(stop):
    return stop.wait(60)


def die(stop):
    os._exit(3)


def result_of(workers, work, *shared, interrupt=False):
    workers.submit(7, work, *shared)
    if interrupt:
        workers.interrupt()
    while not (replies := workers.collect()):
        pass
    return dict(replies)[7]


def test_a_value_is_sent_once_per_worker_and_work_can_be_interrupted():
    first, second = Shared("notes", []), Shared("notes", ["other"])
    with open_workers(1) as workers:
        assert result_of(workers, partial(note, 1), first) == [1]
        assert result_of(workers, wait, interrupt=True) is True
        assert result_of(workers, partial(note, 2), first) == [1, 2]
        assert result_of(workers, partial(note, 3), second) == ["other", 3]
        assert result_of(workers, die) == Failure("its worker died (status 3)", worker_died=True)
        assert result_of(workers, partial(note, 4), second) == ["other", 4]
