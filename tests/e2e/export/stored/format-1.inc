/* everything.lua on board, written by glim export. glim/export.h says how to play it. */
#define GLIM_EXPORT_FORMAT 1
#include "glim/export.h"

static const glim_chip chips[] = {
    {
        .type = &glim_is31fl3733, .address = 0x50,
    },
};

/* An LED's number is what glim_engine_key takes. Pins are {SW, CS}. */
#if GLIM_EXPORT_LEDS
static const glim_led leds[] = {
    {.x = 0, .y = 0, .r = {1, 1}, .g = {2, 1}, .b = {3, 1}}, /* 0 */
    {.x = 1, .y = 0, .r = {1, 2}, .g = {2, 2}, .b = {3, 2}}, /* 1 */
    {.x = 2, .y = 0, .r = {1, 3}, .g = {2, 3}, .b = {3, 3}}, /* 2 */
    {.x = 3, .y = 0, .r = {1, 4}, .g = {2, 4}, .b = {3, 4}}, /* 3 */
    {.x = 0, .y = 1, .r = {1, 5}, .g = {2, 5}, .b = {3, 5}}, /* 4 */
    {.x = 1, .y = 1, .r = {1, 6}, .g = {2, 6}, .b = {3, 6}}, /* 5 */
    {.x = 2, .y = 1, .r = {1, 7}, .g = {2, 7}, .b = {3, 7}}, /* 6 */
    {.x = 3, .y = 1, .r = {1, 8}, .g = {2, 8}, .b = {3, 8}}, /* 7 */
    {.x = 0, .y = 2, .r = {1, 9}, .g = {2, 9}, .b = {3, 9}}, /* 8 */
    {.x = 1, .y = 2, .r = {1, 10}, .g = {2, 10}, .b = {3, 10}}, /* 9 */
    {.x = 2, .y = 2, .r = {4, 1}, .g = {5, 1}, .b = {6, 1}}, /* 10 */
    {.x = 3, .y = 2, .r = {4, 2}, .g = {5, 2}, .b = {6, 2}}, /* 11 */
    {.x = 0, .y = 3, .r = {4, 3}, .g = {5, 3}, .b = {6, 3}}, /* 12 */
    {.x = 1, .y = 3, .r = {4, 4}, .g = {5, 4}, .b = {6, 4}}, /* 13 */
    {.x = 2, .y = 3, .r = {4, 5}, .g = {5, 5}, .b = {6, 5}}, /* 14 */
    {.x = 3, .y = 3, .r = {4, 6}, .g = {5, 6}, .b = {6, 6}}, /* 15 */
    {.x = 0, .y = 4, .r = {4, 7}, .g = {5, 7}, .b = {6, 7}}, /* 16 */
    {.x = 1, .y = 4, .r = {4, 8}, .g = {5, 8}, .b = {6, 8}}, /* 17 */
    {.x = 2, .y = 4, .r = {4, 9}, .g = {5, 9}, .b = {6, 9}}, /* 18 */
    {.x = 3, .y = 4, .r = {4, 10}, .g = {5, 10}, .b = {6, 10}}, /* 19 */
};
#endif

