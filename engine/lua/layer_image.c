/* image { "cat.gif", fit = "cover" }, and image { "a.png", "b.png", rate = 4 } */
#include "engine/core/names.h"
#include "engine/lua/layer.h"
#include "engine/lua/sandbox.h"
#include "engine/media/decode_limits.h"
#include "engine/media/words.h"

/* Decoding is not timed, so this is what bounds the clips of a show: to some hundreds. */
#define STEPS_PER_CLIP 50000

static const char *const keys[] = {"fit",  "rotate", "flip",  "align",     "sprite",
                                   "rate", "loop",   "times", "ping_pong", NULL};

/* What the show's clips have cost so far. They lie outside Lua's memory and its count of work. */
typedef struct clip_costs {
    uint64_t kept_bytes, pixels_decoded;
} clip_costs;

static void read_paths(lua_State *lua, glim_clip_request *request) {
    const int list = lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1) == LUA_TTABLE &&
                             lua_rawlen(lua, GLIM_LUA_ARGUMENTS) == 1
                         ? lua_gettop(lua)
                         : GLIM_LUA_ARGUMENTS;
    const size_t count = lua_rawlen(lua, list);
    if (count == 0) {
        glim_lua_fail(lua, "image needs a file or a folder, as in image { \"cat.gif\" }");
    }
    const char **paths = glim_lua_keep(lua, count, sizeof *paths);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(lua, list, (lua_Integer)i + 1);
        paths[i] = glim_lua_asset(lua, glim_lua_text(lua, -1, "an image's file"), "assets/clips");
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    request->paths = paths;
    request->path_count = count;
}

static void read_placement(lua_State *lua, glim_placement *placement) {
    const int table = GLIM_LUA_ARGUMENTS;
    placement->fit = (glim_fit)glim_lua_choice_field(lua, table, "fit", glim_fit_names, 0);
    placement->flip = (glim_flip)glim_lua_choice_field(lua, table, "flip", glim_flip_names, 0);
    glim_placement_align(placement,
                         glim_lua_choice_field(lua, table, "align", glim_align_names,
                                               glim_name_find(glim_align_names, "center")));
    if (!glim_placement_rotate(placement,
                               glim_lua_number_field(lua, table, "rotate", -360, 360, 0))) {
        glim_lua_fail_on(lua, "rotate", "rotate must be 0, 90, 180 or 270");
    }
}

/* A constant shift goes into the resampling, which is exact on any layout. One that changes stays
 * the layer's option, and the picture is kept whole. */
static double read_shift(lua_State *lua, const char *key, bool *movable) {
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, key)) {
        return 0;
    }
    double shift = 0;
    if (lua_type(lua, -1) == LUA_TNUMBER) {
        shift = glim_lua_number(lua, -1, key, -GLIM_MAX_PICTURE_SIDE, GLIM_MAX_PICTURE_SIDE);
        lua_pushnil(lua);
        lua_setfield(lua, GLIM_LUA_ARGUMENTS, key);
    } else {
        *movable = true;
    }
    lua_pop(lua, 1);
    return shift;
}

static void read_motion(lua_State *lua, glim_clip_options *options) {
    options->placement.x = read_shift(lua, "x", &options->movable);
    options->placement.y = read_shift(lua, "y", &options->movable);
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "scroll")) {
        return;
    }
    if (lua_type(lua, -1) == LUA_TSTRING) {
        glim_clip_scroll(options,
                         (glim_scroll)glim_lua_choice(lua, -1, "scroll", glim_scroll_names));
    } else {
        options->movable = true;
    }
    lua_pop(lua, 1);
}

