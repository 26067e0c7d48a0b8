name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
      # The test's Slurm listens on the address of the machine's name, which must be on loopback.
      - run: echo "127.0.0.1 msc-ci" | sudo tee -a /etc/hosts && sudo hostname msc-ci
      - run: bash .ci/run

  compat:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          # The releases are commits of the history.
          fetch-depth: 0
      - run: rustup toolchain install stable --profile minimal
      - run: cargo xtask compat

  oldest-rust:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: echo "RUSTUP_TOOLCHAIN=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)" >> "$GITHUB_ENV"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: sudo apt-get update && sudo apt-get install -y cmake libclang-dev
      - run: cargo test --locked --workspace --features mip --no-fail-fast

  without-mip:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal
      - run: cargo test --locked --workspace --exclude msc-mip --no-fail-fast
