# A toolchain file for arm-none-eabi-gcc. Choose the core with -DGLIM_CORE=m0, m3 or m4f.

set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES GLIM_CORE)
set(CMAKE_BUILD_TYPE MinSizeRel CACHE STRING "Build type")

set(GLIM_CORE m4f CACHE STRING "m0, m3 or m4f")
if(GLIM_CORE STREQUAL "m4f")
  set(core "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard")
else()
  set(core "-mcpu=cortex-${GLIM_CORE}")
endif()

set(CMAKE_C_FLAGS_INIT "${core} -mthumb -ffreestanding -ffunction-sections -fdata-sections")
set(CMAKE_EXE_LINKER_FLAGS_INIT "--specs=nano.specs -Wl,--gc-sections")

# With this, what an exported show does not use drops out: see GLIM_EXPORT_ALONE in glim/export.h.
get_property(probing GLOBAL PROPERTY IN_TRY_COMPILE) # CMake cannot read such objects.
if(NOT probing)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON CACHE BOOL "Link-time optimisation")
endif()
