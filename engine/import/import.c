#include "engine/import/import.h"

#include <errno.h>
#include <stdlib.h>

#include "engine/import/keyboard.h"
#include "engine/lua/board.h"

static void close_stream(void *stream) { fclose(stream); }

/* The text goes through a file with no name, so that it is loaded as any board is. */
static char *write_and_load(const glim_keyboard *keyboard) {
    glim_import *job = keyboard->job;
    FILE *scratch = tmpfile();
    if (scratch) {
        glim_import_write(keyboard, glim_import_adopt(job, close_stream, scratch));
    }
    if (!scratch || fflush(scratch) != 0 || ferror(scratch) || fseek(scratch, 0, SEEK_SET) != 0) {
        glim_import_fail(job, keyboard->place, "cannot write a temporary file: %s",
                         strerror(errno));
    }
    const char *path = glim_import_text(job, "/dev/fd/%d", fileno(scratch));
    glim_loaded_board *board = glim_board_load(path, NULL, job->error);
    if (!board) {
        glim_import_fail(job, keyboard->place, "the imported board does not load: %s",
                         job->error->text);
    }
    glim_board_free(board);
    char *text = NULL;
    rewind(scratch);
    if (getdelim(&text, &(size_t){0}, '\0', scratch) < 0) {
        free(text);
        glim_import_fail(job, keyboard->place, "cannot read a temporary file back");
    }
    return text;
}

static void import_keyboard(glim_import *job, const char *folder, glim_imported *imported) {
    glim_keyboard keyboard = {job};
    glim_import_open(&keyboard, folder);
    glim_import_plan_build(&keyboard);
    glim_import_find_tables(&keyboard);
    glim_import_read_leds(&keyboard);
    glim_import_read_chips(&keyboard);
    glim_import_settle_leds(&keyboard);
    glim_import_name_keys(&keyboard);
    *imported = (glim_imported){write_and_load(&keyboard), keyboard.led_count, 0,
                                keyboard.chip_count, job->note_count};
    for (size_t i = 0; i < keyboard.led_count; i++) {
        imported->named_count += keyboard.leds[i].name != NULL;
    }
}

/* The job lives in the caller's frame, so it keeps its changes across the jump. */
static bool attempt(glim_import *job, const char *folder, glim_imported *imported) {
    if (setjmp(job->escape) != 0) {
        return false;
    }
    import_keyboard(job, folder, imported);
    return true;
}

bool glim_import_qmk(const char *folder, const glim_reporter *reporter, glim_imported *imported,
                     glim_error *error) {
    glim_import job = {.latest = {folder}, .reporter = reporter, .error = error};
    const bool done = attempt(&job, folder, imported);
    glim_pool_free(job.pool);
    return done;
}
