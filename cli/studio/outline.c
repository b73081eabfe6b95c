/* The route that describes the show: its inputs, its scenes, and where each layer runs. */
#include <stdlib.h>
#include <string.h>

#include "cli/studio/api.h"
#include "cli/studio/json.h"
#include "engine/core/inspect.h"
#include "engine/core/names.h"
#include "engine/host/offload.h"
#include "engine/lua/layer_shader.h"

/* The list is made between two frames, so it is cut short for a show with more. */
#define MAX_LISTED_LAYERS 256

typedef struct outline {
    const glim_player *player;
    const char *file; /* The show's own; NULL unless it is Lua. */
    cJSON *reply, *scenes;
    size_t listed;
} outline;

static bool explain_fade(const glim_player *player, const glim_layer *layer,
                         glim_fade_report *report) {
    for (size_t i = 0; player->frame && i < glim_fade_count(player->frame); i++) {
        if (player->frame->fades->slots[i].context->layer == layer) {
            return glim_fade_explain(player->output, player->frame, i, report);
        }
    }
    return false;
}

static void describe_running(const outline *of, const glim_layer *layer, cJSON *entry) {
    const glim_context *context = glim_compositor_context(of->player->source->compositor, layer);
    const glim_shader_report *shader = of->file ? glim_shader_report_of(layer) : NULL;
    const char *runs = of->file && glim_script_origin(layer)->needs_lua ? "lua" : "native";
    const char *remark = NULL;
    glim_fade_report fade;
    if (context && context->failed) {
        runs = "failed";
    } else if (shader) {
        runs = shader->program ? "compiled" : "lua";
        remark = shader->remark;
    } else if (layer->effect->fade && of->player->off_clock) {
        remark = "runs in software while the show is paused";
    } else if (layer->effect->fade && explain_fade(of->player, layer, &fade)) {
        runs = fade.offloaded ? "chip" : runs;
        remark = fade.text;
    }
    glim_json_add_text(entry, "runs", runs);
    glim_json_add_text(entry, "remark", remark);
}

/* With several lists of scenes, the first one's is the present scene. */
static void note_scenes(outline *of, const glim_layer *layer) {
    const glim_layer *present = glim_compositor_scene(of->player->source->compositor, layer);
    if (present && !cJSON_HasObjectItem(of->reply, "scene")) {
        glim_json_add_text(of->reply, "scene", present->name);
    }
    for (size_t i = 0; present && i < layer->layer_count; i++) {
        if (layer->layers[i].name) {
            cJSON_AddItemToArray(of->scenes, glim_json_text(layer->layers[i].name));
        }
    }
}

static void list_layers(outline *of, const glim_layer *layers, size_t count, cJSON *parent);

static void describe_layer(outline *of, const glim_layer *layer, cJSON *entry) {
    const glim_layer_origin *origin = of->file ? glim_script_origin(layer) : NULL;
    glim_json_add_text(entry, "kind", origin ? origin->kind : layer->effect->name);
    glim_json_add_text(entry, "name", layer->name);
    glim_json_add_text(entry, "blend", glim_blend_names[layer->blend]);
    if (origin && strcmp(origin->kind, "effect") == 0) {
        glim_json_add_text(entry, "effect", layer->effect->name);
    }
    if (origin && strcmp(origin->file, of->file) == 0) {
        cJSON_AddNumberToObject(entry, "line", origin->line);
    }
    if (!layer->effect->container) {
        describe_running(of, layer, entry);
        return;
    }
    note_scenes(of, layer);
    if (layer->mask) {
        describe_layer(of, layer->mask, cJSON_AddObjectToObject(entry, "mask"));
    }
    list_layers(of, layer->layers, layer->layer_count, entry);
}

static void list_layers(outline *of, const glim_layer *layers, size_t count, cJSON *parent) {
    cJSON *list = cJSON_AddArrayToObject(parent, "layers");
    for (size_t i = 0; i < count && of->listed++ < MAX_LISTED_LAYERS; i++) {
        describe_layer(of, &layers[i], glim_json_append(list));
    }
}

/* A message about the show's own file starts with "file:line:". */
static void add_message(const outline *of, const glim_message *message) {
    const char *text = message->words.text;
    cJSON *entry = cJSON_AddObjectToObject(of->reply, "message");
    glim_json_add_text(entry, "text", text);
    cJSON_AddBoolToObject(entry, "error", message->is_error);
    const size_t length = of->file ? strlen(of->file) : 0;
    if (length > 0 && strncmp(text, of->file, length) == 0 && text[length] == ':') {
        char *end = NULL;
        const long line = strtol(text + length + 1, &end, 10);
        if (line > 0 && *end == ':') {
            cJSON_AddNumberToObject(entry, "line", (double)line);
        }
    }
}

static void describe_show(const glim_visit *visit) {
    const glim_player *player = &visit->api->loop->player;
    const glim_source *source = player->source;
    const glim_message *message = visit->data;
    outline of = {player, source->script ? glim_script_file(source->script, 0) : NULL,
                  visit->exchange->reply};
    cJSON *inputs = cJSON_AddArrayToObject(of.reply, "inputs");
    for (size_t i = 0; i < source->show->input_count; i++) {
        glim_json_describe(glim_json_append(inputs), &source->show->inputs[i],
                           glim_compositor_stage(source->compositor)->inputs[i]);
    }
    of.scenes = cJSON_AddArrayToObject(of.reply, "scenes");
    list_layers(&of, source->show->layers, source->show->layer_count, of.reply);
    if (message->words.text[0]) {
        add_message(&of, message);
    }
}

void glim_answer_show(glim_exchange *exchange) {
    glim_api *api = exchange->user;
    pthread_mutex_lock(&api->message_lock);
    glim_message message = api->message;
    pthread_mutex_unlock(&api->message_lock);
    glim_api_on_loop((glim_visit){api, exchange, &message}, describe_show);
}
