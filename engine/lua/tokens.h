/* Splits Lua text well enough to tell words, strings and comments apart. */
#ifndef GLIM_LUA_TOKENS_H
#define GLIM_LUA_TOKENS_H

#include <stddef.h>

/* A word, a string, a comparison, or any other single byte. */
typedef struct glim_token {
    const char *start;
    size_t length; /* 0 at the end of the text */
    int line;
} glim_token;

/* Passes over spaces and comments. Start from {text, 0, 1}. */
glim_token glim_token_after(glim_token last);

#endif
