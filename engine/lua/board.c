#include "engine/lua/board.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "backends/chips/facts.h"
#include "engine/core/layout.h"
#include "engine/host/bundled.h"
#include "engine/host/suggest.h"
#include "engine/lua/board_chips.h"
#include "engine/lua/board_parts.h"

#define BUNDLED_BOARDS "assets/boards"

static glim_mux mux_of(const glim_chip *chip) {
    return chip->options ? chip->options->mux : (glim_mux){0};
}

/* A chip on the bus itself also hears what is sent to one behind a multiplexer. */
static bool clash(const glim_chip *a, const glim_chip *b) {
    const glim_mux first = mux_of(a);
    const glim_mux second = mux_of(b);
    return a->bus == b->bus && a->address == b->address &&
           (!first.type || !second.type ||
            (first.address == second.address && first.channel == second.channel));
}

static glim_chip *read_chips(lua_State *lua, int table, glim_board *board) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    if (!glim_lua_field(lua, table, "chips")) {
        glim_lua_fail(lua,
                      "a board needs chips = { { type = \"is31fl3741\" } }, or chips = {} if it "
                      "is only to be drawn");
    }
    const int list = lua_gettop(lua);
    board->chip_count = glim_lua_list(lua, list, "chips");
    if (glim_lua_field(lua, list, "type")) {
        glim_lua_fail_on(lua, "chips", "chips is a list, so put each chip in braces of its own");
    }
    if (board->chip_count > GLIM_MAX_CHIPS) {
        glim_lua_fail_on(lua, "chips", "a board may have at most %d chips", GLIM_MAX_CHIPS);
    }
    glim_chip *chips = glim_lua_keep(lua, board->chip_count, sizeof *chips);
    board->chips = chips;
    for (size_t i = 0; i < board->chip_count; i++, lua_settop(lua, list)) {
        snprintf(sandbox->subject, sizeof sandbox->subject, "chip %zu: ", i + 1);
        lua_rawgeti(lua, list, (lua_Integer)i + 1);
        glim_lua_read_chip(lua, list + 1, &chips[i]);
        for (size_t other = 0; other < i; other++) {
            if (clash(&chips[i], &chips[other])) {
                glim_lua_fail(lua, "chip %zu already has the address 0x%02x on the same bus",
                              other + 1, chips[i].address);
            }
        }
    }
    sandbox->subject[0] = '\0';
    lua_pop(lua, 1);
    return chips;
}

static const char *keep_printable(lua_State *lua, const char *text, size_t length) {
    char *kept = memcpy(glim_lua_keep(lua, length + 1, 1), text, length);
    glim_make_printable(kept);
    return kept;
}

static const char *first_comment(lua_State *lua, const char *text) {
    text += text[0] == '#' ? strcspn(text, "\n") : 0;
    text += strspn(text, " \t\n");
    if (strncmp(text, "--", 2) != 0) {
        return "";
    }
    text += strspn(text, "-[ \t");
    return keep_printable(lua, text, strcspn(text, "\n"));
}

static void read_calibration(lua_State *lua, int table, glim_board *board) {
    glim_lua_read_gamma(lua, table, board->gamma);
    if (glim_lua_field(lua, table, "white")) {
        board->white = glim_lua_color(lua, -1, "white");
        if (board->white.r + board->white.g + board->white.b == 0) {
            glim_lua_fail_on(lua, "white", "white must not be black; leave it out for 1, 1, 1");
        }
        lua_pop(lua, 1);
    }
    board->max_ma = (float)glim_lua_number_field(lua, table, "max_ma", 0.001, 1e9, 0);
}

static void read_file(lua_State *lua, void *user) {
    static const char *const keys[] = {"chips", "leds",    "gamma", "white", "max_ma",
                                       "title", "columns", "rows",  NULL};
    glim_loaded_board *loaded = user;
    glim_board *board = &loaded->board;
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    loaded->path = glim_lua_keep_text(lua, sandbox->name);
    sandbox->folder = glim_lua_folder_of(lua, loaded->path);
    loaded->description = first_comment(lua, glim_lua_compile_file(lua, loaded->path)->text);
    lua_call(lua, 0, 1);
    if (!lua_istable(lua, 1)) {
        glim_lua_fail(lua,
                      "a board file must end in return { chips = ..., leds = ... }, but it "
                      "returns %s",
                      glim_lua_describe(lua, 1));
    }
    glim_lua_check_keys(lua, 1, "a board", keys);
    const char *leaf = strrchr(loaded->path, '/') ? strrchr(loaded->path, '/') + 1 : loaded->path;
    const char *title = glim_lua_text_field(lua, 1, "title", NULL);
    loaded->title = title ? keep_printable(lua, title, strlen(title))
                          : keep_printable(lua, leaf, strcspn(leaf, "."));
    board->columns = (uint16_t)glim_lua_integer_field(lua, 1, "columns", 1, GLIM_MAX_CELLS, 0);
    board->rows = (uint16_t)glim_lua_integer_field(lua, 1, "rows", 1, GLIM_MAX_CELLS, 0);
    read_calibration(lua, 1, board);
    glim_lua_read_leds(lua, 1, board, read_chips(lua, 1, board));
    glim_lua_read_tags(lua, 1, loaded);
    glim_lua_find_cells(lua, board);
}

