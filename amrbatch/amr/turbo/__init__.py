"""AMR in two steps: a tagger picks the fragments, and the second-order parser joins them."""
