# Prints the reference part of docs/effects.md, for tools/effects-docs.sh and its test.
add_executable(effect_tables "${PROJECT_SOURCE_DIR}/tools/effect_tables.c")
glim_strict(effect_tables)
target_link_libraries(effect_tables PRIVATE glim)
if(TARGET e2e_effects)
  add_dependencies(e2e_effects effect_tables)
endif()
