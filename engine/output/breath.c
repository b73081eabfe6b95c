/* Hands fades to the three auto-breath timers of a 3733 or 3736.
 *
 * A breathing dot peaks at the global current, so all of them have one height, and the other dots
 * must make do with that current. The timers can only start together. */
#include "engine/core/maths.h"
#include "engine/output/offload.h"

#define TIMERS 3
#define MAX_LOOPS 4095

/* How far the global current may be from a breath's height: as a share, and in its own steps. */
#define HEIGHT_SHARE 0.05f
#define HEIGHT_STEPS 1.0f

typedef struct planner {
    glim_breath breath; /* During an offer, `timer_of` first holds each lit dot's owner. */
    double started;     /* A frame time, like the next. */
    double now;
    glim_breath_timer next[TIMERS];
    uint8_t starting;           /* A bit for each of `next`, if the offer restarts the timers. */
    uint8_t first_dot, end_dot; /* The channels for which `timer_of` may hold something. */
} planner;

typedef struct job {
    const glim_output *output;
    glim_output_chip *chip;
    planner *own;
    const glim_fade_slot *slots;
    size_t slot_count;
    const uint8_t *owners;
} job;

GLIM_FOLDED size_t slot_count(const job *work) {
    return glim_has(GLIM_FEATURE_SEVERAL_FADES) ? work->slot_count : 1;
}

GLIM_FOLDED uint32_t higher(uint32_t a, uint32_t b) { return a > b ? a : b; }

/* Datasheet tables 15 and 16: ramps double from the unit, and rests do so after a code for none. */
static uint8_t round_to_code(const glim_chip *chip, unsigned part, uint32_t *ticks) {
    static const uint8_t highest[] = {7, 8, 7, 10};
    const uint32_t unit = glim_breath_unit_ms(chip) * (uint32_t)GLIM_TICKS_PER_MS;
    uint8_t code = part == GLIM_OFF ? glim_breath_min_off(chip) : 0;
    uint32_t real = part % 2 == 0 || code ? unit : 0;
    for (; code < highest[part]; code++) {
        const uint32_t next = real ? 2 * real : unit;
        if (*ticks <= (real + next) / 2) {
            break;
        }
        real = next;
    }
    *ticks = real;
    return code;
}

static unsigned fit(const glim_chip *chip, const glim_fade *fade, glim_fade_clock *nearest) {
    if (!glim_fade_is_simple(fade)) {
        return GLIM_REFUSED_SHAPE;
    }
    for (unsigned part = 0; part < GLIM_PAUSE; part++) {
        nearest->ticks[0][part] = glim_declared_ticks(fade, 0, part);
        round_to_code(chip, part, &nearest->ticks[0][part]);
    }
    if (!glim_fade_plays(fade, GLIM_FALL)) {
        return GLIM_REFUSED_DIRECTION;
    }
    return glim_fade_ends(fade) &&
                   fade->last_round - fade->ends_lit - (fade->start == GLIM_OFF) >= MAX_LOOPS
               ? GLIM_REFUSED_COUNT
               : GLIM_ACCEPTED;
}

/* The timer that plays the rest of a fade if it starts at `time`, or false. Table 17: it counts
 * falls, and the rise that leaves it lit comes after them. */
static bool timer_at(const job *work, const glim_fade_slot *slot, double time,
                     glim_breath_timer *timer) {
    const glim_fade *fade = glim_fade_in(slot);
    const glim_chip *chip = work->chip->driver->chip;
    glim_fade_place place;
    if (!glim_can_start(slot, time, &place)) {
        return false;
    }
    int32_t loops = 0;
    if (glim_fade_ends(fade)) {
        loops =
            fade->last_round - (int32_t)place.round + (place.part <= GLIM_FALL) - fade->ends_lit;
        if (loops < 1 || loops > MAX_LOOPS) {
            return false;
        }
    }
    uint8_t codes[GLIM_PAUSE];
    for (unsigned part = 0; part < GLIM_PAUSE; part++) {
        codes[part] = round_to_code(chip, part, &(uint32_t){fade->offer.ticks[0][part]});
    }
    *timer = (glim_breath_timer){.rise = codes[GLIM_RISE],
                                 .hold = codes[GLIM_HOLD],
                                 .fall = codes[GLIM_FALL],
                                 .off = codes[GLIM_OFF],
                                 .start = place.part,
                                 .ends_lit = fade->ends_lit,
                                 .loops = (uint16_t)loops};
    return true;
}

/* In firmware whose one fade is an endless breath that nothing changes or restarts, the engine's
 * answer stands for as long as it runs. */
GLIM_FOLDED bool is_steady(void) {
    return !glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_GROUPS | GLIM_FEATURE_SIGNALS |
                     GLIM_FEATURE_SEVERAL_FADES | GLIM_FEATURE_FADE_COURSES);
}

