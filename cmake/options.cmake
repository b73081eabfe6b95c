# Compiler options, and the functions that apply them.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# gcc turns loops with comparisons or square roots into vector code only with the first two.
# Without fused multiply-adds, every processor draws the same frames.
add_compile_options(-fno-trapping-math -fno-math-errno -ffp-contract=off)

set(CMAKE_C_FLAGS_SANITIZE "-O1 -g1") # The build type of "./run sanitize".
if(GLIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

# Lists the C files of some folders, so that a new chip, effect or test is only a new file.
function(glim_sources result)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE patterns)
  list(TRANSFORM patterns APPEND "/*.c")
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Private headers are included by their path from the top of the tree.
function(glim_internal target)
  target_include_directories(${target} PRIVATE
    "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/engine/include")
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
  endif()
endfunction()

function(glim_strict target)
  glim_internal(${target})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wdouble-promotion -Wformat=2 -Wundef -Wvla
    -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings
    -Wno-missing-field-initializers # A field left at zero takes its default.
    $<$<BOOL:${GLIM_SANITIZE}>:-Wno-conversion> # The checks that it inserts confuse gcc.
    $<$<BOOL:${GLIM_WERROR}>:-Werror>)
endfunction()
