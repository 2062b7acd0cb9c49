# The libraries that libafdfd.a links. The build finds them with this file, and so does the installed package, on the
# machine where it is used.

# For a library without a CMake package, makes the target afdfd_NAME if HEADER and all LIBRARIES are found. Each of
# those is given as VARIABLE=FILE, with the cache variable in which a user can name another.
function(afdfd_find_plain name)
  cmake_parse_arguments(PARSE_ARGV 1 plain "" "HEADER;FOLDER" LIBRARIES)
  if(TARGET afdfd_${name})
    return()
  endif()
  string(TOUPPER ${name}_INCLUDE_DIR folder)
  find_path(${folder} ${plain_HEADER} PATH_SUFFIXES ${plain_FOLDER})
  if(NOT ${folder})
    return()
  endif()
  set(files "")
  foreach(library IN LISTS plain_LIBRARIES)
    string(REGEX MATCH "(.*)=(.*)" library ${library})
    find_library(${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
    if(NOT ${CMAKE_MATCH_1})
      return()
    endif()
    list(APPEND files ${${CMAKE_MATCH_1}})
  endforeach()
  add_library(afdfd_${name} INTERFACE IMPORTED)
  target_include_directories(afdfd_${name} INTERFACE ${${folder}})
  target_link_libraries(afdfd_${name} INTERFACE ${files})
endfunction()

# Appends to the list named `list` the DESCRIPTION of each further argument TARGET=DESCRIPTION that has no such target.
function(afdfd_note_missing list)
  foreach(need IN LISTS ARGN)
    string(REGEX MATCH "(.*)=(.*)" need "${need}")
    if(NOT TARGET ${CMAKE_MATCH_1})
      list(APPEND ${list} "${CMAKE_MATCH_2}")
    endif()
  endforeach()
  set(${list} "${${list}}" PARENT_SCOPE)
endfunction()

# Sets `missing` to the names of those that are not found. FindHDF5 needs the language C to be enabled.
function(afdfd_find_linked_libraries)
  find_package(Eigen3 QUIET NO_MODULE)
  find_package(fmt QUIET)
  find_package(HDF5 QUIET COMPONENTS C HL)
  find_package(yaml-cpp QUIET)
  find_package(hwy 1 QUIET)
  find_package(Iconv QUIET)
  find_package(LAPACK QUIET) # prefers OpenBLAS to the reference libraries
  find_package(Threads QUIET)
  # SuiteSparse has a CMake package only from version 7.
  afdfd_find_plain(umfpack HEADER umfpack.h FOLDER suitesparse LIBRARIES UMFPACK_LIBRARY=umfpack)
  # Assimp's own package asks for the development files of every library that it was built with.
  afdfd_find_plain(assimp HEADER assimp/Importer.hpp LIBRARIES ASSIMP_LIBRARY=assimp)
  foreach(yaml IN ITEMS yaml-cpp::yaml-cpp yaml-cpp) # version 0.8 renamed its target
    if(TARGET ${yaml} AND NOT TARGET afdfd_yaml)
      add_library(afdfd_yaml INTERFACE IMPORTED)
      target_link_libraries(afdfd_yaml INTERFACE ${yaml})
    endif()
  endforeach()

  set(missing "")
  if(NOT TARGET Eigen3::Eigen OR Eigen3_VERSION VERSION_LESS 3.4)
    list(APPEND missing "Eigen 3.4")
  endif()
  afdfd_note_missing(missing fmt::fmt=fmt hdf5::hdf5_hl=HDF5 afdfd_yaml=yaml-cpp "hwy::hwy=Highway 1.0" Iconv::Iconv=iconv
                     LAPACK::LAPACK=OpenBLAS Threads::Threads=threads afdfd_umfpack=SuiteSparse afdfd_assimp=Assimp)
  set(missing "${missing}" PARENT_SCOPE)
endfunction()

# The sequential libraries: the parallel ones need MPI to be started.
function(afdfd_find_mumps)
  afdfd_find_plain(mumps HEADER zmumps_c.h FOLDER MUMPS
                   LIBRARIES MUMPS_SINGLE_LIBRARY=cmumps_seq MUMPS_DOUBLE_LIBRARY=zmumps_seq)
endfunction()
