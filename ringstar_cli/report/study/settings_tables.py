"""Tables of settings: the configured ones (Tables 1, 2 and 8), and those that runs really had."""

from collections import Counter
from collections.abc import Iterable, Mapping

from ringstar_cli.algorithms.registry import ALGORITHMS, title_of
from ringstar_cli.algorithms.running.budget import Budget, format_duration
from ringstar_cli.assessment.fairness import processor_name
from ringstar_cli.assessment.samples import Sample
from ringstar_cli.config.settings import Config
from ringstar_cli.report.table import Cell, Table

Sizes = Mapping[str, int]  # nodes by instance name


def budgets_table(config: Config, sizes: Sizes, time_scale: float) -> Table:
    """Table 1."""
    scales = {"Running time": 1.0}
    if time_scale != 1:
        scales[f"At scale {time_scale:g}"] = time_scale
    rows = [
        [name, *(format_duration(config.seconds(name, size) * scale) for scale in scales.values())]
        for name, size in sizes.items()
    ]
    return Table(
        "table1", "Table 1: Stopping criteria", [("Instance",), *((each,) for each in scales)], rows
    )


def population_grid_table(config: Config, sizes: Sizes) -> Table:
    """Table 2."""
    grids = {
        name: config.grid(ALGORITHMS["ibmols"], name, size).get("population", [])
        for name, size in sizes.items()
    }
    width = max(map(len, grids.values()))
    headings = list("SML") if width == 3 else [str(at + 1) for at in range(width)]
    rows = [[name, *values, *["-"] * (width - len(values))] for name, values in grids.items()]
    columns = [("Instance",), *(("Population size", each) for each in headings)]
    return Table("table2", "Table 2: Population sizes tried for I-IBMOLS", columns, rows)


def parameters_table(config: Config, sizes: Sizes) -> Table:
    """Table 8."""
    shown = [
        ("ibmols", "population"),
        ("ibmols", "noise"),
        *((name, "population") for name in ("ibea", "nsga2", "seea")),
    ]
    rows = []
    for name, size in sizes.items():
        row: list[Cell] = [name]
        for algorithm, key in shown:
            value = getattr(config.parameters(ALGORITHMS[algorithm], name, size), key)
            row.append(f"{value * 100:g}%" if key == "noise" else value)
        rows.append(row)
    columns = [("Instance",), *((title_of(algorithm), key) for algorithm, key in shown)]
    return Table("table8", "Table 8: Parameters used to compare the search methods", columns, rows)


def _settings_row(sample: Sample) -> tuple[str, ...]:
    record = sample.record
    title = title_of(record["algorithm"] if sample.setting else sample.label)
    budget = str(Budget(**record["budget"])) if isinstance(record.get("budget"), dict) else "-"
    parameters = record.get("parameters", {})
    listed = ", ".join(f"{key} {value}" for key, value in parameters.items() if value is not None)
    return sample.instance, title, sample.distances or "-", budget, listed


def used_settings_table(samples: Iterable[Sample]) -> Table:
    """The budget and parameters behind each group of runs."""
    rows = dict.fromkeys(_settings_row(sample) for sample in samples if sample.record)
    columns = [("Instance",), ("Algorithm",), ("Distances",), ("Budget",), ("Parameters",)]
    instances = [row[0] for row in rows]
    ordered = sorted(rows, key=lambda row: instances.index(row[0]))
    return Table("settings", "Settings", columns, ordered, text_columns=5)


def machine_table(samples: Iterable[Sample]) -> Table:
    """The machines and software that made the runs."""
    counts: Counter[tuple[str, str]] = Counter(
        (
            processor_name(sample.record),
            ", ".join(f"{key} {value}" for key, value in sample.record.get("versions", {}).items()),
        )
        for sample in samples
        if sample.record
    )
    rows: list[list[Cell]] = [[*machine, count] for machine, count in counts.items()]
    return Table("machines", "Machines", [("CPU",), ("Software",), ("Runs",)], rows, text_columns=2)
