name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        # The package needs a C library as new as the one it is built with.
        runner: [ubuntu-22.04, ubuntu-22.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable
      - name: Check that the tag is the version in Cargo.toml
        run: |
          id=$(cargo pkgid)
          test "v${id##*[#@]}" = "$GITHUB_REF_NAME"
      - run: cargo install --locked cargo-deb
      - run: packaging/release target/dist
      - run: sudo tests/system/static target/dist/*-static
      - run: sudo dpkg --install target/dist/*.deb
      - run: /usr/bin/shell examples/retry.sh true
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: target/dist

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum --check ./*.sha256
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
