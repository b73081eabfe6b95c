# What "cmake --install" and the .deb hold. No path is built in, so any prefix will do.

include(CMakePackageConfigHelpers)

install(TARGETS glim_command)
install(TARGETS glim EXPORT glim)
install(DIRECTORY engine/include/glim TYPE INCLUDE)
install(DIRECTORY scripts assets DESTINATION "${CMAKE_INSTALL_DATADIR}/glim")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md packaging/glim.service TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/glim")
install(EXPORT glim NAMESPACE glim:: FILE glim-config.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(glim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/glim-config-version.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH prefix_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH include_from_prefix "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(packaging/glim.pc.in glim.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/glim.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# The command writes its own man page and completion, so a cross build goes without.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET glim_command POST_BUILD
    COMMAND glim_command help --man > glim.1
    COMMAND glim_command help --completion > glim.bash
    BYPRODUCTS glim.1 glim.bash)
  install(FILES "${PROJECT_BINARY_DIR}/glim.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${PROJECT_BINARY_DIR}/glim.bash" RENAME glim
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The glim authors")
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Programs that link libglim need the first, and the command loads the second while it runs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libi2c-dev, libmicrohttpd12 | libmicrohttpd12t64")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS i2c-tools) # It makes the group i2c.
set(CPACK_PACKAGE_DESCRIPTION
  "Plays Lua light shows, pictures and network streams on the IS31FL3733, 3736,\n3741, 3195 and 3801, or on emulated chips. Includes the C library.")
include(CPack)
