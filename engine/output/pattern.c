/* Hands fades to the pattern engine of a 3195.
 *
 * Each phrase is one of the chip's patterns. A lane is what starts and stops as one: an output by
 * itself, or the outputs that run together. The datasheet does not say whether a pattern runs on
 * while its output shows a level, so a lane that is taken away starts again with its next round. */
#include "engine/core/maths.h"
#include "engine/output/offload.h"

enum { OUTPUTS = 4, COLORS = 3, MAX_PULSES = 3, MAX_RUNS = 15, CODES = 16 };
enum { RGB_OUTPUTS = 7, OUT4 = 8 };

typedef struct planner {
    glim_patterns patterns;
    double started[OUTPUTS]; /* Frame times, by each lane's first program. */
} planner;

static uint32_t ticks_of_code(unsigned code) {
    return glim_pattern_times_ms[code] * (uint32_t)GLIM_TICKS_PER_MS;
}

static uint8_t nearest_code(uint32_t ticks) {
    uint8_t code = 0;
    while (code + 1 < CODES && ticks > (ticks_of_code(code) + ticks_of_code(code + 1U)) / 2) {
        code++;
    }
    return code;
}

/* Table 25 */
static bool can_count(uint32_t loops) { return loops <= 127 || (loops % 16 == 0 && loops <= 2032); }

/* A chip's colour has three pulses at most, so more are spread over several. `sources` receives the
 * index of each colour in the phrase. */
static bool count_pulses(const glim_phrase *phrase, glim_pattern_program *program,
                         uint8_t sources[COLORS]) {
    uint32_t runs = glim_count_or_one(phrase->repeats);
    uint32_t lone_count = 0;
    if (phrase->color_count == 1) { /* Then pulses and runs are interchangeable. */
        const uint32_t all = glim_phrase_pulses(phrase) * runs;
        for (runs = MAX_RUNS; all % runs != 0;) {
            runs--;
        }
        lone_count = all / runs;
    }
    for (uint8_t i = 0; i < phrase->color_count; i++) {
        uint32_t left = lone_count ? lone_count : glim_count_or_one(phrase->colors[i].count);
        for (; left > 0; left -= program->pulses[program->color_count++]) {
            if (program->color_count == COLORS) {
                return false;
            }
            sources[program->color_count] = i;
            program->pulses[program->color_count] =
                (uint8_t)(left < MAX_PULSES ? left : MAX_PULSES);
        }
    }
    program->runs = (uint8_t)runs;
    return runs <= MAX_RUNS;
}

/* Whether the rounds can follow each other with no T4, of 30 ms at least, in between. */
static bool is_seamless(const glim_fade *fade, const glim_pattern_program *program) {
    return fade->pattern.phrase_count == 1 && fade->pattern.phrases->pause <= 0 &&
           (fade->last_round + 1) * program->runs <= MAX_RUNS;
}

/* Fills in a phrase's counts and codes, and its real times. */
static bool program_phrase(const glim_fade *fade, size_t index, glim_pattern_program *program,
                           uint8_t sources[COLORS], uint32_t ticks[GLIM_PARTS]) {
    uint8_t *const codes[] = {&program->rise, &program->hold, &program->fall, &program->gap};
    __builtin_memset(program, 0, sizeof *program);
    if (!count_pulses(&fade->pattern.phrases[index], program, sources)) {
        return false;
    }
    for (unsigned part = 0; part < GLIM_PAUSE; part++) {
        *codes[part] = nearest_code(glim_declared_ticks(fade, index, part));
        if (!glim_fade_plays(fade, part)) {
            *codes[part] = 1; /* The shortest fall would make the rise linear. */
        }
        ticks[part] = ticks_of_code(*codes[part]);
    }
    /* The next pattern of a chain begins with its TS. */
    const uint32_t delay = fade->pattern.phrase_count > 1 ? ticks_of_code(0) : 0;
    const uint32_t pause = glim_declared_ticks(fade, index, GLIM_PAUSE);
    program->off = nearest_code(pause > delay ? pause - delay : 0);
    ticks[GLIM_PAUSE] = is_seamless(fade, program) ? 0 : ticks_of_code(program->off) + delay;
    if (glim_fade_is_simple(fade) && !is_seamless(fade, program)) {
        /* Nobody knows if TP is played before T4, so the dark time goes into T4. */
        program->off = program->gap;
        program->gap = 0;
    }
    return true;
}

static unsigned fit(const glim_chip *chip, const glim_fade *fade, glim_fade_clock *nearest) {
    (void)chip;
    const size_t phrases = fade->pattern.phrase_count;
    for (size_t i = 0; i < phrases; i++) {
        glim_pattern_program program;
        uint8_t sources[COLORS];
        if (i == GLIM_MAX_CHAIN || !program_phrase(fade, i, &program, sources, nearest->ticks[i])) {
            return GLIM_REFUSED_SHAPE;
        }
    }
    if (!glim_fade_plays(fade, GLIM_RISE)) {
        return GLIM_REFUSED_DIRECTION;
    }
    const uint32_t rounds = (uint32_t)(fade->last_round + (fade->start == GLIM_RISE));
    const bool countable = phrases == 1 ? can_count(rounds) : rounds == 1;
    return fade->last_round < 0 || countable ? GLIM_ACCEPTED : GLIM_REFUSED_COUNT;
}

