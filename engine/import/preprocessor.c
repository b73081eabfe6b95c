/* Follows a C file's directives. QMK's own headers are not read, so a condition may rest on a name
 * that only they define. The tokens under such a condition, and the one after it, carry a doubt. */
#include "engine/import/c.h"

#define MAX_INCLUDES 1024

typedef struct source {
    glim_c_span rest;
    size_t outer_conditions;
    int depth;
    struct source *below;
} source;

typedef struct condition {
    glim_place place;
    glim_c_doubt *doubt;
    bool active;
    bool settled;   /* No later branch can be taken. */
    bool ruled_out; /* This branch is skipped whatever the doubt. */
    bool closed;    /* So are all later ones. */
} condition;

typedef struct preprocessor {
    glim_import *job;
    const glim_c_build *build;
    source *top;
    condition conditions[GLIM_C_MAX_DEPTH + 1]; /* The first stands for the whole file. */
    size_t depth;
    glim_c_doubt *pending; /* For the next token. */
    glim_c_paths once;
    size_t include_count;
} preprocessor;

static glim_c_doubt *new_doubt(glim_import *job, glim_place place, const char *text) {
    glim_c_doubt *doubt = glim_import_take(job, 1, sizeof *doubt);
    *doubt = (glim_c_doubt){place, text};
    return doubt;
}

static void open_span(preprocessor *state, glim_c_span span, int depth) {
    source *top = glim_import_take(state->job, 1, sizeof *top);
    *top = (source){span, state->depth, depth, state->top};
    state->top = top;
}

static void open_file(preprocessor *state, const char *path, int depth) {
    glim_import *job = state->job;
    for (size_t i = 0; i < state->once.count; i++) {
        if (strcmp(state->once.paths[i], path) == 0) {
            return;
        }
    }
    if (depth > GLIM_C_MAX_DEPTH || ++state->include_count > MAX_INCLUDES) {
        glim_import_fail(job, job->latest,
                         "includes go more than %d deep or number more than %d; does %s include "
                         "itself?",
                         GLIM_C_MAX_DEPTH, MAX_INCLUDES, path);
    }
    open_span(state, glim_c_split(job, glim_import_read(job, path), (glim_place){path, 1}), depth);
}

static void open_files(preprocessor *state, glim_c_paths files, int depth) {
    for (size_t i = files.count; i-- > 0;) {
        open_file(state, files.paths[i], depth);
    }
}

static void include(preprocessor *state, glim_c_span line, glim_place place) {
    glim_import *job = state->job;
    if (glim_c_is(line, 0, "QMK_KEYBOARD_H")) {
        open_files(state, state->build->headers, state->top->depth + 1);
        return;
    }
    line = glim_c_expand(job, line, NULL, NULL);
    if (line.count != 1 || line.tokens[0].kind != GLIM_C_STRING) {
        return;
    }
    const char *quoted = line.tokens[0].word->text + 1;
    const char *name = glim_import_text(job, "%.*s", (int)strcspn(quoted, "\""), quoted);
    const char *slash = strrchr(place.file, '/');
    const char *path = glim_import_find(
        job, glim_import_text(job, "%.*s", slash ? (int)(slash - place.file) : 0, place.file),
        name);
    for (size_t i = state->build->folders.count; !path && i-- > 0;) {
        path = glim_import_find(job, state->build->folders.paths[i], name);
    }
    if (path) {
        open_file(state, path, state->top->depth + 1);
    } else {
        state->pending = glim_c_join(
            job, state->pending,
            new_doubt(job, place,
                      glim_import_text(job, "\"%.100s\" was not found, so it is left out", name)));
    }
}

static void doubt_name(glim_import *job, const glim_c_token *name, glim_c_doubt **doubt) {
    const glim_c_word *word = glim_c_current(job, name->word);
    if (word->doubt) {
        *doubt = word->doubt;
    } else if (!word->macro && !word->known) {
        *doubt = new_doubt(job, name->place,
                           glim_import_text(job,
                                            "the keyboard does not define %.60s, so it is taken as "
                                            "undefined; a keymap or QMK may define it",
                                            word->text));
    }
}

