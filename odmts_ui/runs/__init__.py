"""The Runs page: every saved solve and sketch."""
