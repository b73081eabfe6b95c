# tools/cross.sh builds frames.c by itself. This target puts it before the linter.
add_executable(cross_frames EXCLUDE_FROM_ALL cross/frames.c)
glim_test_code(cross_frames)
target_link_libraries(cross_frames PRIVATE glim)

# The evaluator as firmware builds it, for unit_shader to compare with the vector one.
glim_sources(evaluator_sources engine/shader)
add_library(shader_scalar MODULE ${evaluator_sources}
  "${PROJECT_SOURCE_DIR}/engine/core/names.c" "${PROJECT_SOURCE_DIR}/backends/wire/features.c")
glim_strict(shader_scalar)
target_compile_options(shader_scalar PRIVATE -Os -ffreestanding -U__SSE2__ -U__ARM_NEON)
target_link_options(shader_scalar PRIVATE -Wl,-Bsymbolic)
add_dependencies(unit_shader shader_scalar)
target_link_libraries(unit_shader PRIVATE ${CMAKE_DL_LIBS})
