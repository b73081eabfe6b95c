#include "engine/lua/tokens.h"

#include <ctype.h>
#include <string.h>

/* Returns the end of the [[ ]] or [==[ ]==] that starts here, or NULL if none does. */
static const char *end_of_long_bracket(const char *at) {
    const size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[') {
        return NULL;
    }
    for (at += level + 2; *at; at++) {
        if (*at == ']' && strspn(at + 1, "=") == level && at[level + 1] == ']') {
            return at + level + 2;
        }
    }
    return at;
}

static const char *end_of_token(const char *at) {
    const char *end = end_of_long_bracket(at);
    if (end) {
        return end;
    }
    end = at + (*at != '\0');
    if (*at == '"' || *at == '\'') {
        while (*end && *end != *at) {
            end += *end == '\\' && end[1] ? 2 : 1;
        }
        return end + (*end != '\0');
    }
    if (isalnum((unsigned char)*at) || *at == '_') {
        while (isalnum((unsigned char)*end) || *end == '_') {
            end++;
        }
        return end;
    }
    return end + (*at && strchr("=~<>", *at) && *end == '=');
}

glim_token glim_token_after(glim_token last) {
    const char *at = last.start + last.length;
    for (at += strspn(at, " \t\n"); at[0] == '-' && at[1] == '-'; at += strspn(at, " \t\n")) {
        const char *end = end_of_long_bracket(at + 2);
        at = end ? end : at + strcspn(at, "\n");
    }
    glim_token next = {at, (size_t)(end_of_token(at) - at), last.line};
    for (const char *passed = last.start; passed < at; passed++) {
        next.line += *passed == '\n';
    }
    return next;
}