/* The ramp that is nearest to the board's gamma, judged halfway up. */
static uint8_t nearest_ramp(const glim_board *board) {
    const float half = 0.5f;
    uint32_t level = 0;
    glim_levels_of(&board->gamma[GLIM_GREEN], &half, 1, GLIM_PWM_STEP, &level);
    const uint32_t pwm = level / GLIM_PWM_STEP; /* 128, 48 and 23 for the chip's three */
    return pwm > 78 ? GLIM_RAMP_LINEAR : pwm > 33 ? GLIM_RAMP_GAMMA_2_4 : GLIM_RAMP_GAMMA_3_5;
}

typedef struct job {
    const glim_output *output;
    glim_output_chip *chip;
    planner *own;
    double now;
    glim_pattern_program before[OUTPUTS];
    uint8_t mode_before, running_before;
    /* For each channel: */
    bool leads[OUTPUTS];
    uint8_t kinds[OUTPUTS], owners[OUTPUTS], peaks[OUTPUTS];
} job;

static void set_colors(job *work, const glim_phrase *phrase, const uint8_t sources[COLORS],
                       unsigned outputs, glim_pattern_program *program) {
    const glim_output_chip *chip = work->chip;
    for (size_t i = 0; i < chip->count; i++) {
        for (size_t n = 0; (outputs >> glim_slot_of(chip, i) & 1) && n < program->color_count;
             n++) {
            const glim_color color = phrase->colors[sources[n]].color;
            const uint32_t level = glim_trimmed(
                chip, i, glim_level_of(work->output->board, chip, work->kinds[i], color));
            uint8_t *byte = &program->colors[n][glim_slot_of(chip, i)];
            glim_quantise(&level, 1, chip->banded ? chip->top_bands[i] : 1, work->output->allowed,
                          (glim_pwm_bytes){byte});
            work->peaks[i] = *byte > work->peaks[i] ? *byte : work->peaks[i];
        }
    }
}

/* The programs that play the rest of a fade if they start at `time`, or false. Their colours and
 * times are filled in either way. */
static bool programs_at(job *work, const glim_fade_slot *slot, unsigned outputs, double time,
                        glim_pattern_program *programs) {
    const glim_fade *fade = glim_fade_in(slot);
    const size_t phrases = fade->pattern.phrase_count;
    const bool endless = fade->last_round < 0;
    for (size_t i = 0; i < phrases; i++) {
        uint8_t sources[COLORS] = {0};
        uint32_t ticks[GLIM_PARTS];
        program_phrase(fade, i, &programs[i], sources, ticks);
        set_colors(work, &fade->pattern.phrases[i], sources, outputs, &programs[i]);
        programs[i].ramp = nearest_ramp(work->output->board);
        programs[i].loops = 1;
        programs[i].next = (uint8_t)(i + 1 < phrases ? i + 2 : phrases > 1 && endless);
    }
    programs[phrases - 1].ends_lit = fade->ends_lit;

    glim_fade_place place;
    if (!glim_can_start(slot, time, &place)) {
        return false;
    }
    const bool waits_first = place.part == GLIM_OFF && glim_fade_is_simple(fade);
    if (!waits_first && (place.phrase > 0 || place.pulse > 0 || place.part != GLIM_RISE)) {
        return false;
    }
    const uint32_t rounds =
        endless ? 0 : (uint32_t)(fade->last_round - (int32_t)place.round + !waits_first);
    programs->delay = waits_first ? nearest_code(place.length) : 0;
    if (is_seamless(fade, programs)) {
        programs->runs = (uint8_t)(programs->runs * rounds);
        programs->pulses[0] = endless && programs->color_count == 1 ? 0 : programs->pulses[0];
    } else if (phrases == 1) {
        programs->loops = (uint16_t)rounds;
    }
    return can_count(rounds);
}

static bool play_alike(const glim_pattern_program *now, const glim_pattern_program *before,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t from = offsetof(glim_pattern_program, pulses);
        if (now[i].color_count != before[i].color_count ||
            __builtin_memcmp((const char *)&now[i] + from, (const char *)&before[i] + from,
                             offsetof(glim_pattern_program, ends_lit) + 1 - from) != 0) {
            return false;
        }
    }
    return true;
}

