/* Random fades, zones and covers on emulated chips, against a rendering that is all software. */
#include <math.h>

#include "effects/fades.h"
#include "engine/core/fades.h"
#include "tests/unit/output/watching.h"

SUITE(random_fades);

#define MAX_FADES 5
#define FPS 60

typedef struct trial {
    glim_layer layers[MAX_FADES + 2];
    glim_option options[MAX_FADES][8];
    glim_run runs[MAX_FADES];
    glim_show show;
    cover splash;
} trial;

static float random_time(uint64_t *seed, bool may_be_zero) {
    if (may_be_zero && random_below(seed, 2)) {
        return 0;
    }
    const float near_a_code = 0.42f * (float)(1 << random_below(seed, 3));
    return near_a_code * (0.85f + (random_below(seed, 12) ? 0.3f : 0.7f) * random_unit(seed));
}

static void invent(trial *own, uint64_t *seed, size_t leds) {
    static const glim_option ground[] = {COLOR(color, 0x406020)};
    const char *const starts[] = {"rise", "rise", "hold", "fall", "off"};
    const uint32_t colors[] = {0xff0000, 0x00ffff, 0xffffff, 0x0000ff, 0xff00ff, 0xff8000};
    const size_t fades = 1 + random_below(seed, MAX_FADES);
    own->layers[0] = (glim_layer){&glim_effect_solid, .options = ground, .option_count = 1};
    for (size_t i = 0; i < fades; i++) {
        const uint32_t color = colors[random_below(seed, 6)];
        const glim_option options[] = {
            TIMES(random_time(seed, false), random_time(seed, true), random_time(seed, false),
                  random_time(seed, true)),
            COLOR(color, color),
            NUMBER(times, (float)(random_below(seed, 2) * random_below(seed, 4))),
            WORD(start, starts[random_below(seed, 5)]),
            WORD(finish, random_below(seed, 2) ? "lit" : "dark")};
        __builtin_memcpy(own->options[i], options, sizeof options);
        const uint32_t first = (uint32_t)((2 * i + random_below(seed, 2)) % leds);
        own->runs[i] = (glim_run){first, first + 1 < leds ? 1 + random_below(seed, 2) : 1};
        own->layers[i + 1] = (glim_layer){&glim_effect_breathe, .options = own->options[i],
                                          .option_count = 8, .zone = {&own->runs[i], 1}};
    }
    const double from = 5 * random_unit(seed);
    own->splash = (cover){random_below(seed, (uint32_t)leds), random_below(seed, 5), from,
                          from + 2 * random_unit(seed)};
    own->layers[fades + 1] = cover_layer(&own->splash);
    own->show = (glim_show){own->layers, fades + 2};
}

/* A fade's level at a time, worked out from nothing but its options and four times. */
static double level_at(const glim_option *options, const double times[4], double time) {
    const char *start = options[6].value.text;
    const bool lit = options[7].value.text[0] == 'l';
    int left = (int)options[5].value.number;
    for (int part = start[0] == 'r'   ? 0
                    : start[0] == 'h' ? 1
                    : start[0] == 'f' ? 2
                                      : 3;
         ; part = (part + 1) % 4) {
        if (time < times[part]) {
            const double levels[] = {time / times[part], 1, 1 - time / times[part], 0};
            return levels[part];
        }
        time -= times[part];
        if (part == (lit ? 0 : 2) && --left == 0) {
            return lit;
        }
    }
}

typedef struct tally {
    int on_chip, in_software, refusals[GLIM_REFUSED_LIMIT + 1];
} tally;

/* The light of an LED that its fade alone colours must be that fade's at a moment near the present:
 * as near as the chip's clock allows, with times that are within the tolerance. */
