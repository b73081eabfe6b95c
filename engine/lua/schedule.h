/* The sequences and key handlers of a script. Each sequence is a coroutine with its own clock. */
#ifndef GLIM_LUA_SCHEDULE_H
#define GLIM_LUA_SCHEDULE_H

#include "engine/lua/script_parts.h"

#define GLIM_LUA_MAX_SEQUENCES 256
#define GLIM_LUA_MAX_HANDLERS 512

/* The keys that something waits for. All zero means any. */
typedef struct glim_key_choice {
    glim_zone zone;
    const char *keyboard_key; /* One that the board has no LED for, in place of the zone. */
} glim_key_choice;

typedef struct glim_handler {
    int function, zone_holder; /* In the registry. */
    glim_key_choice keys;
    bool down, failed;
} glim_handler;

/* A value on its way, for as long as its sequence waits. */
typedef struct glim_glide {
    bool active;
    size_t input;
    glim_value from, to;
    glim_ease ease;
} glim_glide;

typedef enum glim_waiting { GLIM_WAITING_TIME, GLIM_WAITING_FRAME, GLIM_WAITING_KEY } glim_waiting;

typedef struct glim_sequence {
    lua_State *thread; /* NULL in a free slot. */
    int reference;
    uint64_t number; /* Of two that are due at once, the older runs first. */
    glim_place place;
    glim_handler *handler; /* The one that started it, if any. */
    int argument_count;    /* On the thread's stack, for its next turn. */

    double clock; /* When it last ran, or is running, were there no frames. */
    glim_waiting waiting;
    double wake;
    glim_key_choice keys;
    glim_glide glide;
} glim_sequence;

typedef struct glim_schedule {
    glim_sequence sequences[GLIM_LUA_MAX_SEQUENCES];
    size_t slots_used;
    uint64_t started;
    glim_sequence *running;
    glim_handler handlers[GLIM_LUA_MAX_HANDLERS];
    size_t handler_count;
    double last_time;
} glim_schedule;

/* Pops a function and its arguments into a sequence that is due now. NULL if there is no room. */
glim_sequence *glim_lua_start_sequence(lua_State *lua, int argument_count);

#endif