static bool is_defined(glim_import *job, const glim_c_token *name, glim_c_doubt **doubt) {
    doubt_name(job, name, doubt);
    return name->word->macro;
}

static void make_number(glim_import *job, glim_c_token *token, bool truth) {
    token->kind = GLIM_C_NUMBER;
    token->word = glim_c_word_of(job, truth ? "1" : "0");
}

/* Replaces "defined", macros and other names by numbers, each with its own doubt. */
static glim_c_span resolve_names(glim_import *job, glim_c_span line) {
    glim_c_span plain = {0};
    for (size_t i = 0; i < line.count; i++) {
        glim_c_token token = line.tokens[i];
        const size_t bracket = glim_c_is(line, i + 1, "(");
        if (glim_c_is(line, i, "defined") && i + 1 + bracket < line.count) {
            make_number(job, &token, is_defined(job, &line.tokens[i + 1 + bracket], &token.doubt));
            i += 1 + 2 * bracket;
        }
        GLIM_IMPORT_APPEND(job, plain.tokens, plain.count, token);
    }
    plain = glim_c_expand(job, plain, NULL, NULL);
    for (size_t i = 0; i < plain.count; i++) {
        glim_c_token *token = &plain.tokens[i];
        if (token->kind == GLIM_C_NAME && !token->word->is_constant) {
            doubt_name(job, token, &token->doubt);
            make_number(job, token, false);
        }
    }
    return plain;
}

/* No doubt is left where the sure parts decide, as in "defined(SURE) || defined(UNSURE)". */
static bool expression_holds(glim_import *job, glim_c_span line, glim_c_doubt **doubt) {
    const glim_place place = job->latest;
    const glim_c_span plain = resolve_names(job, line);
    long long value;
    if (!glim_c_evaluate(plain, &value)) {
        *doubt = new_doubt(job, place,
                           glim_import_text(job, "cannot work out \"%s\", so it is taken as false",
                                            glim_c_spell(job, line)));
        return false;
    }
    for (size_t i = 0; i < plain.count; i++) {
        if (plain.tokens[i].doubt) {
            *doubt = glim_c_join(job, *doubt, plain.tokens[i].doubt);
            plain.tokens[i].kind = GLIM_C_UNKNOWN;
        }
    }
    if (glim_c_evaluate(plain, &(long long){0})) {
        *doubt = NULL;
    }
    return value != 0;
}

/* "#ifndef NAME" with "#define NAME" next is a guard or a default, and leaves no doubt. */
static bool is_guard(const preprocessor *state, const glim_c_token *name) {
    return glim_c_is(state->top->rest, 1, "define") &&
           glim_c_is(state->top->rest, 2, name->word->text);
}

static bool holds(preprocessor *state, glim_c_span line, glim_c_doubt **doubt) {
    const bool negated = glim_c_is(line, 0, "ifndef");
    if (line.count < 2) {
        glim_import_fail(state->job, state->job->latest, "this condition is empty");
    }
    if (negated || glim_c_is(line, 0, "ifdef")) {
        glim_c_doubt *own = NULL;
        const bool defined = is_defined(state->job, &line.tokens[1], &own);
        *doubt = negated && !defined && is_guard(state, &line.tokens[1]) ? NULL : own;
        return defined != negated;
    }
    return expression_holds(state->job, glim_c_part(line, 1, line.count), doubt);
}

static void choose_branch(preprocessor *state, condition *group, glim_c_span line) {
    glim_c_doubt *doubt = NULL;
    group->active = !group->settled && (glim_c_is(line, 0, "else") || holds(state, line, &doubt));
    group->ruled_out = group->closed || (!group->active && !group->settled && !doubt);
    group->closed |= group->active && !doubt;
    group->settled |= group->active;
    group->doubt = glim_c_join(state->job, group->doubt, doubt);
}

