"""What passengers and other systems know a stop by."""

from ringstar_cli.problem.instance import Instance


def stop_name(instance: Instance, node: int) -> str:
    """The name as the input has it, without the id that tells twins apart."""
    plain = instance.aliases.plain
    return (plain[node] if plain else "") or instance.labels[node]


def stop_id(instance: Instance, node: int) -> str:
    """The input's id; or the label, if the stop has no id to itself."""
    ids, label = instance.aliases.ids, instance.labels[node]
    if not ids or not ids[node]:
        return label
    bearers = {each for each, its in zip(instance.labels, ids, strict=True) if its == ids[node]}
    return ids[node] if len(bearers) == 1 else label
