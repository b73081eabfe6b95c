#include "cli/studio/document.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/studio/server.h"
#include "engine/host/digest.h"
#include "engine/host/file.h"
#include "engine/host/text.h"

static const char first_show[] = "local speed = param { \"speed\", 0.5, min = 0, max = 2 }\n"
                                 "\n"
                                 "return show {\n"
                                 "  effect { \"rainbow\", speed = speed },\n"
                                 "}\n";

/* From the bytes, since two edits can share a time stamp. */
static glim_version version_of(const char *bytes, size_t size) {
    glim_version version;
    snprintf(version.text, sizeof version.text, "%016" PRIx64, glim_digest(bytes, size));
    return version;
}

char *glim_document_read(const char *path, glim_version *version, glim_error *error) {
    if (access(path, F_OK) != 0 && errno == ENOENT) {
        *version = (glim_version){""};
        return glim_text_decode(first_show, sizeof first_show - 1, path, error);
    }
    size_t size = 0;
    char *bytes = glim_file_read(path, GLIM_MAX_BODY_SIZE, &size, error);
    if (!bytes) {
        return NULL;
    }
    *version = version_of(bytes, size);
    char *text = glim_text_decode(bytes, size, path, error);
    free(bytes);
    return text;
}

static glim_save_result check_version(const char *path, const char *base, glim_error *error) {
    glim_version current;
    char *text = glim_document_read(path, &current, error);
    if (!text) {
        return GLIM_SAVE_FAILED;
    }
    free(text);
    if (current.text[0] && strcmp(current.text, base) != 0) {
        glim_fail_at(error, path, 0,
                     "not saved, since it was changed elsewhere; load the newer file first");
        return GLIM_SAVE_OUTDATED;
    }
    return GLIM_SAVED;
}

glim_save_result glim_document_save(const char *path, const char *text, const char *base,
                                    glim_version *version, glim_error *error) {
    glim_draft draft;
    if (!glim_draft_open(&draft, path, error)) {
        return GLIM_SAVE_FAILED;
    }
    /* The slow part comes before the check, which leaves another editor next to no time to slip
     * in. A failed write is reported by the commit. */
    fputs(text, draft.stream);
    fflush(draft.stream);
    fdatasync(fileno(draft.stream));
    const glim_save_result result = check_version(path, base, error);
    if (result != GLIM_SAVED) {
        glim_draft_discard(&draft);
        return result;
    }
    *version = version_of(text, strlen(text));
    return glim_draft_commit(&draft, error) ? GLIM_SAVED : GLIM_SAVE_FAILED;
}
