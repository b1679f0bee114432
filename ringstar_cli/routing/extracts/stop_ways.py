"""The tunnels and motorways in which buses do stop. On no others may a stop be put."""

from ringstar_cli.routing.extracts.extract import Extract


def ways_with_stops(extract: Extract) -> list[int]:
    """Their ids: each has a node that the map calls a stop."""
    import osmium
    from osmium.filter import KeyFilter, TagFilter

    file = osmium.io.File(extract.path.resolve(), extract.format)
    is_stop = TagFilter(("highway", "bus_stop"), ("public_transport", "stop_position"))
    try:
        nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(is_stop)
        stops = {node.id for node in nodes}
        return [
            way.id
            for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(KeyFilter("highway"))
            if ("tunnel" in way.tags or way.tags["highway"].startswith("motorway"))
            and any(node.ref in stops for node in way.nodes)
        ]
    except (RuntimeError, ValueError, osmium.InvalidLocationError):
        return []  # OSRM reads the file next, and says what is wrong with it
