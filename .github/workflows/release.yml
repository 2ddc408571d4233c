name: Release

on:
  push:
    tags: ["v*"]

jobs:
  package:
    strategy:
      matrix:
        include:
          # An old Ubuntu, since the program needs a C library as new as the one that built it.
          - { system: linux, os: ubuntu-latest, container: "ubuntu:22.04" }
          - { system: windows, os: ubuntu-latest }
          - { system: macos, os: macos-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 120
    steps:
      - if: matrix.container
        run: |
          apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git
          curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - if: matrix.system == 'windows'
        run: rustup target add x86_64-pc-windows-gnu && scripts/dxc dist/dxc
        env:
          GH_TOKEN: ${{ github.token }}
      - run: scripts/package ${{ matrix.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/sunset-blocks*

  publish:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum sunset-blocks* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag sunset-blocks* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
