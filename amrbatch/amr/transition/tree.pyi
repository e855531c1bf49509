"""This module has only C functions, which tree.pxd declares."""
