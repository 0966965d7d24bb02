"""Speed and memory measurements, each run as `python -m benchmarks.NAME`."""
