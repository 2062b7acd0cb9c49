# The program and its views. They are apart from the library, whose users need no picture libraries.
file(GLOB view_sources CONFIGURE_DEPENDS src/figure/*.cpp src/view/*.cpp)
add_library(afdfd_views STATIC ${view_sources})
target_include_directories(afdfd_views PUBLIC src)
target_link_libraries(afdfd_views PUBLIC afdfd::afdfd fmt::fmt hdf5::hdf5
                                  PRIVATE afdfd_warnings afdfd_cairo nlohmann_json::nlohmann_json)
afdfd_units_by_folder(afdfd_views)
include(cmake/Page.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "main\\.cpp$")
add_library(afdfd_program STATIC ${cli_sources})
target_include_directories(afdfd_program PUBLIC src)
target_link_libraries(afdfd_program PUBLIC afdfd::afdfd afdfd_warnings fmt::fmt
                                    PRIVATE afdfd_views CLI11::CLI11 Threads::Threads)
include(cmake/Texts.cmake)

add_executable(afdfd_cli src/cli/main.cpp)
add_executable(afdfd::cli ALIAS afdfd_cli)
set_target_properties(afdfd_cli PROPERTIES OUTPUT_NAME afdfd EXPORT_NAME cli)
target_link_libraries(afdfd_cli PRIVATE afdfd_program)

if(AFDFD_WITH_MPI)
  add_executable(afdfd_mpi src/cli/mpi_main.cpp src/linalg/mpi_ranks.cpp)
  set_target_properties(afdfd_mpi PROPERTIES OUTPUT_NAME afdfd-mpi AFDFD_PARALLEL ON)
  target_link_libraries(afdfd_mpi PRIVATE afdfd_program MPI::MPI_CXX)
endif()
