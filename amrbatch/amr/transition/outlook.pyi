"""This module has only C functions, which outlook.pxd declares."""
