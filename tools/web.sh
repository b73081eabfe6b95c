#!/usr/bin/env bash
# Lints and type-checks the studio's page, drives it in Chromium, and feeds glim from independent
# senders. GLIM names the command under test, and CHROMIUM a browser that is not on the PATH.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

if [[ ! node_modules/.package-lock.json -nt package-lock.json ]]; then
    npm ci
fi

echo "eslint"
node_modules/.bin/eslint assets/studio tests/web

echo "tsc"
node_modules/.bin/tsc

echo "tests"
for file in tests/web/*.test.js; do
    node "$file"
done
