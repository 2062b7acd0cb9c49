include(${CMAKE_CURRENT_LIST_DIR}/LinkedLibraries.cmake)

afdfd_find_linked_libraries()
# Of these two, the library needs only the headers.
find_package(nlohmann_json 3.9 QUIET)
find_package(Boost 1.74 QUIET NO_MODULE)
afdfd_note_missing(missing "nlohmann_json::nlohmann_json=nlohmann-json 3.9" "Boost::headers=Boost 1.74")

if(AFDFD_BUILD_PROGRAM)
  find_package(CLI11 2 QUIET)
  afdfd_find_plain(cairo HEADER cairo.h FOLDER cairo LIBRARIES CAIRO_LIBRARY=cairo)
  set(missing_for_program "")
  afdfd_note_missing(missing_for_program "CLI11::CLI11=CLI11 2" afdfd_cairo=Cairo)
  if(PROJECT_IS_TOP_LEVEL OR AFDFD_BUILD_TESTS OR AFDFD_WITH_MPI)
    list(APPEND missing ${missing_for_program})
  elseif(missing_for_program) # a parent project may well want only the library
    list(JOIN missing_for_program ", " names)
    message(STATUS "afdfd: building the library alone, because the program needs ${names}")
    set(AFDFD_BUILD_PROGRAM OFF)
  endif()
elseif(AFDFD_BUILD_TESTS OR AFDFD_WITH_MPI)
  message(FATAL_ERROR "AFDFD_BUILD_TESTS and AFDFD_WITH_MPI need AFDFD_BUILD_PROGRAM")
endif()

# Name all that are missing at once.
if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "Install the development files of these libraries: ${missing}")
endif()

add_library(afdfd_boost INTERFACE)
target_include_directories(afdfd_boost SYSTEM INTERFACE $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)

if(AFDFD_WITH_MUMPS)
  afdfd_find_mumps()
  if(NOT TARGET afdfd_mumps)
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
