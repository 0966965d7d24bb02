"""From the files that an agency has to a case."""
