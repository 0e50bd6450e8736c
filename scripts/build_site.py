"""Add the live explorer to a built manual: python scripts/build_site.py build/site.

The explorer goes into the folder ``explore``. It runs our Python under Pyodide, and needs nothing
but a host for files. Pyodide comes from npm and the packages from PyPI, each at one version and
checked against its hash. They are kept in build/downloads, so only the first build fetches them.
"""

import hashlib
import io
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

from aps_geometry.examples import gadget
from aps_geometry.explorer.document import document
from aps_geometry.explorer.live.session import Session
from aps_geometry.explorer.scenes.games import write_game_scene
from aps_geometry.explorer.scenes.limits import SAVED
from arrangement.watch import UNWATCHED

ROOT = Path(__file__).resolve().parent.parent
DOWNLOADS = ROOT / "build" / "downloads"
REQUIREMENTS = ROOT / "scripts" / "site_requirements.txt"

# A new Pyodide may bring another Python and platform, and the wheels must match those.
PYODIDE = "314.0.8"
PYODIDE_SHA256 = "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
PYTHON = "3.14"
PLATFORM = "pyemscripten_2026_0_wasm32"

RUNTIME_SCRIPTS = ["pyodide.mjs", "pyodide.asm.mjs"]
RUNTIME_DATA = ["pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"]
FIRST_PACKAGES = ["numpy", "lazy_loader"]  # The others are fetched when they are first imported.
SOURCE_ENDINGS = {".py", ".pyi", ".js", ".css", ".html"}

NOTICE = f"""\
This folder holds aps-geometry, under the GPL, version 2 or later; see LICENSE.txt.
packages/ holds its source, and unchanged wheels from PyPI, each with its own licence inside.
pyodide-{PYODIDE}/ is unchanged from npm's package pyodide, under the Mozilla Public License 2.0.
Its source is at https://github.com/pyodide/pyodide.
"""


def build(site: Path) -> None:
    """Write the explorer into ``site / "explore"``, in place of any older one."""
    folder = site / "explore"
    runtime = folder / f"pyodide-{PYODIDE}"
    packages = folder / "packages"
    shutil.rmtree(folder, ignore_errors=True)
    runtime.mkdir(parents=True)
    packages.mkdir()

    _unpack_pyodide(runtime)
    wheels = {_module_in(wheel): Path(shutil.copy(wheel, packages)) for wheel in _wheels()}
    first = [wheels.pop(name) for name in FIRST_PACKAGES]
    first.append(_write_versioned(packages / "aps_geometry.zip", _our_source()))
    worker_script = ROOT / "aps_geometry" / "explorer" / "static" / "worker.js"
    worker = _write_versioned(folder / "worker.js", worker_script.read_bytes())

    def address(file: Path) -> str:
        return f"./{file.relative_to(folder).as_posix()}"

    fetched_first = [*first, *(runtime / name for name in RUNTIME_DATA)]
    opening = {
        **Session().answer({"op": "open"}),
        "scene": write_game_scene(gadget(), None, SAVED, UNWATCHED).scene,
        "link": "browser",
        "manual": "../index.html",
        "packages": {
            "worker": address(worker),
            "runtime": address(runtime / "pyodide.mjs"),
            "first": list(map(address, first)),
            "later": {name: address(wheel) for name, wheel in wheels.items()},
            "bytes": sum(file.stat().st_size for file in fetched_first),
        },
    }
    (folder / "index.html").write_text(document(opening, None, "Explorer"), encoding="utf-8")
    (folder / "NOTICE.txt").write_text(NOTICE, encoding="utf-8")
    shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
    (site / ".nojekyll").touch()  # Or GitHub Pages would leave out the manual's folder _static.


def _unpack_pyodide(target: Path) -> None:
    archive = DOWNLOADS / f"pyodide-{PYODIDE}.tgz"
    if not _has_pyodide(archive):
        npm = shutil.which("npm")
        if npm is None:
            sys.exit("The site needs npm, which fetches Pyodide: install Node.js.")
        DOWNLOADS.mkdir(parents=True, exist_ok=True)
        command = [npm, "pack", "--loglevel=error", f"pyodide@{PYODIDE}"]
        subprocess.run(command, cwd=DOWNLOADS, check=True, stdout=subprocess.DEVNULL)
        if not _has_pyodide(archive):
            sys.exit(f"{archive} does not have the pinned hash.")
    with tarfile.open(archive) as tar:
        for name in RUNTIME_SCRIPTS + RUNTIME_DATA:
            (target / name).write_bytes(tar.extractfile(f"package/{name}").read())


def _has_pyodide(archive: Path) -> bool:
    return archive.exists() and hashlib.sha256(archive.read_bytes()).hexdigest() == PYODIDE_SHA256


def _wheels() -> list[Path]:
    """The pinned wheels. Each version of the requirements has a folder of its own."""
    folder = DOWNLOADS / f"wheels-{_short_hash(REQUIREMENTS.read_bytes())}"
    finished = folder / "finished"
    if not finished.exists():
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", str(folder)]
        command += ["--requirement", str(REQUIREMENTS), "--require-hashes", "--no-deps"]
        command += ["--only-binary=:all:", "--python-version", PYTHON, "--platform", PLATFORM]
        subprocess.run(command, check=True)
        finished.touch()
    return sorted(folder.glob("*.whl"))


def _module_in(wheel: Path) -> str:
    """The name by which a wheel's package is imported, such as flint for python-flint."""
    with zipfile.ZipFile(wheel) as archive:
        starts = [name for name in archive.namelist() if name.endswith("/__init__.py")]
    return min(starts, key=len).split("/")[0]


def _our_source() -> bytes:
    """Both packages in one archive, which is the same on every build of the same source."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for package in ("aps_geometry", "arrangement"):
            for file in sorted((ROOT / package).rglob("*")):
                if file.suffix in SOURCE_ENDINGS:
                    entry = zipfile.ZipInfo(file.relative_to(ROOT).as_posix())
                    archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _write_versioned(path: Path, content: bytes) -> Path:
    """The name holds a hash, so that a browser never pairs a new page with an old cached file."""
    versioned = path.with_stem(f"{path.stem}-{_short_hash(content)}")
    versioned.write_bytes(content)
    return versioned


def _short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "site")
