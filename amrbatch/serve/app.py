"""The routes."""

from pathlib import Path
from typing import Any

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client.exposition import choose_encoder

from amrbatch import __version__
from amrbatch.amr.parser import Parser
from amrbatch.serve.admission import CLIENT_LEFT, Admission
from amrbatch.serve.messages import Health, ParseRequest, ParseResponse, Refusal
from amrbatch.serve.metrics import Counting, Metrics
from amrbatch.serve.settings import Limits
from amrbatch.serve.turns import ParsingThread

_PAGE = Path(__file__).parent / "page"
_PAGE_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def create_app(parser: Parser, limits: Limits, token: str | None) -> FastAPI:
    admission = Admission(limits, token)
    metrics = Metrics(lambda: admission.queued)
    parsing = ParsingThread(parser, metrics)

    # FastAPI's two documentation pages load their scripts from other sites.
    app = FastAPI(title="amrbatch", version=__version__, docs_url=None, redoc_url=None)
    app.add_middleware(Counting, metrics=metrics)
    security: dict[str, Any] = {} if token is None else {"security": [{"bearer": []}]}

    # The body is read by hand, since FastAPI would take in all of it before any limit was checked.
    @app.post(
        "/parse",
        operation_id="parse",
        response_model=ParseResponse,
        responses=_refusals(limits),
        openapi_extra={"requestBody": _request_body(limits), **security},
    )
    async def parse(request: Request) -> Response:
        """Parse sentences into AMR graphs."""
        admission.check_token(request)
        with admission.place_in_queue():
            body = await parsing.answer(await admission.read(request), request.is_disconnected)
        if body is None:
            raise HTTPException(CLIENT_LEFT, "the client left")
        return Response(body, media_type="application/json")

    @app.head("/health", include_in_schema=False)
    @app.get("/health", operation_id="health")
    async def health() -> Health:
        """Answers whenever the model is loaded, however full the queue."""
        return Health(status="ok", version=__version__)

    @app.get("/metrics", operation_id="metrics", response_class=PlainTextResponse, openapi_extra=security)
    async def read_metrics(request: Request) -> Response:
        """Metrics for Prometheus."""
        admission.check_token(request)
        encode, media_type = choose_encoder(request.headers.get("accept", ""))
        return Response(encode(metrics.registry), media_type=media_type)

    _add_file(app, "/", "index.html", "text/html")
    _add_file(app, "/page.css", "page.css", "text/css")
    _add_file(app, "/page.js", "page.js", "text/javascript")
    if token is not None:
        _declare_bearer(app)
    return app


def _add_file(app: FastAPI, path: str, name: str, media_type: str) -> None:
    content = (_PAGE / name).read_bytes()

    async def send(_request: Request) -> Response:
        return Response(content, headers=_PAGE_HEADERS, media_type=media_type)

    app.add_route(path, send, include_in_schema=False)


def _declare_bearer(app: FastAPI) -> None:
    schema = app.openapi()
    schema["components"]["securitySchemes"] = {"bearer": {"type": "http", "scheme": "bearer"}}
    app.openapi = lambda: schema  # type: ignore[method-assign]


def _request_body(limits: Limits) -> dict[str, Any]:
    schema = ParseRequest.model_json_schema()
    schema["properties"]["sentences"]["maxItems"] = limits.sentences
    return {"required": True, "content": {"application/json": {"schema": schema}}}


def _refusals(limits: Limits) -> dict[int | str, dict[str, Any]]:
    reasons = {
        400: "The body is not JSON in UTF-8, or holds half of a surrogate pair.",
        401: "The server has a token, and the request does not give it.",
        408: f"The body took more than {limits.body_seconds:g} seconds to arrive.",
        413: f"More than {limits.body_bytes:,} bytes or {limits.sentences:,} sentences.",
        422: "The JSON has the wrong shape.",
        503: f"The queue already holds {limits.queue:,} requests.",
    }
    return {status: {"model": Refusal, "description": reason} for status, reason in reasons.items()}
