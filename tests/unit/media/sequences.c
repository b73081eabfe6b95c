#include <sys/stat.h>

#include "engine/media/sequence.h"
#include "tests/unit/media/screen.h"

SUITE(sequences);

Test(sequences, a_folder_plays_in_natural_order_without_what_is_no_picture) {
    mkdir("clip", 0700);
    mkdir("clip/f3.png", 0700);
    write_png("clip/f10.png", 1, 1, "b");
    write_png("clip/F2.PNG", 2, 2, "g");
    write_png("clip/f1", 1, 1, "r");
    write_png("clip/.f0.png", 1, 1, "w");
    write_bytes("clip/Thumbs.db", "\xd0\xcf\x11\xe0", 4);
    write_text("clip/notes.txt", "the second try");
    assert_shows(timeline(play_file("clip", 1, 1, AS_IT_IS), 0.1, 4), "rgbr");
    assert_shows(warnings, "");
}

Test(sequences, names_sort_as_people_count) {
    const char *names[] = {"b1", "a100000000000000000000", "A9", "a", "a010", "a9_2", "a9_10"};
    glim_sort_naturally(names, GLIM_COUNT(names));
    const char *const expected[] = {"a", "A9", "a9_2", "a9_10", "a010", "a100000000000000000000",
                                    "b1"};
    for (size_t i = 0; i < GLIM_COUNT(names); i++) {
        assert_shows(names[i], expected[i]);
    }
}

Test(sequences, a_picture_that_cannot_be_read_is_never_left_out_silently) {
    mkdir("clip", 0700);
    assert_contains(refusal("clip", grid(1, 1), AS_IT_IS), "clip: found no PNG");
    write_text("clip/1.webp", "RIFF....WEBP");
    assert_contains(refusal("clip", grid(1, 1), AS_IT_IS), "clip/1.webp: glim cannot read WebP");
    write_png("clip/2.png", 1, 1, "r");
    write_text("clip/3.png", "");
    load("clip", grid(1, 1), AS_IT_IS);
    assert_contains(warnings, "left 2 files out");
}

Test(sequences, a_gif_among_stills_keeps_its_own_times) {
    mkdir("clip", 0700);
    write_png("clip/1.png", 1, 1, "r");
    WRITE_GIF("clip/2.gif", 1, 1, NO_LOOP, {"g", 1, 1, .delay_cs = 20},
              {"b", 1, 1, .delay_cs = 10});
    assert_shows(timeline(play_file("clip", 1, 1, AS_IT_IS), 0.1, 5), "rggbr");
}

Test(sequences, a_sheet_plays_row_by_row_without_its_empty_last_cells) {
    write_png("sheet.png", 6, 2, "rr..bbwwyy..");
    const glim_clip_options options = {.sprite_width = 2, .sprite_height = 1, .rate = 30};
    assert_shows(timeline(play_file("sheet.png", 2, 1, options), 1 / 30.0, 7), "r.bwyr.");
}

Test(sequences, a_sheet_must_divide_into_its_sprites) {
    write_png("sheet.png", 5, 2, "r");
    assert_contains(refusal("sheet.png", grid(1, 1),
                            (glim_clip_options){.sprite_width = 2, .sprite_height = 2}),
                    "5 x 2 pixels does not divide into sprites of 2 x 2");
}
