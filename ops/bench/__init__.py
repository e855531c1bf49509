"""The benchmarks. docs/benchmarks.md says what each module is for."""
