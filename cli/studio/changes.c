/* The routes that change something. Each checks all of a request before it does any of it. */
#include <string.h>

#include "cli/studio/api.h"
#include "engine/core/inspect.h"
#include "engine/host/suggest.h"

#define MAX_INPUTS 256 /* In one request. */
#define MAX_TIME 1e10

/* Lists of these end in {0}. */
typedef struct field {
    const char *name;
    enum { FLAG, NUMBER, NAME } type;
    double max; /* Of a number, whose least is 0. */
} field;

static bool check_field(glim_exchange *exchange, const field *rule, const cJSON *item) {
    const unsigned bad = GLIM_HTTP_BAD_REQUEST;
    switch (rule->type) {
    case FLAG:
        return cJSON_IsBool(item) ||
               glim_reject(exchange, bad, "\"%s\" must be true or false", rule->name);
    case NUMBER:
        return (cJSON_IsNumber(item) && item->valuedouble >= 0 && item->valuedouble <= rule->max) ||
               glim_reject(exchange, bad, "\"%s\" must be a number from 0 to %.0f", rule->name,
                           rule->max);
    default:
        return (cJSON_IsString(item) && item->valuestring[0] &&
                strlen(item->valuestring) < GLIM_MAX_NAME) ||
               glim_reject(exchange, bad, "\"%s\" must be a name of 1 to %d bytes", rule->name,
                           GLIM_MAX_NAME - 1);
    }
}

/* Puts each of the body's members into `items`, at the index of its field. */
static bool read_fields(glim_exchange *exchange, const field *fields, const cJSON **items) {
    for (const cJSON *item = exchange->body->child; item; item = item->next) {
        const field *rule = fields;
        while (rule->name && strcmp(rule->name, item->string) != 0) {
            rule++;
        }
        if (!rule->name) {
            glim_suggestion suggestion = {.typed = item->string};
            for (rule = fields; rule->name; rule++) {
                glim_suggest(&suggestion, rule->name);
            }
            return glim_reject(exchange, GLIM_HTTP_BAD_REQUEST, "there is no field \"%.60s\"%s",
                               item->string, suggestion.hint);
        }
        if (!check_field(exchange, rule, item)) {
            return false;
        }
        items[rule - fields] = item;
    }
    return true;
}

static bool obey(const glim_visit *visit, const glim_control *control) {
    if (!glim_player_control(&visit->api->loop->player, control, &visit->exchange->error)) {
        visit->exchange->status = GLIM_HTTP_BAD_REQUEST;
        return false;
    }
    return true;
}

static glim_control control_named(glim_action action, const cJSON *name) {
    glim_control control = {.action = action};
    snprintf(control.name, sizeof control.name, "%s", name ? name->valuestring : "");
    return control;
}

enum { SCENE, BRIGHTNESS, PAUSED, TIME, PLAYER_FIELD_COUNT };

/* The scene goes first, since it alone can still turn out to be wrong. */
static void change_player(const glim_visit *visit) {
    const cJSON **items = visit->data;
    const glim_control scene = control_named(GLIM_SCENE, items[SCENE]);
    if (items[SCENE] && !obey(visit, &scene)) {
        return;
    }
    if (items[BRIGHTNESS]) {
        obey(visit,
             &(glim_control){GLIM_BRIGHTNESS, .brightness = (float)items[BRIGHTNESS]->valuedouble});
    }
    if (items[PAUSED]) {
        glim_realtime_pause(visit->api->loop, cJSON_IsTrue(items[PAUSED]));
    }
    if (items[TIME]) {
        glim_realtime_seek(visit->api->loop, items[TIME]->valuedouble);
    }
}

void glim_change_player(glim_exchange *exchange) {
    static const field fields[PLAYER_FIELD_COUNT + 1] = {
        {"scene", NAME}, {"brightness", NUMBER, 1}, {"paused", FLAG}, {"time", NUMBER, MAX_TIME}};
    const cJSON *items[PLAYER_FIELD_COUNT] = {0};
    if (read_fields(exchange, fields, items)) {
        glim_api_on_loop((glim_visit){exchange->user, exchange, items}, change_player);
    }
}

