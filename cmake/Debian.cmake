# The Debian packages that `cpack` makes: afdfd, libafdfd-dev and, with AFDFD_WITH_MPI, afdfd-mpi.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Maxwell solver for fully anisotropic media")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The afdfd authors <nobody@afdfd.invalid>" CACHE STRING "Who answers for the .deb")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/debian/Policy.cmake)
set(CPACK_AFDFD_BOOST_PACKAGE libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev)
set(same_program "afdfd (= ${PROJECT_VERSION})")

# dpkg-shlibdeps adds the shared libraries. It sees no font, and any BLAS would satisfy it, though the plain one is slow.
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME afdfd)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "fonts-dejavu-core")
if(NOT LAPACK_openblas_LIBRARY AND NOT BLAS_openblas_LIBRARY)
  string(APPEND CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS ", libopenblas0")
endif()
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "afdfd solves Maxwell's equations by finite differences, in the frequency or
the time domain, in media with any permittivity and permeability tensors.
It reads a scene in YAML, and writes HDF5 files, pictures and reports.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libafdfd-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(linked libassimp-dev "libeigen3-dev (>= 3.4)" libfmt-dev libhdf5-dev libhwy-dev libopenblas-dev libsuitesparse-dev
           libyaml-cpp-dev)
if(TARGET afdfd_mumps)
  list(APPEND linked libmumps-seq-dev)
endif()
list(JOIN linked ", " linked)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "${same_program}, ${linked}")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS "cmake (>= 3.22), g++")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION
    "This package has the static library, its headers and its CMake package, for
C++ programs that read and solve scenes.")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME afdfd-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "${same_program}, mpi-default-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION
    "This package has afdfd-mpi, which spreads each factorisation over the ranks
of an MPI job.")

include(CPack)

# All that the packages hold, without the tests.
add_custom_target(afdfd_packaged)
add_dependencies(afdfd_packaged afdfd_cli)
if(AFDFD_WITH_MPI)
  add_dependencies(afdfd_packaged afdfd_mpi)
endif()
