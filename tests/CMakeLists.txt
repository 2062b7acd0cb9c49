find_package(Catch2 REQUIRED)
include(Catch)

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(afdfd_tests ${test_sources})
target_include_directories(afdfd_tests PRIVATE . ../src)
target_compile_definitions(afdfd_tests PRIVATE AFDFD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(afdfd_tests PRIVATE afdfd::afdfd afdfd_views afdfd_cairo afdfd_warnings Catch2::Catch2 fmt::fmt
                                          nlohmann_json::nlohmann_json)
target_compile_options(afdfd_tests PRIVATE -O1) # the time goes into the library, and into compiling
afdfd_units_by_folder(afdfd_tests)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
catch_discover_tests(afdfd_tests)

foreach(device IN ITEMS gmr lens cloak cloak-free-space laminate calcite-walk-off twisted-nematic polarization-grating
                        gold-sphere gold-on-glass faraday-rotator air-holes dipole-above-ground ellipsometry)
  add_test(NAME check_${device} COMMAND afdfd_cli ${PROJECT_SOURCE_DIR}/scenes/${device}.yaml --check -o /dev/null)
endforeach()

# The distribution's packages belong to its own Python, which need not be the first on the path.
execute_process(COMMAND /usr/bin/python3 -c "import h5py, xarray" RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
if(NOT missing AND NOT Python3_EXECUTABLE)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
if(NOT TARGET afdfd_mpi)
  list(FILTER program_tests EXCLUDE REGEX "/test_mpi\\.py$")
endif()
if(NOT TARGET afdfd_mumps)
  list(FILTER program_tests EXCLUDE REGEX "/test_out_of_core\\.py$")
endif()
if(NOT AFDFD_INSTALL OR NOT PROJECT_IS_TOP_LEVEL)
  list(FILTER program_tests EXCLUDE REGEX "/test_install\\.py$")
endif()
foreach(file IN LISTS program_tests)
  cmake_path(GET file STEM name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT AFDFD=$<TARGET_FILE:afdfd_cli>)
endforeach()
if(TARGET afdfd_mpi)
  # A rank spins while it waits within MUMPS, so each needs a core.
  set_tests_properties(test_mpi PROPERTIES PROCESSORS 2)
  set_property(TEST test_mpi APPEND PROPERTY ENVIRONMENT AFDFD_MPI=$<TARGET_FILE:afdfd_mpi>
                                                         MPIEXEC=${MPIEXEC_EXECUTABLE})
endif()

add_executable(afdfd_baseline benchmark/baseline.cpp)
target_include_directories(afdfd_baseline PRIVATE ../src)
target_link_libraries(afdfd_baseline PRIVATE afdfd::afdfd afdfd_warnings fmt::fmt)
