"""The checks that a request passes before any parsing: its token, a place in the queue, and its size."""

import asyncio
import hmac
from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import HTTPException, Request
from starlette.requests import ClientDisconnect

from amrbatch.serve.messages import ParseRequest, read_request
from amrbatch.serve.settings import Limits

CLIENT_LEFT = 499  # nginx's status for it; only the metrics ever see it


class Admission:
    """Used from the event loop alone. Each refusal is an `HTTPException`."""

    def __init__(self, limits: Limits, token: str | None) -> None:
        self.queued = 0
        self._limits = limits
        self._token = token

    def check_token(self, request: Request) -> None:
        if self._token is None:
            return
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not hmac.compare_digest(
            given.strip().encode(), self._token.encode()
        ):
            problem = "the token is missing or wrong; send the header 'Authorization: Bearer TOKEN'"
            raise HTTPException(401, problem, {"WWW-Authenticate": "Bearer"})

    @contextmanager
    def place_in_queue(self) -> Iterator[None]:
        """Taken before the body is read, so that the limits on queue and body together bound memory."""
        if self.queued >= self._limits.queue:
            problem = f"the queue is full, at {self._limits.queue:,} requests; try again in a moment"
            raise HTTPException(503, problem, {"Retry-After": "1"})
        self.queued += 1
        try:
            yield
        finally:
            self.queued -= 1

    async def read(self, request: Request) -> ParseRequest:
        asked = read_request(await self._body(request))
        if len(asked.sentences) > self._limits.sentences:
            problem = f"a request holds at most {self._limits.sentences:,} sentences"
            raise HTTPException(413, f"{problem}, not {len(asked.sentences):,}; split it into several")
        return asked

    async def _body(self, request: Request) -> bytes:
        self._check_size(int(request.headers.get("content-length", 0)))
        body = bytearray()
        try:
            async with asyncio.timeout(self._limits.body_seconds):
                async for chunk in request.stream():
                    body += chunk
                    self._check_size(len(body))
        except TimeoutError:
            problem = f"the body did not arrive within {self._limits.body_seconds:g} seconds; send it again"
            raise HTTPException(408, problem, {"Connection": "close"}) from None
        except ClientDisconnect:
            raise HTTPException(CLIENT_LEFT, "the client left") from None
        return bytes(body)

    def _check_size(self, size: int) -> None:
        if size > self._limits.body_bytes:
            problem = (
                f"a body holds at most {self._limits.body_bytes:,} bytes; split the request into several"
            )
            raise HTTPException(413, problem)
