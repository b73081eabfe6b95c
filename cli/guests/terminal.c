/* The preview in the terminal. */
#include <pthread.h>
#include <string.h>

#include "backends/preview/terminal.h"
#include "cli/guests/guests.h"

typedef struct terminal_guest {
    glim_guest guest;
    glim_terminal *terminal;
    pthread_mutex_t lock; /* Messages also come from the thread that reloads. */
    char title[160];
    bool behind; /* The last picture is not all out yet. */
} terminal_guest;

static void hear(void *user, const char *text, bool is_error) {
    terminal_guest *preview = user;
    pthread_mutex_lock(&preview->lock);
    glim_terminal_message(preview->terminal, text, is_error);
    pthread_mutex_unlock(&preview->lock);
}

static void draw(glim_guest *guest, glim_realtime *loop) {
    terminal_guest *preview = (terminal_guest *)guest;
    const glim_terminal_status status = {preview->title, loop->pulse.fps, loop->pulse.bus_load,
                                         loop->pulse.current_ma};
    const glim_color *light = glim_player_light(&loop->player);
    pthread_mutex_lock(&preview->lock);
    preview->behind = !glim_terminal_draw(preview->terminal, &light->r, &status);
    pthread_mutex_unlock(&preview->lock);
}

/* A wake that brings no frame may come from a resize or a message, or be due to the status line. */
static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    terminal_guest *preview = (terminal_guest *)guest;
    const char *key = NULL;
    while ((key = glim_terminal_key(preview->terminal))) {
        glim_control control = {.action = GLIM_TAP};
        snprintf(control.name, sizeof control.name, "%s", key);
        glim_player_control(&loop->player, &control, &(glim_error){0});
    }
    guest->descriptor = glim_terminal_descriptor(preview->terminal);
    if (preview->behind || glim_player_until(&loop->player) > loop->time) {
        draw(guest, loop);
    }
    return now + (preview->behind ? 0.02 : 1);
}

static void close_terminal(glim_guest *guest, glim_realtime *loop) {
    terminal_guest *preview = (terminal_guest *)guest;
    loop->player.listener = NULL;
    glim_terminal_close(preview->terminal);
    glim_guest_free(guest, loop);
}

glim_guest *glim_terminal_guest(glim_player *player, glim_error *error) {
    const glim_loaded_board *board = player->venue.board;
    terminal_guest *preview =
        glim_guest_new(sizeof *preview, (glim_guest){-1, serve, draw, close_terminal, true}, error);
    if (!preview) {
        return NULL;
    }
    preview->terminal = glim_terminal_open(&board->board, error);
    if (!preview->terminal) {
        glim_guest_free(&preview->guest, NULL);
        return NULL;
    }
    const glim_arguments *arguments = player->playback.arguments;
    snprintf(preview->title, sizeof preview->title, "%.70s on %.70s",
             arguments->operand_count ? basename(arguments->operands[0]) : "text", board->title);
    glim_make_printable(preview->title);
    pthread_mutex_init(&preview->lock, NULL);
    player->listener = hear;
    player->listener_user = preview;
    return &preview->guest;
}
