/* The dump comes from the linked Lua, never from a file, so it is whole and well formed. */
#include "engine/compiler/bytecode.h"

#include "engine/lua/sandbox.h"

#include <string.h>

_Static_assert(LUA_VERSION_NUM == 504, "the shader compiler reads the bytecode of Lua 5.4");

/* The signature, version, format, six test bytes, three sizes, two test numbers, and a count. */
#define HEADER_BYTES (15 + sizeof(lua_Integer) + sizeof(lua_Number) + 1)

enum {
    TAG_FALSE = 1,
    TAG_TRUE = 17,
    TAG_INTEGER = 3,
    TAG_FLOAT = 19,
    TAG_SHORT = 4,
    TAG_LONG = 20
};

typedef struct glim_chunk {
    const void *function;
    glim_prototype prototype;
    struct glim_chunk *next;
} glim_chunk;

typedef struct dump {
    glim_job *job;
    unsigned char *bytes; /* NULL while the size is counted. */
    size_t at;
    const char *file;
} dump;

static int write_piece(lua_State *lua, const void *piece, size_t size, void *user) {
    (void)lua;
    dump *to = user;
    if (to->bytes) {
        memcpy(to->bytes + to->at, piece, size);
    }
    to->at += size;
    return 0;
}

static int read_byte(dump *from) { return from->bytes[from->at++]; }

static void read_bytes(dump *from, void *to, size_t size) {
    memcpy(to, from->bytes + from->at, size);
    from->at += size;
}

/* Seven bits a byte, the highest first; the last byte has its top bit set. */
static int read_count(dump *from) {
    for (int count = 0;;) {
        const int byte = read_byte(from);
        count = count << 7 | (byte & 0x7f);
        if (byte & 0x80) {
            return count;
        }
    }
}

static void push_string(dump *from) {
    const int stored = read_count(from);
    const size_t size = stored ? (size_t)stored - 1 : 0;
    lua_pushlstring(from->job->lua, (const char *)from->bytes + from->at, size);
    from->at += size;
}

static void skip_string(dump *from) {
    const int stored = read_count(from);
    from->at += stored ? (size_t)stored - 1 : 0;
}

static glim_symbol read_constant(dump *from) {
    const int tag = read_byte(from);
    glim_symbol constant = {GLIM_SYMBOL_NIL};
    if (tag == TAG_FALSE || tag == TAG_TRUE) {
        constant = glim_symbol_of_flag(from->job, tag == TAG_TRUE);
    } else if (tag == TAG_INTEGER) {
        constant.kind = GLIM_SYMBOL_INTEGER;
        read_bytes(from, &constant.integer, sizeof constant.integer);
    } else if (tag == TAG_FLOAT) {
        constant.kind = GLIM_SYMBOL_FLOAT;
        read_bytes(from, &constant.number, sizeof constant.number);
    } else if (tag == TAG_SHORT || tag == TAG_LONG) {
        push_string(from);
        constant = glim_symbol_pop(from->job);
    }
    return constant;
}

/* Each instruction has a step from the line before, or -128 and an entry in a second list. */
static void read_lines(dump *from, glim_prototype *prototype) {
    const int count = read_count(from);
    const unsigned char *steps = from->bytes + from->at;
    from->at += (size_t)count;
    read_count(from);
    prototype->lines = glim_job_take(from->job, (size_t)prototype->code_size, sizeof(int));
    for (int pc = 0, line = prototype->first_line; pc < count; pc++) {
        if (steps[pc] == 0x80) {
            read_count(from);
            line = read_count(from);
        } else {
            line += steps[pc] < 0x80 ? steps[pc] : steps[pc] - 256;
        }
        prototype->lines[pc] = line;
    }
}

static void read_names(dump *from, glim_prototype *prototype) {
    for (int locals = read_count(from); locals > 0; locals--) {
        skip_string(from);
        read_count(from);
        read_count(from);
    }
    for (int i = 0, count = read_count(from); i < count; i++) {
        push_string(from);
        prototype->captures[i].name = glim_symbol_pop(from->job).name;
    }
}

static void read_prototype(dump *from, glim_prototype *prototype) {
    glim_job *job = from->job;
    skip_string(from); /* The source. */
    prototype->file = from->file;
    prototype->first_line = read_count(from);
    read_count(from); /* The last line. */
    prototype->parameter_count = read_byte(from);
    read_byte(from); /* Whether it takes further arguments. */
    prototype->register_count = read_byte(from);

    prototype->code_size = read_count(from);
    prototype->code = glim_job_take(job, (size_t)prototype->code_size, sizeof(uint32_t));
    read_bytes(from, prototype->code, (size_t)prototype->code_size * sizeof(uint32_t));

    const int constant_count = read_count(from);
    prototype->constants = glim_job_take(job, (size_t)constant_count, sizeof(glim_symbol));
    for (int i = 0; i < constant_count; i++) {
        prototype->constants[i] = read_constant(from);
    }
    prototype->capture_count = read_count(from);
    prototype->captures =
        glim_job_take(job, (size_t)prototype->capture_count, sizeof(glim_capture));
    for (int i = 0; i < prototype->capture_count; i++) {
        prototype->captures[i].in_stack = read_byte(from);
        prototype->captures[i].index = read_byte(from);
        read_byte(from); /* Whether it is <const> or <close>. */
    }
    const int child_count = read_count(from);
    prototype->children = glim_job_take(job, (size_t)child_count, sizeof(glim_prototype));
    for (int i = 0; i < child_count; i++) {
        read_prototype(from, &prototype->children[i]);
    }
    read_lines(from, prototype);
    read_names(from, prototype);
}

const glim_prototype *glim_prototype_of(glim_job *job, glim_symbol function) {
    for (const glim_chunk *known = job->chunks; known; known = known->next) {
        glim_job_spend(job, 1);
        if (known->function == function.outer) {
            return &known->prototype;
        }
    }
    glim_symbol_push(job, function);
    const glim_lua_file *source = glim_lua_place_of_function(job->lua, -1).source;
    dump copy = {job, .file = source ? source->name : job->site.file};
    lua_dump(job->lua, write_piece, &copy, false);
    glim_job_spend(job, copy.at);
    copy.bytes = glim_job_take(job, copy.at, 1);
    copy.at = 0;
    lua_dump(job->lua, write_piece, &copy, false);
    lua_pop(job->lua, 1);

    glim_chunk *chunk = glim_job_take(job, 1, sizeof *chunk);
    *chunk = (glim_chunk){function.outer, .next = job->chunks};
    copy.at = HEADER_BYTES;
    read_prototype(&copy, &chunk->prototype);
    job->chunks = chunk;
    return &chunk->prototype;
}

glim_instruction glim_instruction_at(const glim_prototype *prototype, int pc) {
    const uint32_t word = prototype->code[pc];
    const int b = (int)(word >> 16 & 0xff);
    const int c = (int)(word >> 24);
    const int bx = (int)(word >> 15);
    const int ax = (int)(word >> 7);
    return (glim_instruction){.opcode = (glim_opcode)(word & 0x7f),
                              .a = ax & 0xff,
                              .b = b,
                              .c = c,
                              .k = bx & 1,
                              .signed_b = b - 0x7f,
                              .signed_c = c - 0x7f,
                              .bx = bx,
                              .signed_bx = bx - 0xffff,
                              .ax = ax,
                              .jump = ax - 0xffffff};
}
