/* Where a keyboard's keys fall on a board that has no LEDs of their names, such as a matrix. Each
 * has a place of its own, so a key event that carries only its place can still be told apart. */
#ifndef GLIM_HOST_KEYBOARD_H
#define GLIM_HOST_KEYBOARD_H

#include <stdbool.h>

/* Gives the place, in 0..1, of a key that is named as on the bundled keyboard. */
bool glim_keyboard_place(const char *name, float *x, float *y);

/* Returns the name of the key that has exactly this place, or NULL. */
const char *glim_keyboard_key_at(float x, float y);

#endif
