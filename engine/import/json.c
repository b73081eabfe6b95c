/* The text is rewritten as strict JSON, line for line, and cJSON parses that. */
#include "engine/import/json.h"

#include "engine/import/c.h"

typedef struct rewriting {
    char *end;
    int line;
    int *value_lines; /* In the order of the text, which is that of a walk through the tree. */
    size_t value_count;
    char last; /* The first character of the last token but a comma. */
    bool after_comma;
} rewriting;

static void rewrite_token(glim_import *job, rewriting *out, const glim_c_token *token,
                          bool is_key) {
    const char first = token->word->text[0];
    const bool ends_value = !strchr("[{:-", out->last);
    if (first == ',' && ends_value && !out->after_comma) {
        out->after_comma = true;
        return;
    }
    const bool starts_value = !strchr("]}:,", first);
    if (starts_value && ends_value) {
        *out->end++ = out->after_comma || token->starts_line ? ',' : ' ';
    }
    for (; out->line < token->place.line; out->line++) {
        *out->end++ = '\n';
    }
    const char *quote = is_key && token->kind == GLIM_C_NAME ? "\"" : "";
    out->end = stpcpy(stpcpy(stpcpy(out->end, quote), token->word->text), quote);
    if (starts_value && !is_key && out->last != '-') {
        GLIM_IMPORT_APPEND(job, out->value_lines, out->value_count, out->line);
    }
    out->last = first;
    out->after_comma = false;
}

/* cJSON keeps no places, so each node's line goes where it has a spare copy of its number. */
static void mark_lines(cJSON *node, const rewriting *out, size_t *index) {
    for (; node && *index < out->value_count; node = node->next) {
        node->valueint = out->value_lines[(*index)++];
        mark_lines(node->child, out, index);
    }
}

static void delete_tree(void *tree) { cJSON_Delete(tree); }

glim_hjson glim_hjson_read(glim_import *job, const char *path) {
    const char *text = glim_import_read(job, path);
    const glim_c_span span = glim_c_split(job, text, (glim_place){path, 1});
    /* A token may gain a comma and two quotes, and a line break within one is written twice. */
    char *strict = glim_import_take(job, 2 * strlen(text) + 3 * span.count + 1, 1);
    rewriting out = {strict, 1, .last = '['};
    bool in_comment = false;
    for (size_t i = 0; i < span.count; i++) {
        in_comment = glim_c_is(span, i, "#") || glim_c_is(span, i, "##") ||
                     (in_comment && !span.tokens[i].starts_line);
        if (!in_comment) {
            rewrite_token(job, &out, &span.tokens[i], glim_c_is(span, i + 1, ":"));
        }
    }
    const char *stop = strict;
    cJSON *tree = cJSON_ParseWithOpts(strict, &stop, true);
    if (!tree) {
        glim_place place = {path, 1};
        for (const char *c = strict; c < stop; c++) {
            place.line += *c == '\n';
        }
        glim_import_fail(job, place,
                         "this is not JSON; look for a missing quote, colon or bracket");
    }
    glim_import_adopt(job, delete_tree, tree);
    if (!cJSON_IsObject(tree)) {
        glim_import_fail(job, (glim_place){path, 1}, "the file must hold an object, in braces");
    }
    mark_lines(tree, &out, &(size_t){0});
    return (glim_hjson){tree, path};
}

glim_place glim_hjson_place(glim_hjson value) {
    return (glim_place){value.file, value.node ? value.node->valueint : 0};
}

glim_hjson glim_hjson_member(glim_hjson object, const char *key) {
    return (glim_hjson){cJSON_GetObjectItemCaseSensitive(object.node, key), object.file};
}

bool glim_hjson_integer(const cJSON *node, int min, int max, int *value) {
    if (!cJSON_IsNumber(node) || node->valuedouble < min || node->valuedouble > max) {
        return false;
    }
    *value = (int)node->valuedouble;
    return true;
}
