"""One config file, checked: budgets, parameters, grids and variants."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError

from ringstar_cli.algorithms.outside.solver import OutsideSolver, parameter_value
from ringstar_cli.algorithms.registry import Algorithm, find_algorithm, parameter_name
from ringstar_cli.algorithms.running.budget import parse_duration
from ringstar_cli.config.contender import Contender, Settings, check_name
from ringstar_cli.errors import InputError, quoted, unknown
from ringstar_cli.inputs.formats.yaml_file import YamlFile, read_yaml

FORMAT_VERSION = 1
EVERY_INSTANCE = ""
_SECTIONS = (
    "format_version",
    "budgets",
    "algorithms",
    "instances",
    "grids",
    "instance_grids",
    "variants",
    "tuned_on",
)


@dataclass
class Layer:
    """Keys are folded instance names, or (folded instance name, algorithm)."""

    budgets: dict[str, float] = field(default_factory=dict)
    parameters: dict[tuple[str, str], Settings] = field(default_factory=dict)
    grids: dict[tuple[str, str], Settings] = field(default_factory=dict)
    variants: dict[str, Contender] = field(default_factory=dict)  # by name
    solvers: Sequence[OutsideSolver] = ()  # from flags or arguments; a file can only name them
    mentions: dict[str, str] = field(default_factory=dict)  # instance name: where it is written
    tuned_on: set[str] = field(default_factory=set)  # folded names, which need not be in use

    def add_file(self, path: Path) -> None:
        """Take in a file."""
        file = read_yaml(path)
        for key, _ in _items(file):
            section = key.casefold()
            if section == "format_version":
                _check_version(file, key)
            elif section == "budgets":
                self._add_budgets(file, key)
            elif section == "tuned_on":
                self._add_tuned_on(file, key)
            elif section == "variants":
                self._add_variants(file, key)
            elif section in ("algorithms", "grids"):
                self._add_settings(file, (key,), EVERY_INSTANCE)
            elif section in ("instances", "instance_grids"):
                for name, _ in _items(file, key):
                    self.mentions[name] = file.where(key, name)
                    self._add_settings(file, (key, name), name.casefold())
            else:
                raise unknown("section", key, _SECTIONS, file.where(key))

    def names_but(self, variant: str) -> list[str]:
        """The user's names that a variant may not take. It may replace one of its own name."""
        return [*(solver.name for solver in self.solvers), *self.variants.keys() - {variant}]

    def _add_budgets(self, file: YamlFile, key: str) -> None:
        for name, duration in _items(file, key):
            self.mentions[name] = file.where(key, name)
            try:
                self.budgets[name.casefold()] = parse_duration(duration)
            except InputError as error:
                raise InputError(f"{file.where(key, name)}: {error}") from None

    def _add_tuned_on(self, file: YamlFile, key: str) -> None:
        names = file.data[key]
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise InputError(f"{file.where(key)}: expected a list of instances' names.")
        self.tuned_on |= {name.casefold() for name in names}

    def _add_variants(self, file: YamlFile, key: str) -> None:
        for name, _ in _items(file, key):
            check_name(name, file.where(key, name), self.names_but(name))
            given = dict(_items(file, key, name))
            base = next((each for each in given if each.casefold() == "algorithm"), "")
            if not isinstance(given.get(base), str):
                raise InputError(f"{file.where(key, name)}: a variant needs 'algorithm: NAME'.")
            algorithm = find_algorithm(given.pop(base), file.where(key, name, base), self.solvers)
            settings: Settings = {}
            for each, value in given.items():
                settings |= checked_settings(algorithm, {each: value}, file.where(key, name, each))
            self.variants[name] = Contender(name, algorithm, settings)

    def _add_settings(self, file: YamlFile, keys: tuple[str, ...], instance: str) -> None:
        is_grid = keys[0].casefold().endswith("grids")
        for title, _ in _items(file, *keys):
            algorithm = find_algorithm(title, file.where(*keys, title), self.solvers)
            target = self.grids if is_grid else self.parameters
            settings = target.setdefault((instance, algorithm.name), {})
            for name, value in _items(file, *keys, title):
                check = checked_values if is_grid else checked_value
                where = file.where(*keys, title, name)
                settings[parameter_name(name)] = check(algorithm, name, value, where)


def _items(file: YamlFile, *keys: str) -> Iterator[tuple[str, Any]]:
    value = file.data
    for key in keys:
        value = value[key]
    if value is not None and not isinstance(value, dict):
        raise InputError(
            f"{file.where(*keys)}: expected 'name: value' lines, found {quoted(value)}."
        )
    yield from (value or {}).items()


def _check_version(file: YamlFile, key: str) -> None:
    if file.data[key] != str(FORMAT_VERSION):
        raise InputError(
            f"{file.where(key)}: format_version {quoted(file.data[key])} is not known here; "
            f"this release reads version {FORMAT_VERSION}."
        )


@cache
def _validator(algorithm: Algorithm, name: str) -> TypeAdapter[Any]:
    declared = algorithm.module.Parameters.model_fields[name]
    constrained: Any = Annotated[declared.annotation, declared]
    return TypeAdapter(constrained)


def checked_value(algorithm: Algorithm, name: str, value: Any, where: str) -> Any:
    """One parameter's value, parsed and within its range."""
    if isinstance(algorithm, OutsideSolver):
        if not parameter_name(name).isidentifier():
            raise InputError(f"{where}: {quoted(name)} is no name for a parameter.")
        try:
            return parameter_value(value)
        except InputError as error:
            raise InputError(f"{where}: {name} {error}.") from None
    valid = algorithm.module.Parameters.model_fields
    if parameter_name(name) not in valid:
        raise unknown(f"parameter of {algorithm.name}", name, valid, where)
    try:
        return _validator(algorithm, parameter_name(name)).validate_python(value)
    except ValidationError as error:
        raise InputError(f"{where}: {name} {quoted(value)}: {first_cause(error)}.") from None


def checked_settings(algorithm: Algorithm, settings: Settings, where: str) -> Settings:
    """Some parameters, under their proper names, parsed and within their ranges."""
    return {
        parameter_name(name): checked_value(algorithm, name, value, where)
        for name, value in settings.items()
    }


def checked_values(algorithm: Algorithm, name: str, values: Any, where: str) -> list[Any]:
    """The values that a grid tries for one parameter."""
    listed = values if isinstance(values, list) else [values]
    checked = [checked_value(algorithm, name, value, where) for value in listed]
    if not checked or len(set(checked)) < len(checked):
        raise InputError(f"{where}: {name} needs a list of different values.")
    return checked


def first_cause(error: ValidationError) -> str:
    """Pydantic's first complaint, as a clause."""
    return error.errors()[0]["msg"].removeprefix("Value error, ").removeprefix("Input ")
