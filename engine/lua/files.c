/* The files that a script may read: its own text, modules and assets. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "engine/core/utf8.h"
#include "engine/host/bundled.h"
#include "engine/host/suggest.h"
#include "engine/host/text.h"
#include "engine/lua/layer.h"
#include "engine/lua/sandbox.h"
#include "engine/lua/tokens.h"

static const char *note_file(lua_State *lua, const char *path) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    glim_lua_spend(lua, sandbox->file_count);
    for (size_t i = 0; i < sandbox->file_count; i++) {
        if (strcmp(sandbox->files[i], path) == 0) {
            return sandbox->files[i];
        }
    }
    if (sandbox->file_count == GLIM_LUA_MAX_FILES) {
        glim_lua_fail(lua, "a script may name at most %d files", GLIM_LUA_MAX_FILES);
    }
    const char *kept = glim_lua_keep_text(lua, path);
    sandbox->files[sandbox->file_count++] = kept;
    return kept;
}

const char *glim_lua_folder_of(lua_State *lua, const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash) {
        return ".";
    }
    const size_t length = slash == path ? 1 : (size_t)(slash - path);
    return memcpy(glim_lua_keep(lua, length + 1, 1), path, length);
}

static glim_lua_file *new_source(lua_State *lua, const char *name) {
    glim_lua_file *source = glim_lua_keep(lua, 1, sizeof *source);
    const size_t length = strlen(name);
    const size_t room = sizeof source->chunk_name - 2;
    source->name = glim_lua_keep_text(lua, name);
    snprintf(source->chunk_name, sizeof source->chunk_name, "=%s",
             name + (length > room ? length - room : 0));
    return source;
}

/* Code that was copied from a web page or a word processor has odd spaces and quotes. */
static void mend_pasted(lua_State *lua, const glim_lua_file *source, char *code) {
    for (glim_token token = glim_token_after((glim_token){code, 0, 1}); token.length > 0;
         token = glim_token_after(token)) {
        const char *end = token.start;
        const uint32_t c = glim_utf8_next(&end);
        if (c == 0xa0 || (c >= 0x2000 && c <= 0x200b) || c == 0x202f || c == 0x3000 ||
            c == 0xfeff) {
            memset(code + (token.start - code), ' ', (size_t)(end - token.start));
        } else if (c >= 0x2018 && c <= 0x201f) {
            glim_lua_fail_at(lua, (glim_place){source, token.line},
                             "Lua needs straight quotes, \" or ', in place of curly ones");
        }
    }
}

/* `text` is taken over; if it is NULL, `problem` says why. */
static const glim_lua_file *compile(lua_State *lua, glim_lua_file *source, char *text,
                                    const glim_error *problem) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    if (!text && !sandbox->sources) {
        *sandbox->error = *problem; /* It names the main file already. */
    }
    if (!text) {
        glim_lua_fail(lua, "%s", problem->text);
    }
    source->text = text;
    glim_lua_file **last = &sandbox->sources;
    while (*last) {
        last = &(*last)->next;
    }
    *last = source;
    char *code = text[0] == '#' ? text + strcspn(text, "\n") : text;
    glim_lua_spend(lua, strlen(code));
    mend_pasted(lua, source, code);
    if (luaL_loadbufferx(lua, code, strlen(code), source->chunk_name, "t") != LUA_OK) {
        lua_error(lua);
    }
    return source;
}

const glim_lua_file *glim_lua_compile(lua_State *lua, const char *text, const char *name) {
    glim_lua_file *source = new_source(lua, name);
    const size_t size = strlen(text);
    if (size > GLIM_LUA_MAX_SOURCE) {
        glim_lua_fail(lua, "a script may be at most %zu MB long", GLIM_LUA_MAX_SOURCE >> 20);
    }
    glim_error problem;
    return compile(lua, source, glim_text_decode(text, size, name, &problem), &problem);
}

const glim_lua_file *glim_lua_compile_file(lua_State *lua, const char *path) {
    glim_lua_file *source = new_source(lua, note_file(lua, path));
    glim_error problem;
    return compile(lua, source, glim_text_read(path, GLIM_LUA_MAX_SOURCE, &problem), &problem);
}

static bool lies_in(const char *real_path, const char *folder) {
    char root[PATH_MAX];
    if (!realpath(folder, root)) {
        return false;
    }
    const size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    return strncmp(real_path, root, length) == 0 &&
           (real_path[length] == '/' || real_path[length] == '\0');
}

