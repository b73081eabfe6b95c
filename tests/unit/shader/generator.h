/* Writes random shaders from a small grammar, with all the traps that a compiler could fall into.
 */
#ifndef GLIM_TESTS_SHADER_GENERATOR_H
#define GLIM_TESTS_SHADER_GENERATOR_H

#include <stdint.h>

/* Returns a chunk that defines the shader `f`, and the params `gain` (-2..2) and `wild`. */
const char *generate_shader(uint64_t *seed);

#endif
