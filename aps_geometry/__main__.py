"""``python -m aps_geometry`` is the ``aps`` command."""

from aps_geometry.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
