"""`amrbatch score`: Smatch between two corpora."""

import json

import click


@click.command("score")
@click.argument("system")
@click.argument("gold")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--wiki", is_flag=True, help="Count :wiki links, which are otherwise left out of both sides.")
@click.option("--skip-invalid", is_flag=True, help="Leave out each pair that has a malformed graph.")
def command(system: str, gold: str, as_json: bool, wiki: bool, skip_invalid: bool) -> None:
    """Score the graphs in SYSTEM against those in GOLD with Smatch.

    Each is an AMR file, a folder of them, or - for standard input. Graphs are paired in order.
    """
    from amrbatch.amr.scoring import score_files

    comparison = score_files(system, gold, wiki=wiki, skip_invalid=skip_invalid)
    score = comparison.score
    if as_json:
        fractions = {"precision": score.precision, "recall": score.recall, "f1": score.f1}
        triples = {"matches": score.matches, "system_triples": score.system, "gold_triples": score.gold}
        pairs = {"pairs": len(comparison.scores), "skipped": comparison.skipped}
        click.echo(json.dumps(fractions | triples | pairs | {"wiki": wiki}))
        return
    click.echo(f"Precision  {score.precision:.4f}")
    click.echo(f"Recall     {score.recall:.4f}")
    click.echo(f"F1         {score.f1:.4f}")
    click.echo(f"Pairs      {len(comparison.scores)} scored, {comparison.skipped} skipped")
    click.echo(f"Triples    {score.matches} matching, {score.system} system, {score.gold} gold")
    click.echo(":wiki is counted." if wiki else ":wiki is left out of both sides; --wiki counts it.")
