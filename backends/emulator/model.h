/* What the bus and the models of the chips share. The state holds no pointers, but for the hooks
 * and a transfer under way, so that it can live in a file that several processes map. */
#ifndef GLIM_EMULATOR_MODEL_H
#define GLIM_EMULATOR_MODEL_H

#include "backends/emulator/emulator.h"

enum { MODEL_PAGES = 5, MODEL_DOTS = 9 * 39, MODEL_TOUCH_KEYS = 11 };

#define MODEL_NS_PER_S 1e9

/* The 3733's auto breath. Times are on the chip's own clock. */
typedef struct model_breath {
    uint8_t latched[3][4];
    bool awaits_update; /* B_EN has risen, and 0Eh has not been written since. */
    bool reported[3];
    double started_s;
    double joined_s[192];
} model_breath;

typedef struct model_patterns {
    uint8_t latched[0x50];
    bool started[4];
    double started_s[4];
    uint8_t leader; /* The one of P1 to P3 that was started last. */
} model_patterns;

typedef struct model_touch {
    uint8_t saved[2][256];
    bool has_saved, asleep, sliding;
    uint16_t fingers;
    uint16_t absorbed; /* Fingers that a calibration has taken for background. */
    uint64_t pressed_ns[MODEL_TOUCH_KEYS], slid_ns, active_ns, repeat_ns;
} model_touch;

struct glim_emulated_chip {
    glim_emulated_spec spec;
    size_t index;
    bool unplugged, sdb_low;
    uint8_t dots[MODEL_DOTS]; /* glim_led_state, row by row */
    glim_emulated_counts counts;

    /* The chip's own clock read `clock_s` at `clock_ns`, and runs `clock_rate` times as fast. */
    double clock_s, clock_rate;
    uint64_t clock_ns;

    uint8_t registers[MODEL_PAGES][256];
    uint8_t page, pointer;
    bool detecting;
    double detected_s; /* When open and short detection will be, or was, complete. */
    bool interrupting;
    uint64_t interrupted_ns;
    union {
        model_breath breath;
        model_patterns patterns;
        model_touch touch;
    };

    /* The last answer, good until a register changes or, if it `moves`, until time does. */
    bool shone, moves;
    uint64_t shone_ns;
    float light[MODEL_DOTS];
    double ma;
};

struct glim_emulator {
    glim_emulated_bus settings;
    uint64_t now_ns;
    glim_emulator_counts counts;
    glim_emulator_hooks hooks;
    glim_fault planted;
    uint64_t planted_skip;
    double outside_sync; /* The speed of a SYNC master on another bus, or 0. */

    const glim_transfer *under_way;
    uint64_t under_way_sum, under_way_started_ns;
    glim_status outcome;

    size_t chip_count;
    glim_emulated_chip chips[GLIM_EMULATOR_MAX_CHIPS];
};

typedef enum model_sync { MODEL_SYNC_OFF, MODEL_SYNC_MASTER, MODEL_SYNC_SLAVE } model_sync;

/* A kind of chip. The functions from `header` on may be NULL. */
typedef struct model {
    const char *name;
    uint8_t first_address, address_count;
    uint8_t rows, columns;
    uint8_t head_size; /* The bytes of a write that come before its data. */
    bool paged;        /* F0h and above are the same on every page. */
    uint32_t typical_ohms, max_speed_hz;

    /* These two return what the datasheet has against it, or NULL. */
    const char *(*refuse_write)(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value);
    const char *(*refuse_read)(glim_emulated_chip *chip, unsigned page, unsigned reg);
    void (*store)(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value);
    uint8_t (*load)(glim_emulated_chip *chip, unsigned page, unsigned reg);

    bool (*header)(glim_emulated_chip *chip, uint8_t byte); /* False for an unknown one. */
    void (*power_up)(glim_emulated_chip *chip);             /* Sets the defaults that are not 0. */
    void (*catch_up)(glim_emulated_chip *chip);             /* Does what has fallen due by now. */
    bool (*is_enabled)(const glim_emulated_chip *chip);     /* SSD */
    model_sync (*sync)(const glim_emulated_chip *chip);
    double (*pace)(const glim_emulated_chip *chip); /* Of its clock; 1 at the default frequency. */
    /* Fills chip->light, which is dark, and sets chip->moves. Returns the mA of a light of 1. */
    double (*shine)(glim_emulated_chip *chip);
    bool (*is_offloaded)(glim_emulated_chip *chip, unsigned row, unsigned column);
} model;

extern const model glim_model_3733, glim_model_3736, glim_model_3741, glim_model_3195,
    glim_model_3801, glim_model_tca9548a;

