/* glim studio: plays a show, and serves the page in which it is edited. */
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/guests/guests.h"
#include "cli/studio/editing.h"
#include "engine/host/bundled.h"
#include "engine/host/suggest.h"

static bool check_new_file(const char *name, glim_error *error) {
    const char *suffix = strrchr(name, '.');
    if (!suffix || strcasecmp(suffix, ".lua") != 0) {
        glim_suggestion suggestion = {.typed = name};
        const char **bundled = glim_bundled_names("scripts", ".lua");
        const char *hint = bundled ? glim_suggest_from(&suggestion, bundled) : "";
        free(bundled);
        return glim_fail_at(error, name, 0, "there is no such show%s",
                            hint[0] ? hint : "; to start a new one, give a name that ends in .lua");
    }
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", name);
    return access(dirname(folder), W_OK) == 0 ||
           glim_fail_at(error, name, 0,
                        "it cannot be made, since its folder is missing or read-only");
}

static bool find_show(glim_editing *editing, const char *name, glim_error *error) {
    if (glim_stream_is_url(name) || strcmp(name, "-") == 0 || glim_is_picture_source(name)) {
        return glim_fail_at(error, name, 0, "the studio edits Lua shows; \"glim play\" plays this");
    }
    const bool exists = access(name, F_OK) == 0;
    if (!exists && glim_bundled_find(editing->path, "scripts", name, ".lua")) {
        return true;
    }
    editing->writable = true;
    snprintf(editing->path, sizeof editing->path, "%s", name);
    if (!exists) {
        return check_new_file(name, error);
    }
    char *text = glim_document_read(name, &(glim_version){""}, error);
    const bool readable = text != NULL;
    free(text);
    return readable;
}

/* A show that is broken, or not written yet, is what the studio is for: it starts dark. */
static glim_source *open_or_start_dark(const glim_venue *venue, glim_error *error) {
    const char *name = venue->playback->arguments->operands[0];
    glim_source *source = glim_source_open(venue, error);
    if (!source && access(name, F_OK) == 0) {
        glim_warn(&glim_console, "%s", error->text);
    }
    return source ? source : glim_source_from_text(venue, "return show {}", name, error);
}

static int serve(glim_realtime *loop, glim_editing *editing, const glim_server_config *config) {
    glim_error error;
    /* First, since whoever sees the server's address may save the show at once. */
    if (!glim_realtime_invite(loop, glim_reload_guest(&loop->player, &error))) {
        glim_warn(&glim_console, "%s", error.text);
    }
    pthread_mutex_lock(&editing->lock);
    editing->api = glim_api_open(loop, *config, &error);
    pthread_mutex_unlock(&editing->lock);
    if (!editing->api) {
        return glim_failure(&error);
    }
    glim_realtime_invite(loop, &editing->api->guest);
    return glim_realtime_run(loop);
}

static int run(const glim_arguments *arguments) {
    glim_editing editing = {.lock = PTHREAD_MUTEX_INITIALIZER};
    glim_server_config config;
    glim_error error;
    if (!glim_api_read_flags(arguments, &config)) {
        return GLIM_EXIT_USAGE;
    }
    if (!find_show(&editing, arguments->operands[0], &error)) {
        return glim_failure(&error);
    }
    config.serves_page = true;
    config.groups[1] = (glim_route_group){glim_editing_routes, &editing};
    glim_realtime loop = {.player.open_source = open_or_start_dark};
    int status = glim_realtime_open(&loop, arguments, true);
    if (status == GLIM_EXIT_OK) {
        status = serve(&loop, &editing, &config);
    }
    glim_realtime_close(&loop);
    free(editing.draft);
    return status;
}

const glim_command glim_command_studio = {
    .name = "studio",
    .operands = "SHOW",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Edit a show in the browser while it plays",
    .description =
        "Prints a link to a page with the glowing board, an editor that plays what you type, and "
        "controls for the show's parameters. With --bus the real LEDs follow. SHOW is a Lua file, "
        "which need not exist yet, or a bundled show's name.\n\n"
        "The page and the JSON API are served on 127.0.0.1:8457 unless --api says otherwise, to "
        "those who have the token in the link. GLIM_TOKEN in the environment sets a lasting token.",
    .examples = "glim studio demo\n"
                "glim studio show.lua --board tkl\n"
                "glim studio show.lua --board adafruit-13x9 --bus 1",
    .groups = {{"Show", glim_show_flags},
               {NULL, glim_light_flags},
               {"Server", glim_api_flags},
               {"Time", glim_time_flags},
               {"Bus", glim_bus_flags},
               {NULL, glim_transfer_flags},
               {NULL, glim_emulation_flags},
               {"While it plays", glim_event_flags},
               {NULL, glim_listen_flags},
               {NULL, glim_realtime_flags}},
    .run = run,
};
