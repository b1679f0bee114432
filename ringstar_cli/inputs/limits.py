"""How large an input may be."""

from ringstar_cli.errors import InputError, option

MEGABYTE = 1_000_000
MAX_NODES = 10_000
MAX_ROWS = 2_000_000  # of a sheet from which an area is cut
MAX_FILE_BYTES = 200 * MEGABYTE  # packed or unpacked
MAX_WORKBOOK_BYTES = 100 * MEGABYTE  # unpacked
MAX_WORKBOOK_CELLS = 5_000_000
MAX_CONFIG_BYTES = MEGABYTE // 10
MAX_MEMBERS = 10_000  # of an archive
MAX_ELEMENTS = 10_000_000  # tags of XML; objects and lists of JSON
MAX_DEPTH = 100  # of XML, JSON and geometries
MAX_COST = 1e100


def check_node_count(count: int, where: str) -> None:
    """Refuse an instance with no node or with too many."""
    if count < 1:
        raise InputError(f"{where}: an instance needs at least one node.")
    if count > MAX_NODES:
        raise InputError(
            f"{where}: too many nodes; the limit is {MAX_NODES:,}. Merge nearby sites or split "
            f"the area, as {option('area')} can. Places that cannot be stops belong in "
            f"{option('demand')}."
        )


def check_place_count(count: int, where: str) -> None:
    """Refuse a demand with no place or with too many."""
    from ringstar_cli.problem.places import MAX_PLACES  # here, since `--help` must not load numpy

    if count < 1:
        raise InputError(f"{where}: there is no place to serve.")
    if count > MAX_PLACES:
        raise InputError(
            f"{where}: too many places; the limit is {MAX_PLACES:,}. Merge nearby ones, adding "
            f"their weights, or choose an {option('area')}."
        )


def check_row_count(count: int, where: str) -> None:
    """Refuse a sheet with no row, or with too many to cut an area from."""
    if not 1 <= count <= MAX_ROWS:
        raise InputError(f"{where}: {option('area')} takes from 1 to {MAX_ROWS:,} rows.")


def too_deep(where: object) -> InputError:
    """The error for nesting beyond the limit."""
    return InputError(f"{where} is nested deeper than the limit of {MAX_DEPTH} levels.")