static void check_owned(rig *bench, const trial *own, size_t led, double clock_error) {
    const size_t index = bench->last->fades->owner[led] - 1U;
    const glim_fade *fade = bench->last->fades->slots[index].context->state;
    const glim_option *options = own->options[index];
    double times[4];
    for (unsigned part = 0; part < 4; part++) {
        const double declared = options[part].value.number;
        times[part] = glim_fade_ticks(fade, &fade->clock, 0, part) / 1e5;
        if (fabs(times[part] - declared) > fmax(0.2 * declared, 0.061) &&
            !(fade->last_round == 0 || fade->last_round == 1)) {
            cr_assert_fail("%g s became %g s", declared, times[part]);
        }
    }
    const double now = rig_time(bench);
    const double reach = 0.075 + fabs(clock_error) * now;
    for (int c = 0; c < 3; c++) {
        double lowest = 1;
        double highest = 0;
        for (int i = -20; i <= 20; i++) {
            const float level = (float)level_at(options, times, fmax(0, now + reach * i / 20));
            const glim_color top = options[4].value.color;
            const double light = light_for(
                bench->board, led, c, (glim_color){top.r * level, top.g * level, top.b * level});
            lowest = fmin(lowest, light);
            highest = fmax(highest, light);
        }
        const double slack = (0.05 + reach / 4) * 255 * step_of(bench->board, led);
        const double light = channel_of(bench->light[led], c);
        if (light < lowest - slack || light > highest + slack) {
            cr_assert_fail("LED %zu at %.3f s has %g, not %g to %g", led, now, light, lowest,
                           highest);
        }
    }
}

static void run_trial(uint64_t seed, const glim_board *board, glim_emulation emulation,
                      tally *seen) {
    trial own;
    invent(&own, &seed, board->led_count);
    rig *bench = rig_showing(board, &emulation, &own.show);
    for (int frame = 1; frame < 8 * FPS; frame++) {
        rig_play(bench, (double)frame / FPS);
        rig_look(bench);
        for (size_t led = 0; frame % 5 == 0 && led < board->led_count; led++) {
            if (is_offloaded(bench, led)) {
                cr_assert(bench->last->fades->owner[led], "a chip runs a covered LED");
                check_owned(bench, &own, led, emulation.clock_error);
                seen->on_chip++;
            } else if (distance_of(bench, led) > 1.001 / 255) {
                cr_assert_fail("LED %zu is off by %g at frame %d", led, distance_of(bench, led),
                               frame);
            } else {
                seen->in_software++;
            }
        }
    }
    for (size_t i = 0; i < glim_fade_count(bench->last); i++) {
        seen->refusals[((glim_fade *)bench->last->fades->slots[i].context->state)
                           ->verdict.refusal]++;
    }
    rig_stop(bench);
}

Test(random_fades, the_timers_show_what_software_would_under_both_readings_and_any_clock) {
    tally seen = {0};
    for (int round = 0; round < 120; round++) {
        const unsigned readings = (round & 1 ? GLIM_READING_PWM_SCALES_BREATH : 0) |
                                  (round & 2 ? GLIM_READING_UPDATE_RESTARTS : 0);
        run_trial(round + 1, board_with(all_types[round / 4 % 2], round % 5 ? 0 : 1, 10, RGB),
                  (glim_emulation){.clock_error = 0.1 * (round % 3 - 1), .readings = readings},
                  &seen);
    }
    cr_assert(seen.on_chip > 10000 && seen.in_software > 10000, "%d, %d", seen.on_chip,
              seen.in_software);
    cr_assert(seen.refusals[GLIM_REFUSED_TIMERS] && seen.refusals[GLIM_REFUSED_COLOR] &&
              seen.refusals[GLIM_REFUSED_TIMING]);
}

Test(random_fades, so_does_the_pattern_engine) {
    tally seen = {0};
    for (int round = 0; round < 120; round++) {
        run_trial(round + 1000,
                  board_with(&glim_is31fl3195, round % 5 ? 0.5f : 1, 4, round % 2 ? MONO : RGB),
                  (glim_emulation){.clock_error = 0.1 * (round % 3 - 1)}, &seen);
    }
    cr_assert(seen.on_chip > 5000 && seen.in_software > 1000, "%d, %d", seen.on_chip,
              seen.in_software);
}