/* Returns 1 + the timer that is running this fade, or 0. */
static uint8_t running_timer(const job *work, const glim_fade_slot *slot) {
    _Static_assert(sizeof(glim_breath_timer) == 8, "It is compared as bytes, so has no padding");
    if (is_steady()) {
        return work->chip->running != 0;
    }
    glim_breath_timer timer;
    if (work->chip->running && timer_at(work, slot, work->own->started, &timer)) {
        for (uint8_t i = 0; i < TIMERS; i++) {
            if ((work->chip->running >> i & 1) &&
                __builtin_memcmp(&timer, &work->own->breath.timers[i], sizeof timer) == 0) {
                return i + 1;
            }
        }
    }
    return 0;
}

/* Counts a channel that a fade owns. `untrimmed` is the level of that fade's peak. */
static void tally_channel(const job *work, uint8_t owner, size_t channel, uint32_t untrimmed,
                          bool leads) {
    const glim_output_chip *chip = work->chip;
    glim_tally *tally = &glim_fade_in(&work->slots[owner - 1])->tally;
    const uint32_t peak = glim_trimmed(chip, channel, untrimmed);
    /* A pattern has other colours, so its level may lie above this peak. */
    tally->highest = higher(tally->highest, higher(chip->levels[channel], peak));
    tally->leds = (uint16_t)(tally->leds + leads);
    if (peak > GLIM_PWM_STEP) {
        planner *own = work->own;
        tally->lowest = peak < tally->lowest ? peak : tally->lowest;
        tally->lit++;
        own->breath.timer_of[glim_slot_of(chip, channel)] = owner;
        own->first_dot = own->end_dot ? own->first_dot : (uint8_t)channel;
        own->end_dot = (uint8_t)(channel + 1);
    }
}

/* Counts each fade's channels, and returns whether any LED has an owner. */
static bool take_tally(const job *work) {
    bool owned = false;
    const glim_output_chip *chip = work->chip;
    size_t channel = 0;
    for (const glim_strip *strip = chip->strips; channel < chip->count; channel += strip++->count) {
        const size_t end = strip->first_led + strip->count;
        uint8_t measured = 0; /* The owner whose peak is known. */
        uint32_t peak = 0;
        for (size_t led = strip->first_led; (led = glim_next_owned(work->owners, led, end)) < end;
             led++) {
            const uint8_t owner = glim_owner_of(work->owners, glim_overrides_of(work->output), led);
            owned = true;
            if (!owner) {
                continue;
            }
            if (owner != measured) {
                const glim_fade *fade = glim_fade_in(&work->slots[owner - 1]);
                peak = glim_level_of(work->output->board, chip, strip->kind,
                                     fade->pattern.phrases->colors->color);
                measured = owner;
            }
            tally_channel(work, owner, channel + led - strip->first_led, peak, strip->leads);
        }
    }
    return owned;
}

/* Raises `highest` to the level of any channel that no fade owns. */
GLIM_VECTOR static uint32_t highest_unowned(const job *work, uint32_t highest) {
    const glim_output_chip *chip = work->chip;
    const uint32_t *overrides = glim_overrides_of(work->output);
    const uint32_t *level = chip->levels;
    for (const glim_strip *strip = chip->strips; level < chip->levels + chip->count; strip++) {
        for (size_t led = strip->first_led, end = led + strip->count; led < end; led++, level++) {
            if (*level > highest && !glim_owner_of(work->owners, overrides, led)) {
                highest = *level;
            }
        }
    }
    return highest;
}

static void refuse(const job *work, glim_fade *fade, glim_refusal refusal) {
    fade->tally.fits = false;
    if (fade->tally.leds > 0) {
        glim_refuse(work->output, work->chip, fade, refusal);
    }
}

static bool is_near(float height, float gain) {
    return glim_abs(height - gain) <= glim_min(gain * HEIGHT_SHARE, HEIGHT_STEPS);
}

/* Marks the fades that the timers could show, and returns the gain that they need. A fade that is
 * wholly covered for now stays in the running, so that it keeps its timer. */
