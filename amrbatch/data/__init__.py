"""Named corpora, the starter corpus and shipped models."""
