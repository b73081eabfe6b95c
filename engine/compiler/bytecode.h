/* The instructions of a Lua 5.4 function, read from what lua_dump writes. */
#ifndef GLIM_COMPILER_BYTECODE_H
#define GLIM_COMPILER_BYTECODE_H

#include <stdint.h>

#include "engine/compiler/value.h"

/* In the order in which Lua 5.4 numbers them. */
typedef enum glim_opcode {
    /* clang-format off */
    OP_MOVE, OP_LOADI, OP_LOADF, OP_LOADK, OP_LOADKX, OP_LOADFALSE, OP_LFALSESKIP, OP_LOADTRUE,
    OP_LOADNIL, OP_GETUPVAL, OP_SETUPVAL,
    OP_GETTABUP, OP_GETTABLE, OP_GETI, OP_GETFIELD, OP_SETTABUP, OP_SETTABLE, OP_SETI, OP_SETFIELD,
    OP_NEWTABLE, OP_SELF,
    OP_ADDI, OP_ADDK, OP_SUBK, OP_MULK, OP_MODK, OP_POWK, OP_DIVK, OP_IDIVK, OP_BANDK, OP_BORK,
    OP_BXORK, OP_SHRI, OP_SHLI, OP_ADD, OP_SUB, OP_MUL, OP_MOD, OP_POW, OP_DIV, OP_IDIV, OP_BAND,
    OP_BOR, OP_BXOR, OP_SHL, OP_SHR, OP_MMBIN, OP_MMBINI, OP_MMBINK, OP_UNM, OP_BNOT,
    OP_NOT, OP_LEN, OP_CONCAT, OP_CLOSE, OP_TBC, OP_JMP,
    OP_EQ, OP_LT, OP_LE, OP_EQK, OP_EQI, OP_LTI, OP_LEI, OP_GTI, OP_GEI, OP_TEST, OP_TESTSET,
    OP_CALL, OP_TAILCALL, OP_RETURN, OP_RETURN0, OP_RETURN1,
    OP_FORLOOP, OP_FORPREP, OP_TFORPREP, OP_TFORCALL, OP_TFORLOOP,
    OP_SETLIST, OP_CLOSURE, OP_VARARG, OP_VARARGPREP, OP_EXTRAARG
    /* clang-format on */
} glim_opcode;

/* An instruction's fields in each of the ways that they can be read. */
typedef struct glim_instruction {
    glim_opcode opcode;
    int a, b, c;
    bool k;
    int signed_b, signed_c, bx, signed_bx, ax, jump;
} glim_instruction;

typedef struct glim_capture {
    bool in_stack; /* It is a register of the enclosing function, or else one of its upvalues. */
    int index;
    const char *name;
} glim_capture;

typedef struct glim_prototype {
    const char *file;
    int first_line;
    int parameter_count, register_count;
    int code_size, capture_count;
    uint32_t *code;
    int *lines;
    glim_symbol *constants;
    glim_capture *captures;
    struct glim_prototype *children;
} glim_prototype;

/* `function` is a symbol for a Lua function of the show's. */
const glim_prototype *glim_prototype_of(glim_job *job, glim_symbol function);

glim_instruction glim_instruction_at(const glim_prototype *prototype, int pc);

#endif