static unsigned choose_gain(const job *work) {
    const glim_output_chip *chip = work->chip;
    const float gain_per_level =
        (float)(chip->top_gain * work->output->allowed) * (1.0f / GLIM_FULL / 255 / GLIM_PWM_STEP);
    uint32_t height = 0;
    uint32_t others = 0;
    for (size_t i = 0; i < slot_count(work); i++) {
        glim_fade *fade = glim_fade_in(&work->slots[i]);
        glim_tally *tally = &fade->tally;
        if (!work->slots[i].drawn || (tally->leds == 0 && !(fade->clock.real && chip->running))) {
            continue;
        }
        glim_refusal refusal =
            is_steady() && chip->running ? GLIM_ACCEPTED : glim_consider(chip, &work->slots[i]);
        if (refusal == GLIM_ACCEPTED && tally->leds > 0 &&
            (tally->lit == 0 || !is_near((float)tally->lowest * gain_per_level,
                                         (float)tally->highest * gain_per_level))) {
            refusal = tally->lit ? GLIM_REFUSED_COLOR : GLIM_REFUSED_HEIGHT;
        }
        if (refusal == GLIM_ACCEPTED) {
            tally->timer = running_timer(work, &work->slots[i]);
            tally->fits = tally->timer || (tally->leds > 0 && !fade->finished);
        } else {
            refuse(work, fade, refusal);
        }
        uint32_t *most = tally->fits ? &height : &others;
        if (tally->highest > *most && (tally->fits || !fade->finished || fade->ends_lit)) {
            *most = tally->highest;
        }
    }
    const unsigned own = (unsigned)((float)height * gain_per_level + 0.5f);
    if (own * GLIM_FULL < chip->top_gain * work->output->allowed) { /* Or it is enough for white. */
        others = highest_unowned(work, others);
    }
    /* The other dots may fall short by one PWM step of white. */
    const float short_by = (float)(chip->top_gain - 1) / 255;
    const unsigned theirs = (unsigned)((float)others * gain_per_level - short_by + 0.999f);
    const unsigned gain = own > theirs ? own : theirs;
    for (size_t i = 0; i < slot_count(work); i++) {
        glim_fade *fade = glim_fade_in(&work->slots[i]);
        const float lowest = (float)fade->tally.lowest * gain_per_level;
        if (fade->tally.fits && fade->tally.leds > 0 &&
            (gain == 0 || !is_near(lowest, (float)gain))) {
            refuse(work, fade,
                   (float)gain > lowest + 1 ? GLIM_REFUSED_OUTSHONE : GLIM_REFUSED_HEIGHT);
        }
    }
    return gain;
}

static bool keep_step(const glim_fade_slot *a, const glim_fade_slot *b) {
    const glim_fade *one = glim_fade_in(a);
    const glim_fade *two = glim_fade_in(b);
    if (__builtin_memcmp(one->offer.ticks[0], two->offer.ticks[0], sizeof one->offer.ticks[0]) !=
            0 ||
        one->last_round != two->last_round || one->ends_lit != two->ends_lit) {
        return false;
    }
    const double apart =
        one->offer.zero - two->offer.zero + (a->origin - b->origin) * GLIM_TICKS_PER_S;
    return glim_abs((float)apart) < GLIM_TICKS_PER_S * 0.001f;
}

/* Groups the fades that can share a timer under the first of them, and adds up what it saves: a
 * write for each lit dot during the ramps. One that is running cannot be outbid. */
static void form_groups(const job *work) {
    for (size_t i = 0; i < slot_count(work); i++) {
        glim_fade *fade = glim_fade_in(&work->slots[i]);
        if (!fade->tally.fits) {
            continue;
        }
        size_t first = 0;
        while (first < i && !(glim_fade_in(&work->slots[first])->tally.fits &&
                              keep_step(&work->slots[first], &work->slots[i]))) {
            first++;
        }
        const uint32_t *ticks = fade->offer.ticks[0];
        const uint32_t ramps = ticks[GLIM_RISE] + ticks[GLIM_FALL];
        const float share = (float)ramps / (float)(ramps + ticks[GLIM_HOLD] + ticks[GLIM_OFF]);
        fade->tally.leader = (uint8_t)first;
        glim_fade_in(&work->slots[first])->tally.saving +=
            fade->tally.timer ? GLIM_IS31FL3733_SLOTS : share * (float)fade->tally.lit;
    }
}

/* Fills in the leaders of up to three groups, best first, and leaves their savings below zero. */
static size_t choose_groups(const job *work, const glim_fade_slot *chosen[TIMERS]) {
    for (size_t count = 0; count < TIMERS; count++) {
        glim_tally *best = NULL;
        for (size_t i = 0; i < slot_count(work); i++) {
            glim_tally *tally = &glim_fade_in(&work->slots[i])->tally;
            if (tally->saving > (best ? best->saving : 0)) {
                best = tally;
                chosen[count] = &work->slots[i];
            }
        }
        if (!best) {
            return count;
        }
        best->saving = -1;
    }
    return TIMERS;
}

