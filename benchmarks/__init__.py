"""Times odmtools against a bare parse and against its peers. Run it with `python -m benchmarks`."""
