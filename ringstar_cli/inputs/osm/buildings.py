"""The buildings where people may live, weighted by an estimate of their floor area."""

import logging
import re

import numpy as np

from ringstar_cli.errors import InputError, option, plural
from ringstar_cli.inputs.geometry.polygons import square_metres, within
from ringstar_cli.inputs.geometry.shapes import Point, point_of
from ringstar_cli.inputs.names import Named, Names, told_apart
from ringstar_cli.inputs.osm.file import Element, OsmFile, Tags
from ringstar_cli.problem.instance import Instance

log = logging.getLogger(__name__)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_HOMES = _words(
    "house residential apartments flats detached semidetached_house semi semi_detached terrace "
    "terraced terraced_house townhouse duplex bungalow villa manor chalet cottage dwelling_house "
    "dormitory farm farmhouse cabin static_caravan mobile_home houseboat stilt_house ger trullo "
    "nursing_home mixed mixed_use"
)
_OF_ANY_USE = _words("yes hut")  # a home, unless other tags or the land around say otherwise
_OTHER_USES = _words(
    "aeroway disused:building abandoned industrial leisure man_made military power "
    "public_transport railway ruins tourism"
)
_GROUND_FLOOR_USES = _words("amenity craft healthcare office shop")  # there may be flats above
_WHOLE_AMENITIES = _words(
    "college community_centre courthouse fire_station fuel hospital kindergarten library parking "
    "place_of_worship police prison school shelter theatre toilets townhall university"
)
_CARE_HOMES = _words("nursing_home retirement_home social_facility")
_LAND_WITHOUT_HOMES = _words(
    "allotments cemetery commercial depot garages greenhouse_horticulture industrial landfill "
    "military port quarry railway retail"
)
_SHED_SQUARE_METRES = 20
_USUAL_SQUARE_METRES = 100  # of a building that is mapped as a point
_METRES_A_STOREY, _METRES_A_FOOT = 3, 0.3048
_MOST_STOREYS = 200  # more is a slip
_AMOUNT = re.compile(r"\s*([0-9]{1,6}(?:[.,][0-9]+)?)\s*(ft|feet|')?")


def read_buildings(file: OsmFile, is_weighted: bool) -> Named:
    """A place for each."""
    found = file.elements("building", "landuse")
    areas = [each for each in found.ways + found.multipolygons if each.rings]
    buildings = [each for each in areas + found.nodes if each.tags.get("building", "no") != "no"]
    homes = [each for each in buildings if _may_be_a_home(each.tags)]
    points = np.array([_middle(each) for each in homes]).reshape(-1, 2)
    grounds = np.array([_ground(each) for each in homes])
    land = [each for each in areas if each.tags.get("landuse") in _LAND_WITHOUT_HOMES]
    is_doubtful = within(points, ([np.array(ring) for ring in each.rings] for each in land))
    is_doubtful |= grounds < _SHED_SQUARE_METRES
    is_certain = np.array([each.tags["building"] in _HOMES for each in homes], bool)
    kept = np.flatnonzero(is_certain | ~is_doubtful)
    if not len(kept):
        raise InputError(
            f"{file.path} holds no building where people may live. Give the places to serve in "
            f"another file, with {option('demand')}."
        )
    homes = [homes[at] for at in kept]
    storeys = [_storeys(each.tags) for each in homes]
    notes = [f"people may live in {len(homes):,} of its {plural(len(buildings), 'building')}."]
    if is_weighted:
        notes.append("Each weighs its floor area in m², which is only an estimate of its people.")
    if is_weighted and None in storeys:
        notes.append(f"Taken as one storey, for lack of a height: {storeys.count(None):,}.")
    log.info("%s: %s", file.path, " ".join(notes))
    ids = tuple(each.id for each in homes)
    labels = told_apart(tuple(_address(each.tags) for each in homes), ids)
    floors = grounds[kept] * [count or 1 for count in storeys]
    instance = Instance(
        file.name,
        labels,
        metric="great_circle",
        coordinates=points[kept].round(7),
        weights=np.maximum(floors.round(), 1) if is_weighted else None,
    )
    return Named(instance, Names(labels, ids=ids))


def _may_be_a_home(tags: Tags) -> bool:
    kind, amenity = tags["building"], tags.get("amenity")
    if kind in _HOMES:
        return True
    if kind not in _OF_ANY_USE or tags.get("wall") == "no" or amenity in _WHOLE_AMENITIES:
        return False
    keys = {key for key, value in tags.items() if value != "no"}
    if keys & _GROUND_FLOOR_USES and amenity not in _CARE_HOMES and (_storeys(tags) or 1) <= 1:
        return False
    return not keys & _OTHER_USES


def _middle(building: Element) -> Point:
    return point_of(("POLYGON", rings)) if (rings := building.rings) else building.lines[0][0]


def _ground(building: Element) -> float:
    return square_metres(rings) if (rings := building.rings) else _USUAL_SQUARE_METRES


def _storeys(tags: Tags) -> float | None:
    """As mapped, or else by the height."""
    storeys = _amount(tags.get("building:levels", ""))
    if not storeys and (height := _amount(tags.get("height", ""))):
        storeys = max(1, height // _METRES_A_STOREY)
    return storeys if storeys and storeys <= _MOST_STOREYS else None


def _amount(text: str) -> float | None:
    """The number that starts a value such as `12.5 m` or `3;4`. Feet become metres."""
    if not (found := _AMOUNT.match(text)):
        return None
    return float(found[1].replace(",", ".")) * (_METRES_A_FOOT if found[2] else 1)


def _address(tags: Tags) -> str:
    if "addr:street" in tags and "addr:housenumber" in tags:
        return f"{tags['addr:street']} {tags['addr:housenumber']}"
    return tags.get("name", "").strip()
