"""Prometheus metrics, and the middleware that counts responses."""

import time
from collections.abc import Callable

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_PATHS = ("/", "/parse", "/health", "/metrics")  # all others share a label, so clients cannot add series
_SECONDS = (0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)


class Metrics:
    def __init__(self, queued: Callable[[], int]) -> None:
        self.registry = registry = CollectorRegistry()
        self.requests = Counter(
            "amrbatch_requests", "Requests answered.", ["path", "status"], registry=registry
        )
        self.seconds = Histogram(
            "amrbatch_parse_seconds",
            "Time to answer /parse with graphs.",
            buckets=_SECONDS,
            registry=registry,
        )
        self.sentences = Counter("amrbatch_sentences", "Sentences parsed.", registry=registry)
        self.fallbacks = Counter("amrbatch_fallbacks", "Sentences given a fallback graph.", registry=registry)
        Gauge("amrbatch_queue_requests", "Requests in the queue.", registry=registry).set_function(queued)
        ProcessCollector(registry=registry)


class Counting:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        path = scope["path"] if scope["path"] in _PATHS else "other"
        start = time.perf_counter()
        status = 500  # what the client gets if the app raises

        async def send_noting_status(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self._app(scope, receive, send_noting_status)
        finally:
            self._metrics.requests.labels(path, status).inc()
            if (path, status) == ("/parse", 200):
                self._metrics.seconds.observe(time.perf_counter() - start)
