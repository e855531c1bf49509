"""Alignments between the nodes of a graph and the words of its sentence."""
