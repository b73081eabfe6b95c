/* stream { }: pixels from the network. A show names no port, so that playing one opens none. */
#include "backends/network/stream.h"
#include "engine/lua/layer.h"

static void build(lua_State *lua, glim_layer *layer) {
    if (lua_geti(lua, GLIM_LUA_ARGUMENTS, 1) != LUA_TNIL) {
        glim_lua_fail(lua,
                      "a show cannot open a port; write stream {}, and run glim with --listen URL");
    }
    lua_pop(lua, 1);
    layer->data = glim_lua_config(lua)->stream;
    if (!layer->data) {
        glim_lua_warn(lua, "this stream stays empty, since nothing is listened to; play the show "
                           "with an option such as --listen ddp://127.0.0.1");
    }
}

const glim_layer_kind glim_kind_stream = {
    .name = "stream", .effect = &glim_effect_stream, .max_items = 1, .build = build};
