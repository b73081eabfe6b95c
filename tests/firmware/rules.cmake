# The host's side of tools/firmware.sh: the example built as it is, and the judge of its light.

add_executable(firmware_compare firmware/compare.c)
glim_test_code(firmware_compare)
target_link_libraries(firmware_compare PRIVATE glim_host)

function(glim_host_firmware target show)
  set(example "${PROJECT_SOURCE_DIR}/examples/bare-metal")
  add_custom_command(OUTPUT ${target}_show.c DEPENDS glim_command "${show}" "${example}/board.lua"
    COMMAND glim_command export "${show}" --board "${example}/board.lua" -o ${target}_show.c)
  add_executable(${target} "${example}/main.c" ${target}_show.c firmware/platform.c firmware/host.c)
  glim_test_code(${target})
  target_include_directories(${target} PRIVATE "${example}")
  target_link_libraries(${target} PRIVATE glim)
endfunction()

glim_host_firmware(firmware_host "${PROJECT_SOURCE_DIR}/examples/bare-metal/show.lua")
glim_host_firmware(firmware_host_everything "${PROJECT_SOURCE_DIR}/tests/e2e/export/everything.lua")
