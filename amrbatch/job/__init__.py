"""Jobs: the job file, the manifest and the stages that a run goes through."""
