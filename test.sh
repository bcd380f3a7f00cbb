#!/usr/bin/env bash
# Runs every test, after installing what the tests need. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/setup.sh

need_test_tools
build_igs
build_rust_companion "${UNOPTIMISED[@]}"

say "Rust tests"
cargo test --release --locked

say "Python tests"
export IGS=$CARGO_TARGET_DIR/release/igs IGS_RUST=$CARGO_TARGET_DIR/release/examples/igs-rust
pytest --numprocesses 2 --dist loadfile "$@"
