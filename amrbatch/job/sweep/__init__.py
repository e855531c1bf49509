"""A grid of jobs: reading it, running it, and one table and one report on it."""
