/* What the driver (glim.c) and the player of a show (glim_player.c) know of each other. */
#ifndef GLIM_QMK_PLAYER_H
#define GLIM_QMK_PLAYER_H

#include "glim_keyboard.h"

#ifdef GLIM_QMK_SHOW

/* What QMK last drew on an LED. */
rgb_t glim_qmk_drawn(unsigned led);

/* Whether the exported board has the keyboard's chips, LEDs and wiring. */
bool glim_qmk_export_fits(void);

void glim_qmk_player_start(const glim_bus *bus);

/* Whether QMK's settings call for the show. */
bool glim_qmk_player_is_wanted(void);

/* Whether it is using the chips. Once it is not, they are shut down. */
bool glim_qmk_player_is_active(void);

/* Gives it the chips. */
void glim_qmk_player_resume(void);

/* One slice of playing, or of shutting the chips down. */
void glim_qmk_player_task(bool play);

/* QMK has drawn on this LED; and its frame is complete. */
void glim_qmk_player_cover(unsigned led);
void glim_qmk_player_present(void);

#else

static inline void glim_qmk_player_start(const glim_bus *bus) { (void)bus; }
static inline bool glim_qmk_player_is_wanted(void) { return false; }
static inline bool glim_qmk_player_is_active(void) { return false; }
static inline void glim_qmk_player_resume(void) {}
static inline void glim_qmk_player_task(bool play) { (void)play; }
static inline void glim_qmk_player_cover(unsigned led) { (void)led; }
static inline void glim_qmk_player_present(void) {}

#endif

#endif
