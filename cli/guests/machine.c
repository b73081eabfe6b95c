/* The live values that the machine knows: the time of day, the CPU's load and the lock lights. */
#include <glob.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/guests/guests.h"
#include "engine/core/inspect.h"
#include "engine/core/names.h"
#include "engine/host/clock.h"

typedef struct machine_guest machine_guest;

typedef struct reading {
    const char *name;
    /* Writes the value as text, or nothing if it is not known; returns the seconds that it holds.
     */
    double (*read)(machine_guest *machine, const struct reading *self, char *value);
    const char *detail;
} reading;

#define READING_COUNT 6

struct machine_guest {
    glim_guest guest;
    unsigned long long busy_ticks, all_ticks;
    uint64_t swaps_seen;
    double due[READING_COUNT];
    char last[READING_COUNT][16];
};

static double read_clock(machine_guest *machine, const reading *self, char *value) {
    (void)machine;
    const double now = glim_seconds_on(CLOCK_REALTIME);
    struct tm local = {0};
    localtime_r(&(time_t){(time_t)now}, &local);
    if (self->detail) {
        strftime(value, sizeof machine->last[0], "%H:%M", &local);
    } else {
        snprintf(value, sizeof machine->last[0], "%d", local.tm_sec);
    }
    return ceil(now + 1e-3) - now;
}

static double read_cpu(machine_guest *machine, const reading *self, char *value) {
    (void)self;
    char line[256] = "";
    FILE *file = fopen("/proc/stat", "re");
    const bool known = file && fgets(line, sizeof line, file);
    if (file) {
        fclose(file);
    }
    if (!known) {
        return GLIM_NEVER;
    }
    unsigned long long all = 0;
    unsigned long long busy = 0;
    char *field = line + strlen("cpu");
    for (int i = 0; i < 8; i++) { /* The fourth and fifth are idle and waiting. */
        const unsigned long long ticks = strtoull(field, &field, 10);
        all += ticks;
        busy += i == 3 || i == 4 ? 0 : ticks;
    }
    if (all > machine->all_ticks && busy >= machine->busy_ticks) {
        snprintf(
            value, sizeof machine->last[0], "%.2f",
            fmin(1, (double)(busy - machine->busy_ticks) / (double)(all - machine->all_ticks)));
    }
    machine->all_ticks = all;
    machine->busy_ticks = busy;
    return 0.5;
}

/* The kernel has a light for each keyboard. With none, it looks again now and then. */
static double read_lock(machine_guest *machine, const reading *self, char *value) {
    (void)machine;
    glob_t lights = {0};
    glob(self->detail, GLOB_NOSORT, NULL, &lights);
    for (size_t i = 0; i < lights.gl_pathc && value[0] != '1'; i++) {
        FILE *file = fopen(lights.gl_pathv[i], "re");
        if (file) {
            value[0] = fgetc(file) > '0' ? '1' : '0';
            fclose(file);
        }
    }
    globfree(&lights);
    return value[0] ? 0.1 : 5;
}

static const reading readings[READING_COUNT] = {
    {"clock", read_clock, "HH:MM"},
    {"seconds", read_clock},
    {"cpu", read_cpu},
    {"caps_lock", read_lock, "/sys/class/leds/*::capslock/brightness"},
    {"num_lock", read_lock, "/sys/class/leds/*::numlock/brightness"},
    {"scroll_lock", read_lock, "/sys/class/leds/*::scrolllock/brightness"},
};

/* A value that the user has set is theirs from then on. */
static bool is_wanted(const glim_player *player, const char *name) {
    const glim_source *source = player->source;
    for (size_t i = 0; i < player->setting_count; i++) {
        if (player->settings[i].action == GLIM_SET &&
            glim_name_equal(player->settings[i].name, name)) {
            return false;
        }
    }
    const long input = source->script ? glim_find_input(source->show, name, &(glim_error){0}) : -1;
    return input >= 0 && glim_script_input_is_live(source->script, (size_t)input);
}

static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    machine_guest *machine = (machine_guest *)guest;
    glim_player *player = &loop->player;
    if (machine->swaps_seen != player->swaps) {
        machine->swaps_seen = player->swaps;
        memset(machine->due, 0, sizeof machine->due);
        memset(machine->last, 0, sizeof machine->last);
    }
    double wake = GLIM_NEVER;
    for (size_t i = 0; i < READING_COUNT; i++) {
        if (now >= machine->due[i]) {
            glim_control control = {.action = GLIM_SET};
            snprintf(control.name, sizeof control.name, "%s", readings[i].name);
            machine->due[i] = is_wanted(player, control.name)
                                  ? now + readings[i].read(machine, &readings[i], control.value)
                                  : GLIM_NEVER;
            if (control.value[0] && strcmp(control.value, machine->last[i]) != 0) {
                memcpy(machine->last[i], control.value, sizeof machine->last[i]);
                player->disturbed |= glim_control_apply(&control, &player->venue.board->board,
                                                        player->source, &(glim_error){0});
            }
        }
        wake = fmin(wake, machine->due[i]);
    }
    return wake;
}

glim_guest *glim_machine_guest(glim_error *error) {
    return glim_guest_new(sizeof(machine_guest), (glim_guest){-1, serve, .close = glim_guest_free},
                          error);
}
