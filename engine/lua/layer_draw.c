/* draw { function(canvas, t, dt) ... end }: a canvas that keeps what was drawn on it.
 *
 * The function runs `rate` times for each second of show time, however many frames there are. So
 * trails and simulations look the same at any frame rate, and after a late frame. */
#include <math.h>

#include "engine/lua/canvas_methods.h"
#include "engine/lua/script_parts.h"

#define LONGEST_REPLAY_SECONDS 2
#define ROUNDING_STEPS 1e-4

typedef struct drawing {
    const glim_lua_function *function;
    glim_lua_canvas *canvas;
    int canvas_reference;
} drawing;

typedef struct sheet {
    double drawn_at;
    glim_ink pixels[]; /* and as many spare ones */
} sheet;

static glim_needs measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    (void)layer;
    (void)block;
    const size_t cells = (size_t)layout->columns * layout->rows;
    return (glim_needs){.state_size = sizeof(sheet) + 2 * cells * sizeof(glim_ink)};
}

static void call_once(lua_State *lua, const drawing *own, double time, double step_seconds) {
    glim_lua_spend(lua, 20);
    glim_script_of(lua)->time = time;
    lua_pushvalue(lua, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, own->canvas_reference);
    lua_pushnumber(lua, time);
    lua_pushnumber(lua, step_seconds);
    lua_call(lua, 3, 0);
}

static double step_at(double time, double rate) { return floor(time * rate + ROUNDING_STEPS); }

static void call_steps(lua_State *lua, void *user) {
    const glim_context *context = user;
    const drawing *own = context->layer->data;
    const double drawn_at = ((const sheet *)context->state)->drawn_at;
    const double rate = (double)context->values[0].number;
    if (rate == 0) {
        call_once(lua, own, context->time, context->fresh ? 0 : context->time - drawn_at);
        return;
    }
    const double last = step_at(context->time, rate);
    const double due = context->fresh ? 1 : last - step_at(drawn_at, rate);
    for (int left = (int)fmin(due, ceil(LONGEST_REPLAY_SECONDS * rate)); left-- > 0;) {
        if (left == 0 || glim_script_may_catch_up(glim_script_of(lua))) {
            call_once(lua, own, (last - left) / rate, 1 / rate);
        }
    }
}

static glim_outlook update(glim_context *context) {
    const drawing *own = context->layer->data;
    const glim_layout *layout = &context->stage->layout;
    const double rate = (double)context->values[0].number;
    sheet *state = context->state;
    own->canvas->canvas = (glim_canvas){layout->columns, layout->rows, state->pixels,
                                        state->pixels + (size_t)layout->columns * layout->rows};
    glim_lua_call(own->function, context, call_steps, context);
    own->canvas->canvas.pixels = NULL;
    state->drawn_at = context->time;
    const double next_step = step_at(context->time, rate) + 1 - ROUNDING_STEPS / 2;
    return (glim_outlook){rate > 0 ? next_step / rate : GLIM_NEVER, GLIM_COVER_PARTIAL};
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_layout *layout = &context->stage->layout;
    sheet *state = context->state;
    const glim_canvas canvas = {layout->columns, layout->rows, state->pixels};
    for (size_t i = 0; i < span->count; i++) {
        const glim_ink paint =
            glim_canvas_get(&canvas, (int)(span->x[i] * (float)(canvas.width - 1) + 0.5f),
                            (int)(span->y[i] * (float)(canvas.height - 1) + 0.5f));
        const float alpha = paint.a > 0 ? paint.a : 1;
        span->r[i] = paint.r / alpha;
        span->g[i] = paint.g / alpha;
        span->b[i] = paint.b / alpha;
        span->a[i] = paint.a;
    }
}

static const glim_param params[] = {
    {"rate",
     GLIM_TYPE_NUMBER,
     {.number = 60},
     0,
     1000,
     .help = "Calls for each second; with 0, one at the start and one after each key or change"},
};

static const glim_effect effect = {
    .name = "draw",
    .help = "A canvas that a Lua function draws on",
    GLIM_PARAMS(params),
    .reactive = true,
    .reads_inputs = true,
    .measure = measure,
    .update = update,
    .draw = draw,
};

static void build(lua_State *lua, glim_layer *layer) {
    if (lua_rawgeti(lua, GLIM_LUA_ARGUMENTS, 1) != LUA_TFUNCTION) {
        glim_lua_fail(lua,
                      "draw needs a function first, as in draw { function(canvas, t) ... end }");
    }
    drawing *own = glim_lua_keep(lua, 1, sizeof *own);
    own->function = glim_lua_keep_function(
        lua, -1, "a draw layer runs Lua while the show plays; use a shader or a built-in effect");
    own->canvas = glim_lua_new_canvas(lua);
    own->canvas_reference = luaL_ref(lua, LUA_REGISTRYINDEX);
    layer->data = own;
}

const glim_layer_kind glim_kind_draw = {"draw", &effect, .max_items = 1, .build = build};
