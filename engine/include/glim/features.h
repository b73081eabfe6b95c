/* What firmware may leave out of glim. An exported file that is compiled with GLIM_EXPORT_ALONE
 * (glim/export.h) names the features that its show and its board do not use. Link-time optimisation
 * then drops their code. A bit keeps its meaning for ever, and new features get new bits. */
#ifndef GLIM_FEATURES_H
#define GLIM_FEATURES_H

#include <stdbool.h>
#include <stdint.h>

/* Data that the exporter has not checked and tabulated, windows, and copies of still layers. */
#define GLIM_FEATURE_OTHER_SHOWS (1UL << 0)
#define GLIM_FEATURE_OVERRIDES (1UL << 1)

/* Of a show */
#define GLIM_FEATURE_GROUPS (1UL << 2)  /* With masks and scenes. */
#define GLIM_FEATURE_BLENDS (1UL << 3)  /* Any but the normal mode. */
#define GLIM_FEATURE_OPACITY (1UL << 4) /* Any but 1. */
#define GLIM_FEATURE_SIGNALS (1UL << 5) /* Inputs, and options that change. */
#define GLIM_FEATURE_PALETTES (1UL << 6)
#define GLIM_FEATURE_SEVERAL_FADES (1UL << 7)
#define GLIM_FEATURE_FADE_COURSES (1UL << 8) /* Any fade but an endless breath. */
#define GLIM_FEATURE_WIDE_PLANES (1UL << 9)
#define GLIM_FEATURE_PRECISE_MATHS (1UL << 10) /* In doubles, beyond arithmetic and rounding. */

/* Of a board */
#define GLIM_FEATURE_SEVERAL_BUSES (1UL << 11) /* Or none. */
#define GLIM_FEATURE_CHIP_OPTIONS (1UL << 12)  /* With multiplexers and SYNC. */
#define GLIM_FEATURE_SCALING (1UL << 13)       /* Scaling registers and current bands. */
#define GLIM_FEATURE_TRIMS (1UL << 14)
#define GLIM_FEATURE_MONO (1UL << 15)   /* Single-colour LEDs. */
#define GLIM_FEATURE_CURVES (1UL << 16) /* A gamma that is too sharp to be tabulated. */
#define GLIM_FEATURE_LIMIT (1UL << 17)  /* max_ma, and the orders that keep it. */

/* PWM bytes are drafted apart from the drivers', as the limit, scaling and the gain's planner need.
 * Without it they go straight to the drivers, and a wiring's slots are bytes. */
#define GLIM_FEATURE_DRAFTS (1UL << 18)

/* 0, unless an exported file defines it. */
extern const uint32_t glim_features_left_out;

/* Marks a function that asks glim_has. Its callers can only shed code if it is inlined. */
#define GLIM_FOLDED static inline __attribute__((always_inline))

/* Marks a loop that is worth its speed even in firmware that is built for size. */
#if defined(__arm__) && defined(__OPTIMIZE_SIZE__) && !defined(__clang__)
#define GLIM_HOT __attribute__((optimize("O2")))
#else
#define GLIM_HOT
#endif

/* A Cortex-M has no vectors and no doubles, and there a branch is cheaper than a sum. */
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define GLIM_MICROCONTROLLER true
#else
#define GLIM_MICROCONTROLLER false
#endif

/* A Cortex-M0 has few instructions: none that counts zeros, and none for a long product. */
#ifndef GLIM_IS_THUMB_1
#if defined(__thumb__) && !defined(__thumb2__)
#define GLIM_IS_THUMB_1 1
#else
#define GLIM_IS_THUMB_1 0
#endif
#endif

/* Whether it pays to look at bytes a word at a time, wherever they start. The first is lowest. */
#if defined(__AVR__) || (defined(__arm__) && !defined(__ARM_FEATURE_UNALIGNED)) ||                 \
    __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#define GLIM_READS_WORDS false
#else
#define GLIM_READS_WORDS true
#endif

GLIM_FOLDED bool glim_has(uint32_t any_of_features) {
#if defined(__AVR__) || defined(GLIM_MINIMAL) /* These play no exported show. */
    return any_of_features != 0;
#else
    return (any_of_features & ~glim_features_left_out) != 0;
#endif
}

#endif
