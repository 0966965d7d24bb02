"""The dashboard's parts. Pages call these, and these call `odmts_core`."""
