# What `cmake --install` and `cpack -G DEB` deliver. Nothing installed names its prefix, so the tree
# may be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH include_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})

# CMake's own rpath for the build tree would end in an empty entry, which is the working directory.
set_target_properties(pcover library PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
set_target_properties(pcover PROPERTIES INSTALL_RPATH "$ORIGIN/${lib_from_bin}")
set_target_properties(library PROPERTIES INSTALL_RPATH "$ORIGIN")

# A cluster's own MPI or HDF5 lies where the loader does not look.
set(elsewhere ${PCOVER_LIBRARY_FILES})
list(FILTER elsewhere EXCLUDE REGEX "^(/usr)?/lib/${CMAKE_LIBRARY_ARCHITECTURE}/")
if(elsewhere)
  set_target_properties(pcover library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

install(TARGETS pcover)
install(TARGETS library EXPORT pcover INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/pcover TYPE INCLUDE)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pcover)
install(EXPORT pcover NAMESPACE pcover:: FILE pcoverConfig.cmake DESTINATION ${config_folder})
write_basic_package_version_file(pcoverConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/pcoverConfigVersion.cmake DESTINATION ${config_folder})
configure_file(src/package/pcover.pc.in pcover.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pcover.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The program prints both from its options table.
add_custom_command(OUTPUT pcover.1 pcover.bash DEPENDS pcover
                   COMMAND pcover --man > pcover.1 COMMAND pcover --completion > pcover.bash)
add_custom_target(pages ALL DEPENDS pcover.1 pcover.bash)
install(FILES ${PROJECT_BINARY_DIR}/pcover.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/pcover.bash RENAME pcover
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(DIRECTORY inputs jobs slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/pcover
        USE_SOURCE_PERMISSIONS PATTERN quickstart EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
write_copyright(${PROJECT_BINARY_DIR}/copyright)
install(FILES ${PROJECT_BINARY_DIR}/copyright TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pcover authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "Chooses at most k centers that cover the most weight, with a proof,
alone or on many MPI ranks. Holds the program, the C library and its headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, slurm-client, python3-matplotlib")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also runs ldconfig after installing
include(CPack)
