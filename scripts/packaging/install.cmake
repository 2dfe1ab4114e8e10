# cmake --install, the exported package, and the .deb that cpack makes.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS cnum)
install(FILES cli/completion.bash RENAME cnum
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
        PATTERN cnum.1 EXCLUDE)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/cnum.1)
file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/cnum.1.gz PATHS ${PROJECT_SOURCE_DIR}/docs/cnum.1
     FORMAT raw COMPRESSION GZip)
install(FILES ${PROJECT_BINARY_DIR}/cnum.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cnum)
set_target_properties(cnum_solver PROPERTIES EXPORT_NAME cnum)
target_compile_features(cnum_solver INTERFACE cxx_std_17)
install(TARGETS cnum_solver cnum_objects EXPORT cnum_targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES solver/api/cnum.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cnum)
install(EXPORT cnum_targets NAMESPACE cnum:: FILE cnum-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(cnum-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES scripts/packaging/cnum-config.cmake ${PROJECT_BINARY_DIR}/cnum-config-version.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The cnum project")
set(CPACK_PACKAGE_DESCRIPTION
    "Given the sequential specification of a shared object, cnum says for how many
processes it solves wait-free consensus, and proves both bounds.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The first three are for linking to the library, and the others for second opinions.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libz3-dev, pkg-config, cvc5, spin")
include(CPack)
