"""Markdown tables, printed a row at a time."""


def heading(*cells: object) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|", flush=True)


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
