# Checks each pull request, and publishes the site when a tag names a frozen release.
#
# Set up once, in the repository's settings:
# - Secrets and variables > Actions > Variables: ORFPUB_INSTALL, which says where pip finds orfpub.
# - Pages > Source: GitHub Actions.
# - Environments > github-pages > Deployment branches and tags: allow your tags.
name: Frame

on:
  pull_request:
  push:
    tags: ["**"]

permissions:
  contents: read

env:
  # orfpub is not on PyPI. This is one requirement for pip, which can also be written in here: the
  # path or address of a wheel, or git+https://HOST/OWNER/orfpub@COMMIT.
  ORFPUB_INSTALL: ${{ vars.ORFPUB_INSTALL }}

defaults:
  run:
    shell: bash

jobs:
  frame:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false

      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"

      - name: Install orfpub
        run: |
          if [ -z "$ORFPUB_INSTALL" ]; then
            echo "::error::Set the repository variable ORFPUB_INSTALL to the path or address of an orfpub wheel, or to git+https://HOST/OWNER/orfpub@COMMIT."
            exit 1
          fi
          python -m pip install -- "$ORFPUB_INSTALL"

      # This comes first so that the summary is there even when a check fails.
      - name: Show what the change does to the frame
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          git worktree add --quiet --detach "$RUNNER_TEMP/base" "$BASE"
          if [ ! -f "$RUNNER_TEMP/base/site_src/network.yml" ]; then
            echo "The base branch has no frame yet, so there is nothing to compare."
          elif ! orfpub diff "$RUNNER_TEMP/base" . --format markdown; then
            echo "The frames could not be compared. The log of this step says why."
          fi >> "$GITHUB_STEP_SUMMARY"

      - name: Refuse changes to earlier releases
        if: github.event_name == 'pull_request'
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          if ! git diff --exit-code --name-status --no-renames --diff-filter=a "$BASE...HEAD" -- 'site_src/releases/*/*'; then
            echo "::error::A release never changes. Restore the files listed above, and raise the version instead."
            exit 1
          fi

      - name: Check the description and the stations
        if: github.event_name == 'pull_request'
        run: orfpub check

      - name: Verify the releases
        if: github.event_name == 'pull_request'
        run: orfpub verify

      - name: Verify the releases, and that the tag names the current one
        if: github.ref_type == 'tag'
        run: orfpub verify --tag="$GITHUB_REF_NAME"

      - name: Build the site
        run: orfpub build -o "$RUNNER_TEMP/site"

      - uses: actions/upload-pages-artifact@v4
        if: github.ref_type == 'tag'
        with:
          path: ${{ runner.temp }}/site

  deploy:
    if: github.ref_type == 'tag'
    needs: frame
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    concurrency:
      group: pages
      cancel-in-progress: false
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
