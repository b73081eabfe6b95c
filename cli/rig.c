#include "cli/rig.h"

#include <stdio.h>
#include <stdlib.h>

#include "engine/core/layout.h"
#include "engine/lua/board.h"

const glim_flag glim_rig_flags[] = {
    {"board", "B", "A board file, a bundled board, or a bare chip such as is31fl3741@0x31"},
    {0},
};

const char *const glim_channel_names[GLIM_CHANNEL_COUNT] = {"red", "green", "blue", "white"};

glim_pin glim_channel_pin(const glim_led *led, size_t channel) {
    return (glim_pin[]){led->r, led->g, led->b, led->w}[channel];
}

glim_label glim_led_label(const glim_board *board, size_t led) {
    glim_label label;
    const char *name = board->names ? board->names[led] : NULL;
    snprintf(label.text, sizeof label.text, name ? "LED %zu \"%.48s\"" : "LED %zu%s", led + 1,
             name ? name : "");
    glim_make_printable(label.text);
    return label;
}

glim_label glim_pin_label(const glim_chip *chip, glim_pin pin) {
    glim_label label;
    if (chip->type == &glim_is31fl3195) {
        snprintf(label.text, sizeof label.text, "OUT%u", pin.cs);
    } else {
        snprintf(label.text, sizeof label.text, "SW%u CS%u", pin.sw, pin.cs);
    }
    return label;
}

static int report(glim_rig *rig, const glim_notice *notice) {
    glim_error message;
    glim_hardware_explain(rig->hardware, notice, &message);
    return glim_failure(&message);
}

int glim_rig_lost(glim_rig *rig, size_t chip) {
    return report(rig, &(glim_notice){chip, GLIM_ERROR_BUS});
}

bool glim_rig_show(glim_rig *rig) {
    glim_frame frame = {rig->board->led_count, rig->r,         rig->g, rig->b,
                        .until = GLIM_NEVER,   .changed = true};
    bool answered = true;
    do {
        glim_output_submit(rig->output, &frame);
        glim_hardware_flush(rig->hardware, rig->output);
        frame.changed = false;
        for (glim_notice notice; glim_output_take_notice(rig->output, &notice);) {
            report(rig, &notice);
            answered = false;
        }
    } while (answered && !glim_output_settled(rig->output));
    return answered;
}

static int run_on_hardware(glim_rig *rig, const glim_rig_job *job) {
    const glim_output_config config = {.board = rig->board,
                                       .buses = glim_hardware_buses(rig->hardware),
                                       .pins = glim_hardware_pins(rig->hardware)};
    const size_t size = glim_output_size(&config);
    const size_t count = rig->board->led_count;
    void *memory = malloc(size);
    float *planes = calloc(5 * count, sizeof *planes);
    const glim_status made = memory && planes
                                 ? glim_output_init(&rig->output, &config, memory, size)
                                 : GLIM_ERROR_MEMORY;
    int status = GLIM_EXIT_FAILURE;
    if (made == GLIM_OK) {
        rig->r = planes;
        rig->g = planes + count;
        rig->b = planes + 2 * count;
        rig->x = planes + 3 * count;
        rig->y = planes + 4 * count;
        glim_layout_of(rig->board, (glim_window){0}, rig->x, rig->y);
        status = glim_rig_show(rig) ? job->run(rig, job->user) : GLIM_EXIT_FAILURE;
        glim_output_suspend(rig->output);
        glim_hardware_flush(rig->hardware, rig->output);
    } else {
        glim_warn(&glim_console, "cannot drive this board: %s", glim_status_text(made));
    }
    free(planes);
    free(memory);
    return status;
}

static int run_on_board(glim_rig *rig, const glim_hardware_options *options,
                        const glim_rig_job *job) {
    glim_error error;
    if (!rig->board->chip_count) {
        return glim_wrong_call(rig->arguments, "this board has no chips");
    }
    int status = job->check(rig, job->user);
    if (status != GLIM_EXIT_OK) {
        return status;
    }
    rig->hardware = glim_hardware_open(rig->board, options, &error);
    if (!rig->hardware) {
        return glim_failure(&error);
    }
    glim_catch_signals();
    status = run_on_hardware(rig, job);
    return glim_hardware_close(rig->hardware, &error) ? status : glim_failure(&error);
}

int glim_rig_run(const glim_arguments *arguments, const glim_rig_job *job) {
    glim_hardware_options options = {0};
    const char *name = glim_flag_text(arguments, "board");
    if (!glim_hardware_read_flags(arguments, &options)) {
        return GLIM_EXIT_USAGE;
    }
    if (!name) {
        return glim_wrong_call(arguments, "name the board with --board; \"glim list\" shows some");
    }
    if (job->needs_bus && !options.bus_count) {
        return glim_wrong_call(arguments, "this is for real chips: name their bus with --bus");
    }
    glim_error error;
    glim_loaded_board *loaded = glim_board_load(name, &glim_console, &error);
    if (!loaded) {
        return glim_failure(&error);
    }
    glim_rig rig = {.arguments = arguments, .board = &loaded->board};
    const int status = run_on_board(&rig, &options, job);
    glim_board_free(loaded);
    return status;
}
