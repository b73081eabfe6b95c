cmake_minimum_required(VERSION 3.18)
project(glim VERSION 0.1.0 DESCRIPTION "LED animation engine for Lumissil I2C drivers" LANGUAGES C)

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(GLIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(GLIM_WERROR "Treat warnings in the source as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/options.cmake)
include(cmake/library.cmake)

# Without an operating system, the library is all there is.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  include(cmake/command.cmake)
  include(cmake/install.cmake)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
