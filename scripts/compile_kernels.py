"""Compile every numba kernel of the checkout, side by side, so that no later run waits for one."""

from importlib import import_module
from pathlib import Path

from arrangement.compiler.loading import Kernel

ROOT = Path(__file__).parent.parent

modules = [
    import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    for path in (*ROOT.glob("aps_geometry/**/*.py"), *ROOT.glob("arrangement/**/*.py"))
    if "Kernel(" in path.read_text(encoding="utf-8")
]
kernels = {k for module in modules for k in vars(module).values() if isinstance(k, Kernel)}
for kernel in kernels:
    kernel.is_ready()  # Starts a compiler if it is not.
failed = [kernel for kernel in kernels if not kernel.wait()]
if failed:
    raise SystemExit(f"{len(failed)} of {len(kernels)} kernels could not be compiled.")
print(f"{len(kernels)} kernels are compiled.")