/* These follow from the rest of the board. To change that, export again. */
static const float positions_1[2 * 20 + GLIM_POSITION_PADDING] = {
    0, 0.33333334f, 0.6666667f, 1, 0, 0.33333334f, 0.6666667f,
    1, 0, 0.33333334f, 0.6666667f, 1, 0, 0.33333334f,
    0.6666667f, 1, 0, 0.33333334f, 0.6666667f, 1, 0,
    0, 0, 0, 0.25f, 0.25f, 0.25f, 0.25f,
    0.5f, 0.5f, 0.5f, 0.5f, 0.75f, 0.75f, 0.75f,
    0.75f, 1, 1, 1, 1
};
static const glim_strip strips_1[] = {
    {0, 20, 0, 1}, {0, 20, 1, 0}, {0, 20, 2, 0}
};
static const uint16_t slots_1[] = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 48, 49, 50, 51, 52, 53,
    54, 55, 56, 57, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 64, 65,
    66, 67, 68, 69, 70, 71, 72, 73, 32, 33, 34, 35, 36, 37, 38, 39,
    40, 41, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89
};
static const glim_wiring wirings_1[] = {
    {.strips = strips_1, .slots = slots_1, .strip_count = 3, .channel_count = 60,
     .top_gain = 32, .factors = {65280, 65280, 65280, 0}, .unit_ma = 5.0264007e-05f},
};
static const uint16_t gamma_1[] = {
    0, 7, 32, 78, 147, 240, 359, 504, 676, 875, 1104, 1361,
    1648, 1966, 2314, 2693, 3104, 3547, 4022, 4530, 5072, 5646, 6255, 6897,
    7574, 8286, 9033, 9815, 10632, 11486, 12375, 13301, 14263, 15262, 16298, 17371,
    18482, 19630, 20816, 22040, 23303, 24604, 25943, 27322, 28739, 30196, 31692, 33227,
    34802, 36417, 38072, 39768, 41503, 43280, 45097, 46954, 48853, 50793, 52774, 54796,
    56860, 58966, 61114, 63303, 65535, 65535
};
static const glim_board_tables tables_1 = {
    .x = positions_1, .y = positions_1 + 20, .width = 0.75f, .height = 1, .columns = 4, .rows = 5,
    .wirings = wirings_1, .gamma = {gamma_1, gamma_1, gamma_1},
};

static const glim_board board = {
    .chips = chips, .chip_count = 1,
#if GLIM_EXPORT_LEDS
    .leds = leds,
#endif
    .led_count = 20, .columns = 4, .rows = 5, .tables = &tables_1,
    .gamma = {{.exponent = 2.2f}, {.exponent = 2.2f}, {.exponent = 2.2f}},
    .white = GLIM_RGB(0xffffff),
};

static const glim_param inputs[] = {
    {.name = "speed", .type = GLIM_TYPE_NUMBER, .initial = {.number = 1}, .max = 2},
    {.name = "tint", .type = GLIM_TYPE_COLOR, .initial = {.color = GLIM_RGB(0xff8020)}},
    {.name = "label", .type = GLIM_TYPE_TEXT, .initial = {.text = "Hi"}},
};

static const glim_signal signal_3 = {.input = 0}; /* speed */

static const glim_formula formula_2 = {'*', {.signal = &signal_3}, {.constant = 2}};
static const glim_signal signal_2 = {.follow = glim_follow_formula, .data = &formula_2};

static const glim_formula formula_1 = {'+', {.signal = &signal_2}, {.constant = 0.1f}};
static const glim_signal signal_1 = {.follow = glim_follow_formula, .data = &formula_1};

