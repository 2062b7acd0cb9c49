# What `cmake --install` puts where. Each component is one Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(data ${CMAKE_INSTALL_DATADIR})
set(manual ${CMAKE_INSTALL_DATAROOTDIR}/doc/afdfd) # CMAKE_INSTALL_DOCDIR may bear a parent project's name
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/afdfd)

set(has_mumps OFF)
if(TARGET afdfd_mumps)
  set(has_mumps ON)
endif()
configure_file(cmake/afdfdConfig.cmake.in ${generated}/afdfdConfig.cmake @ONLY)
write_basic_package_version_file(${generated}/afdfdConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS afdfd EXPORT afdfd ARCHIVE COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/afdfd TYPE INCLUDE COMPONENT library)
install(EXPORT afdfd NAMESPACE afdfd:: FILE afdfdTargets.cmake DESTINATION ${package} COMPONENT library)
install(FILES ${generated}/afdfdConfig.cmake ${generated}/afdfdConfigVersion.cmake cmake/LinkedLibraries.cmake
        DESTINATION ${package} COMPONENT library)

install(FILES README.md LICENSE DESTINATION ${manual} COMPONENT program)
install(DIRECTORY docs DESTINATION ${manual} COMPONENT program)
# A checkout may hold results and builds.
set(strays PATTERN *.h5 EXCLUDE PATTERN *.h5.* EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY scenes examples DESTINATION ${data}/afdfd COMPONENT program ${strays}
        PATTERN check-scenes PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

if(NOT AFDFD_BUILD_PROGRAM)
  return()
endif()
# An installed program finds libraries in unusual places, as the built one does. With one search path for both, CMake
# need not pad the built one's with an empty entry, which would stand for the current folder.
set(search_path INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
set_target_properties(afdfd_cli PROPERTIES ${search_path})
install(TARGETS afdfd_cli EXPORT afdfd RUNTIME COMPONENT program)
if(AFDFD_WITH_MPI)
  set_target_properties(afdfd_mpi PROPERTIES ${search_path})
  install(TARGETS afdfd_mpi RUNTIME COMPONENT mpi)
endif()

# Installs as `file` what the program prints when it is given the further arguments, so that the two always agree.
function(afdfd_install_printed file)
  cmake_path(GET file FILENAME name)
  cmake_path(GET file PARENT_PATH folder)
  add_custom_command(TARGET afdfd_cli POST_BUILD COMMAND afdfd_cli ${ARGN} > ${name} WORKING_DIRECTORY ${generated} VERBATIM)
  install(FILES ${generated}/${name} DESTINATION ${folder} COMPONENT program)
endfunction()

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  afdfd_install_printed(${data}/afdfd/scene.schema.json --schema)
  afdfd_install_printed(${CMAKE_INSTALL_MANDIR}/man1/afdfd.1 --man)
  afdfd_install_printed(${data}/bash-completion/completions/afdfd --completion bash)
  afdfd_install_printed(${data}/zsh/site-functions/_afdfd --completion zsh)
  afdfd_install_printed(${data}/fish/vendor_completions.d/afdfd.fish --completion fish)
endif()
