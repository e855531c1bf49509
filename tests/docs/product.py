"""What the product offers, read from the product itself."""

from functools import cache
from typing import get_args

import click
from pydantic import BaseModel

from amrbatch.cli import main
from amrbatch.job.parsers import PARSERS, recipe_of


@cache
def commands():
    """Each command and group, by its words after `amrbatch`."""

    def walk(words, command):
        yield words, command
        if isinstance(command, click.Group):
            context = click.Context(command)
            for name in command.list_commands(context):
                yield from walk((*words, name), command.get_command(context, name))

    return dict(walk((), main))


def split_command(arguments):
    """The words that name a command, and the rest."""
    words = max((words for words in commands() if tuple(arguments[: len(words)]) == words), key=len)
    return words, list(arguments[len(words) :])


def options_of(words):
    return [each for each in commands()[words].params if isinstance(each, click.Option)]


def flags_of(words):
    return {flag for option in options_of(words) for flag in (*option.opts, *option.secondary_opts)}


@cache
def job_keys(parser):
    """The field of each key, nested ones too, by its dotted name, with its default in that place."""
    return dict(_fields(recipe_of(parser).schema, None))


def all_job_keys():
    return {key for parser in PARSERS for key in job_keys(parser)}


def _fields(schema, defaults):
    for name, field in schema.model_fields.items():
        default = field.default if defaults is None else getattr(defaults, name)
        yield name, (field, default)
        for kind in kinds_in(field.annotation):
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                inner = _fields(kind, default if isinstance(default, kind) else None)
                yield from ((f"{name}.{key}", value) for key, value in inner)


def kinds_in(annotation):
    """A type, and all that it is made of."""
    yield annotation
    for part in get_args(annotation):
        yield from kinds_in(part)
