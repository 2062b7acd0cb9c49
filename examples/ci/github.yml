# Copy this to .github/workflows/scenes.yml, and check-scenes to ci/. Then set two variables of the repository:
# AFDFD_URL, a git URL of afdfd, and AFDFD_COMMIT, the commit or tag to use.
name: Scenes
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      AFDFD_URL: ${{ vars.AFDFD_URL }}
      AFDFD_COMMIT: ${{ vars.AFDFD_COMMIT }}
      DEBIAN_FRONTEND: noninteractive
    steps:
      - name: Install git
        run: apt-get update && apt-get install --yes --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - id: packages
        uses: actions/cache/restore@v4
        with:
          path: afdfd-packages
          key: afdfd-debian-12-${{ vars.AFDFD_COMMIT }}
      - name: Build afdfd
        if: steps.packages.outputs.cache-hit != 'true'
        run: |
          git clone "${AFDFD_URL:?}" afdfd-source
          git -C afdfd-source checkout "${AFDFD_COMMIT:?}"
          afdfd-source/scripts/package afdfd-packages
      # Saved at once, so that a scene that fails does not cost another build.
      - uses: actions/cache/save@v4
        if: steps.packages.outputs.cache-hit != 'true'
        with:
          path: afdfd-packages
          key: ${{ steps.packages.outputs.cache-primary-key }}
      - name: Install afdfd
        run: apt-get install --yes --no-install-recommends ./afdfd-packages/afdfd_*.deb
      - name: Check the scenes
        run: sh ci/check-scenes reports scenes/*.yaml
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: |
            reports/*.html
            reports/*.xml
