# A campaign in four shards. For a copy of this repository: put it in .github/workflows/.
name: campaign
on: workflow_dispatch

jobs:
  shard:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      # Exit codes 1 and 3 are verdicts, which `merge` judges. Any other is this shard's own failure.
      - run: |
          scripts/run verify --cases 20000 --shard ${{ matrix.shard }}/4 --json > shard.json ||
            { code=$?; [ $code = 1 ] || [ $code = 3 ] || exit $code; }
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shard.json

  merge:
    needs: shard
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
      - run: scripts/run merge shard-*/shard.json
