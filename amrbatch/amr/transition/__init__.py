"""The transition-based parser of Goodman, Vlachos and Naradowsky (2016)."""
