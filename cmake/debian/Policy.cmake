# CPack runs this on the files of all packages, before it packs them. It adds and moves what Debian's policy asks for.
cmake_policy(VERSION 3.22)

# Makes text the continuation of a field.
function(indent variable text)
  string(STRIP "${text}" text)
  string(REGEX REPLACE "\n([ \t]*\n)+" "\n.\n" text "${text}")
  string(REPLACE "\n" "\n " text " ${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# The text of licence `name`, from the copyright file of an installed package. If another release lays that file out
# differently, all of it serves.
function(read_licence variable package name)
  file(READ /usr/share/doc/${package}/copyright text)
  if(text MATCHES "\n\nLicense: ${name}\n( [^\n]*(\n [^\n]*)*)")
    set(text "${CMAKE_MATCH_1}")
  else()
    indent(text "${text}")
  endif()
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

function(compress file)
  execute_process(COMMAND gzip --best --no-name --force ${file} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(READ ${CMAKE_CURRENT_LIST_DIR}/../../LICENSE mit)
string(REGEX MATCH "Copyright \\(c\\) ([^\n]*)\n\n(.*)\n$" mit "${mit}")
set(authors "${CMAKE_MATCH_1}")
indent(mit "${CMAKE_MATCH_2}")
read_licence(bsd_2 python3-plotly BSD-2-clause)
read_licence(bsd_3 libcli11-dev BSD-3-clause)
read_licence(boost ${CPACK_AFDFD_BOOST_PACKAGE} BSL-1.0)
file(READ /usr/share/doc/python3-plotly/copyright plotly)
set(plotly_authors "plotly.js: Plotly, Inc. and others")
if(plotly MATCHES "plotly[^\n]*\\.js\nCopyright: ([^\n]*(\n [^\n]*)*)")
  string(REGEX REPLACE "\n +" "\n plotly.js: " plotly_authors "plotly.js: ${CMAKE_MATCH_1}")
endif()
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)

file(GLOB executables ${CPACK_TEMPORARY_DIRECTORY}/*/usr/bin/*)
foreach(executable IN LISTS executables)
  file(RPATH_REMOVE FILE ${executable}) # Debian's libraries are all on the loader's own path
endforeach()

set(program ${CPACK_TEMPORARY_DIRECTORY}/program/usr/share)
set(mpi ${CPACK_TEMPORARY_DIRECTORY}/mpi/usr/share)
compress(${program}/man/man1/afdfd.1)
file(RENAME ${program}/zsh/site-functions ${program}/zsh/vendor-completions)
file(CREATE_LINK copyright ${program}/doc/afdfd/LICENSE SYMBOLIC) # the README links to it
if("mpi" IN_LIST CPACK_COMPONENTS_ALL)
  file(MAKE_DIRECTORY ${mpi}/man/man1)
  file(CREATE_LINK afdfd.1.gz ${mpi}/man/man1/afdfd-mpi.1.gz SYMBOLIC)
endif()

foreach(component IN LISTS CPACK_COMPONENTS_ALL)
  string(TOUPPER ${component} upper)
  set(folder ${CPACK_TEMPORARY_DIRECTORY}/${component}/usr/share/doc/${CPACK_DEBIAN_${upper}_PACKAGE_NAME})
  configure_file(${CMAKE_CURRENT_LIST_DIR}/copyright.in ${folder}/copyright @ONLY NO_SOURCE_PERMISSIONS)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/changelog.in ${folder}/changelog @ONLY NO_SOURCE_PERMISSIONS)
  compress(${folder}/changelog)
endforeach()
