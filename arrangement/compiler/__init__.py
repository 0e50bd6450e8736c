"""The one harness for numba. A *kernel* is a group of functions that numba compiles.

``availability`` says whether numba can be used at all, ``jit`` marks a kernel's functions,
``store`` keeps their machine code, and ``loading`` readies a kernel without letting the compiler
hold up a run. Every kernel has a plain method beside it, so a failure here costs only time.
"""
