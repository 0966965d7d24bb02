"""The Design page: controls, the solve, and its result."""
