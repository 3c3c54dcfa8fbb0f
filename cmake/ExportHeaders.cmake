# Run as a script: writes the headers of the checkout SOURCE, as users include them, to FOLDER.
#
# Inside the project an include names a file from the checkout's root. Users must not get folders
# called src and io on their include path, so the copies live in proxcheck/internal.
cmake_minimum_required(VERSION 3.25)

function(write_header path text)
  string(REGEX REPLACE "#include \"([^\"]+)\"" "#include <proxcheck/internal/\\1>" text "${text}")
  set(before "")
  if(EXISTS ${FOLDER}/proxcheck/${path})
    file(READ ${FOLDER}/proxcheck/${path} before)
  endif()
  if(NOT text STREQUAL before)
    file(WRITE ${FOLDER}/proxcheck/${path} "${text}")
  endif()
endfunction()

foreach(layer src oracle properties judge queries io reports compat include)
  file(GLOB_RECURSE headers RELATIVE ${SOURCE} ${SOURCE}/${layer}/*.hpp)
  foreach(header IN LISTS headers)
    file(READ ${SOURCE}/${header} text)
    string(REPLACE "internal/include/proxcheck/" "" path internal/${header})
    write_header(${path} "${text}")
  endforeach()
endforeach()

file(STRINGS ${SOURCE}/compat/headers.txt rows REGEX "^[^#]")
foreach(row IN LISTS rows)
  separate_arguments(files UNIX_COMMAND ${row})
  list(POP_FRONT files released)
  list(TRANSFORM files REPLACE ".+" "#include \"\\0\"\n")
  list(JOIN files "" includes)
  write_header(${released} "#pragma once\n\n${includes}")
endforeach()
