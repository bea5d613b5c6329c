"""Benchmarks: the asv suite, the comparison with peers, and a smoke set that runs with the tests."""
