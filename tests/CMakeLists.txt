# Each folder of unit/ and e2e/ becomes one Criterion program, such as unit_core.

pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  message(STATUS "Criterion (libcriterion-dev) was not found, so the tests are left out")
  return()
endif()

function(glim_test_code target)
  glim_internal(${target})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
  target_compile_definitions(${target} PRIVATE
    TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}" TEST_BUILD_DIR="${PROJECT_BINARY_DIR}"
    TEST_C_FLAGS="$<$<BOOL:${GLIM_SANITIZE}>:-fsanitize=address$<COMMA>undefined>")
endfunction()

glim_sources(support_sources tests/support)
add_library(test_support STATIC ${support_sources})
glim_test_code(test_support)
target_compile_options(test_support PRIVATE -O1)
target_link_libraries(test_support PUBLIC glim_host PkgConfig::CRITERION)

file(GLOB test_folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" unit/* e2e/*)
foreach(folder IN LISTS test_folders)
  string(REPLACE "/" "_" name "${folder}")
  glim_sources(sources "tests/${folder}")
  if(NOT sources)
    continue()
  endif()
  add_executable(${name} ${sources})
  glim_test_code(${name})
  target_compile_options(${name} PRIVATE -O1) # Criterion's macros are slow to optimise further.
  target_link_libraries(${name} PRIVATE test_support)
  if(folder MATCHES "^e2e/")
    add_dependencies(${name} glim_command)
  endif()
  add_test(NAME ${name} COMMAND ${name})
  # Criterion notices a leak only if the sanitizer aborts, and passes when it ran nothing.
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "ASAN_OPTIONS=abort_on_error=1;UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1"
    FAIL_REGULAR_EXPRESSION "Tested: 0 ;crashed during its setup or teardown")
endforeach()



# Benchmarks, stand-ins and the like bring their own rules.
file(GLOB rule_files CONFIGURE_DEPENDS */rules.cmake)
foreach(rules IN LISTS rule_files)
  include("${rules}")
endforeach()
