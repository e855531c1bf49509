"""This module has only C functions, which sides.pxd declares."""
