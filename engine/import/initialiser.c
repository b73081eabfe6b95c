/* Finds variables and enumerators among a file's tokens, and takes their braces apart. */
#include "engine/import/c.h"

static void learn_enumerators(glim_c_span body) {
    long long value = 0;
    bool known = true;
    for (size_t at = 0, end; at < body.count; at = end + 1, value++) {
        end = glim_c_seek(body, at, ",");
        if (glim_c_is(body, at + 1, "=")) {
            known = glim_c_evaluate(glim_c_part(body, at + 2, end), &value);
        }
        if (known && body.tokens[at].kind == GLIM_C_NAME) {
            glim_c_set_constant(body.tokens[at].word, value);
        }
    }
}

void glim_c_learn_enums(glim_c_span unit) {
    for (size_t at = 0; at < unit.count; at++) {
        const size_t opening = at + (glim_c_is(unit, at + 1, "{") ? 1 : 2);
        if (glim_c_is(unit, at, "enum") && glim_c_is(unit, opening, "{")) {
            at = glim_c_seek(unit, opening + 1, "}");
            learn_enumerators(glim_c_part(unit, opening + 1, at));
        }
    }
}

/* Returns what follows the designator, if there is one. */
static glim_c_span take_designator(glim_c_span span, glim_c_item *item) {
    if (span.count > 2 && glim_c_is(span, 0, ".") && glim_c_is(span, 2, "=")) {
        item->field = span.tokens[1].word->text;
        return glim_c_part(span, 3, span.count);
    }
    if (!glim_c_is(span, 0, "[")) {
        return span;
    }
    const size_t closing = glim_c_seek(span, 1, "]");
    if (!glim_c_is(span, closing + 1, "=") ||
        !glim_c_evaluate(glim_c_part(span, 1, closing), &item->index) || item->index < 0) {
        item->index = -1;
    }
    return glim_c_part(span, closing + 2, span.count);
}

static void take_apart(glim_import *job, glim_c_item *list, int depth) {
    const glim_c_span span = list->span;
    list->is_list = glim_c_is(span, 0, "{") && glim_c_seek(span, 1, "}") == span.count - 1;
    if (!list->is_list) {
        return;
    }
    if (depth > GLIM_C_MAX_DEPTH) {
        glim_import_fail(job, list->place, "braces are nested more than %d deep", GLIM_C_MAX_DEPTH);
    }
    const glim_c_span body = glim_c_part(span, 1, span.count - 1);
    long long index = 0;
    for (size_t at = 0, end; at < body.count; at = end + 1) {
        end = glim_c_seek(body, at, ",");
        glim_c_item item = {body.tokens[at].place, .index = index};
        item.span = take_designator(glim_c_part(body, at, end), &item);
        take_apart(job, &item, depth + 1);
        GLIM_IMPORT_APPEND(job, list->items, list->count, item);
        index = item.index < 0 ? -1 : item.index + 1;
    }
}

const glim_c_item *glim_c_parse_list(glim_import *job, glim_c_span braces) {
    glim_c_item *list = glim_import_take(job, 1, sizeof *list);
    *list = (glim_c_item){braces.count ? braces.tokens[0].place : job->latest, braces};
    take_apart(job, list, 0);
    return list;
}

const glim_c_item *glim_c_find_variable(glim_import *job, glim_c_span unit, const char *name,
                                        bool *is_weak) {
    *is_weak = false;
    bool named = false;
    for (size_t at = 0; at < unit.count; at++) {
        named |= glim_c_is(unit, at, name);
        *is_weak |= glim_c_is(unit, at, "weak");
        if (glim_c_is(unit, at, "{")) {
            const size_t closing = glim_c_seek(unit, at + 1, "}");
            if (named && glim_c_is(unit, at - 1, "=")) {
                if (closing == unit.count) {
                    glim_import_fail(job, unit.tokens[at].place, "%s has no closing brace", name);
                }
                return glim_c_parse_list(job, glim_c_part(unit, at, closing + 1));
            }
            at = closing;
        }
        if (glim_c_is(unit, at, ";") || glim_c_is(unit, at, "}")) {
            named = *is_weak = false;
        }
    }
    return NULL;
}

const glim_c_item *glim_c_member(const glim_c_item *list, const char *const *fields, size_t index) {
    const glim_c_item *member = NULL;
    size_t position = 0;
    for (size_t i = 0; list && i < list->count; i++, position++) {
        const char *field = list->items[i].field;
        if (field) {
            for (position = 0; fields[position] && strcmp(fields[position], field) != 0;) {
                position++;
            }
        }
        member = position == index ? &list->items[i] : member;
    }
    return member;
}

bool glim_c_integer(const glim_c_item *item, int min, int max, int *value) {
    long long number;
    if (!item || !glim_c_evaluate(item->span, &number) || number < min || number > max) {
        return false;
    }
    *value = (int)number;
    return true;
}