static void follow_condition(preprocessor *state, glim_c_span line, glim_place place) {
    const char *name = line.tokens[0].word->text;
    condition *group = &state->conditions[state->depth];
    if (name[0] == 'i') {
        if (++state->depth > GLIM_C_MAX_DEPTH) {
            glim_import_fail(state->job, place, "conditions are nested more than %d deep",
                             GLIM_C_MAX_DEPTH);
        }
        group[1] =
            (condition){place, group->doubt, .settled = !group->active, .closed = group->ruled_out};
        choose_branch(state, group + 1, line);
    } else if (state->depth == state->top->outer_conditions) {
        glim_import_fail(state->job, place, "this #%s has no #if", name);
    } else if (strcmp(name, "endif") == 0) {
        state->depth--;
    } else {
        choose_branch(state, group, line);
    }
}

/* A definition that was skipped in doubt casts that doubt on its name. */
static void follow_definition(preprocessor *state, glim_c_span line, const condition *group) {
    if (line.count < 2 || line.tokens[1].kind != GLIM_C_NAME || group->ruled_out) {
        return;
    }
    glim_c_word *word = glim_c_current(state->job, line.tokens[1].word);
    word->doubt = group->doubt;
    word->known |= group->active;
    if (group->active && glim_c_is(line, 0, "define")) {
        glim_c_define(state->job, glim_c_part(line, 1, line.count));
    } else if (group->active) {
        word->macro = NULL;
    }
}

static void follow(preprocessor *state, glim_c_span line, glim_place place) {
    static const char *const conditions[] = {"if",   "ifdef", "ifndef", "elif",
                                             "else", "endif", NULL};
    const condition *group = &state->conditions[state->depth];
    state->job->latest = place;
    for (const char *const *name = conditions; *name; name++) {
        if (glim_c_is(line, 0, *name)) {
            follow_condition(state, line, place);
        }
    }
    if (glim_c_is(line, 0, "define") || glim_c_is(line, 0, "undef")) {
        follow_definition(state, line, group);
    } else if (group->active && glim_c_is(line, 0, "include")) {
        include(state, glim_c_part(line, 1, line.count), place);
    } else if (group->active && glim_c_is(line, 0, "pragma") && glim_c_is(line, 1, "once")) {
        GLIM_IMPORT_APPEND(state->job, state->once.paths, state->once.count, place.file);
    }
}

static bool supply(void *user, glim_c_token *token) {
    preprocessor *state = user;
    while (state->top) {
        const glim_c_span rest = state->top->rest;
        const condition *group = &state->conditions[state->depth];
        if (rest.count == 0) {
            if (state->depth > state->top->outer_conditions) {
                glim_import_fail(state->job, group->place, "this condition has no #endif");
            }
            state->top = state->top->below;
            continue;
        }
        const bool is_directive = rest.tokens[0].starts_line && glim_c_is(rest, 0, "#");
        size_t length = 1;
        while (is_directive && length < rest.count && !rest.tokens[length].starts_line) {
            length++;
        }
        state->top->rest = glim_c_part(rest, length, rest.count);
        if (is_directive) {
            follow(state, glim_c_part(rest, 1, length), rest.tokens[0].place);
        } else if (group->active) {
            *token = rest.tokens[0];
            token->doubt = glim_c_join(state->job, state->pending, group->doubt);
            state->pending = NULL;
            return true;
        } else if (!group->ruled_out) {
            state->pending = glim_c_join(state->job, state->pending, group->doubt);
            if (glim_c_is(rest, 1, "=") || glim_c_is(rest, 1, "[")) {
                rest.tokens[0].word->skipped = group->doubt;
            }
        }
    }
    return false;
}

glim_c_span glim_c_preprocess(glim_import *job, const glim_c_build *build, const char *path) {
    preprocessor state = {job, build, .conditions = {{.active = true}}};
    job->unit++;
    if (path) {
        open_file(&state, path, 0);
    }
    open_files(&state, build->configs, 0);
    open_span(&state, build->prelude, 0);
    const glim_c_span unit = glim_c_expand(job, (glim_c_span){0}, supply, &state);
    glim_c_learn_enums(unit);
    return unit;
}
