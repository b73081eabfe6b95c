# A library that is preloaded to put emulated chips behind /dev/i2c-N and /dev/gpiochipN.
# It also goes into programs of the system, so it is built without the sanitizers.

glim_sources(standin_sources tests/standin backends/emulator)
list(FILTER standin_sources EXCLUDE REGEX "/(board|trace)\\.c$")
add_library(standin MODULE ${standin_sources})
glim_strict(standin)
set_target_properties(standin PROPERTIES C_VISIBILITY_PRESET hidden)
target_compile_options(standin PRIVATE -fno-sanitize=all)
target_link_options(standin PRIVATE -fno-sanitize=all)
target_link_libraries(standin PRIVATE ${CMAKE_DL_LIBS} m)
add_dependencies(test_support standin)
