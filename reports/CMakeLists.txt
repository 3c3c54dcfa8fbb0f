proxcheck_layer(reports PUBLIC proxcheck_judge proxcheck_queries nlohmann_json::nlohmann_json)
target_link_libraries(proxcheck_reports PRIVATE proxcheck_system md4c::md4c-html pugixml::pugixml)

# The templates are compiled in, so that an installed program needs no checkout.
file(GLOB_RECURSE templates CONFIGURE_DEPENDS templates/*)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedTemplates.cmake)
add_custom_command(
  OUTPUT page_templates.cpp DEPENDS ${templates} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/templates
          -DOUTPUT=page_templates.cpp -P ${embed})
target_sources(proxcheck_reports PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_templates.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/page_templates.cpp PROPERTIES
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

foreach(name problem vectors)
  set(schema ${PROJECT_SOURCE_DIR}/schemas/${name}.schema.json)
  file(READ ${schema} ${name}_schema)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${schema})
endforeach()
configure_file(vectors_schemas.hpp.in ${PROJECT_BINARY_DIR}/generated/reports/vectors_schemas.hpp @ONLY)
target_include_directories(proxcheck_reports PRIVATE ${PROJECT_BINARY_DIR}/generated)
