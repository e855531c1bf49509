"""Reentrant edges, which a classifier adds to the tree that the transitions have built."""
