# Each C file here is a benchmark, such as bench_frame. The target `benchmarks` builds them all.

glim_sources(bench_support_sources tests/bench/support)
list(APPEND bench_support_sources "${PROJECT_SOURCE_DIR}/tests/support/pictures.c")
add_library(bench_support STATIC EXCLUDE_FROM_ALL ${bench_support_sources})
glim_test_code(bench_support)
target_link_libraries(bench_support PUBLIC glim_host ${CMAKE_DL_LIBS})

add_custom_target(benchmarks)
glim_sources(bench_sources tests/bench)
foreach(source IN LISTS bench_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL "${source}")
  glim_test_code(bench_${name})
  target_link_libraries(bench_${name} PRIVATE bench_support)
  add_dependencies(benchmarks bench_${name})
endforeach()

# bench_stack loads the same work and library again, built without AVX2 and without any vectors.
foreach(variant scalar baseline)
  add_library(stack_${variant} MODULE EXCLUDE_FROM_ALL
    bench/support/stack.c ${GLIM_FREESTANDING_SOURCES})
  glim_internal(stack_${variant})
  set_target_properties(stack_${variant} PROPERTIES C_VISIBILITY_PRESET hidden)
  target_compile_definitions(stack_${variant} PRIVATE GLIM_BASELINE)
  add_dependencies(bench_stack stack_${variant})
endforeach()
target_compile_options(stack_scalar PRIVATE -O2 -fno-tree-vectorize -fno-tree-slp-vectorize)

add_dependencies(bench_plasma glim_command)
