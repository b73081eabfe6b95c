/* A board with its chips set up and no show on it, for the commands that bring hardware up. */
#ifndef GLIM_CLI_RIG_H
#define GLIM_CLI_RIG_H

#include "cli/hardware.h"

typedef struct glim_rig {
    const glim_arguments *arguments;
    const glim_board *board;
    glim_hardware *hardware;
    glim_output *output;
    float *r, *g, *b; /* The picture, which starts black. */
    float *x, *y;     /* Each LED's place, in 0..1. */
} glim_rig;

/* --board alone. */
extern const glim_flag glim_rig_flags[];

/* A command's work. Each gives an exit status, and has said what went wrong. */
typedef struct glim_rig_job {
    bool needs_bus;
    int (*check)(const glim_rig *rig, void *user); /* Only the board is there yet. */
    int (*run)(glim_rig *rig, void *user);
    void *user;
} glim_rig_job;

/* Loads the board, checks the job, sets the chips up dark, runs it, and shuts them down. */
int glim_rig_run(const glim_arguments *arguments, const glim_rig_job *job);

/* Brings the picture to the chips. Reports each chip that is lost, and then returns false. */
bool glim_rig_show(glim_rig *rig);

/* Reports that a chip stopped answering, and returns GLIM_EXIT_FAILURE. */
int glim_rig_lost(glim_rig *rig, size_t chip);

/* An LED has some of the four channels "red", "green", "blue" and "white". */
enum { GLIM_CHANNEL_COUNT = 4 };
extern const char *const glim_channel_names[GLIM_CHANNEL_COUNT];

glim_pin glim_channel_pin(const glim_led *led, size_t channel);

typedef struct glim_label {
    char text[80];
} glim_label;

/* Such as: LED 17 "esc"; and SW5 CS1, or OUT2. Both are safe to print. */
glim_label glim_led_label(const glim_board *board, size_t led);
glim_label glim_pin_label(const glim_chip *chip, glim_pin pin);

#endif
