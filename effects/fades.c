/* The declared fades, as software draws them. */
#include "effects/fades.h"

#include "engine/core/blend.h"
#include "engine/core/maths.h"

static glim_color color_of_pulse(const glim_phrase *phrase, uint32_t pulse) {
    const glim_pulses *pulses = phrase->colors;
    if (!glim_has(GLIM_FEATURE_FADE_COURSES)) {
        return pulses->color;
    }
    pulse %= glim_phrase_pulses(phrase);
    while (pulse >= glim_count_or_one(pulses->count)) {
        pulse -= glim_count_or_one(pulses++->count);
    }
    return pulses->color;
}

/* This form is exact at both ends. An endless breath rises from black. */
GLIM_FOLDED float between(float base, float top, float level) {
    return glim_has(GLIM_FEATURE_FADE_COURSES) ? top * level + base * (1 - level) : top * level;
}

/* Every fade's params begin with these two. */
enum { OFFLOAD, TOLERANCE, FIRST_OWN };

static glim_outlook show(glim_context *context) {
    glim_fade *fade = context->state;
    fade->wish = (uint8_t)context->values[OFFLOAD].number;
    fade->tolerance = context->values[TOLERANCE].number;
    if (context->fresh) {
        glim_fade_align(fade, &fade->clock, NULL, 0);
    }
    const glim_fade_place place = glim_fade_locate(fade, &fade->clock, context->time);
    const bool ramps = place.part == GLIM_RISE || place.part == GLIM_FALL;
    float level = place.part == GLIM_HOLD ? 1.0f : 0.0f;
    if (ramps) {
        level = (float)(place.part == GLIM_RISE ? place.into : place.length - place.into) /
                (float)place.length;
    }
    const glim_color top = color_of_pulse(&fade->pattern.phrases[place.phrase], place.pulse);
    fade->shown =
        (glim_color){between(fade->base.r, top.r, level), between(fade->base.g, top.g, level),
                     between(fade->base.b, top.b, level)};
    fade->finished = place.finished;
    double until = place.finished ? GLIM_NEVER : context->time;
    if (!ramps && !place.finished) { /* A tick early, since time is rounded to ticks. */
        until += (place.length - place.into - 1) * (1.0 / GLIM_TICKS_PER_S);
    }
    return (glim_outlook){until, GLIM_COVER_OPAQUE};
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_fade *fade = context->state;
    glim_fill_plane(span->r, fade->shown.r, span->count);
    glim_fill_plane(span->g, fade->shown.g, span->count);
    glim_fill_plane(span->b, fade->shown.b, span->count);
}

/* Makes the fade one pulse, with these four times. If they change, it goes on from where it is. */
static void set_pulse(glim_context *context, glim_color color, const float seconds[4]) {
    glim_fade *fade = context->state;
    const glim_phrase old = fade->phrase;
    const bool retimed = glim_has(GLIM_FEATURE_SIGNALS) && !context->fresh &&
                         (old.rise != seconds[0] || old.hold != seconds[1] ||
                          old.fall != seconds[2] || old.off != seconds[3]);
    const glim_fade_place place =
        retimed ? glim_fade_locate(fade, &fade->clock, context->time) : (glim_fade_place){0};
    fade->pulses.color = color;
    fade->phrase =
        (glim_phrase){&fade->pulses, 1, 1, seconds[0], seconds[1], seconds[2], seconds[3]};
    fade->pattern = (glim_pattern){&fade->phrase, 1};
    if (retimed) {
        fade->clock.real = false;
        glim_fade_align(fade, &fade->clock, &place, context->time);
    }
}

static void set_course(glim_fade *fade, unsigned start, int32_t times, bool ends_lit) {
    times = glim_has(GLIM_FEATURE_FADE_COURSES) ? times : 0;
    const bool first_round_counts = start <= (ends_lit ? GLIM_RISE : GLIM_FALL);
    fade->start = (uint8_t)start;
    fade->ends_lit = ends_lit && times > 0;
    fade->last_round = times > 0 ? times - first_round_counts : -1;
}

static const char *const wishes[] = {"auto", "require", "never", NULL};
static const char *const parts[] = {"rise", "hold", "fall", "off", NULL};
static const char *const finishes[] = {"dark", "lit", NULL};

#define CHOICE(name, words, first, about)                                                          \
    { name, GLIM_TYPE_CHOICE, {.text = (first)}, .choices = (words), .help = GLIM_HELP(about) }