/* Restarts the timers if a group is ready to join, and no running one would miss a step. */
static void plan_start(const job *work) {
    const glim_fade_slot *chosen[TIMERS];
    const size_t count = choose_groups(work, chosen);
    planner *own = work->own;
    bool anyone_waits = false;
    for (size_t i = 0; i < count; i++) {
        anyone_waits |= !glim_fade_in(chosen[i])->tally.timer;
    }
    unsigned ready = 0;
    bool joins = false;
    for (size_t i = 0; anyone_waits && i < count; i++) {
        const glim_fade *fade = glim_fade_in(chosen[i]);
        if (timer_at(work, chosen[i], own->now, &own->next[i])) {
            ready |= 1U << i;
            joins |= !fade->tally.timer;
        } else if (fade->tally.timer && !fade->finished) {
            return;
        }
    }
    own->starting = (uint8_t)(joins ? ready : 0);
    for (size_t i = 0; joins && i < count; i++) {
        glim_fade_in(chosen[i])->tally.timer = (uint8_t)(ready >> i & 1 ? i + 1 : 0);
    }
}

/* Gives each fade its group's timer. Returns whether any has one, or is waiting for one. */
static bool give_verdicts(const job *work) {
    bool any = false;
    for (size_t i = 0; i < slot_count(work); i++) {
        glim_fade *fade = glim_fade_in(&work->slots[i]);
        const glim_tally *group = &glim_fade_in(&work->slots[fade->tally.leader])->tally;
        if (fade->tally.fits && group->saving >= 0) {
            refuse(work, fade, GLIM_REFUSED_TIMERS);
        }
        fade->tally.timer = fade->tally.fits ? group->timer : 0;
        if (fade->tally.fits && fade->tally.leds > 0) {
            glim_accept(work->output, work->chip, fade, fade->tally.timer ? fade->tally.leds : 0);
            any = true;
        }
    }
    return any;
}

/* What all that comes to for a fade that has no rivals. */
static bool time_lone_fade(const job *work) {
    glim_fade *fade = glim_fade_in(work->slots);
    glim_tally *tally = &fade->tally;
    if (!tally->fits || tally->leds == 0) {
        return false;
    }
    if (!tally->timer && timer_at(work, work->slots, work->own->now, work->own->next)) {
        work->own->starting = tally->timer = 1;
    }
    glim_accept(work->output, work->chip, fade, tally->timer ? tally->leds : 0);
    return true;
}

static bool share_timers(const job *work) {
    if (slot_count(work) == 1) {
        return time_lone_fade(work);
    }
    form_groups(work);
    plan_start(work);
    return give_verdicts(work);
}

static void release_dots(const glim_output_chip *chip) {
    planner *own = chip->planner;
    for (size_t i = own->first_dot; i < own->end_dot; i++) {
        own->breath.timer_of[glim_slot_of(chip, i)] = 0;
    }
    own->end_dot = 0;
}

static bool offer(const glim_output *output, glim_output_chip *chip, const glim_frame *frame) {
    planner *own = chip->planner;
    const job work = {
        output, chip, own, frame->fades->slots, frame->fades->count, frame->fades->owner};

    own->now = frame->time;
    own->starting = 0;
    release_dots(chip);
    for (size_t i = 0; i < slot_count(&work); i++) {
        glim_fade_in(&work.slots[i])->tally = (glim_tally){.lowest = UINT32_MAX};
    }

    if (!take_tally(&work)) {
        return false;
    }
    const unsigned gain = choose_gain(&work);
    if (!share_timers(&work)) {
        return false;
    }
    /* Every dot keeps its software byte, which shows whenever its timer does not. */
    const float full = (float)gain * (255.0f * GLIM_PWM_STEP * GLIM_FULL) /
                       (float)(chip->top_gain * output->allowed);
    uint32_t sum = glim_quantise_to(chip->levels, chip->count, (uint32_t)full, 255 * GLIM_PWM_STEP,
                                    glim_pwm_of(chip));
    chip->gain = (uint8_t)gain;
    for (size_t i = own->first_dot; i < own->end_dot; i++) {
        uint8_t *timer = &own->breath.timer_of[glim_slot_of(chip, i)];
        const glim_tally *tally = *timer ? &glim_fade_in(&work.slots[*timer - 1])->tally : NULL;
        sum += tally && tally->fits ? 255U - chip->pwm[glim_pwm_index(chip->slots, i)] : 0;
        *timer = tally ? tally->timer : 0;
    }
    chip->planned_ma = (float)(sum * gain) * chip->unit_ma;
    return true;
}

static void grant(glim_output_chip *chip) {
    planner *own = chip->planner;
    if (!chip->offloading) {
        release_dots(chip);
    } else if (own->starting) {
        __builtin_memcpy(own->breath.timers, own->next, sizeof own->next);
        own->breath.restart = true;
        own->started = own->now;
        chip->running = own->starting;
    }
}

static void attach(glim_output_chip *chip) {
    glim_driver_add_breath(chip->driver, &((planner *)chip->planner)->breath);
}

const glim_offload glim_offload_breath = {.review = &glim_reviewer,
                                          .size = sizeof(planner),
                                          .attach = attach,
                                          .fit = fit,
                                          .offer = offer,
                                          .grant = grant};
