#include "engine/lua/chip_settings.h"

#include <string.h>

#include "backends/chips/facts.h"

#define CHOICE(word, constant)                                                                     \
    { word, constant, #constant }
#define AS_IT_IS(number) CHOICE(#number, number)

static const glim_setting_choice pulls[] = {
    CHOICE("none", GLIM_PULL_NONE), CHOICE("500", GLIM_PULL_500),   CHOICE("1000", GLIM_PULL_1K),
    CHOICE("2000", GLIM_PULL_2K),   CHOICE("4000", GLIM_PULL_4K),   CHOICE("8000", GLIM_PULL_8K),
    CHOICE("16000", GLIM_PULL_16K), CHOICE("32000", GLIM_PULL_32K), {0}};
static const glim_setting_choice pulls_3801[] = {CHOICE("none", GLIM_PULL_NONE),
                                                 CHOICE("500", GLIM_PULL_500),
                                                 CHOICE("1000", GLIM_PULL_1K),
                                                 CHOICE("2000", GLIM_PULL_2K),
                                                 CHOICE("1000 always", GLIM_PULL_3801_1K_ALWAYS),
                                                 CHOICE("2000 always", GLIM_PULL_3801_2K_ALWAYS),
                                                 CHOICE("4000 always", GLIM_PULL_3801_4K_ALWAYS),
                                                 CHOICE("8000 always", GLIM_PULL_3801_8K_ALWAYS),
                                                 {0}};

#define HZ(chip, hz) CHOICE(#hz, GLIM_PWM_##chip##_##hz##_HZ)

static const glim_setting_choice frequencies_3733[] = {
    HZ(3733, 1050), HZ(3733, 2100), HZ(3733, 4200), HZ(3733, 8400), HZ(3733, 26700), {0}};
static const glim_setting_choice frequencies_3741[] = {
    HZ(3741, 900), HZ(3741, 1800), HZ(3741, 3600), HZ(3741, 29000), {0}};
static const glim_setting_choice frequencies_3801[] = {
    HZ(3801, 250),   HZ(3801, 500),   HZ(3801, 1000),
    HZ(3801, 2000),  HZ(3801, 4000),  HZ(3801, 32000),
    HZ(3801, 55000), HZ(3801, 80000), {0}};

static const glim_setting_choice syncs[] = {
    CHOICE("master", GLIM_SYNC_MASTER), CHOICE("slave", GLIM_SYNC_SLAVE), {0}};

/* The 3741 has all but the first. */
static const glim_setting_choice interrupts[] = {CHOICE("breath", GLIM_INTERRUPT_BREATH),
                                                 CHOICE("open", GLIM_INTERRUPT_OPEN),
                                                 CHOICE("short", GLIM_INTERRUPT_SHORT),
                                                 CHOICE("auto_clear", GLIM_INTERRUPT_AUTO_CLEAR),
                                                 {0}};
static const glim_setting_choice spreads[] = {
    AS_IT_IS(5), AS_IT_IS(15), AS_IT_IS(24), AS_IT_IS(34), {0}};
static const glim_setting_choice spread_cycles[] = {
    AS_IT_IS(660), AS_IT_IS(820), AS_IT_IS(1200), AS_IT_IS(1980), {0}};
static const glim_setting_choice pumps[] = {CHOICE("auto", GLIM_PUMP_AUTO),
                                            CHOICE("1x", GLIM_PUMP_1X),
                                            CHOICE("1.5x", GLIM_PUMP_1_5X),
                                            {0}};
static const glim_setting_choice headrooms[] = {AS_IT_IS(50),  AS_IT_IS(100), AS_IT_IS(125),
                                                AS_IT_IS(150), AS_IT_IS(175), AS_IT_IS(200),
                                                AS_IT_IS(250), AS_IT_IS(300), {0}};
static const glim_setting_choice sleeps[] = {
    CHOICE("light", GLIM_SLEEP_LIGHT), CHOICE("deep", GLIM_SLEEP_DEEP), {0}};
static const glim_setting_choice sliders[] = {
    CHOICE("line", GLIM_SLIDER_LINE), CHOICE("wheel", GLIM_SLIDER_WHEEL), {0}};

#define MEMBER(holder, type, name, count)                                                          \
#name, holder, offsetof(type, name), sizeof(((type *)0)->name) / (count), count
#define CHIP(name) MEMBER(GLIM_IN_CHIP, glim_chip, name, 1)
#define OPTION(name) MEMBER(GLIM_IN_OPTIONS, glim_chip_options, name, 1)
#define TOUCH_ARRAY(name, count) MEMBER(GLIM_IN_TOUCH, glim_touch, name, count), "3801"
#define TOUCH(name) TOUCH_ARRAY(name, 1)

#define ONE_OF(list) GLIM_SETTING_CHOICE, .choices = (list)
#define KEYS GLIM_SETTING_NUMBER_SET, 0, GLIM_TOUCH_KEYS - 1

const glim_setting glim_chip_settings[] = {
    {CHIP(sw_pull), "3733 3736 3741", ONE_OF(pulls)},
    {CHIP(cs_pull), "3733 3736 3741", ONE_OF(pulls)},
    {CHIP(sw_pull), "3801", ONE_OF(pulls_3801)},
    {CHIP(cs_pull), "3801", ONE_OF(pulls_3801)},
    {CHIP(pwm_frequency), "3733 3736", ONE_OF(frequencies_3733)},
    {CHIP(pwm_frequency), "3741", ONE_OF(frequencies_3741)},
    {CHIP(pwm_frequency), "3801", ONE_OF(frequencies_3801)},
    {CHIP(rows), "3741 3801", GLIM_SETTING_NUMBER, 1, 9},
    {CHIP(sync), "3733 3736", ONE_OF(syncs)},
    {CHIP(high_logic), "3741 3801", GLIM_SETTING_FLAG},

    {OPTION(dark_shutdown_ms), "3733 3736 3741 3195 3801", GLIM_SETTING_NUMBER, 0, 60000},
    {OPTION(interrupts), "3733 3736", GLIM_SETTING_CHOICE_SET, .choices = interrupts},
    {OPTION(interrupts), "3741", GLIM_SETTING_CHOICE_SET, .choices = interrupts + 1},
    {OPTION(test_mode_guard), "3733", GLIM_SETTING_FLAG},
    {OPTION(single_writes), "3801", GLIM_SETTING_FLAG},
    {OPTION(phase_shift), "3801", GLIM_SETTING_FLAG},
    {OPTION(spread_percent), "3801", ONE_OF(spreads)},
    {OPTION(spread_cycle_us), "3801", ONE_OF(spread_cycles)},
    {OPTION(unused_outputs), "3195", GLIM_SETTING_NUMBER_SET, 1, 4},
    {OPTION(unpumped_outputs), "3195", GLIM_SETTING_NUMBER_SET, 1, 4},
    {OPTION(pump), "3195", ONE_OF(pumps)},
    {OPTION(pump_starts_high), "3195", GLIM_SETTING_FLAG},
    {OPTION(headroom_mv), "3195", ONE_OF(headrooms)},
    {OPTION(band), "3195", GLIM_SETTING_NUMBER, 1, 4},
    {OPTION(sleep), "3195", ONE_OF(sleeps)},
    {OPTION(short_phase_delay), "3195", GLIM_SETTING_FLAG},

    {TOUCH(unused_keys), KEYS},
    {TOUCH(wake_keys), KEYS},
    {TOUCH(quiet_keys), KEYS},
    {TOUCH(gpio_keys), KEYS},
    {TOUCH(gpio_high), KEYS},
    {TOUCH_ARRAY(thresholds, GLIM_TOUCH_KEYS), GLIM_SETTING_NUMBER, 1, 127},
    {TOUCH(slider), ONE_OF(sliders)},
    {TOUCH_ARRAY(slider_keys, GLIM_SLIDER_KEYS), GLIM_SETTING_NUMBER, 0, GLIM_TOUCH_KEYS - 1},
    {TOUCH_ARRAY(slider_calibration, GLIM_SLIDER_KEYS), GLIM_SETTING_NUMBER, 1, 255},
    {TOUCH(endless_press), GLIM_SETTING_FLAG},
    {TOUCH(vdd_reference), GLIM_SETTING_FLAG},
    {TOUCH(high_scan_voltage), GLIM_SETTING_FLAG},
    {TOUCH(gain), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(max_keys), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(max_press_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(noise_threshold), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(sleep_after_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(sleep_divider), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(wake_threshold), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(samples), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(sample_time), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(cycle_delay_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(discharge_us), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(calibration_samples), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(negative_count), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(negative_threshold), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(negative_limit), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(interrupt_clear_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(repeat_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(repeat_after_ms), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH_ARRAY(scan_khz, 4), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(spread_rate), GLIM_SETTING_TOUCH_FIELD},
    {TOUCH(spread_amplitude), GLIM_SETTING_TOUCH_FIELD},
    {0}};

bool glim_setting_applies(const glim_setting *setting, const glim_chip_type *type) {
    return strstr(setting->chips, glim_chip_facts_of(type)->name + strlen("is31fl"));
}

unsigned glim_setting_get(const glim_setting *setting, const void *holder, size_t index) {
    const void *member = (const char *)holder + setting->offset;
    return setting->size == 1 ? ((const uint8_t *)member)[index]
                              : ((const uint16_t *)member)[index];
}

void glim_setting_put(const glim_setting *setting, void *holder, size_t index, unsigned value) {
    void *member = (char *)holder + setting->offset;
    if (setting->size == 1) {
        ((uint8_t *)member)[index] = (uint8_t)value;
    } else {
        ((uint16_t *)member)[index] = (uint16_t)value;
    }
}
