# Compiles the report's page and its plotting library into afdfd_views.

# Where pip and conda put plotly.js. Finding the package does not import it.
function(afdfd_find_python_plotly result)
  find_program(AFDFD_PLOTLY_PYTHON NAMES python3 python)
  mark_as_advanced(AFDFD_PLOTLY_PYTHON)
  set(folder "")
  if(AFDFD_PLOTLY_PYTHON)
    execute_process(
      COMMAND ${AFDFD_PLOTLY_PYTHON} -c
              "import importlib.util as u; print(u.find_spec('plotly').submodule_search_locations[0] + '/package_data')"
      OUTPUT_VARIABLE folder
      OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Makes `output` from the library, and halves it if it is not minified yet and esbuild is there.
function(afdfd_prepare_plotly library output)
  find_program(AFDFD_ESBUILD esbuild DOC "Minifies plotly.js")
  set(command ${CMAKE_COMMAND} -E copy ${library} ${output})
  if(AFDFD_ESBUILD AND NOT library MATCHES "\\.min\\.js$")
    # esbuild keeps the notices of the library's parts, but takes its own for a plain comment.
    file(READ ${library} start LIMIT 1000)
    string(REGEX MATCH "^/\\*[^/]*\\*/" notice "${start}")
    string(REGEX REPLACE "[\r\n;]+" " " notice "${notice}")
    set(command ${AFDFD_ESBUILD} ${library} --minify --legal-comments=eof "--banner:js=${notice}" --log-level=error
                --outfile=${output})
  endif()
  add_custom_command(OUTPUT ${output} COMMAND ${command} DEPENDS ${library} VERBATIM)
endfunction()

afdfd_find_python_plotly(python_plotly)
find_file(
  AFDFD_PLOTLY_JS
  NAMES plotly.min.js plotly.js
  PATHS /usr/share/python3-plotly ${python_plotly}
  DOC "plotly.js, version 2 or later, for --report"
  NO_DEFAULT_PATH)

set(page_folder ${PROJECT_SOURCE_DIR}/src/figure/page)
file(GLOB page_files CONFIGURE_DEPENDS ${page_folder}/*.html ${page_folder}/*.css ${page_folder}/*.js)
if(AFDFD_PLOTLY_JS AND EXISTS "${AFDFD_PLOTLY_JS}")
  afdfd_prepare_plotly(${AFDFD_PLOTLY_JS} ${PROJECT_BINARY_DIR}/embedded/plotly.js)
  list(APPEND page_files ${PROJECT_BINARY_DIR}/embedded/plotly.js)
else()
  message(WARNING "plotly.js was not found, so --report will not work. Install the package python3-plotly (or plotly "
                  "from pip or conda), or name the file with -DAFDFD_PLOTLY_JS=FILE.")
endif()
afdfd_embed(afdfd_views page_files FILES ${page_files})
