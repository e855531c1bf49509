"""`amrbatch data`: list and fetch the named corpora."""

import click


@click.group("data")
def command() -> None:
    """List and fetch the named corpora.

    A corpus is looked for in $AMRBATCH_DATA, then in your cache folder, and is then downloaded.
    """


@command.command("list")
def list_corpora() -> None:
    """Show each corpus, its credit and terms, and where it is."""
    from amrbatch.data.catalogue import CORPORA
    from amrbatch.data.corpora import local_folder

    for name, corpus in CORPORA.items():
        click.echo(f"{click.style(name, bold=True)}: {corpus.description}")
        click.echo(f"    holds:  {corpus.kind}")
        click.echo(f"    credit: {corpus.credit}")
        click.echo(f"    terms:  {corpus.terms}")
        click.echo(f"    folder: {local_folder(name) or 'not downloaded yet'}")


@command.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
def fetch(names: tuple[str, ...]) -> None:
    """Download corpora for use offline, and print their files' paths.

    With no NAME, all that have an address.
    """
    from amrbatch.data.catalogue import CORPORA
    from amrbatch.data.corpora import locate

    for name in names or [name for name, corpus in CORPORA.items() if not corpus.recipe]:
        for path in locate(name).values():
            click.echo(path)
