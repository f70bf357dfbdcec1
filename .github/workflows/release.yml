# Builds and tests what a release is made of. It publishes nothing: the files become artifacts.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist/*.tar.gz

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      # pyproject.toml says which wheels are built, and how each is tested.
      - run: python -m pip install "cibuildwheel>=3"
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl

  vsix:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      # The last is the one that builds. The others are there to try its kernel.
      - uses: actions/setup-python@v5
        id: oldest
        with:
          python-version: "3.11"
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci --no-audit --no-fund
        working-directory: vscode-extension
      - run: npm run package
        working-directory: vscode-extension
      - run: python tools/smoke_test.py --vsix vscode-extension/qls.vsix
      - run: '"$OLDEST" tools/smoke_test.py --vsix vscode-extension/qls.vsix'
        shell: bash
        env:
          OLDEST: ${{ steps.oldest.outputs.python-path }}
      - uses: actions/upload-artifact@v4
        with:
          name: vsix-${{ matrix.os }}
          path: vscode-extension/qls.vsix
