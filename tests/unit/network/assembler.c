#include "backends/network/assembler.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/packets.h"
#include "tests/support/test.h"

SUITE(assembler);

#define LEDS 400 /* Three universes. */
#define PUSH 1

static uint8_t rgb[LEDS * 3];
static glim_stream_picture picture = {rgb, LEDS};
static glim_assembler *assembler;
static const char *warnings = "";

static void note(void *user, const char *text) {
    (void)user;
    warnings = text_of("%s%s\n", warnings, text);
}

static void listen_to(const char *text) {
    static const glim_reporter reporter = {note};
    glim_url url;
    glim_error error;
    cr_assert(glim_url_parse(&url, text, &error), "%s", error.text);
    free(assembler);
    assembler = glim_assembler_create(&url, &picture, &reporter, &error);
    cr_assert(assembler, "%s", error.text);
}

static void take(message packet) { glim_assembler_take(assembler, packet.bytes, packet.size, 1); }

static void wait_for(double seconds) {
    picture.now += seconds;
    glim_assembler_settle(assembler);
}

static uint32_t led(size_t index) {
    return (uint32_t)rgb[3 * index] << 16 | (uint32_t)rgb[3 * index + 1] << 8 | rgb[3 * index + 2];
}

static uint32_t first_led_after(message packet) {
    take(packet);
    wait_for(0.03);
    return led(0);
}

Test(assembler, ddp_shows_on_push_and_not_before) {
    listen_to("ddp://127.0.0.1");
    cr_assert_eq(first_led_after(ddp((fields){0x112233})), 0);
    take(ddp((fields){0x445566, .offset = 3 * 399, .flags = PUSH | 0x10}));
    cr_assert(led(0) == 0x112233 && led(399) == 0x445566);
    take(ddp((fields){0x778899}));
    cr_assert_eq(first_led_after((message){10, {0x41, 0, 0, 1}}), 0x778899);
}

Test(assembler, ddp_beyond_the_board_is_cut_off) {
    listen_to("ddp://127.0.0.1");
    take(ddp((fields){0x010203, .offset = 3 * LEDS - 1}));
    take(ddp((fields){0xffffff, .offset = UINT32_MAX, .flags = PUSH}));
    cr_assert(led(399) == 0x000001 && led(0) == 0);
}

Test(assembler, ddp_drops_overtaken_packets_across_the_wrap_and_ignores_queries) {
    listen_to("ddp://127.0.0.1");
    cr_assert_eq(first_led_after(ddp((fields){1, .sequence = 15, .flags = PUSH})), 1);
    cr_assert_eq(first_led_after(ddp((fields){2, .sequence = 1, .flags = PUSH})), 2);
    cr_assert_eq(first_led_after(ddp((fields){3, .sequence = 14, .flags = PUSH})), 2);
    cr_assert_eq(first_led_after(ddp((fields){4, .sequence = 1, .flags = PUSH})), 4);
    cr_assert_eq(first_led_after(ddp((fields){5, .sequence = 2, .flags = PUSH | 2})), 4);
}

Test(assembler, universes_hold_170_pixels_and_show_together) {
    listen_to("e131://127.0.0.1?universe=7");
    take(e131((fields){0x111111, .universe = 7}));
    take(e131((fields){0x222222, .universe = 8}));
    cr_assert_eq(picture.number, 0);
    take(e131((fields){0x333333, .universe = 9}));
    cr_assert(led(0) == 0x111111 && led(170) == 0x222222 && led(340) == 0x333333);
}

Test(assembler, pixels_may_straddle_full_universes_or_be_grey) {
    listen_to("artnet://127.0.0.1?size=512&universe=255");
    first_led_after(artnet((fields){0x010203, .universe = 256}));
    cr_assert(led(170) == 0x000001 && led(171) == 0x020300);
    listen_to("artnet://127.0.0.1?format=gray8");
    take(artnet((fields){0x102030}));
    cr_assert(led(0) == 0x101010 && led(2) == 0x303030);
}

Test(assembler, e131_drops_what_is_up_to_19_behind_unless_the_sender_was_lost) {
    listen_to("e131://127.0.0.1");
    cr_assert_eq(first_led_after(e131((fields){1, .universe = 1, .sequence = 5})), 1);
    cr_assert_eq(first_led_after(e131((fields){2, .universe = 1, .sequence = 5})), 1);
    cr_assert_eq(first_led_after(e131((fields){3, .universe = 1, .sequence = 242})), 1);
    cr_assert_eq(first_led_after(e131((fields){4, .universe = 1, .sequence = 241})), 4);
    wait_for(2.5);
    cr_assert_eq(first_led_after(e131((fields){5, .universe = 1, .sequence = 240})), 5);
}

