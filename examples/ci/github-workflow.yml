# Gates your solver on proxcheck. Copy it to .github/workflows/, set the repository variable
# PROXCHECK_REPOSITORY to owner/name of a copy of proxcheck, and name your own adapter below.
name: proxcheck
on: [push, pull_request]

jobs:
  conform:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-remove git ca-certificates python3-numpy
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.PROXCHECK_REPOSITORY }}
          path: proxcheck
      - run: >
          proxcheck/scripts/run conform --junit junit.xml --report report
          -- python3 proxcheck/examples/numpy/adapter.py
      - if: always()
        id: upload
        uses: actions/upload-artifact@v4
        with:
          name: proxcheck
          path: |
            junit.xml
            report
      - if: always() && hashFiles('report/summary.md') != ''
        run: |
          cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
          echo "[The whole report](${{ steps.upload.outputs.artifact-url }})" >> "$GITHUB_STEP_SUMMARY"
