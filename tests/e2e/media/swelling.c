/* Small files that would cost a great deal. */
#include "engine/media/bytes.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

SUITE(swelling);

Test(swelling, a_png_of_one_pixel_cannot_inflate_to_a_hundred_megabytes) {
    write_png("dot.png", 1, 1, "r");
    const outcome zeros = shell("head -c 100000000 /dev/zero | gzip | tail -c +11");
    uint8_t length[4];
    glim_put_be32(length, (uint32_t)zeros.out_size + 2);
    WRITE("bomb.png", {
        fwrite(read_file("dot.png", NULL), 1, 33, out);
        fwrite(length, 1, 4, out);
        fputs("IDAT\x78\x9c", out);
        fwrite(zeros.out, 1, zeros.out_size, out);
        fwrite("\0\0\0\0\0\0\0\0IEND\0\0\0\0", 1, 16, out);
    });
    const outcome result = shell("glim render bomb.png");
    cr_assert(result.status == 1);
    assert_contains(result.err, "far more than its size");
}

/* Each frame changes one pixel of a large screen, so the file is small and quick to decode. */
Test(swelling, the_limit_on_pixels_holds_for_all_clips_of_a_show_together) {
    for (int i = 0; i < 2; i++) {
        WRITE(i ? "long.gif" : "short.gif", {
            put_gif_header(out, 2000, 2000, 0);
            for (int frame = 0; frame < (i ? 4999 : 2); frame++) {
                put_gif_patch(out, (patch){"r", 1, 1, .delay_cs = 2});
            }
            fputc(';', out);
        });
    }
    write_text("s.lua", "return show { image 'short.gif',\n image 'long.gif' }");
    const outcome result = shell("glim check s.lua");
    assert_contains(result.err, "s.lua:2:");
    assert_contains(result.err, "limit of 20000 million pixels");
}
