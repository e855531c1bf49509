"""`amrbatch score`."""

import json
from typing import TYPE_CHECKING, Any

import click

from amrbatch.cli.options import json_flag

if TYPE_CHECKING:
    from amrbatch.amr.scoring import Comparison
    from amrbatch.amr.smatch import Score


@click.command("score")
@click.argument("system")
@click.argument("gold")
@json_flag
@click.option("--exact", is_flag=True, help="Find the best match by integer programming, in 60 s a pair.")
@click.option("--breakdown", is_flag=True, help="Also score concepts, names, negation, roles and more.")
@click.option(
    "--pair-by",
    type=click.Choice(["auto", "position", "id"]),
    default="auto",
    help="By default by position, or by id where both sides have the same ids in another order.",
)
@click.option("--wiki", is_flag=True, help="Count :wiki links, which are otherwise left out of both sides.")
@click.option("--skip-invalid", is_flag=True, help="Leave out each pair that has a malformed graph.")
@click.option(
    "--from",
    "layout",
    type=click.Choice(["amr", "sdp", "conllu"]),
    help="What both hold; sdp is of either year.  [default: by their suffixes, else amr]",
)
def command(system: str, gold: str, as_json: bool, layout: str | None, **options: Any) -> None:
    """Score the graphs in SYSTEM against those in GOLD: AMR with Smatch, semantic dependencies by their arcs.

    Each is a file, a folder of AMR files, or - for standard input.
    """
    from amrbatch.sdp.files import format_of

    layouts = [
        layout or format_of(one) or format_of(other) for one, other in ((system, gold), (gold, system))
    ]
    if layouts[0] not in (None, "amr"):
        from amrbatch.cli.score_arcs import score_arcs

        if any(value and value != "auto" for value in options.values()):
            raise click.UsageError("semantic dependencies are scored with no options but --json and --from")
        if layout is None and any(
            side.lower().removesuffix(".gz").endswith(".amr") for side in (system, gold)
        ):
            raise click.UsageError("one side is AMR and the other semantic dependencies; give two of a kind")
        click.echo(score_arcs(system, gold, layouts, as_json=as_json))
        return

    from amrbatch.amr.bootstrap import bootstrap_interval
    from amrbatch.amr.scoring import compare, read_sides

    comparison = compare(*read_sides(system, gold), **options)
    show = _as_json if as_json else _as_text
    click.echo(show(comparison, bootstrap_interval(comparison.scores), options["exact"], options["wiki"]))


def _as_json(comparison: "Comparison", interval: tuple[float, float], exact: bool, wiki: bool) -> str:
    fields = _fields(comparison.score) | {
        "f1_interval": interval,
        "pairs": len(comparison.scores),
        "skipped": comparison.skipped,
        "paired_by": comparison.paired_by,
        "wiki": wiki,
        "exact": exact,
    }
    if exact:
        fields["unproven"] = comparison.unproven
    if comparison.breakdown:
        fields["breakdown"] = {name: _fields(score) for name, score in comparison.breakdown.items()}
    return json.dumps(fields)


def _fields(score: "Score") -> dict[str, Any]:
    fractions = {"precision": score.precision, "recall": score.recall, "f1": score.f1}
    return fractions | {"matches": score.matches, "system_triples": score.system, "gold_triples": score.gold}


def _as_text(comparison: "Comparison", interval: tuple[float, float], exact: bool, wiki: bool) -> str:
    score, pairs = comparison.score, len(comparison.scores)
    lines = [
        f"Precision  {score.precision:.4f}",
        f"Recall     {score.recall:.4f}",
        f"F1         {score.f1:.4f}",
        f"Interval   {interval[0]:.4f} to {interval[1]:.4f} (95%, bootstrap over sentences)",
        f"Pairs      {pairs} scored, {comparison.skipped} skipped, paired by {comparison.paired_by}",
        f"Triples    {score.matches} matching, {score.system} system, {score.gold} gold",
    ]
    if exact:
        lines.append(f"Exact      {pairs - comparison.unproven} of {pairs} pairs proven best")
    lines.append(":wiki is counted." if wiki else ":wiki is left out of both sides; --wiki counts it.")
    if comparison.breakdown:
        lines += ["", f"{'':12}{'Precision':>11}{'Recall':>8}{'F1':>8}{'System':>8}{'Gold':>8}"]
        lines += [_row(name, part) for name, part in comparison.breakdown.items()]
    return "\n".join(lines)


def _row(name: str, score: "Score") -> str:
    precision, recall, f1 = (
        f"{fraction:.4f}" if score.system or score.gold else "-"
        for fraction in (score.precision, score.recall, score.f1)
    )
    title = name.replace("_", " ").capitalize()
    return f"{title:12}{precision:>11}{recall:>8}{f1:>8}{score.system:>8}{score.gold:>8}"
