/* An LED driver chip: its type, its place on a board, and its settings (docs/settings.md).
 * All of it is constant data. A field left at zero takes its default, and a chip ignores the
 * settings that it lacks. */
#ifndef GLIM_CHIP_H
#define GLIM_CHIP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct glim_chip_type glim_chip_type;

extern const glim_chip_type glim_is31fl3733;
extern const glim_chip_type glim_is31fl3736;
extern const glim_chip_type glim_is31fl3741;
extern const glim_chip_type glim_is31fl3195;
extern const glim_chip_type glim_is31fl3801;

/* A dot of a chip's matrix, counted from 1 as in the datasheets. OUTn of the 3195 is {1, n}, and
 * {0, 0} is not wired. */
typedef struct glim_pin {
    uint8_t sw, cs;
} glim_pin;

/* A dot's slot is its place in the chip's array of PWM bytes, which is in register order. */
#define GLIM_IS31FL3733_SLOT(sw, cs) (16 * (sw) + (cs)-17)
#define GLIM_IS31FL3736_SLOT(sw, cs) (16 * (sw) + 2 * (cs)-18)
#define GLIM_IS31FL3741_SLOT(sw, cs) ((cs) <= 30 ? 30 * (sw) + (cs)-31 : 9 * (sw) + (cs) + 230)
#define GLIM_IS31FL3801_SLOT(sw, cs) (16 * (sw) + (cs)-17)
#define GLIM_IS31FL3195_SLOT(out) ((out)-1)

enum {
    GLIM_IS31FL3733_SLOTS = 192,
    GLIM_IS31FL3736_SLOTS = 191,
    GLIM_IS31FL3741_SLOTS = 351,
    GLIM_IS31FL3801_SLOTS = 143,
    GLIM_IS31FL3195_SLOTS = 4
};

/* De-ghost resistors. The 3801 has the first four, and those marked as its own. */
enum {
    GLIM_PULL_NONE = 1,
    GLIM_PULL_500,
    GLIM_PULL_1K,
    GLIM_PULL_2K,
    GLIM_PULL_4K,
    GLIM_PULL_8K,
    GLIM_PULL_16K,
    GLIM_PULL_32K,
    GLIM_PULL_3801_1K_ALWAYS = 5,
    GLIM_PULL_3801_2K_ALWAYS,
    GLIM_PULL_3801_4K_ALWAYS,
    GLIM_PULL_3801_8K_ALWAYS
};

/* PWM frequencies: of the 3733B and 3736B, of the 3741A, and of the 3801. */
enum {
    GLIM_PWM_3733_8400_HZ = 1,
    GLIM_PWM_3733_4200_HZ,
    GLIM_PWM_3733_26700_HZ,
    GLIM_PWM_3733_2100_HZ,
    GLIM_PWM_3733_1050_HZ,
    GLIM_PWM_3741_29000_HZ = 1,
    GLIM_PWM_3741_3600_HZ = 4,
    GLIM_PWM_3741_1800_HZ = 8,
    GLIM_PWM_3741_900_HZ = 12,
    GLIM_PWM_3801_55000_HZ = 1,
    GLIM_PWM_3801_32000_HZ,
    GLIM_PWM_3801_4000_HZ,
    GLIM_PWM_3801_2000_HZ,
    GLIM_PWM_3801_1000_HZ,
    GLIM_PWM_3801_500_HZ,
    GLIM_PWM_3801_250_HZ,
    GLIM_PWM_3801_80000_HZ
};

enum { GLIM_SYNC_MASTER = 1, GLIM_SYNC_SLAVE };
enum { GLIM_PUMP_AUTO, GLIM_PUMP_1X, GLIM_PUMP_1_5X };
enum { GLIM_SLEEP_LIGHT = 1, GLIM_SLEEP_DEEP };
enum { GLIM_SLIDER_LINE = 1, GLIM_SLIDER_WHEEL };

/* What pulls INTB low, as bits. */
enum {
    GLIM_INTERRUPT_OPEN = 1,
    GLIM_INTERRUPT_SHORT = 2,
    GLIM_INTERRUPT_BREATH = 4,
    GLIM_INTERRUPT_AUTO_CLEAR = 8
};

typedef struct glim_mux_type glim_mux_type;
extern const glim_mux_type glim_tca9548a;

