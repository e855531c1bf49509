"""AMR graphs, corpora, scores and parsers."""
