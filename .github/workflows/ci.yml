name: CI

on:
  push:
    branches: [main]
  pull_request:

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
      - run: cargo build --locked
      # Windows has a software adapter of its own, so the shaders are compiled by DXC and drawn by DirectX 12.
      - if: runner.os == 'Windows'
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
          WGPU_BACKEND: dx12
          SUNSET_BLOCKS_RENDERER: gpu
        run: |
          scripts/dxc target/debug
          target/debug/sunset-blocks.exe render village --size 640x360 --quality medium -o village.png
          test "$(wc -c <village.png)" -gt 100000
      - if: runner.os == 'Windows'
        uses: actions/upload-artifact@v4
        with:
          name: village-on-directx-12
          path: village.png
