"""Errors, limits, paths, safe writing and escaping. Nothing here knows of boiling."""
