#include "engine/import/import.h"

#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "engine/core/names.h"
#include "engine/host/file.h"

static const glim_flag flags[] = {
    {"output", "FILE", "The board file; standard output by default", 'o'},
    {0},
};

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

static int run(const glim_arguments *arguments) {
    if (arguments->operand_count != 2 || !glim_name_equal(arguments->operands[0], "qmk")) {
        return glim_wrong_call(arguments, "give the word qmk and then a keyboard's folder, as in "
                                          "\"glim import qmk keyboards/drop/cstm80\"");
    }
    const char *folder = arguments->operands[1];
    const char *path = glim_flag_text(arguments, "output");
    glim_imported board;
    glim_error error;
    if (!glim_import_qmk(folder, &glim_console, &board, &error)) {
        return glim_failure(&error);
    }
    bool written = true;
    if (path && strcmp(path, "-") != 0) {
        written = glim_file_write(path, board.text, strlen(board.text), &error);
    } else {
        fputs(board.text, stdout);
    }
    free(board.text);
    if (!written) {
        return glim_failure(&error);
    }
    glim_warn(&glim_console, "%s: %zu LED%s on %zu chip%s, %zu named, %zu note%s to check", folder,
              board.led_count, plural(board.led_count), board.chip_count, plural(board.chip_count),
              board.named_count, board.note_count, plural(board.note_count));
    return GLIM_EXIT_OK;
}

const glim_command glim_command_import = {
    .name = "import",
    .operands = "qmk FOLDER",
    .max_operands = 2,
    .summary = "Write a board file from a QMK keyboard",
    .description =
        "Reads the folder of a QMK keyboard with IS31FL3733, 3736 or 3741 chips, and writes its "
        "chips, wiring, positions, key names and tags as a board file. None of the keyboard's "
        "code is run. What cannot be worked out is named, with its file and line, on standard "
        "error and at the top of the board file.",
    .examples = "glim import qmk qmk_firmware/keyboards/drop/cstm80 -o cstm80.lua",
    .groups = {{"File", flags}},
    .run = run,
};
