# Crawls the sources in data/registry.yml, commits what changed, and deploys the catalogue
# when it has changed.
# It needs one setting: Settings > Pages > Source: GitHub Actions.
name: Crawl

on:
  schedule:
    # Off the hour, when GitHub delays and drops the most runs.
    - cron: '37 * * * *'
  push:
    paths: ['data/registry.yml', 'data/site/**', '.github/workflows/crawl.yml']
  repository_dispatch:
  workflow_dispatch:
    inputs:
      only:
        description: Check only this repository (OWNER/REPO)
        type: string
      accept:
        description: Moved tags (NAME@VERSION) or replaced repositories (NAME) to accept, with spaces between
        type: string
      refresh:
        description: Reread every release at its pinned commit
        type: boolean
        default: false
      allow-removals:
        description: Go on even if many packages have vanished at once
        type: boolean
        default: false

permissions: {}

# One run at a time, and none is cut off between its commit and its deployment.
concurrency:
  group: crawl-${{ github.ref }}
  cancel-in-progress: false

jobs:
  crawl:
    # Only the default branch is the registry.
    if: github.event_name == 'schedule' || github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    timeout-minutes: 60 # the crawl stops by itself after 40
    permissions:
      contents: write # to commit the index
      pages: write # to deploy
      id-token: write # to deploy
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.base_url }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
      - name: Find the site's URL
        id: pages
        uses: actions/configure-pages@45bfe0192ca1faeb007ade9deae92b16b8254a0d # v6.0.0
      - name: Crawl, commit and build
        id: tagshelf
        uses: ./
        with:
          data: 'data'
          commit: true
          build: if-changed
          url: ${{ steps.pages.outputs.base_url }}
          only: ${{ inputs.only || github.event.client_payload.only }}
          accept: ${{ inputs.accept }}
          refresh: ${{ inputs.refresh }}
          allow-removals: ${{ inputs.allow-removals }}
      - uses: actions/upload-pages-artifact@fc324d3547104276b827a68afc52ff2a11cc49c9 # v5.0.0
        if: steps.tagshelf.outputs.built == 'true'
        with:
          path: _site
          include-hidden-files: true # for .well-known/
      - uses: actions/deploy-pages@cd2ce8fcbc39b97be8ca5fce6e763baed58fa128 # v5.0.0
        if: steps.tagshelf.outputs.built == 'true'
      - name: Fail after a day without a complete check
        if: steps.tagshelf.outputs.overdue == 'true'
        run: exit 1
