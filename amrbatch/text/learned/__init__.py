"""The learned parts of the built-in annotator."""
