# Copy this to .gitlab-ci.yml, and check-scenes to ci/. Then set two CI/CD variables of the project:
# AFDFD_URL, a git URL of afdfd, and AFDFD_COMMIT, the commit or tag to use.
scenes:
  image: debian:12
  variables:
    DEBIAN_FRONTEND: noninteractive
  cache:
    key: afdfd-debian-12-$AFDFD_COMMIT
    paths: [afdfd-packages]
    when: always
  script:
    - apt-get update
    - |
      if ! ls afdfd-packages/afdfd_*.deb; then
        apt-get install --yes --no-install-recommends git ca-certificates
        git clone "${AFDFD_URL:?}" afdfd-source
        git -C afdfd-source checkout "${AFDFD_COMMIT:?}"
        afdfd-source/scripts/package afdfd-packages
      fi
    - apt-get install --yes --no-install-recommends ./afdfd-packages/afdfd_*.deb
    - sh ci/check-scenes reports scenes/*.yaml
  artifacts:
    when: always
    paths: [reports/*.html]
    reports:
      junit: reports/*.xml
