/* As much of C as tables of constants need: tokens, the preprocessor, expressions, initialisers. */
#ifndef GLIM_IMPORT_C_H
#define GLIM_IMPORT_C_H

#include <string.h>

#include "engine/import/job.h"

#define GLIM_C_MAX_DEPTH 64 /* Of includes, conditions, macro calls, brackets and braces. */

/* Something that the preprocessor could not know. Most have no bearing on the LEDs, so it becomes a
 * note only when a token that depends on it is used. */
typedef struct glim_c_doubt {
    glim_place place;
    const char *text; /* NULL where it only joins the two below. */
    struct glim_c_doubt *earlier, *later;
    bool is_admitted;
} glim_c_doubt;

/* Each spelling exists once, and carries what it stands for. */
typedef struct glim_c_word {
    struct glim_c_word *next;
    const char *text;
    unsigned unit; /* The one in which the next three hold. */
    struct glim_c_macro *macro;
    glim_c_doubt *doubt;   /* About whether it is a macro. */
    bool known;            /* It was defined or undefined on purpose. */
    glim_c_doubt *skipped; /* Why what looks like its definition was passed over. */
    bool is_constant;      /* An enumerator, or one of QMK's own names. */
    double value;
    bool is_noted; /* It is the text of a note, which other units need not repeat. */
} glim_c_word;

typedef enum glim_c_kind {
    GLIM_C_NAME,
    GLIM_C_NUMBER,
    GLIM_C_STRING,
    GLIM_C_SIGN,
    GLIM_C_UNKNOWN, /* In a condition: a value that may be anything. */
} glim_c_kind;

typedef struct glim_c_token {
    glim_c_word *word;
    glim_c_doubt *doubt;
    glim_place place;
    glim_c_kind kind;
    bool starts_line, spaced;
    bool frozen; /* A macro's name within its own expansion. */
} glim_c_token;

typedef struct glim_c_span {
    glim_c_token *tokens;
    size_t count;
} glim_c_span;

/* tokens.c */

glim_c_word *glim_c_word_of(glim_import *job, const char *text);
glim_c_span glim_c_split(glim_import *job, const char *text, glim_place start);

/* The start of a span as text, for messages. */
const char *glim_c_spell(glim_import *job, glim_c_span span);

/* Returns the index of the first `sign` from `at` on that is outside any brackets, or the count. */
size_t glim_c_seek(glim_c_span span, size_t at, const char *sign);

/* Either may be NULL. */
glim_c_doubt *glim_c_join(glim_import *job, glim_c_doubt *earlier, glim_c_doubt *later);

/* Notes a doubt, unless it is NULL or has been noted already. */
void glim_c_admit(glim_import *job, glim_c_doubt *doubt);
void glim_c_admit_all(glim_import *job, glim_c_span span);

static inline bool glim_c_is(glim_c_span span, size_t at, const char *text) {
    return at < span.count && strcmp(span.tokens[at].word->text, text) == 0;
}

static inline glim_c_span glim_c_part(glim_c_span span, size_t from, size_t to) {
    return from < to && to <= span.count ? (glim_c_span){span.tokens + from, to - from}
                                         : (glim_c_span){0};
}

/* macros.c */

typedef struct glim_c_macro {
    glim_c_span parameters; /* With the commas between them. */
    glim_c_span body;
    glim_place place;
    bool is_function, busy;
} glim_c_macro;

/* Forgets what the word meant in earlier units, and returns it. */
glim_c_word *glim_c_current(const glim_import *job, glim_c_word *word);

/* `line` is what follows "#define", and starts with a name. */
void glim_c_define(glim_import *job, glim_c_span line);

/* Expands the macros in `span`, and then in what `more` gives, which may be NULL, until false. */
typedef bool glim_c_supply(void *user, glim_c_token *token);
glim_c_span glim_c_expand(glim_import *job, glim_c_span span, glim_c_supply *more, void *user);

/* preprocessor.c */

typedef struct glim_c_paths {
    const char **paths;
    size_t count;
} glim_c_paths;

typedef struct glim_c_build {
    glim_c_span prelude;  /* The directives that QMK's build would put on the command line. */
    glim_c_paths configs; /* Read before each file. */
    glim_c_paths headers; /* What QMK_KEYBOARD_H stands for. */
    glim_c_paths folders; /* Searched for includes, from the last to the first. */
} glim_c_build;

/* Returns the tokens of a file, which may be NULL. Its macros hold until the next call. */
glim_c_span glim_c_preprocess(glim_import *job, const glim_c_build *build, const char *path);

/* evaluate.c */

/* False if the span is not a constant expression. The value is truncated, as for an integer. */
bool glim_c_evaluate(glim_c_span span, long long *value);

void glim_c_set_constant(glim_c_word *word, long long value);

/* initialiser.c */

/* A list in braces, or else an expression. */
typedef struct glim_c_item {
    glim_place place;
    glim_c_span span;
    bool is_list;
    struct glim_c_item *items;
    size_t count;
    const char *field; /* Of ".field =", or NULL. */
    long long index;   /* In its list, heeding "[index] ="; -1 if that is not known. */
} glim_c_item;

void glim_c_learn_enums(glim_c_span unit);

/* Returns the initialiser of a variable, or NULL. */
const glim_c_item *glim_c_find_variable(glim_import *job, glim_c_span unit, const char *name,
                                        bool *is_weak);

const glim_c_item *glim_c_parse_list(glim_import *job, glim_c_span braces);

/* Returns a struct's member, given the names of all in a list that ends in NULL; or NULL. */
const glim_c_item *glim_c_member(const glim_c_item *list, const char *const *fields, size_t index);

/* False if the item is NULL, or does not come to a number within the range. */
bool glim_c_integer(const glim_c_item *item, int min, int max, int *value);

#endif
