#include "backends/emulator/trace.h"

#include <inttypes.h>
#include <stdbool.h>

static void put_bytes(FILE *stream, const uint8_t *bytes, size_t count) {
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < count; i++) {
        putc_unlocked(' ', stream);
        putc_unlocked(digits[bytes[i] >> 4], stream);
        putc_unlocked(digits[bytes[i] & 15], stream);
    }
}

static void begin_line(FILE *stream, uint64_t time_ns, const char *kind, uint8_t address) {
    fprintf(stream, "%" PRIu64 " %s %02x", (time_ns + 500) / 1000, kind, address);
}

static void write_lines(const glim_tracer *tracer, const glim_transfer *transfer, bool failed) {
    FILE *stream = tracer->trace->stream;
    if (transfer->head_size || !transfer->in) {
        begin_line(stream, tracer->started_ns, failed ? "failed w" : "w", transfer->address);
        put_bytes(stream, transfer->head, transfer->head_size);
        put_bytes(stream, transfer->out, transfer->in ? 0 : transfer->size);
        putc_unlocked('\n', stream);
    }
    if (transfer->in) {
        begin_line(stream, tracer->started_ns, failed ? "failed r" : "r", transfer->address);
        put_bytes(stream, transfer->in, failed ? 0 : transfer->size);
        putc_unlocked('\n', stream);
    }
}

static void advance(glim_trace *trace, uint64_t time_ns) {
    trace->latest_ns = time_ns > trace->latest_ns ? time_ns : trace->latest_ns;
}

static glim_status record(glim_tracer *tracer, glim_status outcome) {
    const glim_transfer *transfer = tracer->under_way;
    if (outcome == GLIM_PENDING || !transfer) {
        return outcome;
    }
    tracer->under_way = NULL;
    if (outcome == GLIM_ERROR_UNSUPPORTED) { /* Nothing was sent. */
        return outcome;
    }
    glim_trace *trace = tracer->trace;
    flockfile(trace->stream);
    if (trace->bus != tracer->bus) {
        trace->bus = tracer->bus;
        fprintf(trace->stream, "%" PRIu64 " bus %u\n", (tracer->started_ns + 500) / 1000,
                trace->bus);
    }
    write_lines(tracer, transfer, outcome != GLIM_OK);
    advance(trace, tracer->started_ns);
    funlockfile(trace->stream);
    return outcome;
}

static glim_status traced_transfer(void *user, const glim_transfer *transfer) {
    glim_tracer *tracer = user;
    tracer->under_way = transfer;
    tracer->started_ns = tracer->now_ns(tracer->clock);
    return record(tracer, tracer->inner.transfer(tracer->inner.user, transfer));
}

static glim_status traced_poll(void *user) {
    glim_tracer *tracer = user;
    return record(tracer, tracer->inner.poll(tracer->inner.user));
}

glim_bus glim_tracer_bus(glim_tracer *tracer) {
    glim_bus bus = tracer->inner;
    bus.transfer = traced_transfer;
    bus.poll = bus.poll ? traced_poll : NULL;
    bus.user = tracer;
    return bus;
}

void glim_trace_frame(glim_trace *trace, uint64_t time_ns, uint64_t frame) {
    advance(trace, time_ns);
    fprintf(trace->stream, "%" PRIu64 " frame %" PRIu64 "\n", (trace->latest_ns + 500) / 1000,
            frame);
}
