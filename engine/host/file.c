#include "engine/host/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT_BUFFER_BYTES (128 << 10)

static bool too_large(glim_error *error, const char *path, size_t max_size) {
    const bool megabytes = max_size >= 1 << 20;
    return glim_fail_at(error, path, 0, "the file is larger than the limit of %zu %s",
                        max_size >> (megabytes ? 20 : 10), megabytes ? "MB" : "KB");
}

/* Reads to the end, since pipes have no size and files can grow. */
static char *read_all(int descriptor, const char *path, size_t max_size, size_t *size,
                      glim_error *error) {
    char *bytes = NULL;
    size_t room = 0;
    for (*size = 0; *size <= max_size;) {
        if (*size == room) {
            room = room ? 2 * room : 4096;
            char *grown = realloc(bytes, room + 1);
            if (!grown) {
                break;
            }
            bytes = grown;
        }
        const ssize_t got = read(descriptor, bytes + *size, room - *size);
        if (got == 0) {
            bytes[*size] = '\0';
            return bytes;
        }
        if (got < 0) {
            break;
        }
        *size += (size_t)got;
    }
    if (*size > max_size) {
        too_large(error, path, max_size);
    } else {
        glim_fail_at(error, path, 0, "cannot be read: %s", strerror(errno));
    }
    free(bytes);
    return NULL;
}

char *glim_file_read(const char *path, size_t max_size, size_t *size, glim_error *error) {
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        glim_fail_at(error, path, 0, "cannot be opened: %s", strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    struct stat status = {0};
    fstat(descriptor, &status);
    if (S_ISDIR(status.st_mode)) {
        glim_fail_at(error, path, 0, "this is a folder, not a file");
    } else if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) {
        glim_fail_at(error, path, 0, "this is a device, not a file");
    } else if ((unsigned long long)status.st_size > max_size) {
        too_large(error, path, max_size);
    } else {
        fcntl(descriptor, F_SETFL, 0); /* A pipe that has a writer is read to its end. */
        bytes = read_all(descriptor, path, max_size, size, error);
    }
    close(descriptor);
    return bytes;
}

static bool give_up(glim_draft *draft, const char *path, glim_error *error) {
    glim_fail_at(error, path, 0, "cannot be written: %s", strerror(errno));
    glim_draft_discard(draft);
    return false;
}

/* Opens a new hidden file in the same folder, which is what makes the later rename atomic. */
static FILE *open_temporary(glim_draft *draft) {
    const char *slash = strrchr(draft->path, '/');
    const int folder_length = slash ? (int)(slash + 1 - draft->path) : 0;
    for (int attempt = 0; attempt < 100; attempt++) {
        char *name = NULL;
        if (asprintf(&name, "%.*s.glim-%d-%d.part", folder_length, draft->path, (int)getpid(),
                     attempt) < 0) {
            return NULL;
        }
        FILE *stream = fopen(name, "wbxe");
        if (stream) {
            draft->temporary = name;
            return stream;
        }
        free(name);
        if (errno != EEXIST) {
            break;
        }
    }
    return NULL;
}

/* Returns the descriptor that a name such as /dev/stdout stands for, or -1. Such a name may lead to
 * a redirected file, which must be written where it stands and never replaced. */
static int own_descriptor(const char *path) {
    if (strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0) {
        return path[8] == 'o' ? STDOUT_FILENO : STDERR_FILENO;
    }
    const char *prefix = "/dev/fd/";
    char *end = NULL;
    const long number =
        strncmp(path, prefix, strlen(prefix)) == 0 ? strtol(path + strlen(prefix), &end, 10) : -1;
    return end && !*end && number >= 0 && number <= INT_MAX ? (int)number : -1;
}

static FILE *open_directly(const char *path) {
    if (own_descriptor(path) < 0) {
        return fopen(path, "abe");
    }
    const int copy = fcntl(own_descriptor(path), F_DUPFD_CLOEXEC, 3);
    FILE *stream = copy < 0 ? NULL : fdopen(copy, "wb");
    if (!stream && copy >= 0) {
        close(copy);
        errno = EBADF;
    }
    return stream;
}

bool glim_draft_open(glim_draft *draft, const char *path, glim_error *error) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const bool direct = own_descriptor(path) >= 0 || (exists && !S_ISREG(status.st_mode));
    *draft = (glim_draft){0};
    if (!exists && !direct && lstat(path, &status) == 0) {
        return glim_fail_at(error, path, 0, "cannot be written: it is a link that leads nowhere");
    }
    draft->path = exists && !direct ? realpath(path, NULL) : strdup(path);
    if (!draft->path || (exists && !direct && access(path, W_OK) != 0)) {
        return give_up(draft, path, error);
    }
    draft->stream = direct ? open_directly(path) : open_temporary(draft);
    if (!draft->stream) {
        return give_up(draft, path, error);
    }
    /* Nobody reads a draft as it grows, so it can go out in few, large writes. */
    draft->buffer = direct ? NULL : malloc(DRAFT_BUFFER_BYTES);
    if (draft->buffer) {
        setvbuf(draft->stream, draft->buffer, _IOFBF, DRAFT_BUFFER_BYTES);
    }
    if (exists && !direct) {
        fchmod(fileno(draft->stream), status.st_mode & 07777);
    }
    return true;
}

bool glim_draft_write(glim_draft *draft, const void *bytes, size_t size, glim_error *error) {
    return fwrite(bytes, 1, size, draft->stream) == size || give_up(draft, draft->path, error);
}

bool glim_draft_commit(glim_draft *draft, glim_error *error) {
    if (!draft->stream) {
        return true;
    }
    errno = EIO; /* For an error that the stream only remembers. */
    if (fflush(draft->stream) != 0 || ferror(draft->stream)) {
        return give_up(draft, draft->path, error);
    }
    if (draft->temporary &&
        (fdatasync(fileno(draft->stream)) != 0 || rename(draft->temporary, draft->path) != 0)) {
        return give_up(draft, draft->path, error);
    }
    free(draft->temporary);
    draft->temporary = NULL;
    glim_draft_discard(draft);
    return true;
}

void glim_draft_discard(glim_draft *draft) {
    if (draft->stream) {
        fclose(draft->stream);
    }
    if (draft->temporary) {
        unlink(draft->temporary);
    }
    free(draft->temporary);
    free(draft->path);
    free(draft->buffer);
    *draft = (glim_draft){0};
}

bool glim_file_write(const char *path, const void *bytes, size_t size, glim_error *error) {
    glim_draft draft;
    return glim_draft_open(&draft, path, error) && glim_draft_write(&draft, bytes, size, error) &&
           glim_draft_commit(&draft, error);
}
