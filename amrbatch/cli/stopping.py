"""Ctrl-C and SIGTERM: stop at once, and say how to go on."""

import shlex
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class _Stopped(BaseException):
    pass


@contextmanager
def resumable() -> Iterator[None]:
    """Turn a signal into an exception, so that workers are stopped and files closed on the way out."""

    def stop(number: int, _frame: object) -> None:
        for each in before:
            signal.signal(each, signal.SIG_IGN)  # a second signal must not cut the clean-up short
        raise _Stopped(signal.Signals(number).name)

    is_main = threading.current_thread() is threading.main_thread()
    # Under nohup a hang-up is ignored, and must stay so.
    caught = [each for each in _SIGNALS if each != signal.SIGHUP or signal.getsignal(each) != signal.SIG_IGN]
    before = {each: signal.getsignal(each) for each in caught if is_main}
    try:
        for each in before:
            signal.signal(each, stop)
        yield
    except _Stopped as stopped:
        command = shlex.join(["amrbatch", *(argument for argument in sys.argv[1:] if argument != "--fresh")])
        click.echo(f"stopped by {stopped}; to go on from here, run: {command}", err=True)
        raise click.exceptions.Exit(1) from None
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)


@contextmanager
def unwinding_on_sigterm() -> Iterator[None]:
    """As on Ctrl-C, for work that cannot be resumed: the weights that workers share are still deleted."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
