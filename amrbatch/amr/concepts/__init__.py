"""Concept fragments over spans of words, which the joint and the second-order parsers share."""