#define NUMBER(name, initial, most, text)                                                          \
    { name, GLIM_TYPE_NUMBER, {.number = (initial)}, 0, most, .help = GLIM_HELP(text) }
#define SECONDS(name, initial, text) NUMBER(name, initial, GLIM_MAX_FADE_S, text)
#define COLOR(name, value, text)                                                                   \
    { name, GLIM_TYPE_COLOR, {.color = {value, value, value}}, .help = GLIM_HELP(text) }

#define SHARED_PARAMS                                                                              \
    CHOICE("offload", wishes, "auto", "Whether a chip may, or must, run it"),                      \
        NUMBER("tolerance", 0.2f, 1, "How far a chip's times may be off, as a share")
#define ENDING_PARAMS                                                                              \
    NUMBER("times", 0, 1000000, "How often it plays; 0 for ever"),                                 \
        CHOICE("finish", finishes, "dark", "How it is left after that")

enum { TIMES = FIRST_OWN, FINISH, BREATH_COLOR, RISE, HOLD, FALL, OFF, START };

static int32_t times_of(const glim_value *values) { return (int32_t)(values[TIMES].number + 0.5f); }

static const glim_param breathe_params[] = {
    SHARED_PARAMS,
    ENDING_PARAMS,
    COLOR("color", 1, "The colour at the top"),
    SECONDS("rise", 1.68f, "Seconds from dark to lit"),
    SECONDS("hold", 0, "Seconds lit"),
    SECONDS("fall", 1.68f, "Seconds from lit to dark"),
    SECONDS("off", 0, "Seconds dark"),
    CHOICE("start", parts, "rise", "The part that it begins with"),
};

static glim_outlook update_breathe(glim_context *context) {
    const glim_value *values = context->values;
    if (context->changed) {
        set_pulse(context, values[BREATH_COLOR].color,
                  (const float[]){values[RISE].number, values[HOLD].number, values[FALL].number,
                                  values[OFF].number});
        set_course(context->state, (unsigned)values[START].number, times_of(values),
                   values[FINISH].number > 0);
    }
    return show(context);
}

enum { FROM = FIRST_OWN, TO, DURATION, DELAY };

static const glim_param fade_params[] = {
    SHARED_PARAMS,
    COLOR("from", 0, "The colour at the start"),
    COLOR("to", 1, "The colour at the end"),
    SECONDS("duration", 1, "Seconds from one to the other"),
    SECONDS("delay", 0, "Seconds before it begins"),
};

/* A fade to black is a hold and a fall, and any other an off time and a rise. */
static glim_outlook update_fade(glim_context *context) {
    const glim_value *values = context->values;
    glim_fade *fade = context->state;
    if (context->changed) {
        const bool falls = glim_is_black(values[TO].color);
        const bool turned = !context->fresh && falls == fade->ends_lit;
        const float duration = values[DURATION].number;
        const float delay = values[DELAY].number;
        set_pulse(context, values[falls ? FROM : TO].color,
                  falls ? (const float[]){0, delay, duration, 0}
                        : (const float[]){duration, 0, 0, delay});
        fade->base = values[falls ? TO : FROM].color;
        set_course(fade, falls ? GLIM_HOLD : GLIM_OFF, 1, !falls);
        if (turned) {
            glim_fade_align(fade, &fade->clock, NULL, 0);
        }
    }
    return show(context);
}

static const glim_param pattern_params[] = {SHARED_PARAMS, ENDING_PARAMS};

static glim_outlook update_pattern(glim_context *context) {
    glim_fade *fade = context->state;
    const glim_pattern *pattern = context->layer->data;
    if (context->changed) {
        if (!pattern || !glim_pattern_is_playable(pattern)) {
            context->failed = true;
            return (glim_outlook){GLIM_NEVER, GLIM_COVER_NONE};
        }
        fade->pattern = *pattern;
        set_course(fade, GLIM_RISE, times_of(context->values), context->values[FINISH].number > 0);
    }
    return show(context);
}

#define FADE_EFFECT(word, text)                                                                    \
    {                                                                                              \
        .name = #word, .help = GLIM_HELP(text), GLIM_PARAMS(word##_params), .fade = true,          \
        .flat = true, .needs = {sizeof(glim_fade)}, .update = update_##word, .draw = draw          \
    }

const glim_effect glim_effect_breathe = FADE_EFFECT(breathe, "A colour that rises and falls");
const glim_effect glim_effect_fade = FADE_EFFECT(fade, "One colour that turns into another");
const glim_effect glim_effect_pattern = FADE_EFFECT(pattern, "A sequence of coloured pulses");
