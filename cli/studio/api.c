#include "cli/studio/api.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/guests/guests.h"

#define DEFAULT_PORT 8457
#define WATCH_SECONDS 2 /* For this long after a look at the light, another is expected. */

const glim_flag glim_api_flags[] = {
    {"api", "[ADDRESS:]PORT",
     "Serve the JSON API here; the address is 127.0.0.1 unless it is given"},
    {0},
};

static const glim_route routes[] = {
    {"GET", "/api/board", glim_answer_board},    {"GET", "/api/frame", glim_answer_frame},
    {"GET", "/api/show", glim_answer_show},      {"GET", "/api/player", glim_answer_player},
    {"POST", "/api/player", glim_change_player}, {"POST", "/api/inputs", glim_change_inputs},
    {"POST", "/api/keys", glim_change_keys},     {0},
};

bool glim_api_read_flags(const glim_arguments *arguments, glim_server_config *config) {
    const char *given = glim_flag_text(arguments, "api");
    const bool is_port = given && given[strspn(given, "0123456789")] == '\0';
    char place[2 * GLIM_ADDRESS_TEXT_SIZE];
    glim_error error;
    snprintf(place, sizeof place, "%s%s", is_port ? "127.0.0.1:" : "", given ? given : "127.0.0.1");
    *config = (glim_server_config){.any_port = !given, .token = getenv("GLIM_TOKEN")};
    return glim_address_parse(&config->address, place, DEFAULT_PORT, &error) ||
           !glim_wrong_call(arguments, "--api: %s", error.text);
}

typedef struct errand {
    glim_visit visit;
    void (*work)(const glim_visit *visit);
} errand;

static void run_errand(void *user) {
    const errand *mine = user;
    mine->work(&mine->visit);
}

bool glim_api_on_loop(glim_visit visit, void (*work)(const glim_visit *visit)) {
    if (!glim_handover_call(&visit.api->handover, run_errand, &(errand){visit, work})) {
        return glim_reject(visit.exchange, GLIM_HTTP_UNAVAILABLE, "glim is ending");
    }
    return visit.exchange->status == GLIM_HTTP_OK;
}

/* Where there is a page, it shows the chatter of a show that reloads with every key. */
static void hear(void *user, const char *text, bool is_error) {
    glim_api *api = user;
    glim_message message = {.is_error = is_error};
    glim_fail(&message.words, "%s", text ? text : "");
    pthread_mutex_lock(&api->message_lock);
    api->message = message;
    pthread_mutex_unlock(&api->message_lock);
    if (api->next_listener) {
        api->next_listener(api->next_listener_user, text, is_error);
    } else if (text && (is_error || !api->has_page)) {
        glim_warn(&glim_console, "%s", text);
    }
}

static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    (void)loop;
    glim_api *api = (glim_api *)guest;
    glim_handover_serve(&api->handover);
    guest->watching = now < api->looked_at + WATCH_SECONDS;
    return GLIM_NEVER;
}

static void close_api(glim_guest *guest, glim_realtime *loop) {
    glim_api *api = (glim_api *)guest;
    glim_handover_stop(&api->handover);
    glim_server_stop(api->server);
    glim_handover_close(&api->handover);
    loop->player.listener = api->next_listener;
    loop->player.listener_user = api->next_listener_user;
    glim_guest_free(guest, loop);
}

/* A token that the user chose is not repeated, so that it stays out of logs. */
static void announce(const glim_api *api, const glim_server_config *config) {
    const char *origin = glim_server_origin(api->server);
    const char *token = config->token ? "$GLIM_TOKEN" : glim_server_token(api->server);
    if (!glim_address_is_loopback(&config->address)) {
        glim_warn(&glim_console,
                  "other machines can reach this server, and its traffic is not encrypted");
    }
    if (api->has_page) {
        printf("The studio is at %s/?token=%s\nCtrl-C ends it.\n", origin, token);
        fflush(stdout);
        return;
    }
    glim_error line;
    glim_fail(&line, "the API is at %s/api/player?token=%s", origin, token);
    glim_warn(&glim_console, "%s", line.text);
    if (api->next_listener) { /* The preview hides that, and has narrower lines. */
        glim_fail(&line, "API %s token %s", origin, token);
        api->next_listener(api->next_listener_user, line.text, false);
    }
}

glim_api *glim_api_open(glim_realtime *loop, glim_server_config config, glim_error *error) {
    glim_api *api = glim_guest_new(sizeof *api, (glim_guest){-1, serve, .close = close_api}, error);
    if (api && !glim_handover_open(&api->handover)) {
        glim_fail(error, "cannot start the server: %s", strerror(errno));
        free(api);
        return NULL;
    }
    if (!api) {
        return NULL;
    }
    api->guest.descriptor = api->handover.pipe[0];
    api->loop = loop;
    api->looked_at = -GLIM_NEVER;
    api->has_page = config.serves_page;
    glim_srgb_init(&api->srgb);
    pthread_mutex_init(&api->message_lock, NULL);
    api->next_listener = loop->player.listener;
    api->next_listener_user = loop->player.listener_user;
    loop->player.listener = hear;
    loop->player.listener_user = api;

    config.groups[0] = (glim_route_group){routes, api};
    api->server = glim_server_start(&config, error);
    if (!api->server) {
        close_api(&api->guest, loop);
        return NULL;
    }
    announce(api, &config);
    return api;
}
