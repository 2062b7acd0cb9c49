# afdfd_embed(TARGET FUNCTION [BASE FOLDER] FILES FILE...) compiles files into a target. It defines
# `std::span<const EmbeddedFile> afdfd::FUNCTION()`, in which each is named by its path from BASE, or else by its
# own name. See src/core/embedded_file.hpp.
if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(file IN LISTS FILES)
    cmake_path(GET file FILENAME name)
    if(BASE)
      cmake_path(RELATIVE_PATH file BASE_DIRECTORY ${BASE} OUTPUT_VARIABLE name)
    endif()
    file(READ ${file} text)
    string(APPEND entries "    {\"${name}\", R\"afdfd_embedded(${text})afdfd_embedded\"sv},\n")
  endforeach()
  file(WRITE ${OUTPUT}
       "#include \"core/embedded_file.hpp\"\nnamespace afdfd {\nstd::span<const EmbeddedFile> ${FUNCTION}() {\n"
       "  using namespace std::literals;\n  static constexpr EmbeddedFile kFiles[] = {\n${entries}  };\n"
       "  return kFiles;\n}\n}\n")
  return()
endif()

function(afdfd_embed target function)
  cmake_parse_arguments(PARSE_ARGV 2 embed "" BASE FILES)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded/${function}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} "-DFILES=${embed_FILES}" -DBASE=${embed_BASE} -DFUNCTION=${function} -DOUTPUT=${output} -P
            ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${embed_FILES} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -w)
endfunction()
