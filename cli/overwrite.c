#include "cli/overwrite.h"

#include <sys/stat.h>

static bool is_same_file(const struct stat *file, const char *path) {
    struct stat other;
    return path && stat(path, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

static bool is_read(const glim_player *player, const struct stat *file) {
    const glim_arguments *arguments = player->playback.arguments;
    const glim_script *script = player->source->script;
    bool read = is_same_file(file, player->venue.board->path) ||
                is_same_file(file, glim_flag_text(arguments, "events")) ||
                is_same_file(file, glim_flag_text(arguments, "font"));
    for (size_t i = 0; i < arguments->operand_count; i++) {
        read |= is_same_file(file, arguments->operands[i]);
    }
    for (size_t i = 0; script && glim_script_file(script, i); i++) {
        read |= is_same_file(file, glim_script_file(script, i));
    }
    return read;
}

bool glim_spares_inputs(const glim_player *player, glim_error *error) {
    static const char *const flags[] = {"output", "trace", "record", NULL};
    for (const char *const *flag = flags; *flag; flag++) {
        const char *path = NULL;
        for (size_t i = 0; (path = glim_flag_text_at(player->playback.arguments, *flag, i)); i++) {
            struct stat file;
            if (stat(path, &file) == 0 && S_ISREG(file.st_mode) && is_read(player, &file)) {
                return glim_fail(error,
                                 "--%s %s would replace a file that is being read; choose another "
                                 "name",
                                 *flag, path);
            }
        }
    }
    return true;
}
