name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    # Binaries that are built on the runner's own system need a newer C library than the manual states.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # The runner's user owns the checkout, and the container runs as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: apt-get update && apt-get install --yes --no-install-recommends cmake
      - run: .ci/run

  release:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: apt-get update && apt-get install --yes --no-install-recommends cmake
      - run: npm run release
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: release/eigenstat-*.tgz
          if-no-files-found: error

  platform:
    name: ${{ matrix.platform }}
    needs: release
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64, runner: windows-2025 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linuxmusl-x64, runner: ubuntu-24.04, container: "node:24-alpine" }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - if: matrix.container
        run: apk add --no-cache bash git
        shell: sh
      # The tests compare text with what R printed, line ends included.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # The Node that this action installs needs glibc.
      - if: ${{ !matrix.container }}
        uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: release
          path: release

      - name: Install the tarball in an empty project, and fit a model
        run: |
          project=$(mktemp -d)
          cp release/eigenstat-*.tgz examples/trees.csv "$project"
          cd "$project"
          npm init --yes
          npm install ./eigenstat-*.tgz
          node --print "require('eigenstat').buildInfo()"
          npx eigenstat lm 'Volume~Girth' trees.csv | tee summary.txt
          grep 'Multiple R-squared:  0.9353' summary.txt

      # Only now, so that the step above shows what a bare image can do. Some tests compile a reference or use GNU tools.
      - if: matrix.container
        run: apk add --no-cache coreutils g++ make python3
      - name: Put the release's binaries and Eigen's headers in the checkout
        run: |
          tar -xzf release/eigenstat-*.tgz --strip-components=1 "package/prebuilds/$PLATFORM" package/eigen/include
          node scripts/build.mjs --only dependencies --only typescript
      # Not `npm test`, which would replace those binaries with its own.
      - run: npx vitest run
      - if: endsWith(matrix.platform, '-x64')
        run: npx vitest run test/linalg test/decompositions test/models test/native
        env:
          EIGENSTAT_VARIANT: baseline
