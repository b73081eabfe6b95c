# The arithmetic of glim::runtime, in the form for a Cortex-M0 and in that for the others.

foreach(thumb_1 0 1)
  set(name runtime_${thumb_1})
  add_executable(${name} runtime/arithmetic.c
    ../engine/runtime/doubles.c ../engine/runtime/floats.c ../engine/runtime/integers.c)
  glim_test_code(${name})
  target_compile_definitions(${name} PRIVATE GLIM_IS_THUMB_1=${thumb_1})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "Tested: 0 ")
endforeach()
