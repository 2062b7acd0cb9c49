# The texts that afdfd_program prints: example scenes, the schema, completion scripts, and facts of the build.

# The order is that of `afdfd --examples`.
set(examples "")
foreach(pattern IN ITEMS *.yaml validation/*.yaml benchmarks/*.yaml materials/*)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/${pattern})
  list(APPEND examples ${files})
endforeach()
afdfd_embed(afdfd_program example_files BASE ${PROJECT_SOURCE_DIR}/scenes FILES ${examples})
afdfd_embed(afdfd_program schema_files FILES ${PROJECT_SOURCE_DIR}/schema/scene.schema.json)
file(GLOB frames ${PROJECT_SOURCE_DIR}/src/cli/completion/afdfd.*)
afdfd_embed(afdfd_program completion_frames FILES ${frames})

# Appends a library's name and version to solver_libraries. The pattern matches the lines that hold its numbers.
function(afdfd_name_solver name header pattern)
  file(STRINGS ${header} lines REGEX "^#define ${pattern} ")
  string(REGEX MATCHALL "[0-9]+" numbers "${lines}")
  list(JOIN numbers . version)
  set(solver_libraries ${solver_libraries} "${name} ${version}" PARENT_SCOPE)
endfunction()

set(solver_libraries "")
afdfd_name_solver(UMFPACK ${UMFPACK_INCLUDE_DIR}/umfpack.h "UMFPACK_(MAIN|SUB|SUBSUB)_VERSION")
if(TARGET afdfd_mumps)
  afdfd_name_solver(MUMPS ${MUMPS_INCLUDE_DIR}/zmumps_c.h MUMPS_VERSION)
endif()
list(JOIN solver_libraries ", " solver_libraries)
set_property(SOURCE src/cli/questions.cpp PROPERTY COMPILE_DEFINITIONS AFDFD_SOLVER_LIBRARIES="${solver_libraries}")

string(TIMESTAMP date %Y-%m-%d UTC) # follows SOURCE_DATE_EPOCH
set_property(SOURCE src/cli/man_page.cpp PROPERTY COMPILE_DEFINITIONS AFDFD_DATE="${date}")
