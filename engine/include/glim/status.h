/* The one list of outcomes that every part of glim passes up unchanged. */
#ifndef GLIM_STATUS_H
#define GLIM_STATUS_H

typedef enum glim_status {
    GLIM_OK,
    GLIM_PENDING,           /* Not finished: call again. */
    GLIM_ERROR_BUS,         /* A transfer was not acknowledged, or timed out. */
    GLIM_ERROR_IDENTITY,    /* A device answered, but it is not the stated chip. */
    GLIM_ERROR_UNSUPPORTED, /* This chip or bus cannot do what was asked. */
    GLIM_ERROR_MEMORY,      /* The memory that the caller gave is too small. */
    GLIM_ERROR_NAME,        /* Nothing has that name. */
    GLIM_ERROR_INVALID      /* A value is of the wrong type or out of range. */
} glim_status;

/* Returns a short English phrase for a status. */
const char *glim_status_text(glim_status status);

#endif
