# The tools come from .venv, so the hooks and CI use the same versions.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and import-linter
        entry: python scripts/start.py lint
        language: system
        pass_filenames: false
        types_or: [python, toml]
