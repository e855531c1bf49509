"""Imitation learning for any task. Nothing here knows about language."""
