#include "backends/network/stream.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "backends/network/assembler.h"
#include "engine/host/digest.h"

#define MAX_PORTS 8
#define MAX_CLIENTS 8 /* Of OPC. One more takes the place of the one that was quiet longest. */

/* A flood must not keep the caller from its next frame, so one call does this much on a socket. */
#define MAX_DATAGRAMS 512
#define MAX_READS 8

/* Holds the universes of a large frame, as far as the system allows. */
#define RECEIVE_BUFFER_SIZE (4 << 20)

typedef struct endpoint endpoint;

/* A socket: a port, or a connection to one. It is unused while it has no `serve`. */
struct endpoint {
    void (*serve)(glim_stream *stream, endpoint *self);
    int socket;
    glim_assembler *assembler; /* Owned by the port. */
};

typedef struct client {
    endpoint end;
    double heard_at;
    size_t size;
    uint8_t bytes[GLIM_OPC_MAX_MESSAGE];
} client;

struct glim_stream {
    glim_stream_picture picture;
    glim_reporter reporter;
    int epoll;
    endpoint ports[MAX_PORTS];
    size_t port_count;
    client clients[MAX_CLIENTS];
    uint8_t datagram[UINT16_MAX];
    glim_layer layer;
    glim_show show;
};

bool glim_stream_is_url(const char *text) { return glim_protocol_of(text) != NULL; }

glim_stream *glim_stream_create(const glim_board *board, const glim_reporter *reporter,
                                glim_error *error) {
    glim_stream *stream = calloc(1, sizeof *stream + board->led_count * 3);
    const int epoll = stream ? epoll_create1(EPOLL_CLOEXEC) : -1;
    if (epoll < 0) {
        glim_fail(error, "cannot prepare for network input: %s", strerror(errno));
        free(stream);
        return NULL;
    }
    static const glim_option keep_last_picture = {.name = "timeout", .value.number = 0};
    stream->epoll = epoll;
    stream->picture =
        (glim_stream_picture){.rgb = (uint8_t *)(stream + 1), .led_count = board->led_count};
    stream->reporter = reporter ? *reporter : (glim_reporter){0};
    stream->layer = (glim_layer){.effect = &glim_effect_stream,
                                 .options = &keep_last_picture,
                                 .option_count = 1,
                                 .data = stream};
    stream->show = (glim_show){.layers = &stream->layer, .layer_count = 1};
    return stream;
}

static void hang_up(endpoint *end) {
    if (end->serve) {
        close(end->socket);
        end->serve = NULL;
    }
}

void glim_stream_destroy(glim_stream *stream) {
    if (!stream) {
        return;
    }
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        hang_up(&stream->clients[i].end);
    }
    for (size_t i = 0; i < stream->port_count; i++) {
        hang_up(&stream->ports[i]);
        free(stream->ports[i].assembler);
    }
    close(stream->epoll);
    free(stream);
}

static bool watch(glim_stream *stream, endpoint *end) {
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = end};
    return epoll_ctl(stream->epoll, EPOLL_CTL_ADD, end->socket, &event) == 0;
}

static void read_datagrams(glim_stream *stream, endpoint *port) {
    for (int i = 0; i < MAX_DATAGRAMS; i++) {
        glim_address from = {0};
        socklen_t from_size = sizeof from;
        const ssize_t size = recvfrom(port->socket, stream->datagram, sizeof stream->datagram, 0,
                                      &from.any, &from_size);
        if (size < 0) {
            return;
        }
        glim_assembler_take(port->assembler, stream->datagram, (size_t)size,
                            glim_digest(&from, from_size));
    }
}

static void take_messages(client *from) {
    size_t used = 0;
    for (size_t length; (length = glim_opc_length(from->bytes + used, from->size - used));
         used += length) {
        glim_assembler_take(from->end.assembler, from->bytes + used, length, 0);
    }
    from->size -= used;
    memmove(from->bytes, from->bytes + used, from->size);
}

