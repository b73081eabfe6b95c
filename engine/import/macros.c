/* Defines and expands macros, as C11 6.10.3 has it. Stringifying is left out: no table needs it. */
#include "engine/import/c.h"

#define MAX_PARAMETERS 512

/* Tokens that wait to be read. Their macro cannot be expanded again until they have been. */
typedef struct frame {
    glim_c_span rest;
    glim_c_macro *macro;
    struct frame *below;
} frame;

typedef struct expander {
    glim_import *job;
    frame *top;
    glim_c_supply *more;
    void *user;
    int depth;
} expander;

typedef struct argument {
    glim_c_span written, expanded;
} argument;

glim_c_word *glim_c_current(const glim_import *job, glim_c_word *word) {
    if (word->unit != job->unit) {
        word->unit = job->unit;
        word->macro = NULL;
        word->doubt = NULL;
        word->known = false;
    }
    return word;
}

void glim_c_define(glim_import *job, glim_c_span line) {
    glim_c_macro *macro = glim_import_take(job, 1, sizeof *macro);
    macro->place = line.tokens[0].place;
    macro->is_function = glim_c_is(line, 1, "(") && !line.tokens[1].spaced;
    const size_t head = macro->is_function ? glim_c_seek(line, 2, ")") : 0;
    if (head > 2 * MAX_PARAMETERS + 1) {
        glim_import_fail(job, macro->place, "a macro may have at most %d parameters",
                         MAX_PARAMETERS);
    }
    macro->parameters = glim_c_part(line, 2, head);
    macro->body = glim_c_part(line, head + 1, line.count);
    glim_c_current(job, line.tokens[0].word)->macro = macro;
}

static void push(expander *reader, glim_c_span span, glim_c_macro *macro) {
    frame *top = glim_import_take(reader->job, 1, sizeof *top);
    *top = (frame){span, macro, reader->top};
    reader->top = top;
    if (macro) {
        macro->busy = true;
    }
}

static bool take(expander *reader, glim_c_token *token) {
    for (; reader->top && reader->top->rest.count == 0; reader->top = reader->top->below) {
        if (reader->top->macro) {
            reader->top->macro->busy = false;
        }
    }
    if (!reader->top) {
        return reader->more && reader->more(reader->user, token);
    }
    *token = *reader->top->rest.tokens++;
    reader->top->rest.count--;
    return true;
}

static bool take_opening(expander *reader) {
    glim_c_token *next = glim_import_take(reader->job, 1, sizeof *next);
    if (!take(reader, next)) {
        return false;
    }
    const glim_c_span alone = {next, 1};
    if (!glim_c_is(alone, 0, "(")) {
        push(reader, alone, NULL);
    }
    return glim_c_is(alone, 0, "(");
}

/* The last parameter takes what is left over, which is what "..." needs. */
static argument *take_arguments(expander *reader, const glim_c_token *name, size_t count) {
    argument *arguments = glim_import_take(reader->job, count, sizeof *arguments);
    glim_c_token token;
    size_t index = 0;
    for (long depth = 0; take(reader, &token);) {
        const char sign = token.word->text[0];
        depth += (sign == '(') - (sign == ')');
        if (depth < 0) {
            return arguments;
        }
        if (sign == ',' && depth == 0 && index + 1 < count) {
            index++;
        } else {
            glim_c_span *written = &arguments[index].written;
            GLIM_IMPORT_APPEND(reader->job, written->tokens, written->count, token);
        }
    }
    glim_import_fail(reader->job, name->place, "%.60s( has no closing bracket", name->word->text);
}

static argument *argument_for(const glim_c_macro *macro, argument *arguments,
                              const glim_c_token *token) {
    if (token->kind != GLIM_C_NAME || !arguments) {
        return NULL;
    }
    if (strcmp(token->word->text, "__VA_ARGS__") == 0) {
        return &arguments[macro->parameters.count / 2];
    }
    for (size_t i = 0; i < macro->parameters.count; i += 2) {
        if (macro->parameters.tokens[i].word == token->word) {
            return &arguments[i / 2];
        }
    }
    return NULL;
}

static glim_c_span expand(expander *reader);

static glim_c_span expanded_form(const expander *reader, argument *given) {
    if (!given->expanded.tokens && given->written.count > 0) {
        expander inner = {reader->job, .depth = reader->depth + 1};
        if (inner.depth > GLIM_C_MAX_DEPTH) {
            glim_import_fail(reader->job, given->written.tokens[0].place,
                             "macro calls are nested more than %d deep", GLIM_C_MAX_DEPTH);
        }
        push(&inner, given->written, NULL);
        given->expanded = expand(&inner);
    }
    return given->expanded;
}

/* Adds a piece, with its first token joined to the last one if `pastes`. */
static void add_piece(glim_import *job, glim_c_span *out, glim_c_span piece, bool pastes) {
    for (size_t i = 0; i < piece.count; i++) {
        glim_c_token *last = i == 0 && pastes && out->count ? &out->tokens[out->count - 1] : NULL;
        if (last && last->kind != GLIM_C_SIGN) {
            last->word = glim_c_word_of(
                job, glim_import_text(job, "%s%s", last->word->text, piece.tokens[0].word->text));
            last->frozen = false;
        } else {
            GLIM_IMPORT_APPEND(job, out->tokens, out->count, piece.tokens[i]);
        }
    }
}

/* The body's tokens take the place of the call, which is where a reader would look for them. */
static glim_c_span substitute(const expander *reader, const glim_c_macro *macro,
                              const glim_c_token *name, argument *arguments) {
    glim_c_span out = {0};
    bool has_left = false;
    for (size_t i = 0; i < macro->body.count; i++) {
        if (glim_c_is(macro->body, i, "##")) {
            continue;
        }
        glim_c_token token = macro->body.tokens[i];
        token.place = name->place;
        token.doubt = glim_c_join(reader->job, token.doubt, name->doubt);
        const bool pastes = i > 0 && glim_c_is(macro->body, i - 1, "##");
        argument *given = argument_for(macro, arguments, &token);
        glim_c_span piece = {&token, 1};
        if (given) {
            const bool as_written = pastes || glim_c_is(macro->body, i + 1, "##");
            piece = as_written ? given->written : expanded_form(reader, given);
        }
        add_piece(reader->job, &out, piece, pastes && has_left);
        has_left = piece.count > 0 || (pastes && has_left);
        glim_import_take(reader->job, 0, 1); /* Pays for the step, even if it added nothing. */
    }
    return out;
}

static glim_c_span expand(expander *reader) {
    glim_import *job = reader->job;
    glim_c_span out = {0};
    glim_c_token token;
    while (take(reader, &token)) {
        glim_c_macro *macro = glim_c_current(job, token.word)->macro;
        job->latest = token.place;
        token.doubt = glim_c_join(job, token.doubt, token.word->doubt);
        token.frozen |= macro && macro->busy;
        if (!macro || token.frozen || (macro->is_function && !take_opening(reader))) {
            GLIM_IMPORT_APPEND(job, out.tokens, out.count, token);
            continue;
        }
        argument *arguments = macro->is_function
                                  ? take_arguments(reader, &token, macro->parameters.count / 2 + 1)
                                  : NULL;
        push(reader, substitute(reader, macro, &token, arguments), macro);
    }
    return out;
}

glim_c_span glim_c_expand(glim_import *job, glim_c_span span, glim_c_supply *more, void *user) {
    expander reader = {job, .more = more, .user = user};
    push(&reader, span, NULL);
    return expand(&reader);
}
