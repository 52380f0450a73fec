"""What drives the editor's real window for the benchmarks, and watches it from inside."""