enum { KEY, LED, X, Y, DOWN, KEY_FIELD_COUNT };

static void change_keys(const glim_visit *visit) {
    const cJSON **items = visit->data;
    const glim_action action = !items[DOWN]                ? GLIM_TAP
                               : cJSON_IsTrue(items[DOWN]) ? GLIM_PRESS
                                                           : GLIM_RELEASE;
    glim_control control = control_named(action, items[KEY]);
    if (items[LED]) {
        const glim_stage *stage =
            glim_compositor_stage(visit->api->loop->player.source->compositor);
        control.x = stage->layout.x[items[LED]->valueint];
        control.y = stage->layout.y[items[LED]->valueint];
    } else if (items[X] && items[Y]) {
        control.x = (float)items[X]->valuedouble;
        control.y = (float)items[Y]->valuedouble;
    }
    obey(visit, &control);
}

void glim_change_keys(glim_exchange *exchange) {
    glim_api *api = exchange->user;
    const double last_led = (double)api->loop->player.venue.board->board.led_count - 1;
    const field fields[KEY_FIELD_COUNT + 1] = {{"key", NAME},
                                               {"led", NUMBER, last_led},
                                               {"x", NUMBER, 1},
                                               {"y", NUMBER, 1},
                                               {"down", FLAG}};
    const cJSON *items[KEY_FIELD_COUNT] = {0};
    if (!read_fields(exchange, fields, items)) {
        return;
    }
    if (!!items[KEY] + !!items[LED] + !!items[X] != 1 || !items[X] != !items[Y]) {
        glim_reject(exchange, GLIM_HTTP_BAD_REQUEST,
                    "give one of \"key\", \"led\", or \"x\" and \"y\"");
    } else {
        glim_api_on_loop((glim_visit){api, exchange, items}, change_keys);
    }
}

typedef struct settings {
    size_t count;
    glim_control controls[MAX_INPUTS];
} settings;

/* Writes a value as a person would type it. */
static bool read_setting(glim_exchange *exchange, const cJSON *item, glim_control *control) {
    char number[32];
    snprintf(number, sizeof number, "%.9g", item->valuedouble);
    const char *value = cJSON_IsNumber(item) ? number
                        : cJSON_IsBool(item) ? cJSON_IsTrue(item) ? "1" : "0"
                                             : cJSON_GetStringValue(item);
    if (!value || strlen(value) >= sizeof control->value ||
        strlen(item->string) >= sizeof control->name) {
        return glim_reject(exchange, GLIM_HTTP_BAD_REQUEST,
                           "\"%.60s\" must be a number, true, false, or text of up to %d bytes",
                           item->string, GLIM_TEXT_SIZE - 1);
    }
    control->action = GLIM_SET;
    snprintf(control->name, sizeof control->name, "%s", item->string);
    snprintf(control->value, sizeof control->value, "%s", value);
    return true;
}

static void change_inputs(const glim_visit *visit) {
    const settings *asked = visit->data;
    const glim_show *show = visit->api->loop->player.source->show;
    glim_error *error = &visit->exchange->error;
    for (size_t i = 0; i < asked->count; i++) {
        const long index = glim_find_input(show, asked->controls[i].name, error);
        glim_value value;
        if (index < 0 ||
            !glim_input_parse(&show->inputs[index], asked->controls[i].value, &value, error)) {
            visit->exchange->status = GLIM_HTTP_BAD_REQUEST;
            return;
        }
    }
    for (size_t i = 0; i < asked->count; i++) {
        obey(visit, &asked->controls[i]);
    }
}

void glim_change_inputs(glim_exchange *exchange) {
    settings asked = {0};
    for (const cJSON *item = exchange->body->child; item; item = item->next) {
        if (asked.count == MAX_INPUTS) {
            glim_reject(exchange, GLIM_HTTP_BAD_REQUEST, "one request sets at most %d inputs",
                        MAX_INPUTS);
            return;
        }
        if (!read_setting(exchange, item, &asked.controls[asked.count++])) {
            return;
        }
    }
    glim_api_on_loop((glim_visit){exchange->user, exchange, &asked}, change_inputs);
}
