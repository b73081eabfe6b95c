/* Runs the sequences that are due, in the order of their own clocks. */
#include "engine/lua/schedule.h"

#include "engine/host/keyboard.h"

#include "engine/core/ease.h"
#include "engine/core/inspect.h"

#define ROUNDING_SECONDS 1e-6 /* Three waits of 0.1 end with the frame at 0.3. */
#define STEPS_PER_TURN 100

glim_sequence *glim_lua_start_sequence(lua_State *lua, int argument_count) {
    glim_script *script = glim_script_of(lua);
    glim_schedule *schedule = script->schedule;
    size_t slot = 0;
    while (slot < schedule->slots_used && schedule->sequences[slot].thread) {
        slot++;
    }
    if (slot == GLIM_LUA_MAX_SEQUENCES) {
        lua_pop(lua, argument_count + 1);
        return NULL;
    }
    const glim_place defined = glim_lua_place_of_function(lua, -argument_count - 1);
    lua_State *thread = lua_newthread(lua);
    const int reference = luaL_ref(lua, LUA_REGISTRYINDEX);
    lua_xmove(lua, thread, argument_count + 1);
    schedule->slots_used += slot == schedule->slots_used;
    schedule->sequences[slot] =
        (glim_sequence){.thread = thread,
                        .reference = reference,
                        .number = schedule->started++,
                        .place = defined.source ? defined : glim_lua_place(lua),
                        .argument_count = argument_count,
                        .wake = schedule->running ? schedule->running->clock : script->frame_time};
    return &schedule->sequences[slot];
}

static bool is_chosen(glim_key_choice keys, const glim_event *event) {
    if (keys.keyboard_key) {
        return keys.keyboard_key == glim_keyboard_key_at(event->x, event->y);
    }
    const glim_zone zone = keys.zone;
    bool inside = !zone.runs;
    for (size_t i = 0; i < zone.run_count && !inside; i++) {
        inside = event->led - zone.runs[i].first < zone.runs[i].count;
    }
    return inside;
}

static void push_key(lua_State *lua, const glim_event *event) {
    glim_lua_push_led(lua, event->led);
    lua_pushnumber(lua, (double)event->x);
    lua_setfield(lua, -2, "x");
    lua_pushnumber(lua, (double)event->y);
    lua_setfield(lua, -2, "y");
    const char *keyboard_key = glim_keyboard_key_at(event->x, event->y);
    if (keyboard_key) {
        lua_pushstring(lua, keyboard_key);
        lua_setfield(lua, -2, "name");
    }
}

static void hand_out_key(lua_State *lua, void *user) {
    const glim_event *event = user;
    glim_script *script = glim_script_of(lua);
    glim_schedule *schedule = script->schedule;
    for (size_t i = 0; i < schedule->slots_used && event->down; i++) {
        glim_sequence *sequence = &schedule->sequences[i];
        if (sequence->thread && sequence->waiting == GLIM_WAITING_KEY &&
            is_chosen(sequence->keys, event)) {
            push_key(lua, event);
            lua_xmove(lua, sequence->thread, 1);
            sequence->argument_count = 1;
            sequence->waiting = GLIM_WAITING_TIME;
            sequence->wake = script->frame_time;
        }
    }
    for (size_t i = 0; i < schedule->handler_count; i++) {
        glim_handler *handler = &schedule->handlers[i];
        if (!handler->failed && handler->down == event->down && is_chosen(handler->keys, event)) {
            lua_rawgeti(lua, LUA_REGISTRYINDEX, handler->function);
            push_key(lua, event);
            glim_sequence *sequence = glim_lua_start_sequence(lua, 1);
            if (sequence) { /* Otherwise keys come faster than their handlers end. */
                sequence->handler = handler;
            }
        }
    }
}

static void move_glides(const glim_script *script, double time) {
    const glim_schedule *schedule = script->schedule;
    for (size_t i = 0; i < schedule->slots_used; i++) {
        const glim_sequence *sequence = &schedule->sequences[i];
        const glim_glide *glide = &sequence->glide;
        if (!sequence->thread || !glide->active) {
            continue;
        }
        glim_value value = glide->to;
        if (time < sequence->wake) {
            const double passed = time > sequence->clock ? time - sequence->clock : 0;
            const float share = (float)(passed / (sequence->wake - sequence->clock));
            value = glim_value_mix(script->inputs[glide->input].type, glide->from, glide->to,
                                   glim_eased(glide->ease, share));
        }
        glim_compositor_set_input(script->compositor, glide->input, value);
    }
}

/* Frees a slot without touching the Lua stack's size or allocating. */
static void end_sequence(glim_script *script, glim_sequence *sequence) {
    luaL_unref(script->sandbox.lua, LUA_REGISTRYINDEX, sequence->reference);
    sequence->thread = NULL;
}

