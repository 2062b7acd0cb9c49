find_package(Eigen3 QUIET NO_MODULE)
find_package(fmt QUIET)
find_package(nlohmann_json 3.9 QUIET)
find_package(CLI11 2 QUIET)
find_package(HDF5 QUIET COMPONENTS C HL)
find_package(yaml-cpp QUIET)
find_package(hwy 1 QUIET)
find_package(Boost 1.74 QUIET NO_MODULE) # only its headers
find_package(Iconv QUIET)
find_package(LAPACK QUIET) # prefers OpenBLAS to the reference libraries
find_package(Threads REQUIRED)
# SuiteSparse before version 7 and MUMPS have no CMake packages.
find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse)
find_library(UMFPACK_LIBRARY umfpack)
if(UMFPACK_INCLUDE_DIR AND UMFPACK_LIBRARY)
  set(UMFPACK_FOUND TRUE)
endif()
# Assimp's own package asks for the development files of every library that it was built with.
find_path(ASSIMP_INCLUDE_DIR assimp/Importer.hpp)
find_library(ASSIMP_LIBRARY assimp)
if(ASSIMP_INCLUDE_DIR AND ASSIMP_LIBRARY)
  set(ASSIMP_FOUND TRUE)
endif()
find_path(CAIRO_INCLUDE_DIR cairo.h PATH_SUFFIXES cairo)
find_library(CAIRO_LIBRARY cairo)
if(CAIRO_INCLUDE_DIR AND CAIRO_LIBRARY)
  set(CAIRO_FOUND TRUE)
endif()
if(Eigen3_VERSION VERSION_LESS 3.4)
  set(Eigen3_FOUND FALSE)
endif()

# Name all that are missing at once.
set(missing "")
foreach(need IN ITEMS "Eigen3:Eigen 3.4" "fmt:fmt" "nlohmann_json:nlohmann-json 3.9" "CLI11:CLI11 2" "HDF5:HDF5"
                      "yaml-cpp:yaml-cpp" "hwy:Highway 1.0" "Iconv:iconv" "LAPACK:OpenBLAS" "UMFPACK:SuiteSparse"
                      "Boost:Boost 1.74" "ASSIMP:Assimp" "CAIRO:Cairo")
  string(REGEX MATCH "(.*):(.*)" need "${need}")
  if(NOT ${CMAKE_MATCH_1}_FOUND)
    list(APPEND missing "${CMAKE_MATCH_2}")
  endif()
endforeach()
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "Install the development files of these libraries: ${missing}")
endif()

# yaml-cpp 0.8 renamed its target.
add_library(afdfd_yaml INTERFACE)
target_link_libraries(afdfd_yaml INTERFACE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

add_library(afdfd_umfpack INTERFACE)
target_include_directories(afdfd_umfpack SYSTEM INTERFACE ${UMFPACK_INCLUDE_DIR})
target_link_libraries(afdfd_umfpack INTERFACE ${UMFPACK_LIBRARY})

add_library(afdfd_boost INTERFACE)
target_include_directories(afdfd_boost SYSTEM INTERFACE $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)

add_library(afdfd_assimp INTERFACE)
target_include_directories(afdfd_assimp SYSTEM INTERFACE ${ASSIMP_INCLUDE_DIR})
target_link_libraries(afdfd_assimp INTERFACE ${ASSIMP_LIBRARY})

add_library(afdfd_cairo INTERFACE)
target_include_directories(afdfd_cairo SYSTEM INTERFACE ${CAIRO_INCLUDE_DIR})
target_link_libraries(afdfd_cairo INTERFACE ${CAIRO_LIBRARY})

if(AFDFD_WITH_MUMPS)
  # The sequential libraries: the parallel ones need MPI to be started.
  find_path(MUMPS_INCLUDE_DIR zmumps_c.h PATH_SUFFIXES MUMPS)
  find_library(MUMPS_SINGLE_LIBRARY cmumps_seq)
  find_library(MUMPS_DOUBLE_LIBRARY zmumps_seq)
  if(MUMPS_INCLUDE_DIR AND MUMPS_SINGLE_LIBRARY AND MUMPS_DOUBLE_LIBRARY)
    add_library(afdfd_mumps INTERFACE)
    target_include_directories(afdfd_mumps SYSTEM INTERFACE ${MUMPS_INCLUDE_DIR})
    target_link_libraries(afdfd_mumps INTERFACE ${MUMPS_SINGLE_LIBRARY} ${MUMPS_DOUBLE_LIBRARY})
  else()
    message(WARNING "Sequential MUMPS was not found. afdfd will use UMFPACK, which is slower in 2D and 3D.")
  endif()
endif()

if(AFDFD_WITH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON) # the C interface is enough
  find_package(MPI QUIET COMPONENTS CXX)
  find_library(MUMPS_PARALLEL_SINGLE_LIBRARY cmumps)
  find_library(MUMPS_PARALLEL_DOUBLE_LIBRARY zmumps)
  if(NOT (MPI_FOUND AND MUMPS_PARALLEL_SINGLE_LIBRARY AND MUMPS_PARALLEL_DOUBLE_LIBRARY AND TARGET afdfd_mumps))
    message(FATAL_ERROR "AFDFD_WITH_MPI needs the development files of MPI, and of both parallel and sequential MUMPS")
  endif()
  add_library(afdfd_parallel_mumps INTERFACE)
  target_link_libraries(afdfd_parallel_mumps INTERFACE ${MUMPS_PARALLEL_SINGLE_LIBRARY} ${MUMPS_PARALLEL_DOUBLE_LIBRARY})
endif()
