#include "cli/studio/editing.h"

#include <stdlib.h>
#include <string.h>

#include "cli/studio/gallery.h"
#include "cli/studio/json.h"

static const char *text_field(glim_exchange *exchange, const char *name) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(exchange->body, name));
    if (!text) {
        glim_reject(exchange, GLIM_HTTP_BAD_REQUEST, "the body needs a string \"%s\"", name);
    }
    return text;
}

static void note_reload(const glim_visit *visit) {
    const glim_editing *editing = visit->data;
    cJSON_AddBoolToObject(visit->exchange->reply, "reloaded",
                          visit->api->loop->player.swaps != editing->draft_swap);
}

static void describe_file(glim_editing *editing, glim_exchange *exchange) {
    glim_version version;
    char *text = glim_document_read(editing->path, &version, &exchange->error);
    if (!text) {
        exchange->status = GLIM_HTTP_FAILED;
        return;
    }
    glim_json_add_text(exchange->reply, "name", basename(editing->path));
    cJSON_AddStringToObject(exchange->reply, "text", text);
    cJSON_AddStringToObject(exchange->reply, "version", version.text);
    cJSON_AddBoolToObject(exchange->reply, "writable", editing->writable);
    if (editing->draft && strcmp(editing->draft_base.text, version.text) == 0) {
        cJSON_AddStringToObject(exchange->reply, "draft", editing->draft);
    }
    free(text);
    glim_api_on_loop((glim_visit){editing->api, exchange, editing}, note_reload);
}

typedef struct swap {
    glim_editing *editing;
    glim_source *source; /* NULL once the player has it. */
    double time;
} swap;

static void read_time(const glim_visit *visit) {
    ((swap *)visit->data)->time = glim_realtime_now(visit->api->loop);
}

static void swap_in(const glim_visit *visit) {
    swap *next = visit->data;
    glim_player_swap(&visit->api->loop->player, next->source);
    next->source = NULL;
    next->editing->draft_swap = visit->api->loop->player.swaps;
}

static void play_text(glim_editing *editing, glim_exchange *exchange) {
    const glim_player *player = &editing->api->loop->player;
    const char *text = text_field(exchange, "text");
    const char *base = text_field(exchange, "version");
    swap next = {editing};
    const glim_visit visit = {editing->api, exchange, &next};
    if (!text || !base || !glim_api_on_loop(visit, read_time)) {
        return;
    }
    free(editing->draft);
    editing->draft = strdup(text);
    snprintf(editing->draft_base.text, sizeof editing->draft_base.text, "%s", base);
    glim_player_say(player, NULL, false);
    next.source = glim_source_from_text(&player->venue, text, editing->path, &exchange->error);
    if (next.source && glim_source_try(next.source, next.time, &exchange->error)) {
        glim_api_on_loop(visit, swap_in);
    } else {
        exchange->status = GLIM_HTTP_UNPROCESSABLE;
    }
    glim_source_free(next.source);
}

static void save_text(glim_editing *editing, glim_exchange *exchange) {
    const char *text = text_field(exchange, "text");
    const char *base = text_field(exchange, "version");
    if (!text || !base) {
        return;
    }
    if (!editing->writable) {
        glim_reject(exchange, GLIM_HTTP_FORBIDDEN, "this show comes with glim; download a copy");
        return;
    }
    glim_version version;
    const glim_save_result result =
        glim_document_save(editing->path, text, base, &version, &exchange->error);
    if (result == GLIM_SAVED) {
        cJSON_AddStringToObject(exchange->reply, "version", version.text);
    } else {
        exchange->status = result == GLIM_SAVE_OUTDATED ? GLIM_HTTP_CONFLICT : GLIM_HTTP_FAILED;
    }
}

static void list_words(const glim_visit *visit) {
    const glim_script *script = visit->api->loop->player.source->script;
    cJSON *words = cJSON_AddArrayToObject(visit->exchange->reply, "words");
    for (size_t i = 0; glim_script_word(script, i); i++) {
        cJSON_AddItemToArray(words, glim_json_text(glim_script_word(script, i)));
    }
}

static void describe_words(glim_editing *editing, glim_exchange *exchange) {
    glim_api_on_loop((glim_visit){editing->api, exchange}, list_words);
}

static void in_turn(glim_exchange *exchange, void (*work)(glim_editing *, glim_exchange *)) {
    glim_editing *editing = exchange->user;
    pthread_mutex_lock(&editing->lock);
    work(editing, exchange);
    pthread_mutex_unlock(&editing->lock);
}

static void get_source(glim_exchange *exchange) { in_turn(exchange, describe_file); }
static void post_source(glim_exchange *exchange) { in_turn(exchange, play_text); }
static void post_save(glim_exchange *exchange) { in_turn(exchange, save_text); }
static void get_words(glim_exchange *exchange) { in_turn(exchange, describe_words); }

const glim_route glim_editing_routes[] = {
    {"GET", "/api/source", get_source},
    {"POST", "/api/source", post_source},
    {"POST", "/api/save", post_save},
    {"GET", "/api/words", get_words},
    {"GET", "/api/effects", glim_answer_gallery},
    {0},
};