static void take_turn(lua_State *lua, void *user) {
    glim_sequence *sequence = user;
    glim_script *script = glim_script_of(lua);
    glim_lua_spend(lua, STEPS_PER_TURN + script->schedule->slots_used);
    const int argument_count = sequence->argument_count;
    sequence->argument_count = 0;
    sequence->waiting = GLIM_WAITING_FRAME; /* Unless it says what else it waits for. */
    int result_count = 0;
    const int status = lua_resume(sequence->thread, lua, argument_count, &result_count);
    if (status == LUA_YIELD) {
        lua_pop(sequence->thread, result_count);
    } else if (status == LUA_OK) {
        end_sequence(script, sequence);
    } else {
        glim_sandbox_explain(sequence->thread, status, script->sandbox.error);
        lua_pushnil(lua);
        lua_error(lua);
    }
}

static void run(glim_script *script, glim_sequence *sequence) {
    glim_error error;
    move_glides(script, sequence->wake);
    sequence->glide.active = false;
    script->time = sequence->clock = sequence->wake;
    script->sandbox.place = sequence->place;
    script->schedule->running = sequence;
    if (!glim_sandbox_run(&script->sandbox, take_turn, sequence, &error)) {
        if (!sequence->handler || !sequence->handler->failed) {
            glim_script_drop(script, &error);
        }
        if (sequence->handler) {
            sequence->handler->failed = true;
        }
        end_sequence(script, sequence);
    }
    script->schedule->running = NULL;
}

static glim_sequence *earliest(glim_schedule *schedule) {
    glim_sequence *first = NULL;
    for (size_t i = 0; i < schedule->slots_used; i++) {
        glim_sequence *sequence = &schedule->sequences[i];
        if (sequence->thread && sequence->waiting == GLIM_WAITING_TIME &&
            (!first || sequence->wake < first->wake ||
             (sequence->wake == first->wake && sequence->number < first->number))) {
            first = sequence;
        }
    }
    return first;
}

/* Moves every clock alike, so that sequences stay in step with each other. */
static void shift_clocks(glim_schedule *schedule, double seconds) {
    for (size_t i = 0; i < schedule->slots_used; i++) {
        schedule->sequences[i].clock += seconds;
        schedule->sequences[i].wake += seconds;
    }
}

/* What was missed is replayed for as long as there is work to spare. The rest of the gap, which
 * may be years, is then left out. Sequences that are merely due run in any case. */
static void run_due(glim_script *script) {
    const double time = script->frame_time;
    glim_sequence *next = NULL;
    while ((next = earliest(script->schedule)) && next->wake <= time + ROUNDING_SECONDS) {
        if (next->wake < time - ROUNDING_SECONDS && !glim_script_may_catch_up(script)) {
            shift_clocks(script->schedule, time - next->wake);
            return;
        }
        run(script, next);
    }
}

static double next_need(const glim_schedule *schedule, double time) {
    double need = GLIM_NEVER;
    for (size_t i = 0; i < schedule->slots_used; i++) {
        const glim_sequence *sequence = &schedule->sequences[i];
        if (sequence->thread && sequence->waiting != GLIM_WAITING_KEY) {
            const double wake = sequence->wake - ROUNDING_SECONDS;
            const bool moves = sequence->waiting == GLIM_WAITING_FRAME || sequence->glide.active;
            need = glim_sooner(need, moves || wake < time ? time : wake);
        }
    }
    return need;
}

double glim_script_run_sequences(glim_script *script) {
    glim_schedule *schedule = script->schedule;
    const double time = script->frame_time;
    if (time < schedule->last_time) { /* Lua cannot be wound back, so it goes on from here. */
        shift_clocks(schedule, time - schedule->last_time);
    }
    schedule->last_time = time;
    for (size_t i = 0; i < schedule->slots_used; i++) {
        glim_sequence *sequence = &schedule->sequences[i];
        if (sequence->waiting == GLIM_WAITING_FRAME) {
            sequence->waiting = GLIM_WAITING_TIME;
            sequence->wake = time;
        }
    }
    run_due(script);
    const glim_stage *stage = glim_compositor_stage(script->compositor);
    for (size_t i = 0; i < stage->event_count && schedule->slots_used + schedule->handler_count > 0;
         i++) {
        glim_error error;
        glim_event event = stage->events[i];
        if (!glim_sandbox_run(&script->sandbox, hand_out_key, &event, &error)) {
            glim_script_drop(script, &error);
        }
        run_due(script);
    }
    move_glides(script, time);
    return next_need(schedule, time);
}
