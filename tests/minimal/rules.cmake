# The wire as a keyboard compiles it, with GLIM_MINIMAL. These objects take the library's place.

add_executable(unit_minimal_wire minimal/wire.c unit/wire/rig.c
  "${PROJECT_SOURCE_DIR}/backends/wire/burst.c"
  "${PROJECT_SOURCE_DIR}/backends/wire/transfer.c"
  "${PROJECT_SOURCE_DIR}/backends/wire/wire.c"
  "${PROJECT_SOURCE_DIR}/backends/chips/is31fl3733.c"
  "${PROJECT_SOURCE_DIR}/backends/chips/is31fl3741.c")
glim_test_code(unit_minimal_wire)
target_compile_definitions(unit_minimal_wire PRIVATE GLIM_MINIMAL)
target_link_libraries(unit_minimal_wire PRIVATE test_support)
add_test(NAME unit_minimal_wire COMMAND unit_minimal_wire)
set_tests_properties(unit_minimal_wire PROPERTIES
  ENVIRONMENT "ASAN_OPTIONS=abort_on_error=1" FAIL_REGULAR_EXPRESSION "Tested: 0 ")