/* emulator.c */
void glim_emulator_init(glim_emulator *emulator, const glim_emulated_bus *settings);
void glim_model_violate(const glim_emulated_chip *chip, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* chip.c */
const model *glim_model_of(const glim_emulated_chip *chip);
glim_emulator *glim_model_emulator(const glim_emulated_chip *chip);
uint64_t glim_model_now_ns(const glim_emulated_chip *chip);
double glim_model_clock_s(const glim_emulated_chip *chip);
void glim_model_catch_up(glim_emulated_chip *chip);
void glim_model_interrupt(glim_emulated_chip *chip, double ago_s); /* On its own clock. */
void glim_model_reset(glim_emulated_chip *chip);

/* Byte number `position` of a message. The first returns false if the rest is to be ignored. */
bool glim_model_write(glim_emulated_chip *chip, unsigned position, uint8_t byte);
uint8_t glim_model_read(glim_emulated_chip *chip, unsigned position);

/* Sets the rate of every chip's clock, after a change that may bear on one. */
void glim_model_retime(glim_emulator *emulator);

/* The speed of the SYNC master on this bus, or 0. */
double glim_model_sync_speed(const glim_emulator *emulator);

/* paging.c: registers F0h to FEh, which the 3733, 3736 and 3741 have in common. */
enum { MODEL_MASK = 0xF0, MODEL_STATUS = 0xF1, MODEL_COMMAND = 0xFD, MODEL_LOCK = 0xFE };
enum { MODEL_OPEN_FLAG = 1, MODEL_SHORT_FLAG = 2 };

const char *glim_paging_refuse_write(const glim_emulated_chip *chip, unsigned reg, uint8_t value,
                                     unsigned page_count, uint8_t mask_bits);
void glim_paging_store(glim_emulated_chip *chip, unsigned reg, uint8_t value);
uint8_t glim_paging_load(glim_emulated_chip *chip, unsigned reg);
void glim_paging_raise(glim_emulated_chip *chip, uint8_t mask_bit, uint8_t status_bit,
                       double ago_s);
void glim_paging_auto_clear(glim_emulated_chip *chip, uint8_t enable_bit);

/* scanning.c: the configuration register (SWS, OSDE, SSD) of the 3741 and 3801. */
unsigned glim_scanning_rows(uint8_t configuration);
void glim_scanning_configure(glim_emulated_chip *chip, uint8_t before, uint8_t after,
                             double row_time_s);

/* Fills a bank of flags with `stride` bytes for each row. Returns MODEL_OPEN_FLAG or
 * MODEL_SHORT_FLAG if it found any, or else 0. */
uint8_t glim_scanning_detect(const glim_emulated_chip *chip, uint8_t configuration,
                             unsigned columns, uint8_t *bank, unsigned stride);

/* breath.c: the curve of one of the 3733's timers, from its four registers. */
typedef struct model_breath_point {
    float level;
    double loop;    /* How many times T1 has begun anew. */
    double ended_s; /* How long ago it finished, or a negative number. */
} model_breath_point;

model_breath_point glim_breath_at(const uint8_t timer[4], double elapsed_s, double gamma);

/* pattern.c: where one of the 3195's patterns, and those that follow it, have got to. */
typedef struct model_pattern_point {
    bool running;
    bool past_last_peak;            /* Where the hold function would keep the light on. */
    unsigned pattern, color, phase; /* From 0; phases as in table 10. */
    float level;
} model_pattern_point;

model_pattern_point glim_pattern_at(const uint8_t latched[0x50], unsigned first, bool chained,
                                    unsigned readings, double elapsed_s);

/* touch.c: the 3801's touch half, which is its page 1. */
enum { MODEL_LED_HALF, MODEL_TOUCH_HALF };

void glim_touch_half_reset(glim_emulated_chip *chip);
void glim_touch_half_wake(glim_emulated_chip *chip);
void glim_touch_half_catch_up(glim_emulated_chip *chip);
const char *glim_touch_half_refuse_write(unsigned reg, uint8_t value);
const char *glim_touch_half_refuse_read(unsigned reg);
void glim_touch_half_store(glim_emulated_chip *chip, unsigned reg, uint8_t value);
uint8_t glim_touch_half_load(glim_emulated_chip *chip, unsigned reg);

/* The usual objections. */
#define MODEL_NO_REGISTER "does not exist"
#define MODEL_READ_ONLY "is read-only"
#define MODEL_WRITE_ONLY "is write-only"
#define MODEL_RESERVED "cannot take that value"
#define MODEL_TOO_EARLY "was read before detection was complete"

#endif
