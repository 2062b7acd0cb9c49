cmake_minimum_required(VERSION 3.22)
project(afdfd VERSION 0.1.0 LANGUAGES C CXX) # FindHDF5 needs C

option(AFDFD_BUILD_PROGRAM "Build the program as well as the library" ON)
option(AFDFD_INSTALL "Add the rules for cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(AFDFD_WITH_MUMPS "Use MUMPS if it is installed" ON)
option(AFDFD_WITH_MPI "Build afdfd-mpi too, with parallel MUMPS" OFF)
option(AFDFD_BUILD_TESTS "Build the tests and the benchmark baseline" OFF)
option(AFDFD_BUILD_FUZZER "Build the fuzzer of the readers, which needs Clang" OFF)
option(AFDFD_WARNINGS_AS_ERRORS "Stop on a compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  elseif(NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
    # The parent has made no choice, and is unlikely to want a slow solver. This reaches our own targets alone.
    string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
  endif()
endif()
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON) # see cmake/UnitsByFolder.cmake
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/UnitsByFolder.cmake)

add_library(afdfd_warnings INTERFACE)
target_compile_options(afdfd_warnings INTERFACE -Wall -Wextra -Wpedantic -Wnon-virtual-dtor
                                                $<$<BOOL:${AFDFD_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(afdfd_warnings INTERFACE -Wno-restrict) # false alarms in std::string, GCC bug 105651
endif()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/((cli|figure|view)/[^/]*|linalg/(mumps|mumps_instance|follower|mpi_ranks)\\.cpp)$")
add_library(afdfd STATIC ${library_sources})
add_library(afdfd::afdfd ALIAS afdfd)
target_compile_features(afdfd PUBLIC cxx_std_20)
target_include_directories(afdfd PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
set_source_files_properties(src/core/version.cpp PROPERTIES COMPILE_DEFINITIONS AFDFD_VERSION="${PROJECT_VERSION}")
target_link_libraries(
  afdfd
  PUBLIC Eigen3::Eigen
  PRIVATE afdfd_umfpack afdfd_yaml hdf5::hdf5_hl hdf5::hdf5 LAPACK::LAPACK fmt::fmt Iconv::Iconv hwy::hwy
          Threads::Threads ${CMAKE_DL_LIBS} afdfd_assimp
          "$<BUILD_INTERFACE:afdfd_warnings;nlohmann_json::nlohmann_json;afdfd_boost>")
if(TARGET afdfd_mumps)
  target_sources(afdfd PRIVATE src/linalg/mumps.cpp src/linalg/mumps_instance.cpp src/linalg/follower.cpp)
  # Sequential MUMPS defines a fake MPI, so no program may have both. They share their headers, so the library is
  # compiled once, and a property of the program that links it chooses.
  set(mumps $<IF:$<BOOL:$<TARGET_PROPERTY:AFDFD_PARALLEL>>,afdfd_parallel_mumps,afdfd_mumps>)
  target_link_libraries(afdfd PRIVATE $<BUILD_INTERFACE:${mumps}> $<INSTALL_INTERFACE:afdfd_mumps>)
  set_source_files_properties(src/linalg/direct_solver.cpp src/linalg/solver_kind.cpp
                              PROPERTIES COMPILE_DEFINITIONS AFDFD_WITH_MUMPS)
endif()
afdfd_units_by_folder(afdfd)
# Highway includes it once for each instruction set.
set_source_files_properties(src/fdtd/vector_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(AFDFD_BUILD_PROGRAM)
  include(cmake/Program.cmake)
endif()

if(AFDFD_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL AND AFDFD_BUILD_PROGRAM)
    include(cmake/Debian.cmake)
  endif()
endif()

if(AFDFD_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(AFDFD_BUILD_TESTS OR AFDFD_BUILD_FUZZER)
  add_subdirectory(tests/fuzz)
endif()
