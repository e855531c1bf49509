"""The process: its socket, uvicorn, and how it stops."""

import asyncio
import errno
import ipaddress
import logging
import signal
import socket
from collections.abc import Callable

import uvicorn

from amrbatch.amr.parser import Parser
from amrbatch.errors import InputError
from amrbatch.serve.app import create_app
from amrbatch.serve.settings import TOKEN_VARIABLE, Limits
from amrbatch.worker.garbage import spared_by_the_collector

_GRACE_SECONDS = 30
_CURES = {
    errno.EADDRINUSE: "stop what is using it, or choose another --port",
    errno.EACCES: "choose a --port above 1023",
}

logger = logging.getLogger(__name__)


def serve(
    parser: Parser, host: str, port: int, limits: Limits, token: str | None, say: Callable[[str], None]
) -> None:
    """Until SIGINT or SIGTERM. Then no connection is accepted, and the requests in hand are finished."""
    config = uvicorn.Config(
        create_app(parser, limits, token),
        log_level="warning",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        ws="none",
        lifespan="off",
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )
    server = uvicorn.Server(config)
    logging.getLogger("uvicorn.error").addFilter(_is_not_cancellation)
    with _listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        if token is None and not ipaddress.ip_address(address).is_loopback:
            cure = f"set {TOKEN_VARIABLE} or --token-file"
            logger.warning(
                "anyone who can reach %s can use this server, since it has no token; %s", address, cure
            )
        # After it has stopped, uvicorn raises the signal again, and by default that would kill the process.
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, lambda *_: setattr(server, "should_exit", True))
        say(f"serving on http://{f'[{address}]' if ':' in address else address}:{port} (Ctrl-C stops it)")
        with spared_by_the_collector():
            server.run([listener])
    say("stopped")


def _is_not_cancellation(record: logging.LogRecord) -> bool:
    """A request that is cut off by a forced stop needs no traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _listen(host: str, port: int) -> socket.socket:
    try:
        # asyncio turns off Nagle's algorithm only on a socket that names its protocol.
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
    except (socket.gaierror, UnicodeError):
        raise InputError(f"the host '{host}' is unknown; give --host an address of this machine") from None
    family, kind, protocol, _, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    listener = socket.socket(family, kind, protocol)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except OSError as error:
        listener.close()
        cure = _CURES.get(error.errno or 0, "give --host an address of this machine")
        raise InputError(f"cannot listen on port {port} of {host} ({error.strerror}); {cure}") from None
    return listener
