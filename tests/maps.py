"""Small OpenStreetMap files. Positions are metres east and north, as in `routing/grid.py`."""

from pathlib import Path
from xml.sax.saxutils import quoteattr

from tests.routing.grid import degrees, write_osm


def box(x, y, width, depth):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth), (x, y)]


class Map:
    """Tags are keywords, with `__` for a colon."""

    def __init__(self):
        self.nodes, self.ways, self.relations = {}, [], []

    def node(self, at, **tags):
        number, known = self.nodes.setdefault(at, (len(self.nodes) + 1, {}))
        known.update(tags)
        return number

    def way(self, points, **tags):
        nodes = "".join(f'<nd ref="{self.node(at)}"/>' for at in points)
        self.ways.append(f'<way id="{len(self.ways) + 1}">{nodes}{_xml(tags)}</way>')
        return len(self.ways)

    def relation(self, kind, numbers, **tags):
        members = "".join(f'<member type="{kind}" ref="{number}" role=""/>' for number in numbers)
        number = len(self.relations) + 1
        self.relations.append(f'<relation id="{number}">{members}{_xml(tags)}</relation>')

    def write(self, path="town.osm"):
        nodes = [
            '<node id="{}" lon="{:.7f}" lat="{:.7f}">{}</node>'.format(n, *degrees(at), _xml(tags))
            for at, (n, tags) in self.nodes.items()
        ]
        return write_osm(Path(path), nodes, self.ways, self.relations)


def _xml(tags):
    return "".join(f'<tag k="{k.replace("__", ":")}" v={quoteattr(v)}/>' for k, v in tags.items())
