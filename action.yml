name: Tagshelf
description: Crawl git tags into a package index, and build its catalogue.
branding:
  icon: package
  color: green

inputs:
  token:
    description: Reads the sources on GitHub. The built-in token sees only public repositories and this one.
    default: ${{ github.token }}
  data:
    description: The data folder, which holds registry.yml and the index.
    default: data
  out:
    description: The folder to build the catalogue in.
    default: _site
  url:
    description: The site's URL, for the feed and the sitemap. Defaults to the url in registry.yml.
    default: ''
  commit:
    description: Commit the data folder when it changes, and push it. Needs permission to write contents.
    default: 'false'
  accept:
    description: Moved tags (NAME@VERSION) or replaced repositories (NAME) to accept, with spaces between.
    default: ''
  refresh:
    description: Reread every release at its pinned commit.
    default: 'false'
  allow-removals:
    description: Go on even if many packages have vanished at once.
    default: 'false'
  only:
    description: Check only this repository (OWNER/REPO), if a source lists it.
    default: ''
  deadline:
    description: Seconds after which the crawl saves its work and leaves the rest to the next run. Keep it well under the job's timeout.
    default: '2400'
  build:
    description: When to build the catalogue, always or if-changed. The latter compares with the live site at url.
    default: always

outputs:
  changed:
    description: Whether the index changed, true or false.
    value: ${{ steps.crawl.outputs.changed }}
  packages:
    description: How many packages the catalogue lists.
    value: ${{ steps.crawl.outputs.packages }}
  new-releases:
    description: How many releases this run added.
    value: ${{ steps.crawl.outputs.new-releases }}
  complete:
    description: Whether everything could be checked, true or false.
    value: ${{ steps.crawl.outputs.complete }}
  built:
    description: Whether the catalogue was built and should be deployed, true or false.
    value: ${{ steps.crawl.outputs.build }}
  overdue:
    description: Whether a day has passed without a complete check, true or false.
    value: ${{ steps.crawl.outputs.overdue }}

# Every cache may be empty: a miss costs time and nothing else.
runs:
  using: composite
  steps:
    - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
      with:
        node-version: 24
        package-manager-cache: false

    - name: Name the caches
      id: setup
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action-setup.js" locate
      env:
        INPUT_DATA: ${{ inputs.data }}

    - name: Restore Tagshelf
      id: compiled
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.home }}
        key: tagshelf-compiled-${{ steps.setup.outputs.version }}
    - name: Compile Tagshelf
      id: compile
      if: steps.compiled.outputs.cache-hit != 'true'
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action-setup.js" crawler
    - name: Save Tagshelf
      if: steps.compiled.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.home }}
        key: ${{ steps.compiled.outputs.cache-primary-key }}

    - name: Restore the crawl's cache
      id: crawl-cache
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.crawl-cache }}
        key: tagshelf-crawl-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: tagshelf-crawl-
    - name: Crawl
      id: crawl
      shell: bash
      run: node "$TAGSHELF_HOME/dist/cli/action/step/main.js"
      env:
        TAGSHELF_HOME: ${{ steps.setup.outputs.home }}
        TAGSHELF_VERSION: ${{ steps.setup.outputs.version }}
        GITHUB_TOKEN: ${{ inputs.token }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_URL: ${{ inputs.url }}
        INPUT_COMMIT: ${{ inputs.commit }}
        INPUT_ACCEPT: ${{ inputs.accept }}
        INPUT_REFRESH: ${{ inputs.refresh }}
        INPUT_ALLOW_REMOVALS: ${{ inputs.allow-removals }}
        INPUT_ONLY: ${{ inputs.only }}
        INPUT_DEADLINE: ${{ inputs.deadline }}
        INPUT_BUILD: ${{ inputs.build }}
    - name: Save the crawl's cache
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.crawl-cache }}
        key: ${{ steps.crawl-cache.outputs.cache-primary-key }}

    - name: Restore the build's cache
      id: build-cache
      if: steps.crawl.outputs.build == 'true'
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.build-cache }}
        key: tagshelf-build-${{ steps.setup.outputs.version }}-${{ steps.crawl.outputs.fingerprint }}
        restore-keys: tagshelf-build-${{ steps.setup.outputs.version }}-
    - name: Install the site's libraries
      id: install
      if: steps.crawl.outputs.build == 'true' && steps.build-cache.outputs.cache-matched-key == ''
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action-setup.js" site
    - name: Build
      id: build
      if: steps.crawl.outputs.build == 'true'
      shell: bash
      run: |
        node "$TAGSHELF_HOME/dist/cli/main.js" build --data="${INPUT_DATA:-data}" --out="${INPUT_OUT:-_site}" ${INPUT_URL:+"--url=$INPUT_URL"}
        [[ -z $RECORD ]] || cp -- "$RECORD" "${INPUT_OUT:-_site}/"
      env:
        TAGSHELF_HOME: ${{ steps.setup.outputs.home }}
        RECORD: ${{ steps.crawl.outputs.record }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_OUT: ${{ inputs.out }}
        INPUT_URL: ${{ inputs.url }}
    - name: Save the build's cache
      if: steps.crawl.outputs.build == 'true' && steps.build-cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.setup.outputs.build-cache }}
        key: ${{ steps.build-cache.outputs.cache-primary-key }}
