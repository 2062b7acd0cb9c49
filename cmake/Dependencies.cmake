find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(CLI11 2 REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)
find_package(LAPACK REQUIRED) # prefers OpenBLAS to the reference library

# yaml-cpp 0.8 renamed its target.
find_package(yaml-cpp REQUIRED)
add_library(afdfd_yaml INTERFACE)
target_link_libraries(afdfd_yaml INTERFACE $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

# SuiteSparse before version 7 and MUMPS have no CMake packages.
find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(UMFPACK_LIBRARY umfpack REQUIRED)
add_library(afdfd_umfpack INTERFACE)
target_include_directories(afdfd_umfpack SYSTEM INTERFACE ${UMFPACK_INCLUDE_DIR})
target_link_libraries(afdfd_umfpack INTERFACE ${UMFPACK_LIBRARY})

if(AFDFD_WITH_MUMPS)
  # Only the sequential libraries: the parallel ones need MPI to be started.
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
