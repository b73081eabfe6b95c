/* Borrows the process's terminal, and sees that it is given back however the process ends. */
#ifndef GLIM_PREVIEW_TTY_H
#define GLIM_PREVIEW_TTY_H

#include <stdbool.h>
#include <sys/types.h>

typedef enum glim_tty_state {
    GLIM_TTY_READY,
    GLIM_TTY_FRESH, /* Just taken or resized: all of it must be drawn. */
    GLIM_TTY_AWAY   /* The process was sent to the background. */
} glim_tty_state;

void glim_tty_open(void);
void glim_tty_close(void);

/* Call before drawing. It takes the screen, at first and when the process is back in front. */
glim_tty_state glim_tty_claim(void);

/* Returns how many bytes the terminal took without waiting. */
size_t glim_tty_write(const char *bytes, size_t size);

/* The descriptor of the keys, or -1 while they are not ours. */
int glim_tty_keys(void);

/* Returns how many typed bytes there were. */
size_t glim_tty_read(char *bytes, size_t capacity);

#endif
