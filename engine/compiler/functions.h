/* The functions that shaders are written with: for each, what it does when Lua calls it, and the
 * terms that it stands for. */
#ifndef GLIM_COMPILER_FUNCTIONS_H
#define GLIM_COMPILER_FUNCTIONS_H

#include "engine/compiler/graph.h"

#define GLIM_MAX_ARGUMENTS 5

/* Where a function is found, and who implements it for Lua. */
typedef enum glim_home {
    GLIM_HOME_GLOBAL, /* glim's own */
    GLIM_HOME_MATH,   /* Lua's, in `math` alone */
    GLIM_HOME_BOTH    /* Lua's, and a global too */
} glim_home;

/* When a result is an integer. */
typedef enum glim_integers {
    GLIM_INTEGERS_NEVER,
    GLIM_INTEGERS_ALWAYS,
    GLIM_INTEGERS_FROM_ANY, /* It is one of the arguments, of which there may be any number. */
    GLIM_INTEGERS_FROM_ALL
} glim_integers;

/* It is the operation `code`; or else `expand` gives its terms, and if it is glim's own, `compute`
 * its value. */
typedef struct glim_function {
    const char *name;
    glim_home home;
    int least, most; /* Arguments. */
    glim_code code;
    glim_term *(*expand)(glim_job *job, glim_term *const *from);
    double (*compute)(const double *from);
    double defaults[GLIM_MAX_ARGUMENTS];
    glim_integers integers;
    bool tests; /* The first argument may be any value, and counts as 0 if it is nil or false. */
} glim_function;

extern const glim_function glim_functions[]; /* Ends in a NULL name. */

/* Tells the compiler what the C function on top of the stack is. */
void glim_declare_function(lua_State *lua, const glim_function *function);

/* Declares the parts of Lua's own library that the compiler can follow. */
void glim_declare_library(lua_State *lua);

#endif
