/* Plays the exported show as an RGB Matrix effect. The engine drives the chips itself, so that it
 * can hand them fades; whatever QMK draws over the effect becomes its overrides. */
#include "glim_player.h"

#include "engine/output/state.h"
#include "glim/export.h"
#include "glim_qmk.h"

#define MISFIT_RED 40 /* What the effect shows if the export is for other wiring. */

static const char *const live_names[] = {"caps_lock",    "num_lock", "scroll_lock",
                                         "keymap_layer", "rgb_hue",  "rgb_saturation",
                                         "rgb_speed"};
enum { LIVE_COUNT = sizeof live_names / sizeof *live_names, FIRST_FRACTION = 4 };

static glim_engine *engine;
static bool active;
static bool covered[GLIM_QMK_LEDS]; /* QMK has drawn on it since the effect passed by. */
static uint8_t value_for_pwm[256];  /* The inverse of the board's gamma. */
static uint8_t white_pwm;           /* The PWM with which QMK would match the show's white. */

/* What the engine has been told. Telling it again would wake a show that stands still. */
static matrix_row_t told_keys[MATRIX_ROWS];
static int16_t told_live[LIVE_COUNT];
static int16_t told_val;

glim_engine *glim_qmk_engine(void) { return engine; }

static void invert_gamma(const glim_curve *curve) {
    unsigned pwm = 1;
    for (unsigned value = 1; value < 256; value++) {
        const float share = (float)value / 255;
        uint32_t level;
        glim_levels_of(curve, &share, 1, GLIM_PWM_STEP, &level);
        const uint32_t reached = value < 255 ? glim_nearest_step(level) : 255;
        while (pwm <= reached) {
            value_for_pwm[pwm++] = (uint8_t)value;
        }
    }
}

void glim_qmk_player_start(const glim_bus *bus) {
    glim_engine_config config = glim_exported.config;
    config.output.buses = bus;
    config.budget_clocks = GLIM_BUDGET_CLOCKS;
    if (!glim_qmk_export_fits() || glim_engine_init(&engine, &config, glim_exported.memory,
                                                    glim_exported.memory_size) != GLIM_OK) {
        return;
    }
    glim_engine_suspend(engine);
    invert_gamma(&config.output.board->gamma[1]);
    __builtin_memset(told_live, -1, sizeof told_live);
    told_val = -1;
}

/* QMK's white at a brightness setting, as a share of the chips' full drive. */
static float white_at(uint8_t val) {
    return (float)(hsv_to_rgb((hsv_t){.v = val}).r * GLIM_QMK_GAIN) / (255 * 255);
}

/* The highest setting gives the board's `current`, or the keyboard's own limit if that is less. */
static void tell_brightness(void) {
    const uint8_t val = rgb_matrix_get_val();
    if (val == told_val) {
        return;
    }
    told_val = val;
    const glim_board *board = glim_exported.config.output.board;
    float current = 0;
    for (const glim_chip *chip = board->chips; chip < board->chips + board->chip_count; chip++) {
        const float own = glim_current_of(chip);
        current = own > current ? own : current;
    }
    const float limit = white_at(RGB_MATRIX_MAXIMUM_BRIGHTNESS);
    const float wanted = val < RGB_MATRIX_MAXIMUM_BRIGHTNESS ? white_at(val) : limit;
    const float white = current < limit ? wanted * current / limit : wanted;
    glim_engine_set_brightness(engine, white / current);
    white_pwm = (uint8_t)(white * (255 * 255) / GLIM_QMK_GAIN + 0.5f);
}

static void tell_live_values(void) {
    const led_t locks = host_keyboard_led_state();
    const uint8_t values[LIVE_COUNT] = {
        locks.caps_lock,       locks.num_lock,
        locks.scroll_lock,     get_highest_layer(layer_state | default_layer_state),
        rgb_matrix_get_hue(),  rgb_matrix_get_sat(),
        rgb_matrix_get_speed()};
    for (size_t i = 0; i < LIVE_COUNT; i++) {
        if (values[i] != told_live[i]) {
            told_live[i] = values[i];
            glim_engine_set_number(engine, live_names[i],
                                   (float)values[i] / (i < FIRST_FRACTION ? 1.0f : 255.0f));
        }
    }
}

/* From the matrix, so that a key lights when it is pressed, however long a tap or combo waits. */
static void tell_keys(void) {
    for (uint8_t row = 0; row < MATRIX_ROWS; row++) {
        const matrix_row_t keys = matrix_get_row(row);
        const matrix_row_t moved = keys ^ told_keys[row];
        told_keys[row] = keys;
        for (uint8_t column = 0; moved && column < MATRIX_COLS; column++) {
            const uint8_t led = g_led_config.matrix_co[row][column];
            if ((moved >> column & 1) && led != NO_LED) {
                glim_engine_key(engine, led, keys >> column & 1);
            }
        }
    }
}

/* With the brightness at zero QMK keeps the chips, so that its indicators still light. */
bool glim_qmk_player_is_wanted(void) {
#if RGB_MATRIX_TIMEOUT > 0
    if (last_input_activity_elapsed() > (uint32_t)RGB_MATRIX_TIMEOUT) {
        return false;
    }
#endif
    return engine && rgb_matrix_is_enabled() && rgb_matrix_get_val() > 0 &&
           rgb_matrix_get_mode() == RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW;
}

bool glim_qmk_player_is_active(void) { return active; }

void glim_qmk_player_resume(void) { active = true; }

void glim_qmk_player_task(bool play) {
    if (play) {
        glim_engine_resume(engine);
        tell_brightness();
        tell_live_values();
        tell_keys();
    } else {
        glim_engine_suspend(engine);
    }
    glim_engine_task(engine, timer_read32());
    active = !glim_engine_asleep(engine);
}

void glim_qmk_player_cover(unsigned led) { covered[led] = true; }

/* The colour that gives the light of QMK's PWM bytes, or its hue at the show's brightness if that
 * is too low. */
static uint32_t override_for(rgb_t pwm) {
    uint8_t top = white_pwm ? white_pwm : 1;
    top = pwm.r > top ? pwm.r : top;
    top = pwm.g > top ? pwm.g : top;
    top = pwm.b > top ? pwm.b : top;
    return (uint32_t)value_for_pwm[pwm.r * 255 / top] << 16 |
           (uint32_t)value_for_pwm[pwm.g * 255 / top] << 8 | value_for_pwm[pwm.b * 255 / top];
}

void glim_qmk_player_present(void) {
    if (!glim_qmk_player_is_wanted()) {
        return;
    }
    tell_brightness();
    for (unsigned led = 0; led < GLIM_QMK_LEDS; led++) {
        glim_engine_override(engine, led,
                             covered[led] ? override_for(glim_qmk_drawn(led)) : GLIM_NO_OVERRIDE);
    }
}

/* As under any effect, LEDs that the flags leave out keep what QMK gives them. */
bool glim_qmk_effect(effect_params_t *params) {
    RGB_MATRIX_USE_LIMITS(first, end);
    for (uint8_t led = first; led < end; led++) {
        const bool shown = g_led_config.flags[led] & params->flags;
        if (shown) {
            rgb_matrix_set_color(led, engine ? 0 : MISFIT_RED, 0, 0);
        }
        covered[led] = !shown;
    }
    return rgb_matrix_check_finished_leds(end);
}
