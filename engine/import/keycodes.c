/* QMK's key codes and layout labels, as the names that glim gives to key events. */
#include <ctype.h>

#include "engine/core/effect.h"
#include "engine/import/keyboard.h"

#define MAX_SPELLING 40

/* Each row is glim's name, and then the other spellings of its code, without "KC_", and of its
 * label. Case, spaces and underscores are ignored. Letters, digits and F keys need no row. */
static const char *const keys[] = {
    "esc escape gesc qk_gesc qk_grave_escape grave_esc",
    "print_screen pscr pscreen prtsc prtscn prtscr print",
    "scroll_lock scrl slck scrlk scroll",
    "pause paus brk break",
    "grave grv ` ~ ¬",
    "1 !",
    "2 @",
    "3 # £",
    "4 $",
    "5 %",
    "6 ^",
    "7 &",
    "8 *",
    "9 (",
    "0 )",
    "minus mins - _",
    "equal eql = +",
    "backspace bspc bspace bksp",
    "insert ins",
    "home",
    "page_up pgup",
    "tab",
    "left_bracket lbrc lbracket [ {",
    "right_bracket rbrc rbracket ] }",
    "backslash bsls bslash nuhs nonus_hash \\ |",
    "delete del",
    "end",
    "page_down pgdn pgdown",
    "caps_lock caps clck",
    "semicolon scln scolon ; :",
    "quote quot ' \"",
    "enter ent return sc_sent sftent",
    "left_shift lsft lshift sc_lspo lspo",
    "comma comm , <",
    "period dot . >",
    "slash slsh / ?",
    "right_shift rsft rshift sc_rspc rspc",
    "left_ctrl lctl lctrl left_control",
    "left_meta lgui left_gui lcmd lwin left_win left_cmd left_super",
    "left_alt lalt lopt left_option",
    "space spc spacebar",
    "right_alt ralt ropt algr altgr right_option",
    "right_meta rgui right_gui rcmd rwin right_win right_cmd right_super",
    "menu app application",
    "right_ctrl rctl rctrl right_control",
    "fn",
    "up ↑",
    "left ←",
    "down ↓",
    "right rght →",
    "iso_backslash nubs nonus_backslash nonus_bslash",
    "num_lock num nlck",
    "kp_slash psls",
    "kp_asterisk past",
    "kp_minus pmns",
    "kp_plus ppls",
    "kp_enter pent",
    "kp_period pdot kp_dot",
    "kp_0 p0",
    "kp_1 p1",
    "kp_2 p2",
    "kp_3 p3",
    "kp_4 p4",
    "kp_5 p5",
    "kp_6 p6",
    "kp_7 p7",
    "kp_8 p8",
    "kp_9 p9",
    "mute audio_mute",
    "volume_down vold audio_vol_down",
    "volume_up volu audio_vol_up",
};

/* A lone underscore is a label, not a gap. */
static void simplify(char plain[MAX_SPELLING + 1], const char *text, size_t length) {
    size_t count = 0;
    for (size_t i = 0; i < length && count < MAX_SPELLING; i++) {
        if (length == 1 || (text[i] != '_' && text[i] != ' ')) {
            plain[count++] = (char)tolower((unsigned char)text[i]);
        }
    }
    plain[count] = '\0';
}

static const char *name_of(glim_import *job, const char *text) {
    char wanted[MAX_SPELLING + 1] = "";
    simplify(wanted, text, strlen(text));
    const size_t length = strlen(wanted);
    if ((length == 1 && isalnum((unsigned char)*wanted)) ||
        (*wanted == 'f' && length <= 3 && wanted[1] != '0' &&
         strspn(wanted + 1, "0123456789") == length - 1)) {
        return glim_import_text(job, "%s", wanted);
    }
    for (size_t i = 0; i < GLIM_COUNT(keys); i++) {
        for (const char *word = keys[i]; *word; word += *word == ' ') {
            char known[MAX_SPELLING + 1];
            simplify(known, word, strcspn(word, " "));
            if (strcmp(known, wanted) == 0) {
                return glim_import_text(job, "%.*s", (int)strcspn(keys[i], " "), keys[i]);
            }
            word += strcspn(word, " ");
        }
    }
    return NULL;
}

/* A key that is a modifier or a layer while held, such as LT(1, KC_SPC), is named after its tap. */
const char *glim_import_name_of_code(glim_import *job, glim_c_span code) {
    static const char *const layer_keys[] = {"MO", "TT", "TG", "OSL", "LM"};
    if (code.count == 0) {
        return NULL;
    }
    for (size_t i = 0; i < GLIM_COUNT(layer_keys); i++) {
        if (glim_c_is(code, 0, layer_keys[i])) {
            return "fn";
        }
    }
    const char *text = code.tokens[0].word->text;
    const char *suffix = strrchr(text, '_');
    if (code.count > 3 && (glim_c_is(code, 0, "LT") || glim_c_is(code, 0, "MT") ||
                           (suffix && strcmp(suffix, "_T") == 0))) {
        text = code.tokens[code.count - 2].word->text;
    } else if (code.count > 1) {
        return NULL;
    }
    if (strncmp(text, "KC_", 3) == 0) {
        return name_of(job, text + 3);
    }
    return strchr(text, '_') ? name_of(job, text) : NULL;
}

/* Labels seldom say which Shift or Ctrl they are. */
const char *glim_import_name_of_label(glim_import *job, const char *label, bool on_the_left) {
    const char *name = name_of(job, label);
    const char *sided = glim_import_text(job, "%s_%.40s", on_the_left ? "left" : "right", label);
    return name ? name : isalpha((unsigned char)*label) ? name_of(job, sided) : NULL;
}
