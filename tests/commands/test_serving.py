"""`orfpub serve` and `mkdocs serve`, each on a port of this machine."""

import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.request import ProxyHandler, build_opener

import pytest
from building import small_project
from networks import orfpub as run
from networks import simulated, write_project

import orfpub


def eventually(condition):
    for _ in range(600):
        with suppress(OSError):
            if condition():
                return True
        time.sleep(0.2)
    return False


@contextmanager
def serving(folder, command):
    """Give a function that reads a page, and the file of the server's messages."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]

    def read(path=""):
        with build_opener(ProxyHandler({})).open(
            f"http://127.0.0.1:{port}/{path}", timeout=60
        ) as got:
            return got.read().decode()

    log, arguments = folder / "log", command.format(port=port).split()
    with log.open("w") as messages:
        server = subprocess.Popen([sys.executable, "-m", *arguments], cwd=folder, stderr=messages)
        try:
            assert eventually(read), log.read_text()
            yield read, log
        finally:
            server.send_signal(signal.SIGTERM)
            server.wait(60)


@pytest.fixture
def project(tmp_path):
    orfpub.init(tmp_path)
    small_project(tmp_path, title="First")
    return tmp_path


def test_serve_follows_description_data_and_pages_and_survives_a_bad_edit(project):
    with serving(project, "orfpub serve --port {port}") as (read, log):
        assert "script-src 'self' 'unsafe-inline'" in read()  # for the script that reloads the page
        (project / "site_src/network.yml").write_text("schema: [")
        assert eventually(lambda: "network.yml, line" in log.read_text())
        assert "<h1>First" in read()
        write_project(project, simulated(9), title="Second", model={"enabled": False})
        assert eventually(lambda: "<h1>Second" in read() and "S008" in read("stations/"))
        (project / "site_src/pages/news.md").write_text("# News of {{ frame.id }}")
        assert eventually(lambda: "News of SIM-ORF" in read("news/"))
        assert "Traceback" not in log.read_text()


def test_mkdocs_serve_follows_the_description(project):
    with serving(project, "mkdocs serve --livereload -a 127.0.0.1:{port}") as (read, log):
        assert "script-src 'self' 'unsafe-inline'" in read()
        assert eventually(lambda: "Watching" in log.read_text())
        small_project(project, title="Second")
        assert eventually(lambda: "<h1>Second" in read())


def test_a_port_in_use_is_an_error(project):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", project, "--port", taken.getsockname()[1], timeout=120)
    assert done.returncode == 1
    assert "--port" in done.stderr
