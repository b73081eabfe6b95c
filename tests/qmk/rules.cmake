# The QMK module against stand-in headers: for each chip, as the driver and with a show.

set(qmk_module "${PROJECT_SOURCE_DIR}/backends/qmk/glim")
set(qmk_includes "${CMAKE_CURRENT_LIST_DIR}/include" "${qmk_module}")

function(qmk_test_code target)
  glim_test_code(${target})
  target_include_directories(${target} PRIVATE ${qmk_includes})
  target_compile_options(${target} PRIVATE -O1)
  target_link_libraries(${target} PRIVATE test_support m)
endfunction()

function(qmk_program name)
  add_executable(${name} ${ARGN})
  qmk_test_code(${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "ASAN_OPTIONS=abort_on_error=1" FAIL_REGULAR_EXPRESSION "Tested: 0 ")
endfunction()

foreach(part driver show)
  add_library(qmk_${part}_tests OBJECT qmk/${part}.c)
  qmk_test_code(qmk_${part}_tests)
endforeach()

# Objects of the wire take the library's place, as a keyboard without a show compiles them.
glim_sources(qmk_wire_sources backends/wire)
list(FILTER qmk_wire_sources INCLUDE REGEX "/(burst|transfer|wire).c$")
add_library(qmk_minimal_wire OBJECT ${qmk_wire_sources}
  "${PROJECT_SOURCE_DIR}/backends/chips/is31fl3733.c" "${PROJECT_SOURCE_DIR}/backends/chips/is31fl3741.c")
glim_internal(qmk_minimal_wire)
target_compile_definitions(qmk_minimal_wire PRIVATE GLIM_MINIMAL)

foreach(chip 3733 3736 3741)
  set(board "${CMAKE_CURRENT_BINARY_DIR}/qmk_board_${chip}.lua")
  set(export "${CMAKE_CURRENT_BINARY_DIR}/qmk_export_${chip}.inc")
  configure_file(qmk/board.lua.in "${board}" @ONLY)
  add_custom_command(OUTPUT "${export}" DEPENDS glim_command qmk/show.lua "${board}"
    COMMAND glim_command export "${CMAKE_CURRENT_LIST_DIR}/show.lua" --board "${board}" -o "${export}")

  foreach(depth driver show)
    set(name qmk_${depth}_${chip})
    add_library(${name}_module OBJECT "${qmk_module}/glim.c")
    glim_strict(${name}_module)
    target_include_directories(${name}_module PUBLIC ${qmk_includes})
    target_compile_definitions(${name}_module PUBLIC GLIM_QMK_CHIP=${chip})
    target_compile_options(${name}_module PUBLIC -include config.h)
    qmk_program(${name} qmk/rig.c qmk/wiring.c)
    target_link_libraries(${name} PRIVATE ${name}_module qmk_driver_tests)
  endforeach()

  target_link_libraries(qmk_driver_${chip} PRIVATE qmk_minimal_wire)
  target_link_libraries(qmk_show_${chip} PRIVATE qmk_show_tests)
  target_compile_definitions(qmk_show_${chip}_module PUBLIC GLIM_QMK_SHOW="${export}")
  target_sources(qmk_show_${chip}_module PRIVATE
    "${qmk_module}/glim_player.c" "${qmk_module}/glim_exported.c" "${export}")
endforeach()

qmk_program(qmk_build qmk/build.c)
add_dependencies(qmk_build glim_command)
