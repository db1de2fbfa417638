"""Every page of the manual is run from top to bottom in an empty folder.

A block marked `file=NAME` is written to that file, each `$` line of a `console` block must succeed, and the
`python` blocks of a page run as one program.
"""

import os
import re
import shlex
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from typer.testing import CliRunner

from interstage.cli.app import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


@contextmanager
def serving(command, port):
    with subprocess.Popen(command.split()) as server:
        try:
            while True:
                assert server.poll() is None
                try:
                    urllib.request.urlopen(f"http://127.0.0.1:{port}/healthz").close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield
        finally:
            server.terminate()


def run(command):
    """A plain `interstage` command runs in this process, which saves a second or two of imports."""
    plain = re.fullmatch(r"interstage ([^|&;<>$`*\\#]*?)(?: > (\S+))?", command)
    if plain:
        done = CliRunner().invoke(app, shlex.split(plain[1]), catch_exceptions=False)
        assert done.exit_code == 0, f"{command}\n{done.stderr}"
        if plain[2]:
            Path(plain[2]).write_bytes(done.stdout_bytes)
    else:
        done = subprocess.run(command, shell=True, capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stderr}"


@pytest.mark.skipif(os.name == "nt", reason="the commands are written for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    port, names = free_port(), {}
    text = re.sub(r"(127\.0\.0\.1:|--port )8000", rf"\g<1>{port}", page.read_text(encoding="utf-8"))
    with ExitStack() as servers:
        for language, file, content in BLOCK.findall(text):
            assert file or language in ("console", "python", "text", "json") or page.name == "README.md"
            if file:
                Path(file).write_text(content, encoding="utf-8")
            elif language == "python":
                exec(compile(content, page.name, "exec"), names)
            for command in re.findall(r"^\$ ((?:.*\\\n)*.*)", content, re.MULTILINE) * (
                language == "console"
            ):
                if command.startswith("interstage serve"):
                    servers.enter_context(serving(command, port))
                else:
                    run(command)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
