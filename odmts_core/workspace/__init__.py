"""Saved cases and runs, and the background jobs that solve them. Start at `store.Workspace`."""
