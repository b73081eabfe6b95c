#include "backends/linux/keys.h"

#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/lua/board.h"
#include "tests/support/test.h"

SUITE(keys);

static glim_keys *keys;
static int keyboard;

static void plug_in(void) {
    glim_error error;
    cr_assert(mkfifo("keyboard", 0600) == 0);
    keyboard = open("keyboard", O_RDWR);
    keys = glim_keys_open("keyboard", &error);
    cr_assert(keys, "%s", error.text);
}

static void emit(uint16_t type, uint16_t code, int value) {
    const struct input_event event = {.type = type, .code = code, .value = value};
    cr_assert(write(keyboard, &event, sizeof event) == sizeof event);
}

static const char *events(void) {
    const char *all = "";
    glim_key_event event;
    while (glim_keys_next(keys, &event)) {
        all = text_of("%s%c%s", all, event.down ? '+' : '-', event.name);
    }
    return all;
}

static bool is_readable(int timeout_ms) {
    return poll(&(struct pollfd){glim_keys_fd(keys), POLLIN}, 1, timeout_ms) == 1;
}

Test(keys, presses_and_releases_come_by_name_and_all_else_is_left_out) {
    plug_in();
    cr_assert_not(is_readable(0));
    emit(EV_MSC, MSC_SCAN, 4);
    emit(EV_KEY, KEY_LEFTSHIFT, 1);
    emit(EV_SYN, SYN_REPORT, 0);
    emit(EV_KEY, KEY_A, 1);
    emit(EV_KEY, KEY_A, 2);
    emit(EV_KEY, BTN_LEFT, 1);
    emit(EV_KEY, 0xFFFF, 1);
    emit(EV_KEY, KEY_A, 0);
    emit(EV_KEY, KEY_ENTER, 0); /* It started the program. */
    cr_assert(is_readable(0));
    cr_assert_str_eq(events(), "+left_shift+a-a");
    glim_keys_close(keys);
}

Test(keys, an_unplugged_keyboard_lets_go_and_is_read_again_when_it_returns) {
    plug_in();
    emit(EV_KEY, KEY_SPACE, 1);
    close(keyboard);
    cr_assert_str_eq(events(), "+space-space");
    keyboard = open("keyboard", O_RDWR);
    emit(EV_KEY, KEY_ESC, 1);
    cr_assert(is_readable(60000));
    cr_assert_str_eq(events(), "+esc");
    glim_keys_close(keys);
}

Test(keys, a_missing_or_wrong_device_is_refused_with_a_remedy) {
    glim_error error;
    cr_assert_null(glim_keys_open("nothing", &error));
    assert_contains(error.text, "nothing: no such input device");
    write_text("notes", "text");
    cr_assert_null(glim_keys_open("notes", &error));
    assert_contains(error.text, "not an input device with keys");
    assert_contains(error.text, "/dev/input/by-id");
}

Test(keys, each_of_the_bundled_keyboards_87_keys_has_a_code) {
    glim_error error;
    glim_loaded_board *loaded = glim_board_load("tkl", NULL, &error);
    cr_assert(loaded, "%s", error.text);
    int found = 0;
    for (unsigned code = 0; code < KEY_CNT; code++) {
        const char *name = glim_key_name(code);
        found += name && glim_board_find_led(&loaded->board, name) >= 0;
    }
    cr_assert_eq(found, 87);
    glim_board_free(loaded);
}
