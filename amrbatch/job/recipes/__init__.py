"""One module for each value of a job's `parser` key: which stages it runs, in which order."""
