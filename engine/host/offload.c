#include "engine/host/offload.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "engine/host/error.h"
#include "engine/output/offload.h"

static void say(glim_fade_report *report, const char *format, ...) GLIM_PRINTF(2, 3);
static void say(glim_fade_report *report, const char *format, ...) {
    const size_t used = strlen(report->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report->text + used, sizeof report->text - used, format, arguments);
    va_end(arguments);
}

static void say_chip(glim_fade_report *report, const glim_output *output, size_t index) {
    const glim_chip *chip = &output->board->chips[index];
    say(report, "the %s at 0x%02x", glim_chip_facts_of(chip->type)->name, chip->address);
}

/* In the words of a show, so that they can be copied into it. */
static void say_times(glim_fade_report *report, const glim_layer *layer, const glim_fade *fade,
                      const glim_fade_clock *clock) {
    static const char *const of_pulse[] = {"rise", "hold", "fall", "off", "pause"};
    static const char *const one_way[] = {"duration", "delay", "duration", "delay", ""};
    const char *const *names = layer->effect == &glim_effect_fade ? one_way : of_pulse;
    for (size_t phrase = 0; phrase < fade->pattern.phrase_count; phrase++) {
        const char *separator = phrase ? ", then " : "";
        for (unsigned part = 0; part < GLIM_PARTS; part++) {
            const uint32_t ticks = clock->ticks[phrase][part];
            const bool has_part =
                part != GLIM_PAUSE || (ticks && layer->effect == &glim_effect_pattern);
            if (has_part && glim_fade_plays(fade, part)) {
                say(report, "%s%s = %g", separator, names[part], (double)ticks / GLIM_TICKS_PER_S);
                separator = ", ";
            }
        }
    }
}

static const char *reason_for(glim_refusal refusal, bool patterns) {
    switch (refusal) {
    case GLIM_REFUSED_SHAPE:
        return patterns ? "plays three phrases at most, each up to 15 runs through three colours "
                          "of up to three pulses"
                        : "has timers that repeat one pulse of one colour, with no pause";
    case GLIM_REFUSED_BASE:
        return "can only fade from or to black";
    case GLIM_REFUSED_DIRECTION:
        return patterns ? "begins every pattern with a rise"
                        : "has timers that cannot end lit without a fall first";
    case GLIM_REFUSED_COUNT:
        return patterns
                   ? "counts times up to 127, and in steps of 16 up to 2032; a chain of phrases "
                     "plays once or for ever"
                   : "counts times up to 4095";
    case GLIM_REFUSED_OTHER_CLOCK:
        return "lacks the times with which another chip runs it; give each chip a fade of its own";
    case GLIM_REFUSED_COLOR:
        return "cannot make this colour: its lit channels must be equally bright, after white "
               "balance and trim, as in red, green or blue";
    case GLIM_REFUSED_HEIGHT:
        return "has no global current near enough to so dim a colour; make it brighter";
    case GLIM_REFUSED_OUTSHONE:
        return "breathes at its global current, and other LEDs on it need a higher one; make the "
               "colour as bright as the brightest of them";
    case GLIM_REFUSED_TIMERS:
        return "has three timers, and other fades have them; give it the times of one of those";
    case GLIM_REFUSED_OUTPUTS:
        return "chains phrases only for a fade that has OUT1 to OUT3 to itself";
    case GLIM_REFUSED_LIMIT:
        return "could take the board over the current limit at the fade's peak; lower the "
               "brightness or raise max_ma";
    default:
        return "cannot keep its times";
    }
}

static void say_refusal(glim_fade_report *report, const glim_output *output,
                        const glim_fade *fade) {
    const glim_refusal refusal = fade->verdict.refusal;
    const glim_output_chip *chip = &output->chips[fade->verdict.refused_chip];
    say_chip(report, output, fade->verdict.refused_chip);
    say(report, " %s", reason_for(refusal, chip->offload->for_patterns));
    if (refusal == GLIM_REFUSED_TIMING) {
        glim_fade_clock nearest = {.real = true};
        chip->offload->fit(chip->driver->chip, fade, &nearest);
        say(report, " within a tolerance of %g %%; the nearest timing that works is ",
            (double)(fade->tolerance * 100));
        say_times(report, report->layer, fade, &nearest);
    }
    report->passing = refusal == GLIM_REFUSED_OUTSHONE || refusal == GLIM_REFUSED_LIMIT;
}

