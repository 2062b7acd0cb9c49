file(GLOB fuzz_sources CONFIGURE_DEPENDS *.cpp)

# Every test build compiles the targets, so that they are linted and keep up with the readers.
add_library(afdfd_fuzz_targets OBJECT ${fuzz_sources})
target_include_directories(afdfd_fuzz_targets PRIVATE ../../include ../../src)
target_compile_definitions(afdfd_fuzz_targets PRIVATE AFDFD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(afdfd_fuzz_targets PRIVATE afdfd_warnings hdf5::hdf5)
target_compile_options(afdfd_fuzz_targets PRIVATE -O1)
afdfd_units_by_folder(afdfd_fuzz_targets)
if(NOT AFDFD_BUILD_FUZZER)
  return()
endif()

# Sanitizers make compiling slow, so this is not the whole library.
set(src ${PROJECT_SOURCE_DIR}/src)
file(GLOB reader_sources CONFIGURE_DEPENDS ${src}/core/*.cpp ${src}/model/*.cpp ${src}/input/*.cpp)
add_executable(afdfd_fuzz ${reader_sources})
target_compile_definitions(afdfd_fuzz PRIVATE AFDFD_VERSION="${PROJECT_VERSION}")

# The readers ask the monitors for the names of their results. The linker drops the rest, with what it calls.
file(GLOB monitor_sources CONFIGURE_DEPENDS ${src}/monitors/*.cpp)
add_library(afdfd_fuzz_monitors STATIC ${monitor_sources})
target_compile_options(afdfd_fuzz_monitors PRIVATE -O0 -ffunction-sections -fdata-sections)
target_link_options(afdfd_fuzz PRIVATE LINKER:--gc-sections)

foreach(target IN ITEMS afdfd_fuzz afdfd_fuzz_monitors)
  target_include_directories(${target} PRIVATE ../../include ../../src)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen fmt::fmt)
  afdfd_units_by_folder(${target})
endforeach()
target_link_libraries(afdfd_fuzz PRIVATE afdfd_fuzz_targets afdfd_fuzz_monitors afdfd_yaml afdfd_assimp afdfd_boost
                                         hdf5::hdf5_hl hdf5::hdf5 Iconv::Iconv Threads::Threads)

set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
foreach(target IN ITEMS afdfd_fuzz afdfd_fuzz_targets)
  target_compile_options(${target} PRIVATE ${sanitizers} -O1 -gline-tables-only -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_compile_options(${target} PRIVATE -fno-sanitize-coverage=trace-cmp) # it would trace UBSan's own checks
endforeach()
target_link_options(afdfd_fuzz PRIVATE ${sanitizers})

# Each file that a scene names is found by this one function. scratch_folder.cpp puts a guard in its place.
set_source_files_properties(${src}/input/data_path.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                  COMPILE_DEFINITIONS find_data_path=find_any_data_path)
# No text reaches the fit's linear algebra, whose templates take longer to instrument than all the readers.
set_source_files_properties(${src}/input/oscillator_search.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                                          COMPILE_OPTIONS "-fno-sanitize=all;-g0")
