"""Train and run AMR parsers on an ordinary CPU."""

from amrbatch.errors import AmrbatchError, InputError

__version__ = "0.1.0"
__all__ = ["AmrbatchError", "InputError", "__version__"]
