"""Every request passes here first. It needs the key, our own Host, and no foreign Origin.

The key travels in the path and not in a cookie, which a browser would hand to every other port of this computer too.
"""

from __future__ import annotations

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

#: Vue compiles its templates in the page. Images may come from a tile service, once the user switches one on.
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob: http: https:; font-src 'self' data:; connect-src 'self' ws://{host}; "
    "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_REFUSAL = "Open the whole address that `sondage serve` printed. It has a new key at every start."


class Guard:
    """The page is at `/?key=KEY`, and all that it needs under `/KEY/`."""

    def __init__(self, app: ASGIApp, key: str, port: int) -> None:
        self.app, self.key = app, key
        names = ("127.0.0.1", "localhost")
        self.hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        host, path = headers.get("host", ""), self._path(scope)
        if path is None or host not in self.hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(_REFUSAL, 403)(scope, receive, send)

        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                answer = MutableHeaders(scope=message)
                answer.setdefault("Content-Security-Policy", _POLICY.format(host=host))
                answer["Referrer-Policy"] = "no-referrer"
                answer["X-Content-Type-Options"] = "nosniff"
                answer["Cross-Origin-Resource-Policy"] = "same-origin"
            await send(message)

        direct = [(name, value) for name, value in scope["headers"] if not name.startswith(b"x-forwarded-")]
        inner = {**scope, "path": path, "root_path": f"/{self.key}", "headers": direct}
        return await self.app(inner, receive, with_policy)

    def _path(self, scope: Scope) -> str | None:
        """The path under the key, if the request has that."""
        path: str = scope["path"]
        if path == "/":
            given, path = parse_qs(scope["query_string"].decode("latin-1")).get("key", [""])[0], f"/{self.key}/"
        else:
            given = path.removeprefix("/").partition("/")[0]
        return path if secrets.compare_digest(given.encode("utf-8", "replace"), self.key.encode()) else None
