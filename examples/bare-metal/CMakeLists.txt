# cmake -B build --toolchain ../../cmake/cortex-m.cmake -DGLIM_CORE=m4f \
#       -DPLATFORM_SOURCES=/path/to/platform.c -DLINKER_SCRIPT=/path/to/part.ld
cmake_minimum_required(VERSION 3.18)
project(firmware C)

find_program(GLIM glim REQUIRED NO_CMAKE_FIND_ROOT_PATH)
set(SHOW show.lua CACHE STRING "The show to play")
set(PLATFORM_SOURCES "" CACHE STRING "Your start-up code, and the functions of platform.h")
set(LINKER_SCRIPT "" CACHE FILEPATH "Your part's linker script")

add_subdirectory(../.. glim EXCLUDE_FROM_ALL)

add_custom_command(OUTPUT show.c DEPENDS "${SHOW}" board.lua "${GLIM}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMAND "${GLIM}" export "${SHOW}" --board board.lua -o "${PROJECT_BINARY_DIR}/show.c")

add_executable(firmware main.c "${PROJECT_BINARY_DIR}/show.c" ${PLATFORM_SOURCES})
target_include_directories(firmware PRIVATE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(firmware PRIVATE GLIM_EXPORT_ALONE=1)
target_link_libraries(firmware PRIVATE glim::glim glim::runtime)
if(LINKER_SCRIPT)
  target_link_options(firmware PRIVATE -nostartfiles "-T${LINKER_SCRIPT}")
endif()
