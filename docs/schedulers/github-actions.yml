# Save as .github/workflows/update.yml in a repository that holds study.yaml, and fill in the two
# values under env. The commit fixes taishin and, through its requirements.txt, every library.
name: Update the study
on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:
env:
  TAISHIN_URL: PUT-THE-GIT-URL-HERE
  TAISHIN_COMMIT: PUT-THE-40-DIGIT-COMMIT-HERE
concurrency: taishin-update
permissions:
  contents: write
  issues: write
jobs:
  update:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install taishin and its libraries at their pinned versions
        id: install
        run: |
          echo "$TAISHIN_COMMIT" | grep -Eqx '[0-9a-f]{40}' ||
            { echo "TAISHIN_COMMIT must be a whole commit, not a branch or a tag" && exit 1; }
          git clone --quiet "$TAISHIN_URL" "$RUNNER_TEMP/taishin"
          git -C "$RUNNER_TEMP/taishin" checkout --quiet "$TAISHIN_COMMIT"
          pip install --constraint "$RUNNER_TEMP/taishin/requirements.txt" "$RUNNER_TEMP/taishin"
      - name: Update
        id: update
        run: |
          code=0
          taishin update study.yaml --out results >changes.txt || code=$?
          sed 's/^warning: /::warning::/' changes.txt
          echo "code=$code" >>"$GITHUB_OUTPUT"
          test "$code" -eq 0 || test "$code" -eq 3
      - uses: actions/upload-artifact@v4
        with:
          name: report
          path: results/report
      - name: Open an issue if someone should look
        if: steps.update.outputs.code == '3'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          { echo '```'; cat changes.txt; echo '```'; } |
            gh issue create --title "The seismic study needs a look" --body-file -
      # A runner starts empty, and these two folders cannot be rebuilt.
      - name: Keep the snapshots and the results to compare with
        run: |
          git config user.name "taishin update"
          git config user.email "taishin@example.org"
          git add --force --all results/snapshots results/history
          git diff --cached --quiet || git commit --message "Update the catalogue"
          git push
