# Included into the example by tools/firmware.sh. Kept out of link-time optimisation, the rig has a
# size of its own, and the engine cannot be optimised for it.
set(PLATFORM_SOURCES "${CMAKE_CURRENT_LIST_DIR}/platform.c" "${CMAKE_CURRENT_LIST_DIR}/cortex_m.c"
  CACHE STRING "" FORCE)
set(LINKER_SCRIPT "${CMAKE_CURRENT_LIST_DIR}/cortex_m.ld" CACHE FILEPATH "" FORCE)
set_source_files_properties("${CMAKE_CURRENT_LIST_DIR}/platform.c" PROPERTIES COMPILE_OPTIONS -fno-lto)
if(GLIM_CORE STREQUAL "m0")
  add_link_options(-Wl,--defsym=ram_size=16K) # A micro:bit
else()
  add_link_options(-Wl,--defsym=ram_size=64K)
endif()
