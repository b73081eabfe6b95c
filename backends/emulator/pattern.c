/* The 3195's patterns as a function of time: tables 16 to 25.
 *
 * The datasheet's figure of their nesting is lost, so this is inferred. A pulse is T1, T2, T3 and
 * TP. A run is CCT pulses of each enabled colour. A loop is MTPLT runs and then T4. A pattern is TS
 * and then PLT loops. A count of 0 is endless. */
#include <math.h>

#include "backends/emulator/model.h"

enum { TS, T1, T2, T3, TP, T4, PHASE_COUNT, COLOR_COUNT = 3, CHAIN_COUNT = 3, STOP = 4 };

typedef struct pattern {
    double times_s[PHASE_COUNT];
    double pulses[COLOR_COUNT], run_pulses, loop_pulses;
    double pulse_s;
    double lead_s;  /* The TS within each loop, if it recurs. */
    double burst_s; /* A loop's pulses, up to its T4. */
    double loop_s, total_s;
    double tail_s; /* From the end of the last T2 to the end of the pattern. */
    double gamma;
    unsigned next;
} pattern;

static double count_of(unsigned field) { return field ? field : (double)INFINITY; }

static pattern decode(const uint8_t latched[0x50], unsigned number, unsigned readings) {
    static const double times_s[16] = {0.03, 0.13, 0.26, 0.38, 0.51, 0.77, 1.04, 1.60,
                                       2.10, 2.60, 3.10, 4.20, 5.20, 6.20, 7.30, 8.30};
    static const double gammas[4] = {2.4, 3.5, 1, 2.4};
    static const uint8_t nexts[4][4] = {
        {STOP, 1, STOP, STOP}, {STOP, 0, 2, STOP}, {STOP, 0, 1, STOP}, {STOP, STOP, STOP, STOP}};
    const uint8_t *block = &latched[0x10 * (number + 1)];
    pattern p = {.next = nexts[number][block[0xE] & 3]};
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++) {
        p.times_s[phase] = times_s[block[0x9 + phase / 2] >> 4 * (phase % 2) & 15];
    }
    const bool has_sudden_edge = block[0x9] >> 4 == 0 || block[0xA] >> 4 == 0;
    p.gamma = has_sudden_edge ? 1 : gammas[block[0xE] >> 2 & 3];

    for (unsigned color = 0; color < COLOR_COUNT; color++) {
        p.pulses[color] = block[0xC] >> color & 1 ? count_of(block[0xD] >> 2 * color & 3u) : 0;
        p.run_pulses += p.pulses[color];
    }
    const double last_gap_s = readings & GLIM_READING_NO_GAP_BEFORE_OFF ? 0 : p.times_s[TP];
    p.pulse_s = p.times_s[T1] + p.times_s[T2] + p.times_s[T3] + p.times_s[TP];
    if (p.run_pulses > 0) {
        p.loop_pulses = p.run_pulses * count_of(block[0xE] >> 4);
        p.burst_s = p.loop_pulses * p.pulse_s - p.times_s[TP] + last_gap_s;
    }
    p.lead_s = readings & GLIM_READING_START_RECURS ? p.times_s[TS] : 0;
    p.loop_s = p.lead_s + p.burst_s + p.times_s[T4];
    const double loops = count_of(block[0xF] & 0x7Fu) * (block[0xF] & 0x80 ? 16 : 1);
    p.total_s = p.times_s[TS] - p.lead_s + loops * p.loop_s;
    p.tail_s = p.times_s[T3] + last_gap_s + p.times_s[T4];
    return p;
}

static unsigned color_of(const pattern *p, double pulse) {
    double left = fmod(pulse, p->run_pulses);
    unsigned color = 0;
    while (color + 1 < COLOR_COUNT && left >= p->pulses[color]) {
        left -= p->pulses[color++];
    }
    return color;
}

static void place_in_pulse(const pattern *p, double at_s, model_pattern_point *point) {
    point->phase = T1;
    while (point->phase < TP && at_s >= p->times_s[point->phase]) {
        at_s -= p->times_s[point->phase++];
    }
    const double share = at_s / p->times_s[point->phase];
    const double values[PHASE_COUNT] = {[T1] = share, [T2] = 1, [T3] = 1 - share};
    point->level = (float)pow(values[point->phase], p->gamma);
}

static model_pattern_point place(const pattern *p, double at_s) {
    model_pattern_point point = {.running = at_s < p->total_s, .phase = T4};
    if (p->run_pulses <= 0) {
        return point;
    }
    point.past_last_peak = at_s >= p->total_s - p->tail_s;
    const double looping_s = at_s - (p->times_s[TS] - p->lead_s);
    const double pulsing_s = fmod(looping_s, p->loop_s) - p->lead_s;
    if (!point.running || pulsing_s >= p->burst_s) {
        point.color = color_of(p, p->loop_pulses - 1);
    } else if (pulsing_s < 0) {
        point.phase = TS;
        point.color = color_of(p, 0);
    } else {
        point.color = color_of(p, floor(pulsing_s / p->pulse_s));
        place_in_pulse(p, fmod(pulsing_s, p->pulse_s), &point);
    }
    return point;
}

model_pattern_point glim_pattern_at(const uint8_t latched[0x50], unsigned first, bool chained,
                                    unsigned readings, double elapsed_s) {
    double entered_s[CHAIN_COUNT] = {-1, -1, -1};
    double start_s = 0;
    unsigned number = first;
    for (;;) {
        const pattern p = decode(latched, number, readings);
        const bool is_last = !chained || p.next == STOP;
        if (is_last || elapsed_s - start_s < p.total_s) {
            model_pattern_point point = place(&p, fmax(elapsed_s - start_s, 0));
            point.pattern = number;
            point.past_last_peak &= is_last;
            return point;
        }
        entered_s[number] = start_s;
        start_s += p.total_s;
        number = p.next;
        if (entered_s[number] >= 0) { /* The chain has closed, so its whole rounds are left out. */
            elapsed_s = start_s + fmod(elapsed_s - start_s, start_s - entered_s[number]);
        }
    }
}
