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

# On Linux it also has what glim/linux.h declares.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(GLIM_LINUX_SOURCES adapter.c gpio.c i2c.c smbus.c)
  list(TRANSFORM GLIM_LINUX_SOURCES PREPEND "${PROJECT_SOURCE_DIR}/backends/linux/")
  find_library(GLIM_I2C_LIBRARY i2c REQUIRED) # It has no pkg-config file.
  target_sources(glim PRIVATE ${GLIM_LINUX_SOURCES})
  target_link_libraries(glim PUBLIC i2c)
endif()

# glim::runtime: short versions of the routines that the compiler calls on a Cortex-M.
if(CMAKE_SYSTEM_NAME STREQUAL "Generic")
  target_compile_definitions(glim PRIVATE GLIM_NO_HELP)

  glim_sources(runtime_sources engine/runtime)
  add_library(glim_runtime OBJECT ${runtime_sources})
  add_library(glim::runtime ALIAS glim_runtime)
  glim_strict(glim_runtime)
  target_compile_options(glim_runtime PRIVATE -ffreestanding) # Or memcpy would call itself.
  # The calls only appear after link-time optimisation has decided what to keep.
  set_target_properties(glim_runtime PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
endif()
