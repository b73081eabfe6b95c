#include "cli/studio/page.h"

#include <stdlib.h>
#include <string.h>

#include "engine/core/effect.h"
#include "engine/host/bundled.h"
#include "engine/host/file.h"

#define MAX_FILE_SIZE (1 << 20)
#define BASE_MARK "<!-- base -->"

static glim_page_file read_file(const char *name, const char *type) {
    char relative[NAME_MAX];
    char path[PATH_MAX];
    glim_page_file file = {.type = type};
    glim_error ignored;
    if (snprintf(relative, sizeof relative, "assets/studio/%s", name) < NAME_MAX &&
        glim_bundled_path(path, relative)) {
        file.bytes = glim_file_read(path, MAX_FILE_SIZE, &file.size, &ignored);
    }
    return file;
}

glim_page_file glim_page_index(const char *token) {
    glim_page_file file = read_file("index.html", "text/html; charset=utf-8");
    char *text = file.bytes;
    const char *mark = text ? strstr(text, BASE_MARK) : NULL;
    const int size = mark ? asprintf(&file.bytes, "%.*s<base href=\"" GLIM_PAGE_FOLDER "%s/\">%s",
                                     (int)(mark - text), text, token, mark + strlen(BASE_MARK))
                          : -1;
    free(text);
    return size < 0 ? (glim_page_file){0} : (glim_page_file){file.bytes, (size_t)size, file.type};
}

glim_page_file glim_page_part(const char *name) {
    static const char *const types[][2] = {{".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    const char *suffix = name + strspn(name, "abcdefghijklmnopqrstuvwxyz");
    for (size_t i = 0; i < GLIM_COUNT(types); i++) {
        if (strcmp(suffix, types[i][0]) == 0) {
            return read_file(name, types[i][1]);
        }
    }
    return (glim_page_file){0};
}
