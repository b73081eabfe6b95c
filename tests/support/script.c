#include "tests/support/script.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/stage.h"

static void free_board(void *board) { glim_board_free(board); }
static void free_script(void *script) { glim_script_free(script); }

const glim_loaded_board *load_board(const char *name) {
    glim_error error;
    glim_loaded_board *board = glim_board_load(name, NULL, &error);
    cr_assert(board, "%s", error.text);
    test_defer(free_board, board);
    return board;
}

static void note_line(void *user, const char *text) {
    playing *show = user;
    const size_t used = strlen(show->printed);
    snprintf(show->printed + used, sizeof show->printed - used, "%s\n", text);
}

playing *play_seeded(const char *board, const char *text, uint32_t seed) {
    playing *show = test_memory(sizeof *show);
    show->board = load_board(board);
    show->reporter = (glim_reporter){.warn = note_line, .user = show};
    const glim_script_config config = {show->board, seed, .reporter = &show->reporter};
    glim_error error;
    show->script = glim_script_load_text(text, "show.lua", ".", &config, &error);
    cr_assert(show->script, "%s", error.text);
    test_defer(free_script, show->script);
    show->compositor = test_compositor(
        (glim_compositor_config){&show->board->board, glim_script_show(show->script), seed});
    return show;
}

playing *play_text(const char *board, const char *text) { return play_seeded(board, text, 0); }

const glim_frame *frame_at(playing *show, double time) {
    show->next = glim_script_advance(show->script, show->compositor, time);
    return glim_compositor_draw(show->compositor, time);
}

const char *load_error(const char *board, const char *text) {
    const glim_script_config config = {load_board(board)};
    glim_error error;
    cr_assert_null(glim_script_load_text(text, "show.lua", ".", &config, &error), "it loads: %s",
                   text);
    return text_of("%s", error.text);
}

const char *play_error(playing *show) {
    glim_error error;
    return glim_script_take_error(show->script, &error) ? text_of("%s", error.text) : "";
}
