# The README's commands on Linux, Windows and macOS. docs/windows.md says what has been tested.
name: Systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  demo-and-tests:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    env:
      BIN: ${{ matrix.system == 'windows-latest' && '.venv/Scripts' || '.venv/bin' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: requirements.lock
      # One command a step, since PowerShell goes on after a command that fails.
      - run: python -m venv .venv
      - run: ${{ env.BIN }}/python -m pip install -c requirements.lock -e .
      - run: ${{ env.BIN }}/lifetab demo
      - name: Every command, and on Windows kills, open files and access lists
        run: ${{ env.BIN }}/python tests/windows/scenario.py "${{ runner.temp }}/scenario" --every-command
      - run: ${{ env.BIN }}/python -m pip install -c requirements.lock -e ".[dev]"
      - name: The tests
        run: ${{ env.BIN }}/python -m pytest -n 2
        env:
          # Other people's data is not here, and with CI set the tests that need it would fail.
          CI: ""
          # The tests, unlike lifetab itself, open some files without naming their encoding.
          PYTHONUTF8: "1"
