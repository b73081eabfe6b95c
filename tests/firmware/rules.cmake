# The host's side of tools/firmware.sh: the example built as it is, and the judge of its light.

add_executable(firmware_compare firmware/compare.c)
glim_test_code(firmware_compare)
target_link_libraries(firmware_compare PRIVATE glim_host)

set(example "${PROJECT_SOURCE_DIR}/examples/bare-metal")
add_custom_command(OUTPUT firmware_show.c
  DEPENDS glim_command "${example}/show.lua" "${example}/board.lua"
  COMMAND glim_command export "${example}/show.lua" --board "${example}/board.lua" -o firmware_show.c)
add_executable(firmware_host "${example}/main.c" firmware_show.c firmware/platform.c firmware/host.c)
glim_test_code(firmware_host)
target_include_directories(firmware_host PRIVATE "${example}")
target_link_libraries(firmware_host PRIVATE glim)