static const glim_color colors_4[] = {
    GLIM_RGB(0x100838), {0.081275694f, 0.039828233f, 0.2277562f},
    {0.09996221f, 0.048085116f, 0.23587924f}, {0.118840896f, 0.055762716f, 0.24397755f},
    {0.13793024f, 0.06296833f, 0.25205168f}, {0.15723953f, 0.069769226f, 0.26010224f},
    {0.17677236f, 0.07621326f, 0.2681299f}, {0.19652918f, 0.08233517f, 0.27613533f},
    {0.21650836f, 0.08816097f, 0.28411895f}, {0.23670709f, 0.09371055f, 0.29208156f},
    {0.2571219f, 0.09899918f, 0.30002362f}, {0.27774873f, 0.10403862f, 0.3079458f},
    {0.29858357f, 0.108837835f, 0.31584862f}, {0.31962195f, 0.11340407f, 0.32373255f},
    {0.3408599f, 0.11774262f, 0.33159843f}, {0.3622928f, 0.12185756f, 0.33944643f},
    {0.3839167f, 0.12575132f, 0.34727728f}, {0.40572754f, 0.12942567f, 0.3550914f},
    {0.42772126f, 0.13288131f, 0.3628893f}, {0.44989413f, 0.13611847f, 0.3706714f},
    {0.47224253f, 0.13913593f, 0.3784381f}, {0.4947629f, 0.14193204f, 0.38619f},
    {0.5174517f, 0.14450473f, 0.39392737f}, {0.5403058f, 0.14685059f, 0.4016507f},
    {0.563322f, 0.14896578f, 0.40936035f}, {0.5864971f, 0.15084624f, 0.41705662f},
    {0.60982823f, 0.15248641f, 0.42474005f}, {0.63331264f, 0.15387997f, 0.43241087f},
    {0.65694773f, 0.15501958f, 0.44006953f}, {0.6807304f, 0.15589762f, 0.4477163f},
    {0.7046585f, 0.15650451f, 0.45535147f}, {0.72872967f, 0.15683037f, 0.4629752f},
    GLIM_RGB(0xc02878), {0.7609943f, 0.1815337f, 0.46763116f},
    {0.769025f, 0.20392981f, 0.46449113f}, {0.7770334f, 0.22470656f, 0.46116084f},
    {0.7850198f, 0.24426901f, 0.45763284f}, {0.792984f, 0.26288775f, 0.4538985f},
    {0.80092615f, 0.28075263f, 0.44994897f}, {0.8088464f, 0.2980023f, 0.4457745f},
    {0.8167448f, 0.31474218f, 0.44136435f}, {0.8246215f, 0.3310528f, 0.43670735f},
    {0.8324768f, 0.34699848f, 0.43179077f}, {0.8403103f, 0.36263192f, 0.42660096f},
    {0.84812224f, 0.37799507f, 0.42112252f}, {0.855913f, 0.39312273f, 0.415339f},
    {0.8636824f, 0.40804473f, 0.4092315f}, {0.8714306f, 0.42278576f, 0.40277958f},
    {0.8791575f, 0.43736747f, 0.39595982f}, {0.8868637f, 0.45180732f, 0.38874602f},
    {0.894549f, 0.4661218f, 0.38110816f}, {0.9022135f, 0.48032457f, 0.37301219f},
    {0.90985715f, 0.49442756f, 0.36441886f}, {0.9174802f, 0.5084418f, 0.3552822f},
    {0.92508286f, 0.52237624f, 0.34554845f}, {0.93266505f, 0.53623945f, 0.33515376f},
    {0.9402269f, 0.55003923f, 0.32402062f}, {0.9477685f, 0.5637818f, 0.3120548f},
    {0.9552898f, 0.5774736f, 0.29913896f}, {0.96279126f, 0.59111965f, 0.2851236f},
    {0.9702726f, 0.60472506f, 0.26981327f}, {0.977734f, 0.61829424f, 0.25294453f},
    {0.98517567f, 0.6318314f, 0.23414674f}, {0.9925975f, 0.64534014f, 0.21287033f},
    GLIM_RGB(0xffa830)
};
static const glim_palette palette_4 = {colors_4, 65};

static const glim_keyframe frames_6[] = {
    {0, {.number = 0.1f}, GLIM_EASE_LINEAR},
    {1.5, {.number = 0.9f}, GLIM_EASE_BOUNCE},
    {3, {.number = 0.4f}, GLIM_EASE_STEP},
};
static const glim_keyframes keyframes_6 = {frames_6, 3, GLIM_TYPE_NUMBER, GLIM_REPEAT_PING_PONG};
static const glim_signal signal_6 = {.follow = glim_follow_keyframes, .data = &keyframes_6};

static const glim_step frame_steps_5[] = {
    {.op = &glim_op_number, .to = {GLIM_NUMBER(3)}, .signal = &signal_3},
    {.op = &glim_op_time, .to = {GLIM_NUMBER(4)}},
    {.op = &glim_op_multiply, .to = {GLIM_NUMBER(5)}, .from = {GLIM_NUMBER(3), GLIM_NUMBER(4)}},
    {.op = &glim_op_multiply_add, .to = {GLIM_NUMBER(6)}, .from = {GLIM_NUMBER(5), GLIM_NUMBER(0), GLIM_NUMBER(1)}},
    {.op = &glim_op_fract, .to = {GLIM_NUMBER(7)}, .from = {GLIM_NUMBER(6)}},
    {.op = &glim_op_number, .to = {GLIM_NUMBER(8)}, .signal = &signal_6},
};
static const glim_step pixel_steps_5[] = {
    {.op = &glim_op_wave, .to = {GLIM_PLANE(0)}, .from = {GLIM_Y, GLIM_NUMBER(2), GLIM_NUMBER(7)}},
    {.op = &glim_op_multiply_add, .to = {GLIM_PLANE(1)}, .from = {GLIM_X, GLIM_NUMBER(8), GLIM_PLANE(0)}},
    {.op = &glim_op_palette, .to = {GLIM_RED, GLIM_GREEN, GLIM_BLUE}, .from = {GLIM_PLANE(1)}, .palette = &palette_4},
};
static const double constants_5[] = {
    0.15915494309189535, -0.25, 0.7957747154594768
};
static const glim_shader shader_5 = {
    .frame = {frame_steps_5, 6},
    .pixel = {pixel_steps_5, 3},
    .constants = constants_5, .constant_count = 3,
    .number_count = 9, .plane_count = 2,
};

