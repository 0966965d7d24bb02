"""The What if page: sweeps, budgets and stress tests."""
