"""Visitors who reach a fresh server together, each at a page of their own."""

import subprocess
import sys

import pytest

from grdpg_ui import DASHBOARD

# Python locks a module before its package, so two threads that begin with different ones can jam.
SCRIPT = """
import ast, pathlib, time
from concurrent.futures import ThreadPoolExecutor

import streamlit

def load(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    tree.body = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    exec(compile(tree, path, "exec"), {})

with ThreadPoolExecutor(20) as pool:
    visits = [pool.submit(load, pathlib.Path("pages/network.py"))]
    time.sleep(0.02)
    visits += [pool.submit(load, path) for path in pathlib.Path().glob("pages/*.py")]
for visit in visits:
    visit.result()
"""


@pytest.mark.slow
def test_their_imports_do_not_deadlock():
    run = subprocess.run([sys.executable, "-c", SCRIPT], cwd=DASHBOARD, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
