# Builds the program and the wheel for each system, and the source distribution.
# A tag such as v0.1.0 attaches them to a draft release. A run by hand only keeps them as artifacts.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-24.04 }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: macos-aarch64, runner: macos-15 }
          - { name: windows-x86_64, runner: windows-2025 }
    env:
      NAME: ohmscope-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable

      - name: Build a static program
        if: runner.os == 'Linux'
        run: |
          cargo rustc --locked --release --bin ohmscope -- -C target-feature=+crt-static
          if readelf --dynamic --program-headers target/release/ohmscope | grep -E 'NEEDED|INTERP'; then
            echo "the program asks for a shared library" >&2
            exit 1
          fi
      - name: Build the program
        if: runner.os != 'Linux'
        run: cargo build --locked --release
      - name: Try the program, and pack it
        run: |
          target/release/ohmscope select @example -k 3
          mkdir dist "$NAME"
          cp README.md LICENSE "$NAME"
          if [ "$RUNNER_OS" = Windows ]; then
            cp target/release/ohmscope.exe "$NAME"
            7z a "dist/$NAME.zip" "$NAME"
          else
            cp target/release/ohmscope "$NAME"
            tar -czf "dist/$NAME.tar.gz" "$NAME"
          fi

      # On Linux this builds in a container with glibc 2.17, so that the wheel suits older servers.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          manylinux: "2014"
          args: --release --out dist --target-dir target/wheel
      - name: Try the wheel
        run: |
          python -m pip install dist/*.whl
          ohmscope select @example -k 3
          python -c "import ohmscope; print(ohmscope.load('@example').select(3))"

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist
          if-no-files-found: error

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [build, source]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - name: Attach the files to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          (cd dist && sha256sum -- *) > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "$GITHUB_REF_NAME" --notes "" dist/* SHA256SUMS