bool glim_lua_may_read(lua_State *lua, const char *path) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    char real[PATH_MAX];
    char bundled[PATH_MAX];
    if (sandbox->allow_any_path) {
        return true;
    }
    return realpath(path, real) &&
           (lies_in(real, sandbox->folder) ||
            (glim_bundled_path(bundled, "assets") && lies_in(real, bundled)) ||
            (glim_bundled_path(bundled, "scripts") && lies_in(real, bundled)));
}

/* Writes folder/name and returns whether it exists. The last part may be in another letter case,
 * as it can be on the system where the show was written. */
static bool find_in(lua_State *lua, char path[PATH_MAX], const char *folder, const char *name,
                    glim_suggestion *suggestion) {
    const bool as_it_is = name[0] == '/' || strcmp(folder, ".") == 0;
    struct stat facts;
    if (snprintf(path, PATH_MAX, "%s%s%s", as_it_is ? "" : folder, as_it_is ? "" : "/", name) >=
        PATH_MAX) {
        return false;
    }
    if (stat(path, &facts) == 0) {
        return true;
    }
    char *slash = strrchr(path, '/');
    char *leaf = slash ? slash + 1 : path;
    char parent[PATH_MAX];
    snprintf(parent, sizeof parent, "%.*s.", (int)(leaf - path), path);
    DIR *listing = glim_lua_may_read(lua, parent) ? opendir(parent) : NULL;
    bool found = false;
    for (const struct dirent *entry; listing && !found && (entry = readdir(listing));) {
        found = strcasecmp(entry->d_name, leaf) == 0;
        if (found) {
            memcpy(leaf, entry->d_name, strlen(leaf));
        }
        glim_suggest(suggestion, entry->d_name);
    }
    if (listing) {
        closedir(listing);
    }
    return found;
}

/* Judged by the name alone, so that a script cannot learn which files exist elsewhere. */
static bool climbs_out(const char *name) {
    int depth = 0;
    for (const char *part = name; *part && depth >= 0; part += strspn(part, "/")) {
        const size_t length = strcspn(part, "/");
        const size_t dots = strspn(part, ".");
        depth += length == 2 && dots == 2 ? -1 : length > 1 || (length == 1 && dots == 0);
        part += length;
    }
    return name[0] == '/' || depth < 0;
}

const char *glim_lua_asset(lua_State *lua, const char *name, const char *bundled) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    const char *slash = strrchr(name, '/');
    glim_suggestion suggestion = {.typed = slash ? slash + 1 : name};
    char path[PATH_MAX];
    char library[PATH_MAX];
    glim_lua_spend(lua, 5000);
    const bool outside = !sandbox->allow_any_path && climbs_out(name);
    if (!outside && !find_in(lua, path, sandbox->folder, name, &suggestion) &&
        !(bundled && glim_bundled_path(library, bundled) &&
          find_in(lua, path, library, name, &suggestion))) {
        glim_lua_fail_on(lua, name, "there is no file \"%.200s\" in %s%s", name,
                         strcmp(sandbox->folder, ".") == 0 ? "this folder" : sandbox->folder,
                         suggestion.hint);
    }
    if (outside || !glim_lua_may_read(lua, path)) {
        glim_lua_fail_on(lua, name,
                         "\"%.200s\" lies outside the script's folder; copy it there, and name it "
                         "by its path from there",
                         name);
    }
    return note_file(lua, path);
}

/* Its upvalue is the table of modules by path, in which one that is still loading is the table. */
int glim_lua_require(lua_State *lua) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    const char *name = glim_lua_text(lua, 1, "require's name");
    const size_t length = strlen(name);
    if (sandbox->playing) {
        glim_lua_fail(lua, "require works only while loading; move it to the top of the file");
    }
    const bool has_suffix = length > 4 && strcasecmp(name + length - 4, ".lua") == 0;
    if (!has_suffix) {
        name = lua_pushfstring(lua, "%s.lua",
                               strchr(name, '/') ? name : luaL_gsub(lua, name, ".", "/"));
    }
    const char *path = glim_lua_asset(lua, name, sandbox->library);
    const int modules = lua_upvalueindex(1);
    if (lua_getfield(lua, modules, path) != LUA_TNIL) {
        if (lua_rawequal(lua, -1, modules)) {
            glim_lua_fail(lua, "%s requires itself, or failed to load before", path);
        }
        return 1;
    }
    lua_pushvalue(lua, modules);
    lua_setfield(lua, modules, path);
    glim_lua_compile_file(lua, path);
    lua_call(lua, 0, 1);
    if (lua_isnil(lua, -1)) {
        lua_pushboolean(lua, true);
    }
    lua_pushvalue(lua, -1);
    lua_setfield(lua, modules, path);
    return 1;
}
