"""A plan as one sequence of nodes, in which the depot parts the routes: what archives hold."""

from ringstar_cli.algorithms.pils.fleet.limits import NOWHERE
from ringstar_cli.algorithms.pils.fleet.plan import calls_at, empty_route, keep_plan, take
from ringstar_cli.algorithms.pils.fleet.planner import Planner, take_out, wait
from ringstar_cli.algorithms.pils.fleet.recreate import recreate
from ringstar_cli.algorithms.pils.fleet.riders import keep_riders, toggle
from ringstar_cli.algorithms.pils.fleet.sharing import relieve
from ringstar_cli.algorithms.pils.fleet.stops import serve_stranded, shed
from ringstar_cli.algorithms.pils.fleet.trading import append
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int16s


@inline_kernel
def fits(planner: Planner, nodes: Int16s) -> bool:
    """Whether there is room to write the plan. Only one with many needless calls has none."""
    return planner.plan.call_count + 2 * planner.plan.used < len(nodes)


@kernel
def write_plan(planner: Planner, nodes: Int16s) -> int:
    """Returns the length."""
    plan, limits, size = planner.plan, planner.plan.limits, 0
    nodes[0] = plan.costs.depot
    for route in range(plan.span):
        stops = plan.routes.stops[route][1 : plan.routes.length[route] + 1]
        if len(stops) == 0:
            continue
        lacks_terminus = limits.terminus != NOWHERE and not calls_at(plan, route, limits.terminus)
        nodes[size], size = plan.costs.depot, size + 1
        if lacks_terminus and limits.starts_there:
            nodes[size], size = limits.terminus, size + 1
        for stop in stops:
            nodes[size], size = stop, size + 1
        if lacks_terminus and not limits.starts_there:
            nodes[size], size = limits.terminus, size + 1
    return max(size, 1)


@kernel
def load_plan(planner: Planner, nodes: Int16s, size: int, has_routes: bool) -> None:
    """Become a plan, or make one for these stops, within the planner's number of vehicles."""
    plan, riders = planner.plan, planner.riders
    for route in range(plan.span):
        for position in range(plan.routes.length[route], 0, -1):
            take(plan, route, position)
    _open_only(planner, nodes, size)
    if has_routes:
        _append_routes(planner, nodes, size)
    while plan.used > planner.vehicles:
        _dissolve_lightest(planner)
    for stop in range(plan.costs.size):
        if riders.is_open[stop] and plan.calls[stop] == 0:
            wait(planner, stop)
    recreate(planner)
    relieve(planner)
    keep_plan(plan)
    keep_riders(riders)


@kernel
def _append_routes(planner: Planner, nodes: Int16s, size: int) -> None:
    """All riders of a stop board its first route."""
    plan, riders, route = planner.plan, planner.riders, NOWHERE
    for stop in nodes[:size]:
        if stop == plan.costs.depot:
            route = empty_route(plan)
        elif riders.is_open[stop] and route != NOWHERE:
            append(planner, route, stop, riders.need[stop] - plan.placed[stop])


@kernel
def _open_only(planner: Planner, nodes: Int16s, size: int) -> None:
    """These stops and the fixed ones, and any more that it takes to serve every place."""
    riders, is_wanted = planner.riders, planner.keys
    for stop in range(len(is_wanted)):
        is_wanted[stop] = planner.plan.limits.is_fixed[stop]
    for stop in nodes[:size]:
        is_wanted[stop] = True
    for stop in range(len(is_wanted)):
        if is_wanted[stop] and not riders.is_open[stop]:
            toggle(riders, stop)
    for stop in range(len(is_wanted)):  # only now, so that no place is stranded meanwhile
        if riders.is_open[stop] and not is_wanted[stop]:
            toggle(riders, stop)
    keep_riders(riders)
    serve_stranded(planner)
    shed(planner, planner.plan.costs.depot)


@kernel
def _dissolve_lightest(planner: Planner) -> None:
    routes, lightest = planner.plan.routes, NOWHERE
    for route in range(planner.plan.span):
        if routes.length[route] and (
            lightest == NOWHERE or routes.load[route] < routes.load[lightest]
        ):
            lightest = route
    for position in range(routes.length[lightest], 0, -1):
        take_out(planner, lightest, position)