static void read_timing(lua_State *lua, glim_clip_options *options) {
    const int table = GLIM_LUA_ARGUMENTS;
    options->rate = glim_lua_number_field(lua, table, "rate", GLIM_MIN_RATE, GLIM_MAX_RATE, 0);
    options->ping_pong = glim_lua_flag_field(lua, table, "ping_pong", false);
    options->forever = glim_lua_flag_field(lua, table, "loop", false);
    const bool once = !glim_lua_flag_field(lua, table, "loop", true);
    options->times = (uint32_t)glim_lua_integer_field(lua, table, "times", 1, GLIM_MAX_TIMES, 0);
    if (options->times > 0 && (once || options->forever)) {
        glim_lua_fail_on(lua, "times", "give either loop or times, not both");
    }
    options->times = once ? 1 : options->times;
}

static void read_sprite(lua_State *lua, glim_clip_options *options) {
    if (!glim_lua_field(lua, GLIM_LUA_ARGUMENTS, "sprite")) {
        return;
    }
    if (lua_istable(lua, -1) && glim_lua_list(lua, -1, "sprite") == 2) {
        lua_rawgeti(lua, -1, 1);
        lua_rawgeti(lua, -2, 2);
        options->sprite_width =
            (uint32_t)glim_lua_integer(lua, -2, "sprite", 1, GLIM_MAX_PICTURE_SIDE);
        options->sprite_height =
            (uint32_t)glim_lua_integer(lua, -1, "sprite", 1, GLIM_MAX_PICTURE_SIDE);
        lua_pop(lua, 2);
    } else if (!lua_isstring(lua, -1) || !glim_clip_sprite(options, lua_tostring(lua, -1))) {
        glim_lua_fail_on(lua, "sprite", "sprite must be a size in pixels, such as { 16, 16 }");
    }
    lua_pop(lua, 1);
}

static bool admit(void *lua, const char *path, glim_error *error) {
    return glim_lua_may_read(lua, path) ||
           glim_fail_at(error, path, 0, "it leads out of the show's folder; copy the file there");
}

/* Until `finish`, the layer's data is the request: a layer that is never used decodes nothing. */
static void build(lua_State *lua, glim_layer *layer) {
    const glim_script_config *config = glim_lua_config(lua);
    glim_clip_request *request = glim_lua_keep(lua, 1, sizeof *request);
    request->board = &config->board->board;
    request->window = config->window;
    request->reporter = config->reporter;
    request->admit = admit;
    read_paths(lua, request);
    read_placement(lua, &request->options.placement);
    read_motion(lua, &request->options);
    read_timing(lua, &request->options);
    read_sprite(lua, &request->options);
    layer->data = request;
}

static void free_clip(void *image) { glim_clip_free(image); }

static clip_costs *costs_of(lua_State *lua) {
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, keys) == LUA_TNIL) {
        lua_pop(lua, 1);
        lua_pushlightuserdata(lua, glim_lua_keep(lua, 1, sizeof(clip_costs)));
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, keys);
    }
    clip_costs *costs = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return costs;
}

static void finish(lua_State *lua, glim_layer *layer) {
    glim_clip_request request = *(const glim_clip_request *)layer->data;
    clip_costs *costs = costs_of(lua);
    request.user = lua;
    request.pixels_decoded = &costs->pixels_decoded;
    glim_lua_spend(lua, STEPS_PER_CLIP);
    glim_error error;
    glim_image *image = glim_clip_load(&request, &error);
    glim_sandbox_excuse_time(glim_sandbox_of(lua));
    if (!image) {
        glim_lua_fail(lua, "%s", error.text);
    }
    glim_lua_on_free(lua, free_clip, image);
    costs->kept_bytes +=
        image->frame_count * glim_image_frame_size(image, request.board->led_count);
    if (costs->kept_bytes > (uint64_t)GLIM_MAX_KEPT_MB << 20) {
        glim_lua_fail(lua, "the show's clips take more than the limit of %d MB", GLIM_MAX_KEPT_MB);
    }
    layer->data = image;
}

const glim_layer_kind glim_kind_image = {
    .name = "image",
    .effect = &glim_effect_image,
    .max_items = GLIM_MAX_CLIP_FRAMES,
    .keys = keys,
    .build = build,
    .finish = finish,
};
