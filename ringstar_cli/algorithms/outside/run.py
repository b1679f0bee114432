"""One search by an outside solver, from an instance to a front."""

from collections.abc import Callable, Mapping
from typing import Any

from ringstar_cli.algorithms.outside.lines import Lines
from ringstar_cli.algorithms.outside.referee import Referee
from ringstar_cli.algorithms.outside.solver import Code, SolverError
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls
from ringstar_cli.algorithms.solve import Outcome
from ringstar_cli.errors import plural
from ringstar_cli.kernels.runtime.compiler import announcing_compilation
from ringstar_cli.problem.instance import Instance


def compile_referee(instance: Instance) -> None:
    """Compile or load all kernels, so that not every worker compiles them."""
    with announcing_compilation():
        referee = Referee(instance, Budget(evaluations=1), 0, Controls(), lambda _: None)
        Lines(referee)


def solve_outside(
    instance: Instance,
    code: Code,
    parameters: Mapping[str, Any],
    budget: Budget,
    seed: int,
    controls: Controls,
    on_stage: Callable[[str], None] = lambda _: None,
) -> Outcome:
    """Run it in this process."""
    with announcing_compilation():
        referee = Referee(instance, budget, seed, controls, on_stage)
    facts = code.search(referee, parameters)
    watch, driver = referee.watch, referee.driver
    if driver.search.archive.size == 0:
        raise SolverError(_no_ring(referee, code))
    spent = watch.seconds if budget.seconds else referee.evaluations
    if referee.fewest_vehicles is not None:
        facts["vehicles"] = referee.fewest_vehicles
    return Outcome(
        front=referee.final_front(),
        evaluations=referee.evaluations,
        started=watch.started,
        elapsed_seconds=watch.seconds,
        cpu_seconds=watch.own_cpu_seconds + watch.descendants_cpu_seconds,
        interrupted=controls.stop.is_set() and spent < budget.amount,
        thinned=driver.thinned,
        statistics={
            "solver": code.digest,
            "solver_origin": code.origin,
            "setup_seconds": watch.setup_seconds,
            "late_offers": referee.offers - referee.evaluations,
            **facts,
        },
        trace=driver.trace.rows,
        trace_seconds=driver.trace.seconds_spent,
    )


def _no_ring(referee: Referee, code: Code) -> str:
    if referee.evaluations:
        return f"{code.origin} offered {plural(referee.evaluations, 'ring')}, and none was valid."
    return f"{code.origin} offered no ring within its {referee.budget}. {code.how_to_offer}"
