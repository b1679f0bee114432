"""Proving one ring optimal."""

from contextlib import nullcontext
from dataclasses import asdict

from ringstar_cli.exact.boxes import NO_RINGS
from ringstar_cli.exact.single import Goal, Optimum, optimise
from ringstar_cli.planning.run import Run
from ringstar_cli.problem.front import front_of
from ringstar_cli.problem.instance import Instance
from ringstar_cli.report.ring.run_pages import PAGES
from ringstar_cli.storage.claim import claimed_folder
from ringstar_cli.storage.proof_folder import plain, save_with_proof
from ringstar_cli.workflows.ctrl_c import stop_on_ctrl_c
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched
from ringstar_cli.workflows.prove.request import Request
from ringstar_cli.workflows.prove.start import Proved, Start


def prove_ring(instance: Instance, request: Request, on_progress: OnProgress = unwatched) -> Proved:
    """Solve the weighted problem or a bounded one. Ctrl-C keeps the best ring and the bound."""
    criteria = request.criteria().in_unit(instance.unit)
    start = Start(instance, request, on_progress)
    goal = Goal(criteria.weights or (1.0, 0.0), criteria.cost_bounds)
    claim = claimed_folder(request.out, f"{instance.name}-exact", request.overwrite)

    def on_bound(share: float) -> None:
        on_progress(Progress("Proving", detail=f"gap {1 - min(share, 1):.3%}"))

    with claim if request.is_stored else nullcontext() as folder:
        start.compile()
        with stop_on_ctrl_c() as stop:
            known, record = start.search(stop)
            on_progress(Progress("Proving"))
            deadline = start.deadline(stop)
            optimum = optimise(start.problem, goal, known, deadline, on_bound)
            findings = {
                "goal": {
                    key: value for key, value in asdict(criteria).items() if value is not None
                },
                "status": _status(optimum, stop.is_set(), deadline.passed()),
                "value": plain(optimum.value),
                "lower_bound": plain(optimum.lower_bound),
                "gap": plain(optimum.gap),
                "seconds": start.elapsed(),
                "resolution": list(optimum.resolution) if any(optimum.resolution) else None,
            }
            if optimum.stops is None:
                return Proved(Run(instance, NO_RINGS, record), findings, None, stop.is_set())
            stops = start.problem.candidates.ring(optimum.stops)
            front = front_of(start.problem.user_point(optimum.stops)[None], [stops])
            findings["ring_cost"], findings["assignment_cost"] = front.points[0].tolist()
            findings["stops"] = [instance.labels[stop] for stop in stops]
            if folder:
                save_with_proof(folder, instance, front, record, findings)
                for stale in PAGES:
                    (folder / stale).unlink(missing_ok=True)
    return Proved(Run(instance, front, record), findings, folder, stop.is_set())


def _status(optimum: Optimum, was_interrupted: bool, ran_out: bool) -> str:
    if optimum.is_proved:
        return "infeasible" if optimum.stops is None else "optimal"
    return "interrupted" if was_interrupted else "time limit" if ran_out else "solver failure"