static void read_client(glim_stream *stream, endpoint *end) {
    client *from = (client *)end;
    for (int i = 0; i < MAX_READS; i++) {
        const ssize_t size =
            read(end->socket, from->bytes + from->size, sizeof from->bytes - from->size);
        if (size <= 0) {
            if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
                hang_up(end);
            }
            return;
        }
        from->heard_at = stream->picture.now;
        from->size += (size_t)size;
        take_messages(from);
    }
}

static void accept_client(glim_stream *stream, endpoint *port) {
    const int connection = accept4(port->socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0) {
        return;
    }
    client *place = stream->clients;
    for (client *each = place; each < stream->clients + MAX_CLIENTS && place->end.serve; each++) {
        place = !each->end.serve || each->heard_at < place->heard_at ? each : place;
    }
    hang_up(&place->end);
    place->end = (endpoint){read_client, connection, port->assembler};
    place->heard_at = stream->picture.now;
    place->size = 0;
    if (watch(stream, &place->end)) {
        read_client(stream, &place->end);
    } else {
        hang_up(&place->end);
    }
}

/* E1.31 sends universe N to the group 239.255.0.0 + N. */
static bool join_groups(const endpoint *port, const glim_url *url, glim_error *error) {
    for (size_t i = 0; i < glim_assembler_universes(port->assembler); i++) {
        const uint32_t universe = url->universe + (uint32_t)i;
        const struct ip_mreq group = {.imr_multiaddr.s_addr = htonl(0xefff0000u + universe)};
        if (setsockopt(port->socket, IPPROTO_IP, IP_ADD_MEMBERSHIP, &group, sizeof group) != 0) {
            return glim_fail(
                error, "cannot join the multicast group of universe %u: %s; send by unicast%s",
                universe, strerror(errno),
                errno == ENOBUFS ? ", or raise net.ipv4.igmp_max_memberships" : "");
        }
    }
    return true;
}

static bool open_port(glim_stream *stream, endpoint *port, glim_url *url, glim_error *error) {
    const bool is_tcp = url->protocol->id == GLIM_OPC;
    port->assembler = glim_assembler_create(url, &stream->picture, &stream->reporter, error);
    if (!port->assembler) {
        return false;
    }
    port->socket = glim_address_listen(&url->address, is_tcp ? SOCK_STREAM : SOCK_DGRAM, error);
    if (port->socket < 0) {
        return false;
    }
    port->serve = is_tcp ? accept_client : read_datagrams;
    if (!is_tcp) {
        setsockopt(port->socket, SOL_SOCKET, SO_RCVBUF, &(int){RECEIVE_BUFFER_SIZE}, sizeof(int));
    }
    return (!url->multicast || join_groups(port, url, error)) &&
           (watch(stream, port) || glim_fail(error, "%s", strerror(errno)));
}

bool glim_stream_listen(glim_stream *stream, const char *url, glim_error *error) {
    glim_url parsed;
    if (!glim_url_parse(&parsed, url, error)) {
        return false;
    }
    if (stream->port_count == MAX_PORTS) {
        return glim_fail_at(error, url, 0, "glim listens on at most %d ports", MAX_PORTS);
    }
    endpoint *port = &stream->ports[stream->port_count];
    if (!open_port(stream, port, &parsed, error)) {
        hang_up(port);
        free(port->assembler);
        return glim_fail_at(error, url, 0, "%s", error->text);
    }
    stream->port_count++;
    return true;
}

int glim_stream_descriptor(const glim_stream *stream) { return stream->epoll; }

bool glim_stream_receive(glim_stream *stream, double now) {
    const uint64_t before = stream->picture.number;
    stream->picture.now = now;
    struct epoll_event events[MAX_PORTS + MAX_CLIENTS];
    const int count = epoll_wait(stream->epoll, events, MAX_PORTS + MAX_CLIENTS, 0);
    for (int i = 0; i < count; i++) {
        endpoint *end = events[i].data.ptr;
        if (end->serve) {
            end->serve(stream, end);
        }
    }
    for (size_t i = 0; i < stream->port_count; i++) {
        glim_assembler_settle(stream->ports[i].assembler);
    }
    return stream->picture.number != before;
}

const glim_stream_picture *glim_stream_picture_of(const glim_stream *stream) {
    return &stream->picture;
}

const glim_show *glim_stream_show(glim_stream *stream) { return &stream->show; }
