# For a tag such as v0.1.0: builds the npm tarballs for each system, tries them, and attaches them to a draft release.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      matrix:
        include:
          # The oldest image, since a binary needs a glibc that is at least as new as the one it was built with.
          - { system: linux-x64, runner: ubuntu-22.04 }
          - { system: linux-arm64, runner: ubuntu-22.04-arm }
          - { system: darwin-x64, runner: macos-15-intel }
          - { system: darwin-arm64, runner: macos-15 }
          - { system: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      SYSTEM: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo +1.95 build --release --locked
      - run: node npm/pack.mjs --system "$SYSTEM" --out tarballs
      - name: Scan the example with the tarball
        run: |
          npx --yes --package "./tarballs/eosin-$SYSTEM-${GITHUB_REF_NAME#v}.tgz" eosin taint examples/service --fail-on never >report.txt
          grep '^11 findings' report.txt
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: tarballs/eosin-${{ matrix.system }}-*.tgz
      - if: matrix.system == 'linux-x64'
        uses: actions/upload-artifact@v4
        with:
          name: launcher
          path: tarballs/eosin-[0-9]*.tgz
  draft:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" ./*.tgz --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