typedef struct glim_mux {
    const glim_mux_type *type; /* NULL: the chip is on the bus itself. */
    uint8_t address, channel;  /* 70h to 77h, and 0 to 7 */
} glim_mux;

/* A GPIO line of a Linux host. Firmware has callbacks instead: glim_pins in glim/wire.h. */
typedef struct glim_gpio {
    const char *device; /* Such as "/dev/gpiochip0"; NULL if the pin is not wired. */
    uint16_t line;
} glim_gpio;

#define GLIM_TOUCH_KEYS 11
#define GLIM_SLIDER_KEYS 6

/* The touch half of a 3801. A set of keys has bit n for KEYn. A number that the chip does not
 * offer becomes the nearest that it does. */
typedef struct glim_touch {
    uint16_t unused_keys, wake_keys;
    uint16_t quiet_keys;           /* These do not pull INTB low. */
    uint16_t gpio_keys, gpio_high; /* Outputs, and those of them that start high. */
    uint8_t thresholds[GLIM_TOUCH_KEYS];
    uint8_t slider;                        /* GLIM_SLIDER_... */
    uint8_t slider_keys[GLIM_SLIDER_KEYS]; /* From end to end; all zero means KEY5 to KEY10. */
    uint8_t slider_calibration[GLIM_SLIDER_KEYS];
    bool endless_press; /* A key that is held is never calibrated away. */
    bool vdd_reference, high_scan_voltage;
    uint16_t gain, max_keys, max_press_ms, noise_threshold;
    uint16_t sleep_after_ms, sleep_divider, wake_threshold;
    uint16_t samples, sample_time, cycle_delay_ms, discharge_us;
    uint16_t calibration_samples, negative_count, negative_threshold, negative_limit;
    uint16_t interrupt_clear_ms, repeat_ms, repeat_after_ms;
    uint16_t scan_khz[4], spread_rate, spread_amplitude;
} glim_touch;

/* The settings that few boards need. */
typedef struct glim_chip_options {
    glim_mux mux;
    glim_gpio sdb, intb;
    uint16_t dark_shutdown_ms; /* Shuts the chip down once it has been dark for so long. */
    uint8_t interrupts;        /* 3733, 3736, 3741: GLIM_INTERRUPT_... */
    bool test_mode_guard;      /* 3733: each refresh also takes the chip out of test mode. */

    /* 3801 */
    bool single_writes; /* One register for each write. */
    bool phase_shift;   /* by 180 degrees */
    uint8_t spread_percent;
    uint16_t spread_cycle_us;
    const glim_touch *touch; /* NULL leaves the touch half alone. */

    /* 3195. A set of outputs has bit n - 1 for OUTn. */
    uint8_t unused_outputs;
    uint8_t unpumped_outputs; /* Their LEDs are not fed from VOUT. */
    uint8_t pump;             /* GLIM_PUMP_... */
    bool pump_starts_high;
    uint16_t headroom_mv;
    uint8_t band;  /* Fixes the current band at 1 to 4 quarters; by default it follows the light. */
    uint8_t sleep; /* GLIM_SLEEP_... */
    bool short_phase_delay;
} glim_chip_options;

#define GLIM_DEFAULT_CURRENT 0.125f

typedef struct glim_chip {
    const glim_chip_type *type;
    uint8_t address;          /* 7-bit */
    uint8_t bus;              /* Index into the caller's buses. */
    uint8_t sw_pull, cs_pull; /* GLIM_PULL_... */
    uint8_t pwm_frequency;    /* GLIM_PWM_... */
    uint8_t rows;             /* The SW lines scanned: 9 on a 3741 and 8 on a 3801 by default. */
    uint8_t sync;             /* 3733, 3736: GLIM_SYNC_... */
    bool high_logic;          /* 3741, 3801: inputs switch at 2.4 and 0.6 V, not 1.4 and 0.4. */
#ifndef __AVR__    /* These are for calibration. An AVR has none, and keeps constants in RAM. */
    float current; /* The share of full drive that white gets; 1/8 by default. */
    uint32_t resistor_ohms; /* R_EXT or R_ISET; the datasheet's typical one by default. */
#endif
    const glim_chip_options *options;
} glim_chip;

#endif
