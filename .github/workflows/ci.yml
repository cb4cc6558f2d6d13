# Builds and tests every platform's binary, and publishes them on a tag. See docs/releasing.md.
name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: '1.95'

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: bash .ci/run

  build:
    name: build ${{ matrix.target }}
    runs-on: ${{ matrix.host }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        include:
          # Zig supplies an old glibc, and musl.
          - { target: x86_64-unknown-linux-gnu, glibc: '.2.17', host: ubuntu-24.04, flags: --cross-compile }
          - { target: aarch64-unknown-linux-gnu, glibc: '.2.17', host: ubuntu-24.04, flags: --cross-compile }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-24.04, flags: --cross-compile }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-24.04, flags: --cross-compile }
          - { target: x86_64-apple-darwin, host: macos-15 }
          - { target: aarch64-apple-darwin, host: macos-15 }
          - { target: x86_64-pc-windows-msvc, host: windows-2025 }
          - { target: aarch64-pc-windows-msvc, host: windows-2025 }
    env:
      MACOSX_DEPLOYMENT_TARGET: '11.0'
      # So that Windows needs no Visual C++ redistributable.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      CARGO_TARGET_AARCH64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target ${{ matrix.target }}
      - if: contains(matrix.target, 'linux')
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install ziglang==0.14.1 cargo-zigbuild==0.24.1
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: npm ci --ignore-scripts
      - run: node scripts/build.mjs --target ${{ matrix.target }}${{ matrix.glibc }} ${{ matrix.flags }}
      - if: matrix.glibc
        run: node scripts/check-glibc.mjs native/*.node
      - uses: actions/upload-artifact@v5
        with:
          name: native-${{ matrix.target }}
          path: native/
          if-no-files-found: error

  test:
    name: test ${{ matrix.platform.target }} on Node ${{ matrix.node }}
    needs: build
    runs-on: ${{ matrix.platform.host }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
        platform:
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-24.04-arm }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, host: macos-15-intel }
          - { target: aarch64-apple-darwin, host: macos-15 }
          - { target: x86_64-pc-windows-msvc, host: windows-2025 }
          - { target: aarch64-pc-windows-msvc, host: windows-11-arm }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v6
        with:
          name: native-${{ matrix.platform.target }}
          path: native
      - name: Build the facade over the binary as it is
        run: touch native/binding.js && npm run build
      - if: ${{ !endsWith(matrix.platform.target, 'musl') }}
        run: npx ava
      - if: endsWith(matrix.platform.target, 'musl')
        run: docker run --rm -e CI -v "$PWD:/package" -w /package node:${{ matrix.node }}-alpine npx ava

  electron:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/download-artifact@v6
        with:
          name: native-x86_64-unknown-linux-gnu
          path: native
      - name: Build the facade over the binary as it is
        run: touch native/binding.js && npm run build
      - run: npm install --no-save electron@33
      - run: xvfb-run -a npm run test:electron

  pack:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/download-artifact@v6
        with:
          pattern: native-*
          path: artifacts
      # Each artifact has the same loader beside its binary, so they are merged one at a time.
      - run: mkdir native && for each in artifacts/*; do cp "$each"/* native/; done
      - name: Build the facade over the binary as it is
        run: touch native/binding.js && npm run build
      - name: Pack, or fail if a binary is missing
        run: node scripts/release.mjs
      - uses: actions/upload-artifact@v5
        with:
          name: release
          path: release/
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [check, test, electron, pack]
    runs-on: ubuntu-24.04
    environment: npm
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/download-artifact@v6
        with:
          name: release
      - name: Publish the binaries, and then the package that depends on them
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          version=${GITHUB_REF_NAME#v}
          if [ ! -f "short-digraph-$version.tgz" ]; then
            echo "The tag $GITHUB_REF_NAME is not the version in package.json." >&2
            exit 1
          fi
          if [ -n "$NPM_TOKEN" ]; then
            registry=$(npm config get registry)
            npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          fi
          if [[ $version == *-* ]]; then tag=next; else tag=latest; fi
          for tarball in ./platforms/*.tgz "./short-digraph-$version.tgz"; do
            name=$(tar -xOf "$tarball" package/package.json | jq -r .name)
            # A run that failed half way can be repeated.
            if [ "$(npm view "$name@$version" version 2>/dev/null)" = "$version" ]; then continue; fi
            npm publish "$tarball" --access public --provenance --tag "$tag"
          done
