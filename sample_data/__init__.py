"""Synthetic cities and the seeded code that makes them. No real place or person is in them."""
