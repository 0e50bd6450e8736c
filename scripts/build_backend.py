"""setuptools, with one check: if pip is about to fail in pycddlib's C code, say what to install."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from setuptools import build_meta
from setuptools.build_meta import *  # noqa: F403


def prepare_metadata_for_build_wheel(metadata_directory, config_settings=None):
    """pip calls this before it looks at the dependencies."""
    _check_compiler()
    return build_meta.prepare_metadata_for_build_wheel(metadata_directory, config_settings)


def prepare_metadata_for_build_editable(metadata_directory, config_settings=None):
    """The same, for ``pip install --editable``."""
    _check_compiler()
    return build_meta.prepare_metadata_for_build_editable(metadata_directory, config_settings)


def _check_compiler():
    if sys.platform == "win32":  # It has wheels.
        return
    if not _pip_wants_dependencies():  # Our own wheel is pure Python.
        return
    script = Path(__file__).with_name("system_packages.sh")
    probe = subprocess.run(["sh", script, "check", sys.executable], capture_output=True, text=True)
    if probe.returncode and _lacks_binary():
        raise SystemExit(probe.stderr.strip())


def _pip_wants_dependencies():
    """Whether pip started this build, without --no-deps. No hook is told, so read its command."""
    words = _parent_command()
    if not any("pip" in word for word in words) or os.environ.get("PIP_NO_DEPS"):
        return False
    return not any(word.startswith("--no-dep") for word in words)


def _parent_command():
    """The words of the command that started this process, or none if they cannot be read."""
    parent = os.getppid()
    with suppress(OSError):
        return Path(f"/proc/{parent}/cmdline").read_text(errors="replace").split("\0")
    with suppress(OSError):  # macOS has no /proc.
        listing = subprocess.run(["ps", "-o", "args=", "-p", str(parent)], capture_output=True)
        return listing.stdout.decode(errors="replace").split()
    return []


def _lacks_binary():
    """Whether pip says that pycddlib is neither installed nor on offer as a wheel."""
    # pip hides the installed packages from a build through these two.
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONNOUSERSITE")}
    pip = [sys.executable, "-m", "pip", "install", "--dry-run", "--only-binary=:all:"]
    done = subprocess.run([*pip, "pycddlib>=2.1.8,<3"], env=env, capture_output=True, text=True)
    return "No matching distribution" in done.stderr
