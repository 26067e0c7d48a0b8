name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --component clippy,rustfmt
      # The test's Slurm listens on the address of the machine's name, which must be on loopback.
      - run: echo "127.0.0.1 msc-ci" | sudo tee -a /etc/hosts && sudo hostname msc-ci
      - run: bash .ci/run
