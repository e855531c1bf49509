"""The templates of the pages on runs and on sweeps."""

from functools import cache
from typing import Any

from amrbatch import __version__


def render_page(template: str, **values: object) -> bytes:
    """In UTF-8. `template` is a path under `amrbatch/job`."""
    page: str = _environment().get_template(template).render(version=__version__, **values)
    return page.encode(errors="replace")  # a folder's name need not be Unicode


@cache
def _environment() -> Any:
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader("amrbatch.job", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
