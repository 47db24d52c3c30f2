import os
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# As in the command and the workflow. BLAS threads change the last digits, and compete
# with other tests.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption(
        "--fail-on-skip", action="store_true", help="count a skipped test as failed"
    )
    parser.addoption(
        "--quick", action="store_true", help="leave out the tests that are marked slow"
    )


def pytest_configure(config):
    if config.getoption("--quick"):
        config.option.markexpr = "not slow"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.suffix == ".md":  # the manual's examples analyse whole records
            item.add_marker("slow")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--fail-on-skip"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setenv("TLETS_OFFLINE", "1")
    monkeypatch.delenv("TLETS_MIRROR", raising=False)


@pytest.fixture(scope="session")
def shared():
    if not os.environ.get("TLETS_TEST_DATA"):
        pytest.skip(
            "needs real records, which may not be redistributed; TLETS_TEST_DATA names "
            "their folder"
        )
    return Path(os.environ["TLETS_TEST_DATA"]).resolve()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        replies = server.replies.get(self.path[1:], [404])
        reply = replies[min(server.requests[self.path[1:]], len(replies) - 1)]
        server.requests[self.path[1:]] += 1
        if reply == "stall":
            server.closing.wait(10)
        elif isinstance(reply, int):
            self.send_error(reply)
        elif isinstance(reply, dict):
            self.send_response(503)
            for name, value in reply.items():
                self.send_header(name, value)
            self.end_headers()
        else:
            body, length = reply if isinstance(reply, tuple) else (reply, len(reply))
            self.send_response(200)
            if length is not None:
                self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *args):
        pass


@pytest.fixture
def server(monkeypatch):
    """A loopback server. `serve(name, *replies)` gives an address that sends each.

    A reply is a body, a body with a false length or None for no length, a status code,
    the headers of a 503, or "stall".
    """
    monkeypatch.delenv("TLETS_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        for name in (
            "http_proxy",
            "https_proxy",
        ):  # so that a real address, left in by mistake, ends here
            monkeypatch.setenv(name, f"http://127.0.0.1:{httpd.server_port}")
        httpd.replies, httpd.requests, httpd.closing = {}, Counter(), threading.Event()

        def serve(name, *replies):
            httpd.replies[name] = replies
            return f"http://127.0.0.1:{httpd.server_port}/{name}"

        httpd.serve = serve
        threading.Thread(target=httpd.serve_forever, args=(0.02,), daemon=True).start()
        yield httpd
        httpd.closing.set()
        httpd.shutdown()