static glim_led *lay_out_grid(lua_State *lua, glim_loaded_board *loaded, size_t columns,
                              size_t rows) {
    glim_led *leds = glim_sandbox_lend(lua, columns * rows, sizeof *leds);
    for (size_t row = 0; row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            leds[row * columns + column] = (glim_led){.x = (float)column, .y = (float)row};
        }
    }
    loaded->board.leds = leds;
    loaded->board.led_count = columns * rows;
    loaded->board.columns = (uint16_t)columns;
    loaded->board.rows = (uint16_t)rows;
    loaded->title = glim_lua_keep_text(lua, glim_sandbox_of(lua)->name);
    return leds;
}

static size_t take_count(const char **text) {
    char *end = NULL;
    const unsigned long count = isdigit((unsigned char)**text) ? strtoul(*text, &end, 10) : 0;
    *text = end ? end : *text;
    return count <= UINT16_MAX ? count : 0;
}

static void make_grid(lua_State *lua, void *loaded) {
    const char *text = strchr(glim_sandbox_of(lua)->name, ':') + 1;
    const size_t columns = take_count(&text);
    const bool crossed = tolower((unsigned char)*text) == 'x';
    text += crossed;
    const size_t rows = take_count(&text);
    if (!crossed || *text || columns * rows == 0 || columns * rows > GLIM_MAX_LEDS) {
        glim_lua_fail(lua,
                      "write a grid as grid:16x8, with sides from 1 to %d and at most %ld LEDs",
                      UINT16_MAX, GLIM_MAX_LEDS);
    }
    lay_out_grid(lua, loaded, columns, rows);
}

static void make_bare_chip(lua_State *lua, void *user) {
    glim_loaded_board *loaded = user;
    const char *name = glim_sandbox_of(lua)->name;
    const size_t length = strcspn(name, "@");
    lua_newtable(lua);
    lua_pushlstring(lua, name, length);
    lua_setfield(lua, 1, "type");
    if (name[length]) {
        if (!lua_stringtonumber(lua, name + length + 1)) {
            glim_lua_fail(lua, "write the address after the @ as a number, such as 0x30");
        }
        lua_setfield(lua, 1, "address");
    }
    glim_chip *chip = glim_lua_keep(lua, 1, sizeof *chip);
    glim_lua_read_chip(lua, 1, chip);
    loaded->board.chips = chip;
    loaded->board.chip_count = 1;
    glim_led *leds = lay_out_grid(lua, loaded, glim_chip_columns(chip), glim_chip_rows(chip));
    for (size_t i = 0; i < loaded->board.led_count; i++) {
        leds[i].w = (glim_pin){(uint8_t)(leds[i].y + 1), (uint8_t)(leds[i].x + 1)};
    }
}

static bool names_chip(const char *name) {
    const size_t length = strcspn(name, "@");
    for (const glim_chip_type *const *type = glim_chip_types; *type; type++) {
        const char *known = glim_chip_facts_of(*type)->name;
        if (strlen(known) == length && strncasecmp(name, known, length) == 0) {
            return true;
        }
    }
    return false;
}

static void refuse_name(const char *name, glim_error *error) {
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(name, "@"), name);
    glim_suggestion suggestion = {.typed = typed};
    const char **bundled = glim_bundled_names(BUNDLED_BOARDS, ".lua");
    if (bundled) {
        glim_suggest_from(&suggestion, bundled);
    }
    free(bundled);
    for (const glim_chip_type *const *type = glim_chip_types; *type; type++) {
        glim_suggest(&suggestion, glim_chip_facts_of(*type)->name);
    }
    glim_fail(error, "\"%.300s\" is no board file, bundled board, chip or grid:WxH%s", name,
              suggestion.hint[0] ? suggestion.hint : "; `glim list` shows the bundled boards");
}

glim_loaded_board *glim_board_load(const char *name, const glim_reporter *reporter,
                                   glim_error *error) {
    glim_sandbox sandbox = {.name = name, .library = BUNDLED_BOARDS, .reporter = reporter};
    void (*make)(lua_State * lua, void *loaded) = read_file;
    char bundled[PATH_MAX];
    struct stat facts;
    const bool exists = stat(name, &facts) == 0;
    if (exists && !S_ISDIR(facts.st_mode)) {
        sandbox.name = name;
    } else if (strncasecmp(name, "grid:", strlen("grid:")) == 0) {
        make = make_grid;
    } else if (names_chip(name)) {
        make = make_bare_chip;
    } else if (glim_bundled_find(bundled, BUNDLED_BOARDS, name, ".lua")) {
        sandbox.name = bundled;
    } else if (!exists && !strchr(name, '/')) {
        refuse_name(name, error);
        return NULL;
    }
    glim_loaded_board made = {.description = ""};
    const bool done =
        glim_sandbox_open(&sandbox, error) && glim_sandbox_run(&sandbox, make, &made, error);
    glim_sandbox_close(&sandbox);
    glim_loaded_board *loaded = done ? glim_pool_take(&sandbox.pool, sizeof *loaded) : NULL;
    if (!loaded) {
        if (done) {
            glim_fail_at(error, name, 0, "out of memory");
        }
        glim_pool_free(sandbox.pool);
        return NULL;
    }
    *loaded = made;
    loaded->pool = sandbox.pool;
    return loaded;
}

void glim_board_free(glim_loaded_board *board) {
    if (board) {
        glim_pool_free(board->pool);
    }
}