static const glim_layer layers_7[] = {
    { /* everything.lua:14 */
        .effect = &glim_effect_plasma,
        GLIM_OPTIONS({.name = "speed", .signal = &signal_1},
                     {.name = "palette", .value = {.palette = &palette_4}}),
    },
    { /* everything.lua:15 */
        .effect = &glim_effect_shader, .data = &shader_5,
        GLIM_OPTIONS({.name = "opacity", .value = {.number = 0.5f}}),
    },
};

static const uint8_t bytes_8[] = {
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 176, 0, 40, 52, 176, 0, 40, 52, 0, 0, 0, 0, 176, 0, 40, 13,
    176, 0, 40, 235, 176, 0, 40, 235, 176, 0, 40, 13, 0, 0, 0, 0, 176, 0,
    40, 52, 176, 0, 40, 52, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 255, 66, 85, 39, 255, 66, 85, 118, 255, 16, 48, 118,
    255, 16, 48, 39, 255, 16, 48, 72, 255, 16, 48, 255, 250, 15, 47, 255, 224, 9,
    45, 72, 0, 0, 0, 0, 248, 15, 47, 118, 216, 8, 44, 118, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 98, 116, 150,
    255, 52, 72, 203, 255, 16, 48, 203, 255, 16, 48, 150, 255, 16, 48, 98, 255, 16,
    48, 255, 250, 15, 47, 255, 212, 7, 43, 98, 0, 0, 0, 0, 248, 15, 47, 118,
    216, 8, 44, 118, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 255, 66, 85, 39, 255, 66, 85, 118, 255, 16, 48, 118, 255, 16,
    48, 39, 255, 16, 48, 72, 255, 16, 48, 255, 250, 15, 47, 255, 224, 9, 45, 72,
    0, 0, 0, 0, 248, 15, 47, 118, 216, 8, 44, 118, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 98, 116, 150, 255, 52,
    72, 203, 255, 16, 48, 203, 255, 16, 48, 150, 255, 16, 48, 98, 255, 16, 48, 255,
    250, 15, 47, 255, 212, 7, 43, 98, 0, 0, 0, 0, 248, 15, 47, 118, 216, 8,
    44, 118, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 255, 66, 85, 39, 255, 66, 85, 118, 255, 16, 48, 118, 255, 16, 48, 39,
    255, 16, 48, 72, 255, 16, 48, 255, 250, 15, 47, 255, 224, 9, 45, 72, 0, 0,
    0, 0, 248, 15, 47, 118, 216, 8, 44, 118, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
};
static const uint32_t ends_8[] = {
    27000, 30600, 37800, 43800, 52200, 60000
};
static const glim_image image_8 = {
    .pixels = bytes_8, .has_alpha = 1,
    .frame_count = 6, .ticks_per_second = 6e+04f, .ends = ends_8,
};

static const glim_layer layers_9[] = {
    { /* everything.lua:20 */
        .effect = &glim_effect_rainbow,
        GLIM_OPTIONS({.name = "shape", .value = {.text = "radial"}}),
    },
};

static const glim_signal signal_10 = {.input = 2}; /* label */

static const glim_layer layers_11[] = {
    { /* everything.lua:20 */
        .effect = &glim_effect_text, .data = &glim_font_5,
        GLIM_OPTIONS({.name = "text", .signal = &signal_10}),
    },
};

static const glim_layer layers_12[] = {
    { /* everything.lua:19 */
        .effect = &glim_effect_image, .data = &image_8,
    },
    { /* everything.lua:20 */
        .effect = &glim_effect_group, .layers = layers_9, .layer_count = 1, .mask = layers_11,
    },
};

static const glim_signal signal_13 = {.input = 1}; /* tint */

