"""The small server behind ``aps explore --live``.

Any page in the user's browser can send requests to loopback, and so can other users of the
machine. So a request must name a loopback host, come from no other site's page, and carry the token
from the start-up address. Its port may be any, since ``ssh -L`` and editors forward under another.
"""

import gc
import json
import re
import secrets
import socketserver
import sys
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socket import socket
from urllib.parse import parse_qs

from aps_geometry.explorer.live.session import SECONDS, Session
from arrangement import InputError

__all__ = ["Server"]

MOST_BYTES = 4_000_000
MOST_WORKING = 4
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:[0-9]{1,5})?")
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data:; connect-src 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server(socketserver.ThreadingTCPServer):
    """Serves a session on 127.0.0.1, at ``address``. Port 0 takes any free port."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # There it would let two servers share a port.

    def __init__(self, session: Session, port: int = 0) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except (OSError, OverflowError) as error:
            raise InputError(f"cannot listen on port {port}: {error}") from error
        self.session = session
        self.page = session.page("server").encode()
        self.token = secrets.token_urlsafe(24)
        self.working = threading.BoundedSemaphore(MOST_WORKING)
        self.origin = f"http://127.0.0.1:{self.server_address[1]}"
        self.address = f"{self.origin}/?token={self.token}"

    @staticmethod
    def warm_up() -> None:
        """Load the compiled lattice now, or start to compile it, so that no edit waits for that."""
        from arrangement.enumeration.lattice.engine import LARGE, engine
        from arrangement.enumeration.lattice.machine_code import KERNEL

        if KERNEL.is_ready():
            engine.expect(LARGE)
        gc.freeze()  # Else each full collection walks all of numba's objects, for 0.1 s.

    def handle_error(self, request: socket | tuple[bytes, socket], client_address: object) -> None:
        """A browser that hangs up is no fault."""
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 10
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        if self._admits("/"):
            self._send(HTTPStatus.OK, self.server.page, "text/html")

    def do_POST(self) -> None:
        if not self._admits("/ask"):
            return
        length = self.headers.get("Content-Length", "")
        if not (length.isascii() and length.isdecimal()):
            return self._refuse(HTTPStatus.LENGTH_REQUIRED, "the request does not give its length")
        if len(length) > 9 or int(length) > MOST_BYTES:
            reason = f"a request has at most {MOST_BYTES:,} bytes"
            return self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, reason)
        try:
            request = json.loads(self.rfile.read(int(length)))
        except (ValueError, RecursionError):
            return self._refuse(HTTPStatus.BAD_REQUEST, "the request is not JSON")
        if not self.server.working.acquire(timeout=SECONDS):
            return self._refuse(HTTPStatus.SERVICE_UNAVAILABLE, "the server is busy; try again")
        try:
            answer = self.server.session.answer(request)
        except Exception:
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, "the server failed; see its terminal")
            raise
        finally:
            self.server.working.release()
        self._send(HTTPStatus.OK, json.dumps(answer, separators=(",", ":")).encode())

    def log_message(self, format: str, *args: object) -> None:
        """Addresses hold the token, so none is logged."""

    def _admits(self, path: str) -> bool:
        route, _, query = self.path.partition("?")
        token = parse_qs(query).get("token", [""])[0]
        host = ",".join(self.headers.get_all("Host", []))
        own_origin = f"http://{host}"
        if not _LOOPBACK.fullmatch(host):
            self._refuse(HTTPStatus.FORBIDDEN, "open this server as localhost or as 127.0.0.1")
        elif self.headers.get("Origin", own_origin) != own_origin:
            self._refuse(HTTPStatus.FORBIDDEN, "this server answers only its own page")
        elif not secrets.compare_digest(token.encode(), self.server.token.encode()):
            self._refuse(HTTPStatus.FORBIDDEN, "open the whole address that aps explore printed")
        elif route != path:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        else:
            return True
        return False

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._send(status, json.dumps({"error": reason}).encode())

    def _send(self, status: HTTPStatus, body: bytes, kind: str = "application/json") -> None:
        self.send_response(status)
        headers = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (_HEADERS | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
