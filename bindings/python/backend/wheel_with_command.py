"""The build backend: maturin's, with the `smt-lra` executable added to the wheel.

Maturin packs a module or an executable, not both. A Python entry point would do instead, but each
run would then wait for an interpreter to start, and leave its signals to that interpreter.
"""

import base64
import hashlib
import json
import subprocess
import zipfile
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

import maturin  # type: ignore[import-untyped]
from maturin import build_sdist, prepare_metadata_for_build_wheel

__all__ = ["build_editable", "build_sdist", "build_wheel", "prepare_metadata_for_build_wheel"]

Settings = Mapping[str, Any] | None

EXECUTABLE_FILE = 0o100755


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    name: str = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command(config_settings))
    return name


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    name: str = maturin.build_editable(wheel_directory, config_settings, metadata_directory)
    add_script(Path(wheel_directory, name), build_command(config_settings))
    return name


def build_command(settings: Settings) -> Path:
    """Builds the executable for release, or with the profile and target that maturin was given."""
    words = [part for word in maturin.get_maturin_pep517_args(settings) for part in word.split("=")]
    flags = {"--profile": "release"}
    flags.update(pair for pair in pairwise(words) if pair[0] in ("--profile", "--target"))
    command = ["cargo", "build", "--bin=smt-lra", "--message-format=json-render-diagnostics"]
    command += [f"{flag}={value}" for flag, value in flags.items()]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    paths = [json.loads(line).get("executable") for line in output.splitlines()]
    return Path(next(path for path in paths if path))


def add_script(wheel: Path, executable: Path) -> None:
    """Puts the file where installers take scripts from, and lists it in the wheel's record."""
    with zipfile.ZipFile(wheel) as archive:
        members = [(member, archive.read(member)) for member in archive.infolist()]
    record, listing = next(pair for pair in members if pair[0].filename.endswith("-info/RECORD"))
    stem = record.filename.removesuffix(".dist-info/RECORD")
    script = zipfile.ZipInfo(f"{stem}.data/scripts/{executable.name}", record.date_time)
    script.external_attr = EXECUTABLE_FILE << 16
    content = executable.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    listing = f"{script.filename},sha256={digest},{len(content)}\n".encode() + listing
    others = [pair for pair in members if pair[0] is not record]
    with zipfile.ZipFile(wheel, "w") as archive:
        for member, data in [(script, content), *others, (record, listing)]:
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
