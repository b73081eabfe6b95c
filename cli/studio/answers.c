/* The routes that describe the board and the player. */
#include <stdlib.h>
#include <string.h>

#include "backends/preview/placement.h"
#include "cli/studio/api.h"
#include "cli/studio/json.h"
#include "engine/host/clock.h"

/* The board never changes, so this needs nothing of the loop. */
void glim_answer_board(glim_exchange *exchange) {
    const glim_api *api = exchange->user;
    const glim_loaded_board *loaded = api->loop->player.venue.board;
    const glim_board *board = &loaded->board;
    const glim_placement placement = glim_placement_of(board);
    glim_json_add_text(exchange->reply, "title", loaded->title);
    glim_json_add_float(exchange->reply, "width", (float)placement.width);
    glim_json_add_float(exchange->reply, "height", (float)placement.height);
    cJSON *leds = cJSON_AddArrayToObject(exchange->reply, "leds");
    for (size_t i = 0; i < board->led_count; i++) {
        cJSON *led = glim_json_append(leds);
        glim_json_add_float(led, "x",
                            (float)(((double)board->leds[i].x - placement.left) / placement.pitch));
        glim_json_add_float(led, "y",
                            (float)(((double)board->leds[i].y - placement.top) / placement.pitch));
        glim_json_add_text(led, "name", board->names ? board->names[i] : NULL);
    }
}

static void describe_player(const glim_visit *visit) {
    const glim_realtime *loop = visit->api->loop;
    const glim_player *player = &loop->player;
    cJSON *reply = visit->exchange->reply;
    cJSON_AddNumberToObject(reply, "time", round(glim_realtime_now(loop) * 1e6) / 1e6);
    cJSON_AddBoolToObject(reply, "paused", loop->beat.paused);
    glim_json_add_float(reply, "brightness", player->brightness);
    glim_json_add_float(reply, "fps", (float)fmax(loop->pulse.fps, 0));
    if (player->output) {
        glim_emulated_board *emulated = glim_hardware_emulated(player->hardware);
        glim_json_add_float(reply, "bus_load", (float)fmax(loop->pulse.bus_load, 0));
        glim_json_add_float(reply, "ma",
                            emulated ? (float)glim_emulated_board_ma(emulated)
                                     : glim_output_ma(player->output));
    }
}

void glim_answer_player(glim_exchange *exchange) {
    glim_api_on_loop((glim_visit){exchange->user, exchange}, describe_player);
}

static void copy_light(const glim_visit *visit) {
    glim_player *player = &visit->api->loop->player;
    describe_player(visit);
    memcpy(visit->data, glim_player_light(player),
           player->venue.board->board.led_count * sizeof(glim_color));
    visit->api->looked_at = glim_clock_seconds();
}

void glim_answer_frame(glim_exchange *exchange) {
    glim_api *api = exchange->user;
    const size_t count = 3 * api->loop->player.venue.board->board.led_count;
    float *light = calloc(count, sizeof *light);
    uint8_t *bytes = malloc(count);
    if (!light || !bytes) {
        glim_reject(exchange, GLIM_HTTP_FAILED, "out of memory");
    } else if (glim_api_on_loop((glim_visit){api, exchange, light}, copy_light)) {
        for (size_t i = 0; i < count; i++) {
            bytes[i] = glim_srgb_byte(&api->srgb, light[i]);
        }
        cJSON_AddItemToObject(exchange->reply, "light", glim_json_hex(bytes, count));
    }
    free(light);
    free(bytes);
}
