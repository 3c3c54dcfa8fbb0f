include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/proxcheck)

# The solvers are exported apart, so that using them in double needs only Eigen.
install(TARGETS proxcheck_solvers EXPORT solvers INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT solvers NAMESPACE proxcheck:: DESTINATION ${package_dir})

# The headers are written now for a project that fetches this one, and again when it is installed.
set(export_headers ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
                   -DFOLDER=${PROJECT_BINARY_DIR}/include -P ${CMAKE_CURRENT_LIST_DIR}/ExportHeaders.cmake)
execute_process(COMMAND ${export_headers} COMMAND_ERROR_IS_FATAL ANY)
install(CODE "set(command [[${export_headers}]])
              execute_process(COMMAND \${command} COMMAND_ERROR_IS_FATAL ANY)")
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/proxcheck DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(NOT PROJECT_IS_TOP_LEVEL)
  file(GLOB_RECURSE headers ${PROJECT_SOURCE_DIR}/*.hpp)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
endif()

configure_package_config_file(cmake/proxcheckConfig.cmake.in proxcheckConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(proxcheckConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/proxcheckConfig.cmake
              ${PROJECT_BINARY_DIR}/proxcheckConfigVersion.cmake DESTINATION ${package_dir})
install(FILES README.md CHANGELOG.md LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(PROXCHECK_SOLVERS_ONLY)
  return()
endif()

install(EXPORT checking NAMESPACE proxcheck:: DESTINATION ${package_dir})
install(FILES cmake/Linked.cmake DESTINATION ${package_dir})
install(TARGETS proxcheck)

add_custom_command(OUTPUT proxcheck.1 proxcheck.bash DEPENDS proxcheck VERBATIM
                   COMMAND proxcheck describe man > ${PROJECT_BINARY_DIR}/proxcheck.1
                   COMMAND proxcheck describe bash > ${PROJECT_BINARY_DIR}/proxcheck.bash)
add_custom_target(proxcheck_manual ALL DEPENDS proxcheck.1 proxcheck.bash)
install(FILES ${PROJECT_BINARY_DIR}/proxcheck.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/proxcheck.bash RENAME proxcheck
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The proxcheck developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
  # Only for building against the library. That needs Boost 1.81 too, which is not named here: on
  # Debian 12, installing it removes python3-scipy.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libeigen3-dev, libgmp-dev, libmpfr-dev, \
libflint-arb-dev | libflint-dev, librapidcheck-dev, nlohmann-json3-dev, libfmt-dev, libtbb-dev, libmd4c-dev, \
libmd4c-html0-dev, libpugixml-dev, zlib1g-dev, libbz2-dev, liblzma-dev")
  include(CPack)
endif()
