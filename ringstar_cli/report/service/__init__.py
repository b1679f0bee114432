"""A chosen ring with its times: a timetable, a GTFS feed, and sheets for drivers and families."""
