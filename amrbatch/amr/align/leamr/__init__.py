"""The LEAMR aligner (Blodgett and Schneider 2021): every node and edge gets a span."""
