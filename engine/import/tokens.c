/* Splits text into C's preprocessing tokens, which serve for JSON too. */
#include <ctype.h>

#include "engine/host/digest.h"
#include "engine/import/c.h"

#define BUCKETS 16384
#define MAX_SPELLING 60

static glim_c_word *intern(glim_import *job, const char *text, size_t length) {
    if (!job->words) {
        job->words = glim_import_take(job, BUCKETS, sizeof(void *));
    }
    glim_c_word **link = &job->words[glim_digest(text, length) % BUCKETS];
    for (; *link; link = &(*link)->next) {
        if (strncmp((*link)->text, text, length) == 0 && !(*link)->text[length]) {
            return *link;
        }
    }
    glim_c_word *word = glim_import_take(job, 1, sizeof *word);
    word->text = memcpy(glim_import_take(job, length + 1, 1), text, length);
    return *link = word;
}

glim_c_word *glim_c_word_of(glim_import *job, const char *text) {
    return intern(job, text, strlen(text));
}

static bool is_name_character(char c) { return isalnum((unsigned char)c) || c == '_'; }

/* A quote that is not closed ends with its line, as in the prose under an "#if 0". */
static size_t string_length(const char *text) {
    size_t length = 1;
    while (text[length] && text[length] != '\n' && text[length] != text[0]) {
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    }
    return length + (text[length] == text[0]);
}

static size_t number_length(const char *text) {
    size_t length = 1;
    while (is_name_character(text[length]) || text[length] == '.' ||
           ((text[length] == '+' || text[length] == '-') && tolower(text[length - 1]) == 'e' &&
            text[1] != 'x')) {
        length++;
    }
    return length;
}

static size_t measure(const char *text, glim_c_kind *kind) {
    static const char *const signs[] = {
        "...", "##", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", NULL};
    size_t length = 1;
    if (isdigit((unsigned char)text[text[0] == '.'])) {
        *kind = GLIM_C_NUMBER;
        length = number_length(text);
    } else if (is_name_character(*text)) {
        *kind = GLIM_C_NAME;
        while (is_name_character(text[length])) {
            length++;
        }
    } else if (*text == '"' || *text == '\'') {
        *kind = GLIM_C_STRING;
        length = string_length(text);
    } else {
        *kind = GLIM_C_SIGN;
        for (const char *const *sign = signs; *sign; sign++) {
            length = strncmp(text, *sign, strlen(*sign)) == 0 ? strlen(*sign) : length;
        }
    }
    return length;
}

/* The length of a comment, a space or a joined line; 0 at a token. */
static size_t gap_length(glim_import *job, const char *text) {
    size_t length = 2;
    if (text[0] == '/' && text[1] == '*') {
        for (; text[length] != '*' || text[length + 1] != '/'; length++) {
            if (!text[length]) {
                glim_import_fail(job, job->latest, "this comment has no end");
            }
        }
        return length + 2;
    }
    if (text[0] == '/' && text[1] == '/') {
        while (text[length] && (text[length] != '\n' || text[length - 1] == '\\')) {
            length++;
        }
        return length;
    }
    if (text[0] == '\\') {
        length = 1 + strspn(text + 1, " \t");
        return text[length] == '\n' ? length + 1 : 0;
    }
    return isspace((unsigned char)*text) != 0;
}

glim_c_span glim_c_split(glim_import *job, const char *text, glim_place start) {
    glim_c_span span = {0};
    glim_c_token token = {.starts_line = true};
    job->latest = start;
    while (*text) {
        size_t length = gap_length(job, text);
        if (length) {
            token.starts_line |= *text == '\n';
            token.spaced = true;
        } else {
            length = measure(text, &token.kind);
            token.word = intern(job, text, length);
            token.place = job->latest;
            GLIM_IMPORT_APPEND(job, span.tokens, span.count, token);
            token.starts_line = token.spaced = false;
        }
        for (; length > 0; length--) {
            job->latest.line += *text++ == '\n' && start.line;
        }
    }
    return span;
}

const char *glim_c_spell(glim_import *job, glim_c_span span) {
    const char *text = "";
    for (size_t i = 0; i < span.count; i++) {
        if (strlen(text) > MAX_SPELLING) {
            return glim_import_text(job, "%s ...", text);
        }
        text = glim_import_text(job, "%s%s%.*s", text, i && span.tokens[i].spaced ? " " : "",
                                MAX_SPELLING, span.tokens[i].word->text);
    }
    return text;
}

size_t glim_c_seek(glim_c_span span, size_t at, const char *sign) {
    for (long depth = 0; at < span.count; at++) {
        const char first = span.tokens[at].word->text[0];
        if (depth <= 0 && glim_c_is(span, at, sign)) {
            return at;
        }
        depth += (strchr("([{", first) != NULL) - (strchr(")]}", first) != NULL);
    }
    return span.count;
}

glim_c_doubt *glim_c_join(glim_import *job, glim_c_doubt *earlier, glim_c_doubt *later) {
    if (!earlier || !later || earlier == later || earlier->later == later) {
        return earlier ? earlier : later;
    }
    glim_c_doubt *both = glim_import_take(job, 1, sizeof *both);
    *both = (glim_c_doubt){.earlier = earlier, .later = later};
    return both;
}

static void note_once(glim_import *job, const glim_c_doubt *doubt) {
    glim_c_word *note = glim_c_word_of(
        job, glim_import_text(job, "%s:%d: %s", doubt->place.file, doubt->place.line, doubt->text));
    if (!note->is_noted) {
        note->is_noted = true;
        glim_import_note(job, doubt->place, "%s", doubt->text);
    }
}

/* Joins can be chained too deeply for recursion. */
void glim_c_admit(glim_import *job, glim_c_doubt *doubt) {
    if (!doubt || doubt->is_admitted) {
        return;
    }
    struct visit {
        glim_c_doubt *doubt;
    } *queue = NULL;
    size_t count = 0;
    GLIM_IMPORT_APPEND(job, queue, count, (struct visit){doubt});
    for (size_t i = 0; i < count; i++) {
        doubt = queue[i].doubt;
        if (!doubt->is_admitted && doubt->text) {
            note_once(job, doubt);
        } else if (!doubt->is_admitted) {
            GLIM_IMPORT_APPEND(job, queue, count, (struct visit){doubt->earlier});
            GLIM_IMPORT_APPEND(job, queue, count, (struct visit){doubt->later});
        }
        doubt->is_admitted = true;
    }
}

void glim_c_admit_all(glim_import *job, glim_c_span span) {
    for (size_t i = 0; i < span.count; i++) {
        glim_c_admit(job, span.tokens[i].doubt);
    }
}
