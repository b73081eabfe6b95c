# libglim: the freestanding engine and drivers.

glim_sources(GLIM_FREESTANDING_SOURCES
  engine/core engine/output engine/shader engine/embed effects backends/wire backends/chips)

add_library(glim STATIC ${GLIM_FREESTANDING_SOURCES})
add_library(glim::glim ALIAS glim)
glim_strict(glim)
target_compile_options(glim PRIVATE -ffunction-sections -fdata-sections)
target_include_directories(glim INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
