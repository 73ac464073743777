name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  checks:
    runs-on: ubuntu-latest
    # The script installs what it lacks with apt-get, under Debian's package names.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # One check installs the package from this clone, which belongs to another user than the container's.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