/* Keeps a lane running, or starts it if the moment is right. Returns the LEDs that it drives. */
static uint32_t run_lane(job *work, const glim_fade_slot *slot, unsigned lane, unsigned outputs) {
    glim_patterns *patterns = &work->own->patterns;
    glim_pattern_program *programs = &patterns->programs[lane];
    const size_t count = glim_fade_in(slot)->pattern.phrase_count;
    const bool same_lane = lane == 3 || work->mode_before == patterns->mode;
    const bool runs = same_lane && (work->running_before >> lane & 1) &&
                      programs_at(work, slot, outputs, work->own->started[lane], programs) &&
                      play_alike(programs, &work->before[lane], count);
    if (!runs) {
        if (!programs_at(work, slot, outputs, work->now, programs)) {
            __builtin_memset(programs, 0, count * sizeof *programs);
            return 0;
        }
        patterns->restart |= (uint8_t)(1U << lane);
        work->own->started[lane] = work->now;
    }
    work->chip->running |= (uint8_t)(1U << lane);
    uint32_t leds = 0;
    for (size_t i = 0; i < work->chip->count; i++) {
        leds += (outputs >> glim_slot_of(work->chip, i) & 1) && work->leads[i];
    }
    return leds;
}

/* Outputs run together if a chain needs it, or if they are the colours of one LED. */
static bool offer_fade(job *work, const glim_fade_slot *slot, uint8_t owner) {
    const glim_output_chip *chip = work->chip;
    glim_fade *fade = glim_fade_in(slot);
    unsigned outputs = 0;
    unsigned others = 0;
    bool colored = false;
    for (size_t i = 0; i < chip->count; i++) {
        *(work->owners[i] == owner ? &outputs : &others) |= 1U << glim_slot_of(chip, i);
        colored |=
            work->owners[i] == owner && glim_slot_of(chip, i) < 3 && work->kinds[i] != GLIM_MONO;
    }
    const bool chained = fade->pattern.phrase_count > 1;
    const bool joined = (chained || colored) && !(others & RGB_OUTPUTS);
    glim_refusal refusal = glim_consider(chip, slot);
    if (refusal == GLIM_ACCEPTED && chained && !joined) {
        refusal = GLIM_REFUSED_OUTPUTS;
    }
    if (refusal != GLIM_ACCEPTED) {
        glim_refuse(work->output, chip, fade, refusal);
        return false;
    }
    uint32_t leds = 0;
    if (joined) {
        const unsigned together = chained ? outputs : outputs & RGB_OUTPUTS;
        work->own->patterns.mode = together & OUT4 ? GLIM_PATTERNS_RGBY : GLIM_PATTERNS_RGB_W;
        leds = run_lane(work, slot, 0, together);
        work->own->patterns.mode =
            chip->running & 1 ? work->own->patterns.mode : GLIM_PATTERNS_SINGLE;
        outputs &= ~together;
    }
    for (unsigned lane = 0; lane < OUTPUTS; lane++) {
        leds += outputs >> lane & 1 ? run_lane(work, slot, lane, 1U << lane) : 0;
    }
    if (leds > 0 || !fade->finished) {
        glim_accept(work->output, chip, fade, leds);
    }
    return leds > 0 || !fade->finished;
}

static void stop_all(glim_output_chip *chip) {
    glim_patterns *patterns = &((planner *)chip->planner)->patterns;
    __builtin_memset(patterns->programs, 0, sizeof patterns->programs);
    patterns->mode = GLIM_PATTERNS_SINGLE;
    patterns->restart = chip->running = 0;
}

static bool offer(const glim_output *output, glim_output_chip *chip, const glim_frame *frame) {
    planner *own = chip->planner;
    job work = {output,
                chip,
                own,
                frame->time,
                .mode_before = own->patterns.mode,
                .running_before = chip->running};
    __builtin_memcpy(work.before, own->patterns.programs, sizeof work.before);
    stop_all(chip);
    for (size_t s = 0, channel = 0; s < chip->strip_count; s++) {
        for (size_t i = 0; i < chip->strips[s].count; i++, channel++) {
            work.leads[channel] = chip->strips[s].leads;
            work.kinds[channel] = chip->strips[s].kind;
            work.owners[channel] = glim_owner_of(frame->fades->owner, glim_overrides_of(output),
                                                 chip->strips[s].first_led + i);
        }
    }
    bool any = false;
    for (size_t i = 0; i < chip->count; i++) {
        bool first = work.owners[i] != 0;
        for (size_t earlier = 0; earlier < i; earlier++) {
            first &= work.owners[earlier] != work.owners[i];
        }
        any |= first && offer_fade(&work, &frame->fades->slots[work.owners[i] - 1], work.owners[i]);
    }
    glim_plan_plainly(chip, output->allowed);
    for (size_t i = 0; i < OUTPUTS && i < chip->count; i++) {
        work.peaks[i] = chip->pwm[i] > work.peaks[i] ? chip->pwm[i] : work.peaks[i];
    }
    chip->planned_ma = glim_draw_ma(chip, work.peaks);
    return any;
}

static void grant(glim_output_chip *chip) {
    if (!chip->offloading) {
        stop_all(chip);
    }
}

static void attach(glim_output_chip *chip) {
    glim_driver_add_patterns(chip->driver, &((planner *)chip->planner)->patterns);
}

const glim_offload glim_offload_pattern = {.review = &glim_reviewer,
                                           .for_patterns = true,
                                           .size = sizeof(planner),
                                           .attach = attach,
                                           .fit = fit,
                                           .offer = offer,
                                           .grant = grant};
