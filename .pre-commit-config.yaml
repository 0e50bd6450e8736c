# The checks of `make lint`, before each commit. `make hooks` installs them.
# Each calls the Makefile, so that the commands and their versions are written down once.
repos:
  - repo: local
    hooks:
      - id: style
        name: ruff
        entry: make --silent lint-style
        language: system
        types_or: [python, pyi, toml]
        pass_filenames: false
      - id: imports
        name: import-linter
        entry: make --silent lint-imports
        language: system
        types_or: [python, pyi, toml]
        pass_filenames: false
      - id: types
        name: mypy
        entry: make --silent lint-types
        language: system
        types_or: [python, pyi, toml]
        pass_filenames: false
      - id: web
        name: biome
        entry: make --silent lint-web
        language: system
        types_or: [javascript, css, json]
        pass_filenames: false
