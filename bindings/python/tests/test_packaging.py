"""The wheel's command, and the manual's examples."""

import re
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1]
ROOT = PACKAGE.parents[1]


@pytest.mark.skipif(sys.platform == "win32", reason="runs a shell script")
def test_pip_installs_the_executable_that_the_backend_adds(tmp_path):
    wheel, executable = tmp_path / "demo-1-py3-none-any.whl", tmp_path / "demo-command"
    executable.write_text("#!/bin/sh\necho ran\n")
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr(
            "demo-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: demo\nVersion: 1"
        )
        archive.writestr("demo-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: false")
        archive.writestr("demo-1.dist-info/RECORD", "demo-1.dist-info/RECORD,,\n")
    runpy.run_path(str(PACKAGE / "backend/wheel_with_command.py"))["add_script"](wheel, executable)
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--target", tmp_path / "site"]
    subprocess.run([*install, wheel], check=True, capture_output=True)
    assert subprocess.check_output(tmp_path / "site/bin/demo-command") == b"ran\n"


def test_the_examples_of_the_manual_run(tmp_path, monkeypatch):
    text = "".join((ROOT / page).read_text("utf-8") for page in ["README.md", "docs/python.md"])
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert examples
    monkeypatch.chdir(tmp_path)
    for example in examples:
        exec(example, {})
