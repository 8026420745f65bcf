"""Made-up cases, for examples, tests and benchmarks. No figure in them comes from a real auction."""
