"""A real HTTP server on this computer, which misbehaves on request."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        server.agents.append(self.headers["User-Agent"])
        action = server.script.pop(0) if server.script else "serve"
        content = server.files.get(self.path)
        if isinstance(action, tuple):
            self.send_response(action[0])
            self.send_header("Retry-After", action[1])
            self.end_headers()
            return
        if isinstance(action, int) or content is None:
            self.send_error(action if isinstance(action, int) else 404)
            return
        if action == "meet":
            server.meeting.wait(60)
        self.send_response(200)
        if action != "unsized":
            self.send_header("Content-Length", str(10**9 if action == "huge" else len(content)))
        self.end_headers()
        self.wfile.write(content[: len(content) // 2] if action in ("cut", "stall") else content)
        if action == "huge":
            self.wfile.write(bytes(4096))
        if action == "stall":
            server.stopping.wait(10)

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def running(handler):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextlib.contextmanager
def serving():
    """`files` maps paths to bytes; `script` lists what to do with each request in turn."""
    with running(Handler) as server:
        server.files, server.script, server.requests, server.agents = {}, [], [], []
        server.stopping, server.meeting = threading.Event(), threading.Barrier(2)
        try:
            yield server
        finally:
            server.stopping.set()