/* Where the LEDs are that a fade owns. A chip's index is SIZE_MAX if there is none. */
typedef struct spread {
    size_t leds;
    size_t plain_chip, lost_chip, engine_chip;
    bool several, drifting;
} spread;

static spread spread_of(const glim_output *output, const glim_frame *frame, size_t index) {
    const glim_board *board = output->board;
    spread found = {0, SIZE_MAX, SIZE_MAX, SIZE_MAX};
    for (size_t led = 0; led < frame->led_count; led++) {
        const size_t chip = board->leds[led].chip;
        if (frame->fades->owner[led] != index + 1) {
            continue;
        }
        found.leds++;
        if (!output->chips[chip].offload) {
            found.plain_chip = chip;
        } else if (glim_is_lost(&output->chips[chip])) {
            found.lost_chip = chip;
        } else {
            if (found.engine_chip != SIZE_MAX && found.engine_chip != chip) {
                found.several = true;
                found.drifting |= !board->chips[chip].sync || !board->chips[found.engine_chip].sync;
            }
            found.engine_chip = chip;
        }
    }
    return found;
}

static void say_acceptance(glim_fade_report *report, const glim_output *output,
                           const glim_fade *fade, spread found) {
    say(report, "runs on ");
    say_chip(report, output, fade->verdict.accepted_chip);
    say(report, "%s with ", found.several && !fade->verdict.refusal ? " and others" : "");
    say_times(report, report->layer, fade, &fade->clock);
    if (fade->verdict.waiting) {
        say(report, ", from the next moment at which the chip can start it");
    }
    if (found.drifting && !fade->verdict.refusal) {
        say(report, " (without SYNC the chips drift apart)");
    }
}

static const char *fallback_of(glim_wish wish) {
    return wish == GLIM_OFFLOAD_REQUIRE ? "cannot be offloaded" : "runs in software";
}

/* Returns whether every LED of the fade is with a chip that accepts it. */
static bool explain(glim_fade_report *report, const glim_output *output, const glim_fade_slot *slot,
                    spread found) {
    const glim_fade *fade = glim_fade_in(slot);
    const bool obstructed = fade->verdict.refusal || found.plain_chip != SIZE_MAX ||
                            found.lost_chip != SIZE_MAX || slot->shared || found.leds == 0;
    report->offloaded = fade->verdict.accepted;
    if (report->offloaded) {
        say_acceptance(report, output, fade, found);
    } else if (!obstructed) {
        say(report, "has finished");
    }
    if (!obstructed) {
        return true;
    }
    say(report, "%s%s: ", report->offloaded ? "; in part it " : "", fallback_of(fade->wish));
    if (found.plain_chip != SIZE_MAX) {
        say_chip(report, output, found.plain_chip);
        say(report, " has no engine for fades");
    } else if (fade->verdict.refusal) {
        say_refusal(report, output, fade);
    } else if (found.lost_chip != SIZE_MAX) {
        say_chip(report, output, found.lost_chip);
        say(report, " does not answer");
        report->passing = true;
    } else {
        say(report, slot->plain
                        ? "other layers cover or change its LEDs"
                        : "a blend mode, an opacity, a mask or a transition mixes it with other "
                          "layers (if a whole picture fades with it, only the global current "
                          "is written)");
        report->passing = true;
    }
    return false;
}

size_t glim_fade_count(const glim_frame *frame) { return frame->fades ? frame->fades->count : 0; }

bool glim_fade_explain(const glim_output *output, const glim_frame *frame, size_t index,
                       glim_fade_report *report) {
    const glim_fade_slot *slot = &frame->fades->slots[index];
    if (!slot->drawn) {
        return false;
    }
    const glim_wish wish = glim_fade_in(slot)->wish;
    *report = (glim_fade_report){.layer = slot->context->layer};
    if (wish == GLIM_OFFLOAD_NEVER) {
        say(report, "runs in software: it has offload = \"never\"");
    } else if (!output || output->board->chip_count == 0) {
        say(report, "%s: the board has no chips", fallback_of(wish));
        report->unmet = wish == GLIM_OFFLOAD_REQUIRE;
    } else {
        const bool met = explain(report, output, slot, spread_of(output, frame, index));
        report->unmet = !met && wish == GLIM_OFFLOAD_REQUIRE;
    }
    return true;
}
