# Gates your solver on proxcheck. Copy it to .github/workflows/, set the repository variable
# PROXCHECK_WHEEL to the URL of a wheel or to its path in your repository, and name your own adapter.
name: proxcheck
on: [push, pull_request]

jobs:
  conform:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: pip install "$WHEEL"
        env:
          WHEEL: ${{ vars.PROXCHECK_WHEEL }}
      - run: proxcheck conform --junit junit.xml --report report -- python examples/numpy/adapter.py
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
