"""The Riders page."""
