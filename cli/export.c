#include "engine/export/export.h"

#include <ctype.h>
#include <string.h>

#include "cli/rehearsal.h"
#include "engine/core/inspect.h"

static const glim_flag flags[] = {
    {"output", "FILE", "The C file; standard output by default", 'o'},
    {"name", "NAME", "What the show is called in C: glim_exported by default"},
    {"fps", "N", "Frames a second: 60 by default"},
    {"refresh", "SECONDS", "Repair lost chip state within this time: 5 by default, 0 for never"},
    {0},
};

/* The file's own statics are `board`, `show` and the like, and names that end in a number. */
static bool is_free_name(const char *name) {
    static const char *const taken[] = {"board",  "chips", "inputs", "leds",
                                        "memory", "show",  "trims"};
    bool fits = isalpha((unsigned char)name[0]);
    for (const char *c = name; *c; c++) {
        fits &= isalnum((unsigned char)*c) || *c == '_';
    }
    for (size_t i = 0; i < GLIM_COUNT(taken); i++) {
        fits &= strcmp(name, taken[i]) != 0;
    }
    return fits;
}

/* A first frame finds the errors that loading does not, such as a fade that requires a chip. */
static bool export_show(glim_player *player, const char *name, const char *path,
                        glim_error *error) {
    const glim_playback *playback = &player->playback;
    const glim_arguments *arguments = playback->arguments;
    glim_export_job job = {name,
                           arguments->operand_count ? arguments->operands[0] : "text",
                           player->venue.board,
                           player->source->show,
                           player->source->script,
                           glim_compositor_stage(player->source->compositor)->inputs,
                           playback->seed,
                           playback->refresh_ms,
                           (uint16_t)playback->fps};
    glim_draft draft;
    player->playback.frame_count = 1;
    if ((job.script && !glim_rehearse(player, &(glim_rehearsal){"checking"}, error)) ||
        !glim_draft_open(&draft, path, error)) {
        return false;
    }
    if (!glim_export_write(&job, draft.stream, error)) {
        glim_draft_discard(&draft);
        return false;
    }
    if (!glim_draft_commit(&draft, error)) {
        return false;
    }
    glim_warn(&glim_console, "%s: the show needs %zu bytes of RAM", path, job.ram_bytes);
    if (job.media_bytes > 0) {
        glim_warn(&glim_console, "%s: its pictures and fonts take %zu bytes of flash", path,
                  job.media_bytes);
    }
    return true;
}

static int run(const glim_arguments *arguments) {
    const char *name = glim_flag_text(arguments, "name");
    const char *path = glim_flag_text(arguments, "output");
    if (!glim_flag_text(arguments, "board")) {
        return glim_wrong_call(arguments, "say which board the firmware is for, with --board");
    }
    if (name && !is_free_name(name)) {
        return glim_wrong_call(
            arguments,
            "--name takes a C name that the file does not use itself, such as night_show");
    }
    if (arguments->operand_count == 1 &&
        (strcmp(arguments->operands[0], "-") == 0 || glim_stream_is_url(arguments->operands[0]))) {
        return glim_wrong_call(
            arguments, "a stream cannot be exported; export a show, or a clip saved as a GIF");
    }
    if (!glim_flag_integer(arguments, "fps", 1, 1000, &(long long){0})) {
        return GLIM_EXIT_USAGE;
    }
    glim_player player = {.strict = true};
    glim_error error;
    int status = glim_player_open(&player, arguments, false);
    if (status == GLIM_EXIT_OK &&
        !export_show(&player, name ? name : "glim_exported",
                     path && strcmp(path, "-") != 0 ? path : "/dev/stdout", &error)) {
        status = glim_failure(&error);
    }
    glim_player_close(&player);
    return status;
}

const glim_command glim_command_export = {
    .name = "export",
    .operands = "SOURCE...",
    .max_operands = SIZE_MAX,
    .summary = "Write a show and a board as C, for firmware without Lua",
    .description =
        "Writes a show, a picture, a clip or --text, and a board, as one C file of constant "
        "data, and prints the RAM that it needs. Whatever would need Lua while it plays is "
        "refused, with its line and an alternative.",
    .examples = "glim export show.lua --board tkl -o show.c",
    .groups = {{"File", flags},
               {"Show", glim_show_flags},
               {"Pictures and text", glim_picture_flags}},
    .run = run,
};
