"""Files out: reports, workbooks, GeoJSON, GTFS and CSV."""
