"""Looking into a run folder from outside, whether or not the run lives."""
