#include "cli/source.h"

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/host/bundled.h"
#include "engine/host/suggest.h"

void glim_source_free(glim_source *source) {
    if (!source) {
        return;
    }
    glim_script_free(source->script);
    if (source->picture) {
        glim_picture_close(source->picture);
    }
    glim_raw_close(source->raw);
    free(source->memory);
    free(source);
}

/* Gives a loaded show its compositor. It takes over what `parts` holds, also when it fails. */
static glim_source *complete(glim_source parts, const glim_venue *venue, glim_error *error) {
    const glim_compositor_config config = {&venue->board->board, parts.show, venue->playback->seed,
                                           venue->playback->window};
    const size_t size = glim_compositor_size(&config);
    glim_source *source = malloc(sizeof *source);
    if (!source) {
        abort();
    }
    *source = parts;
    source->pass_seconds = parts.picture ? parts.picture->pass_seconds : -1;
    source->end_seconds = parts.picture ? parts.picture->end_seconds : GLIM_NEVER;
    source->memory = malloc(size);
    const glim_status status =
        glim_compositor_init(&source->compositor, &config, source->memory, size);
    if (status != GLIM_OK) {
        const char *file = parts.script ? glim_script_file(parts.script, 0) : NULL;
        glim_fail_at(error, file ? file : "the show", 0, "it cannot be played on this board: %s",
                     glim_status_text(status));
        glim_source_free(source);
        return NULL;
    }
    return source;
}

static glim_script_config script_config(const glim_venue *venue) {
    return (glim_script_config){.board = venue->board,
                                .seed = venue->playback->seed,
                                .window = venue->playback->window,
                                .reporter = &venue->reporter,
                                .stream = venue->stream};
}

static glim_source *from_script(glim_script *script, const glim_venue *venue, glim_error *error) {
    return script
               ? complete((glim_source){glim_script_show(script), .script = script}, venue, error)
               : NULL;
}

glim_source *glim_source_from_file(const glim_venue *venue, const char *path, glim_error *error) {
    const glim_script_config config = script_config(venue);
    return from_script(glim_script_load(path, &config, error), venue, error);
}

glim_source *glim_source_from_text(const glim_venue *venue, const char *text, const char *path,
                                   glim_error *error) {
    const glim_script_config config = script_config(venue);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    return from_script(glim_script_load_text(text, path, dirname(folder), &config, error), venue,
                       error);
}

static glim_source *from_name(const glim_venue *venue, const char *name, glim_error *error) {
    char path[PATH_MAX];
    struct stat status;
    if (stat(name, &status) == 0) {
        glim_source *source = glim_source_from_file(venue, name, error);
        if (!source && S_ISFIFO(status.st_mode)) {
            glim_fail(error, "%s (a pipe is read as a show; a picture must be a file)",
                      error->text);
        }
        return source;
    }
    if (glim_bundled_find(path, "scripts", name, ".lua")) {
        return glim_source_from_file(venue, path, error);
    }
    if (strstr(name, "://")) {
        glim_fail_at(
            error, name, 0,
            "glim listens on ddp://, e131:// (sACN), artnet:// and opc://, and downloads nothing");
        return NULL;
    }
    glim_suggestion suggestion = {.typed = name};
    const char **bundled = glim_bundled_names("scripts", ".lua");
    if (snprintf(path, sizeof path, "%s.lua", name) < PATH_MAX && access(path, F_OK) == 0) {
        glim_suggest(&suggestion, path);
    } else if (bundled) {
        glim_suggest_from(&suggestion, bundled);
    }
    free(bundled);
    glim_fail_at(error, name, 0, "there is no such file or bundled show%s",
                 suggestion.hint[0] ? suggestion.hint : "; \"glim list shows\" names them");
    return NULL;
}

glim_picture_use glim_source_use(const glim_playback *playback) {
    const glim_arguments *arguments = playback->arguments;
    if (arguments->operand_count == 0) {
        return GLIM_USE_TEXT;
    }
    if (playback->raw.channels) {
        return playback->raw.width ? GLIM_USE_VIDEO : GLIM_USE_OTHER;
    }
    return arguments->operand_count > 1 || glim_is_picture_source(arguments->operands[0])
               ? GLIM_USE_CLIP
               : GLIM_USE_OTHER;
}

glim_source *glim_source_open(const glim_venue *venue, glim_error *error) {
    const glim_playback *playback = venue->playback;
    const glim_arguments *arguments = playback->arguments;
    const glim_board *board = &venue->board->board;
    if (playback->raw.channels) {
        glim_raw *raw = glim_raw_open(playback, board, error);
        return raw ? complete((glim_source){glim_raw_show(raw), .raw = raw}, venue, error) : NULL;
    }
    if (glim_source_use(playback) != GLIM_USE_OTHER) {
        glim_picture_source *picture =
            glim_picture_open(arguments->operands, arguments->operand_count, &playback->picture,
                              board, playback->window, &venue->reporter, error);
        return picture ? complete((glim_source){picture->show, .picture = picture}, venue, error)
                       : NULL;
    }
    if (glim_stream_is_url(arguments->operands[0])) {
        return complete((glim_source){glim_stream_show(venue->stream)}, venue, error);
    }
    return from_name(venue, arguments->operands[0], error);
}

bool glim_source_try(glim_source *source, double time, glim_error *error) {
    if (!source->script) {
        return true;
    }
    glim_script_advance(source->script, source->compositor, time);
    glim_compositor_draw(source->compositor, time);
    return !glim_script_take_error(source->script, error);
}
