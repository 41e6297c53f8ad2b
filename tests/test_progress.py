"""Bars appear for long calls that somebody is watching, and only then."""

import os
import subprocess
import sys

import pytest
from jupyter_client.manager import start_new_kernel

from .support import ROOT, python

LONG = "import pentagonal_nb as p; p.engine.core.progress.DELAY = 0; p.scan_zeros(300)"


def on_terminal(code):
    ours, theirs = os.openpty()
    pytest.importorskip("termios").tcsetwinsize(theirs, (24, 80))
    subprocess.run(
        [sys.executable, "-c", code + "; print('end')"],
        cwd=ROOT,
        stdout=theirs,
        stderr=theirs,
        check=True,
    )
    text = b""
    while b"end" not in text:
        text += os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    return text.decode()


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal(monkeypatch):
    assert "bands of zeros" in on_terminal(LONG)
    assert on_terminal(LONG.replace("= 0", "= 1e9")).strip() == "end"
    monkeypatch.setenv("PENTAGONAL_PROGRESS", "0")
    assert on_terminal(LONG).strip() == "end"


def test_a_pipe(monkeypatch):
    assert python(LONG, check=True).stderr == ""
    monkeypatch.setenv("PENTAGONAL_PROGRESS", "1")
    assert "bands of zeros" in python(LONG, check=True).stderr


def test_a_notebook():
    manager, client = start_new_kernel(cwd=ROOT)
    try:
        for live in (False, True):
            seen = []
            client.execute_interactive(
                LONG, allow_stdin=live, output_hook=seen.append, timeout=60
            )
            shown = [
                m["content"]
                for m in seen
                if m["msg_type"] in ("display_data", "stream", "error")
            ]
            assert ("bands of zeros" in str(shown)) if live else not shown
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
