/* The JSON API, as a guest of the real-time loop. Routes are answered on the server's threads,
 * which reach the player only through glim_api_on_loop. */
#ifndef GLIM_STUDIO_API_H
#define GLIM_STUDIO_API_H

#include "backends/preview/srgb.h"
#include "cli/realtime.h"
#include "cli/studio/handover.h"
#include "cli/studio/server.h"

typedef struct glim_message {
    glim_error words; /* Empty for none. */
    bool is_error;
} glim_message;

typedef struct glim_api {
    glim_guest guest;
    glim_realtime *loop;
    glim_handover handover;
    glim_server *server;
    glim_srgb srgb;
    double looked_at; /* When the light was last asked for. The loop's own. */

    bool has_page;
    void (*next_listener)(void *user, const char *text, bool is_error);
    void *next_listener_user;
    pthread_mutex_t message_lock; /* Only ever held for a copy. */
    glim_message message;
} glim_api;

extern const glim_flag glim_api_flags[];

/* Reads --api, which may be absent. Reports a wrong call, and then returns false. */
bool glim_api_read_flags(const glim_arguments *arguments, glim_server_config *config);

/* Starts the server, and says where. Its own routes become the config's first
 * group. Invite it after the terminal, and before anything that loads shows. */
glim_api *glim_api_open(glim_realtime *loop, glim_server_config config, glim_error *error);

typedef struct glim_visit {
    glim_api *api;
    glim_exchange *exchange;
    void *data;
} glim_visit;

/* Runs `work` between two frames, and waits for it. Returns whether the exchange is still sound. */
bool glim_api_on_loop(glim_visit visit, void (*work)(const glim_visit *visit));

/* The routes, whose `user` is the glim_api. */
void glim_answer_board(glim_exchange *exchange);
void glim_answer_player(glim_exchange *exchange);
void glim_answer_frame(glim_exchange *exchange);
void glim_answer_show(glim_exchange *exchange);
void glim_change_player(glim_exchange *exchange);
void glim_change_inputs(glim_exchange *exchange);
void glim_change_keys(glim_exchange *exchange);

#endif
