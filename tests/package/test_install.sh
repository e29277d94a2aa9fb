#!/usr/bin/env bash
# `cmake --install` gives a tree that works after it is moved.
set -euo pipefail
if [[ ${PCOVER_SANITIZED:-} ]]; then
    echo "skipped: a sanitized library links only into sanitized programs"
    exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$PCOVER_BUILD" --prefix "$work/installed" >/dev/null
mv "$work/installed" "$work/moved"
tests/package/use_installation "$work/moved"
