name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      # `rust-version` of Cargo.toml: each newer clippy has new warnings, which fail the run.
      - run: rustup toolchain install 1.95 && rustup default 1.95
      - run: .ci/run
