# Each C file here is a libFuzzer target, such as fuzz_gif. tools/fuzz.sh builds and runs them.

option(GLIM_FUZZ "Link the fuzz targets; needs clang and -fsanitize=fuzzer-no-link" OFF)

glim_sources(fuzz_support_sources tests/fuzz/support)
glim_sources(fuzz_sources tests/fuzz)

if(NOT GLIM_FUZZ)
  # Any compiler can check them, and the linter needs to know how.
  add_library(fuzz_objects OBJECT EXCLUDE_FROM_ALL ${fuzz_support_sources} ${fuzz_sources})
  glim_test_code(fuzz_objects)
  target_link_libraries(fuzz_objects PRIVATE glim_host)
  return()
endif()

add_library(fuzz_support OBJECT ${fuzz_support_sources} "${PROJECT_SOURCE_DIR}/tests/support/pictures.c")
glim_test_code(fuzz_support)
target_link_libraries(fuzz_support PUBLIC glim_host)

add_custom_target(fuzzers)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(fuzz_${name} "${source}")
  glim_test_code(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