static const glim_keyframe frames_14[] = {
    {0, {.color = GLIM_RGB(0xff0000)}, GLIM_EASE_LINEAR},
    {2, {.color = {0.1f, 0.7f, 0.3f}}, GLIM_EASE_LINEAR},
};
static const glim_keyframes keyframes_14 = {frames_14, 2, GLIM_TYPE_COLOR, GLIM_REPEAT_LOOP};
static const glim_signal signal_14 = {.follow = glim_follow_keyframes, .data = &keyframes_14};

static const glim_layer layers_15[] = {
    { /* everything.lua:23 */
        .effect = &glim_effect_fade,
        GLIM_OPTIONS({.name = "from", .value = {.color = GLIM_RGB(0x000080)}},
                     {.name = "to", .signal = &signal_13},
                     {.name = "duration", .value = {.number = 3}}),
    },
    { /* everything.lua:24 */
        .effect = &glim_effect_solid, .blend = GLIM_BLEND_SOFT_LIGHT,
        GLIM_OPTIONS({.name = "color", .signal = &signal_14}),
    },
};

static const glim_layer layers_16[] = {
    { /* everything.lua:13 */
        .effect = &glim_effect_group, .name = "one", .layers = layers_7, .layer_count = 2,
        GLIM_OPTIONS({.name = "duration", .value = {.number = 6}}),
    },
    { /* everything.lua:18 */
        .effect = &glim_effect_group, .name = "two", .layers = layers_12, .layer_count = 2,
        GLIM_OPTIONS({.name = "duration", .value = {.number = 6}}),
    },
    { /* everything.lua:22 */
        .effect = &glim_effect_group, .name = "three", .layers = layers_15, .layer_count = 2,
        GLIM_OPTIONS({.name = "duration", .value = {.number = 6}}),
    },
};

static const glim_phrase phrases_17[] = {
    {.colors = (const glim_pulses[]){{GLIM_RGB(0xff0000), 1}, {GLIM_RGB(0x0000ff), 2}},
     .color_count = 2, .repeats = 1, .rise = 0.3f, .hold = 0.26f, .fall = 0.26f, .off = 0.26f, .pause = 1},
};
static const glim_pattern pattern_17 = {phrases_17, 1};

static const glim_run zone_18[] = {
    {0, 1}, {4, 1}, {8, 1}, {12, 1}, {16, 1}
};

static const glim_run zone_19[] = {
    {16, 4}
};

static const glim_layer layers_20[] = {
    { /* everything.lua:11 */
        .effect = &glim_effect_scenes, .layers = layers_16, .layer_count = 3,
        GLIM_OPTIONS({.name = "transition", .value = {.text = "dissolve"}}),
    },
    { /* everything.lua:28 */
        .effect = &glim_effect_pattern, .data = &pattern_17, .zone = {zone_18, 5},
    },
    { /* everything.lua:29 */
        .effect = &glim_effect_breathe, .zone = {zone_19, 1},
        GLIM_OPTIONS({.name = "times", .value = {.number = 4}},
                     {.name = "color", .signal = &signal_13},
                     {.name = "opacity", .signal = &signal_6}),
    },
    { /* everything.lua:30 */
        .effect = &glim_effect_ripple, .blend = GLIM_BLEND_ADD,
    },
};

static const glim_show show = {.layer_count = 4, .layers = layers_20, .input_count = 3, .inputs = inputs};

#if GLIM_EXPORT_ALONE
const uint32_t glim_features_left_out =
    (GLIM_EXPORT_OVERRIDES ? 0 : GLIM_FEATURE_OVERRIDES) |
    GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_WIDE_PLANES | GLIM_FEATURE_PRECISE_MATHS |
    GLIM_FEATURE_SEVERAL_BUSES | GLIM_FEATURE_CHIP_OPTIONS | GLIM_FEATURE_SCALING |
    GLIM_FEATURE_TRIMS | GLIM_FEATURE_MONO | GLIM_FEATURE_CURVES |
    GLIM_FEATURE_LIMIT;
#endif

static unsigned char memory[GLIM_EXPORT_MEMORY(12765, 8, 20, 1, 15)];

const glim_export glim_exported = {
    .config = {
        .output = {.board = &board, .refresh_ms = 5000, .offloads = {&glim_offload_breath}},
        .show = &show, .fps = 60, .seed = 7, .overrides = GLIM_EXPORT_OVERRIDES,
    },
    .memory = memory,
    .memory_size = sizeof memory,
};
