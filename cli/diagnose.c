/* glim diagnose: finds open and shorted LEDs with the chips' own detection. */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "cli/rig.h"

enum { MAP_COLUMNS = 48, MAP_ROWS = 48 };

typedef struct diagnosis {
    glim_rig *rig;
    size_t chip; /* The one being tested. */
    struct chip_result {
        const char *untested; /* Why it was not tested, or NULL. */
        uint8_t dots[GLIM_IS31FL3741_SLOTS];
    } * chips;
    size_t tested_leds, faulty_leds;
} diagnosis;

/* GLIM_FOUND_... bits. */
static unsigned faults_of(const diagnosis *found, size_t index, size_t channel) {
    const glim_led *led = &found->rig->board->leds[index];
    const int slot =
        glim_chip_slot(&found->rig->board->chips[led->chip], glim_channel_pin(led, channel));
    return slot < 0 ? 0 : found->chips[led->chip].dots[slot];
}

static unsigned faults_of_led(const diagnosis *found, size_t index) {
    unsigned faults = 0;
    for (size_t channel = 0; channel < GLIM_CHANNEL_COUNT; channel++) {
        faults |= faults_of(found, index, channel);
    }
    return faults;
}

static const char *fault_name(unsigned faults) {
    return faults & GLIM_FOUND_SHORT ? "short" : "open";
}

/* ---- As text ---- */

/* Where LEDs share a cell, the later of these marks wins. */
static void print_map(const diagnosis *found) {
    static const char marks[] = " ?.OS";
    const glim_rig *rig = found->rig;
    const unsigned columns = rig->board->columns < MAP_COLUMNS ? rig->board->columns : MAP_COLUMNS;
    const unsigned rows = rig->board->rows < MAP_ROWS ? rig->board->rows : MAP_ROWS;
    uint8_t cells[MAP_ROWS][MAP_COLUMNS] = {{0}};
    for (size_t i = 0; i < rig->board->led_count; i++) {
        const unsigned faults = faults_of_led(found, i);
        const uint8_t sound = found->chips[rig->board->leds[i].chip].untested ? 1 : 2;
        const uint8_t mark = faults & GLIM_FOUND_SHORT ? 4 : faults ? 3 : sound;
        uint8_t *cell = &cells[lroundf(rig->y[i] * (float)(rows - 1))]
                              [lroundf(rig->x[i] * (float)(columns - 1))];
        *cell = mark > *cell ? mark : *cell;
    }
    for (unsigned row = 0; row < rows; row++) {
        unsigned used = columns;
        while (used && !cells[row][used - 1]) {
            used--;
        }
        for (unsigned column = 0; column < used; column++) {
            printf(" %c", marks[cells[row][column]]);
        }
        putchar('\n');
    }
    puts("\n. sound   O open   S short   ? not tested\n");
}

static void print_text(const diagnosis *found) {
    const glim_board *board = found->rig->board;
    print_map(found);
    for (size_t i = 0; i < board->chip_count; i++) {
        if (found->chips[i].untested) {
            printf("Chip %zu was not tested: %s.\n", i + 1, found->chips[i].untested);
        }
    }
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        for (size_t channel = 0; channel < GLIM_CHANNEL_COUNT; channel++) {
            if (faults_of(found, i, channel)) {
                printf(
                    "%s at %g, %g: %s is %s (chip %u, %s)\n", glim_led_label(board, i).text,
                    (double)led->x, (double)led->y, glim_channel_names[channel],
                    faults_of(found, i, channel) & GLIM_FOUND_SHORT ? "shorted" : "open",
                    led->chip + 1U,
                    glim_pin_label(&board->chips[led->chip], glim_channel_pin(led, channel)).text);
            }
        }
    }
    printf("LEDs tested: %zu. Faulty: %zu.\n", found->tested_leds, found->faulty_leds);
}

/* ---- As JSON. cJSON passes over a NULL parent, so only the end needs a check. ---- */

