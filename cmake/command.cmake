# The glim command, and the parts behind it that need an operating system.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(GLIM_LIBRARIES REQUIRED IMPORTED_TARGET
  lua5.4 stb libgif cgif libcjson)
pkg_check_modules(GLIM_HTTP REQUIRED libmicrohttpd) # Only its header: see cli/studio/http.h.

glim_sources(host_sources
  engine/host engine/lua engine/compiler engine/export engine/import engine/media
  backends/emulator backends/linux backends/network backends/preview)
list(REMOVE_ITEM host_sources ${GLIM_LINUX_SOURCES})
add_library(glim_host STATIC ${host_sources})
glim_strict(glim_host)
target_link_libraries(glim_host PUBLIC
  glim PkgConfig::GLIM_LIBRARIES Threads::Threads m)

file(RELATIVE_PATH data_from_bin "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/glim")
set_source_files_properties(engine/host/bundled.c PROPERTIES COMPILE_DEFINITIONS
  "GLIM_DATA_FROM_BIN=\"${data_from_bin}\";GLIM_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/cli/*.c")
add_executable(glim_command ${command_sources})
glim_strict(glim_command)
set_target_properties(glim_command PROPERTIES OUTPUT_NAME glim)
set_source_files_properties(cli/main.c PROPERTIES COMPILE_DEFINITIONS
  "GLIM_VERSION=\"${PROJECT_VERSION}\"")
target_include_directories(glim_command SYSTEM PRIVATE ${GLIM_HTTP_INCLUDE_DIRS})
target_link_libraries(glim_command PRIVATE glim_host ${CMAKE_DL_LIBS})