Test(assembler, e131_previews_and_other_start_codes_are_not_pixels) {
    listen_to("e131://127.0.0.1");
    cr_assert_eq(first_led_after(e131((fields){1, .universe = 1, .flags = 0x80})), 0);
    cr_assert_eq(first_led_after(e131((fields){1, .universe = 1, .start_code = 0xdd})), 0);
}

Test(assembler, the_higher_e131_priority_wins_until_it_ends) {
    listen_to("e131://127.0.0.1");
    cr_assert_eq(first_led_after(e131((fields){1, .universe = 1, .priority = 150, .cid = 1})), 1);
    cr_assert_eq(first_led_after(e131((fields){2, .universe = 1, .priority = 100, .cid = 2})), 1);
    take(e131((fields){.universe = 1, .flags = 0x40, .priority = 200, .cid = 3}));
    cr_assert(picture.ended_at > picture.now);
    cr_assert_eq(
        first_led_after(e131((fields){9, .universe = 1, .sequence = 1, .flags = 0x40, .cid = 1})),
        1);
    cr_assert(picture.ended_at <= picture.now);
    cr_assert_eq(first_led_after(e131((fields){3, .universe = 1, .priority = 100, .cid = 2})), 3);
}

Test(assembler, e131_waits_for_its_own_sync_but_not_for_ever) {
    listen_to("e131://127.0.0.1");
    cr_assert_eq(first_led_after(e131((fields){1, .universe = 1, .sync = 900})), 0);
    cr_assert_eq(first_led_after(e131_sync(901)), 0);
    cr_assert_eq(first_led_after(e131_sync(900)), 1);
    wait_for(2.5);
    cr_assert_eq(first_led_after(e131((fields){2, .universe = 1, .sync = 900})), 2);
}

Test(assembler, artnet_waits_for_syncs_for_four_seconds_after_one) {
    listen_to("artnet://127.0.0.1");
    cr_assert_eq(first_led_after(artnet((fields){1})), 1);
    take(artnet_sync());
    cr_assert_eq(first_led_after(artnet((fields){2})), 1);
    cr_assert_eq(first_led_after(artnet_sync()), 2);
    wait_for(4);
    cr_assert_eq(first_led_after(artnet((fields){3, .sequence = 1})), 3);
    cr_assert_eq(first_led_after(artnet((fields){4, .sequence = 255})), 3);
}

Test(assembler, opc_shows_its_channel_and_broadcasts) {
    listen_to("opc://127.0.0.1?channel=3");
    cr_assert_eq(first_led_after(opc((fields){1, .universe = 1})), 0);
    cr_assert_eq(first_led_after(opc((fields){2, .universe = 3})), 2);
    cr_assert_eq(first_led_after(opc((fields){3})), 3);
    cr_assert_eq(first_led_after(opc((fields){4, .flags = 255})), 3);
}

Test(assembler, a_sender_that_is_set_up_wrongly_is_reported_once) {
    listen_to("artnet://127.0.0.1");
    for (int i = 0; i < 3; i++) {
        take(e131((fields){1}));
    }
    cr_assert_str_eq(warnings,
                     "what arrives on port 6454 is not Art-Net; check the sender's protocol\n");
    take(artnet((fields){1, .universe = 16}));
    assert_contains(warnings, "add ?universe=16");
    listen_to("ddp://127.0.0.1");
    take((message){14, {0x41, 0, 0x1b, 1, 0, 0, 0, 0, 0, 4}});
    assert_contains(warnings, "8-bit RGB");
    take(ddp((fields){1}));
    wait_for(3);
    take(ddp((fields){1}));
    assert_contains(warnings, "no push");
}

Test(assembler, a_packet_that_is_cut_short_shows_nothing) {
    const char *urls[] = {"ddp://localhost", "e131://localhost", "artnet://localhost",
                          "opc://localhost"};
    const message packets[] = {ddp((fields){1, .flags = PUSH | 0x10}),
                               e131((fields){1, .universe = 1}), artnet((fields){1}),
                               opc((fields){1})};
    for (size_t i = 0; i < 4; i++) {
        listen_to(urls[i]);
        for (size_t size = 1; size <= packets[i].size; size++) {
            cr_assert_eq(picture.number, i);
            uint8_t *exact = malloc(size); /* So that the sanitizer sees an over-read. */
            glim_assembler_take(assembler, memcpy(exact, packets[i].bytes, size), size, 1);
            free(exact);
            wait_for(1);
        }
        cr_assert_eq(picture.number, i + 1);
    }
}