static cJSON *append_object(cJSON *array) {
    cJSON *object = array ? cJSON_CreateObject() : NULL;
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_fault(cJSON *array, const diagnosis *found, size_t index, size_t channel) {
    const glim_board *board = found->rig->board;
    const glim_led *led = &board->leds[index];
    cJSON *fault = append_object(array);
    cJSON_AddNumberToObject(fault, "led", (double)index + 1);
    if (board->names && board->names[index]) {
        cJSON_AddStringToObject(fault, "name", board->names[index]);
    }
    cJSON_AddNumberToObject(fault, "x", (double)led->x);
    cJSON_AddNumberToObject(fault, "y", (double)led->y);
    cJSON_AddStringToObject(fault, "channel", glim_channel_names[channel]);
    cJSON_AddNumberToObject(fault, "chip", led->chip + 1);
    cJSON_AddNumberToObject(fault, "sw", glim_channel_pin(led, channel).sw);
    cJSON_AddNumberToObject(fault, "cs", glim_channel_pin(led, channel).cs);
    cJSON_AddStringToObject(fault, "fault", fault_name(faults_of(found, index, channel)));
}

static bool print_json(const diagnosis *found) {
    const glim_board *board = found->rig->board;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "tested", (double)found->tested_leds);
    cJSON *faults = cJSON_AddArrayToObject(root, "faults");
    for (size_t i = 0; i < board->led_count * GLIM_CHANNEL_COUNT; i++) {
        if (faults_of(found, i / GLIM_CHANNEL_COUNT, i % GLIM_CHANNEL_COUNT)) {
            add_fault(faults, found, i / GLIM_CHANNEL_COUNT, i % GLIM_CHANNEL_COUNT);
        }
    }
    cJSON *untested = cJSON_AddArrayToObject(root, "untested");
    for (size_t i = 0; i < board->chip_count; i++) {
        cJSON *chip = found->chips[i].untested ? append_object(untested) : NULL;
        cJSON_AddNumberToObject(chip, "chip", (double)i + 1);
        cJSON_AddStringToObject(chip, "reason", found->chips[i].untested);
    }
    char *text = cJSON_Print(root);
    const bool printed = text && puts(text) >= 0;
    cJSON_free(text);
    cJSON_Delete(root);
    return printed;
}

/* ---- Testing ---- */

static void sleep_ms(void *user, unsigned ms) {
    const diagnosis *found = user;
    glim_hardware_bus_sleep(found->rig->hardware, found->rig->board->chips[found->chip].bus, ms);
}

static bool test_chips(diagnosis *found) {
    glim_rig *rig = found->rig;
    for (size_t i = 0; i < rig->board->chip_count; i++) {
        struct chip_result *result = &found->chips[i];
        found->chip = i;
        const glim_status status =
            glim_wire_diagnose(glim_output_wire(rig->output, i), glim_output_driver(rig->output, i),
                               result->dots, sleep_ms, found);
        if (status == GLIM_ERROR_UNSUPPORTED) {
            memset(result->dots, 0, sizeof result->dots);
            result->untested = glim_chip_facts_of(rig->board->chips[i].type)->has_diagnosis
                                   ? "an SMBus-only adapter cannot read it"
                                   : "it has no open and short detection";
        } else if (status != GLIM_OK) {
            glim_rig_lost(rig, i);
            return false;
        }
        if (!glim_rig_show(rig)) { /* This restores the chip. */
            return false;
        }
    }
    for (size_t i = 0; i < rig->board->led_count; i++) {
        found->tested_leds += !found->chips[rig->board->leds[i].chip].untested;
        found->faulty_leds += faults_of_led(found, i) != 0;
    }
    return true;
}

static int diagnose(glim_rig *rig, void *user) {
    (void)user;
    diagnosis found = {rig, .chips = calloc(rig->board->chip_count, sizeof *found.chips)};
    bool done = found.chips && test_chips(&found);
    if (done && glim_flag_text(rig->arguments, "json")) {
        done = print_json(&found);
    } else if (done) {
        print_text(&found);
    }
    free(found.chips);
    return done && found.tested_leds && !found.faulty_leds ? GLIM_EXIT_OK : GLIM_EXIT_FAILURE;
}

static int check(const glim_rig *rig, void *user) {
    (void)user;
    for (size_t i = 0; i < rig->board->chip_count; i++) {
        if (glim_chip_facts_of(rig->board->chips[i].type)->has_diagnosis) {
            return GLIM_EXIT_OK;
        }
    }
    glim_warn(&glim_console, "no chip of this board has open and short detection; \"glim "
                             "identify\" lights the LEDs one by one instead");
    return GLIM_EXIT_FAILURE;
}

static int run(const glim_arguments *arguments) {
    return glim_rig_run(arguments, &(glim_rig_job){true, check, diagnose});
}

static const glim_flag flags[] = {
    {"json", NULL, "Report as JSON"},
    {0},
};

const glim_command glim_command_diagnose = {
    .name = "diagnose",
    .summary = "Find open and shorted LEDs",
    .description = "Runs the open and short detection of each 3733, 3736, 3741 and 3801, and shows "
                   "the faulty LEDs on a map and by name. Dots to which the board wires no LED are "
                   "left out. The chips end dark, with the board's settings.\n"
                   "The exit status is 1 if an LED is faulty, or if none could be tested.",
    .examples = "glim diagnose --board adafruit-13x9 --bus 1\n"
                "glim diagnose --board my-board.lua --bus 1 --json",
    .groups = {{"Board", glim_rig_flags},
               {"Report", flags},
               {"Hardware", glim_bus_flags},
               {"Bus", glim_transfer_flags}},
    .run = run,
};
