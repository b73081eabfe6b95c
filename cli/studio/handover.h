/* Lets the server's threads have work done on the thread that plays, which never waits for them. */
#ifndef GLIM_STUDIO_HANDOVER_H
#define GLIM_STUDIO_HANDOVER_H

#include <pthread.h>
#include <stdbool.h>

typedef struct glim_handover {
    int pipe[2];          /* Carries pointers to jobs. Its first end is readable while any wait. */
    pthread_mutex_t lock; /* Among callers; the playing thread takes it only to stop. */
    bool stopped;
} glim_handover;

bool glim_handover_open(glim_handover *handover);

/* On any other thread: waits until `work` has run. False if it never will. */
bool glim_handover_call(glim_handover *handover, void (*work)(void *user), void *user);

/* On the playing thread: runs a few of the jobs that wait. */
void glim_handover_serve(glim_handover *handover);

/* Turns away the jobs that wait, and all later ones. Close it once their threads have ended. */
void glim_handover_stop(glim_handover *handover);
void glim_handover_close(glim_handover *handover);

#endif
