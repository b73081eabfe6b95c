/* The instructions that may jump. */
#include "engine/compiler/flow.h"

/* Where the jump at `pc` leads. Lua short-cuts a jump to the end of a `while` loop straight to its
 * start. Here it goes by the end, so that all strands finish a round before any starts the next. */
static int target_of(const glim_call *call, int pc) {
    const glim_prototype *prototype = call->prototype;
    const int target = pc + 1 + glim_instruction_at(prototype, pc).jump;
    if (target > pc) {
        return target;
    }
    glim_job_spend(call->job, (size_t)(prototype->code_size - pc) / 4);
    for (int last = prototype->code_size - 1; last > pc; last--) {
        const glim_instruction op = glim_instruction_at(prototype, last);
        if (op.opcode == OP_JMP && last + 1 + op.jump == target) {
            return last;
        }
    }
    return target;
}

static glim_term *test_of(glim_call *call, glim_instruction op) {
    glim_job *job = call->job;
    const glim_symbol *r = call->running->registers;
    const glim_symbol immediate = op.c ? (glim_symbol){GLIM_SYMBOL_FLOAT, .number = op.signed_b}
                                       : glim_symbol_of_integer(op.signed_b);
    switch (op.opcode) {
    case OP_EQ:
    case OP_LT:
    case OP_LE:
        return glim_compare(job, LUA_OPEQ + (int)(op.opcode - OP_EQ), r[op.a], r[op.b]);
    case OP_EQK:
        return glim_compare(job, LUA_OPEQ, r[op.a], call->prototype->constants[op.b]);
    case OP_EQI:
    case OP_LTI:
    case OP_LEI:
        return glim_compare(job, LUA_OPEQ + (int)(op.opcode - OP_EQI), r[op.a], immediate);
    case OP_GTI:
    case OP_GEI:
        return glim_compare(job, LUA_OPLT + (int)(op.opcode - OP_GTI), immediate, r[op.a]);
    default:
        return glim_truth_of(job, r[op.opcode == OP_TEST ? op.a : op.b]);
    }
}

/* A test is followed by a jump, which is taken if the outcome equals the flag k. */
static void test_and_jump(glim_call *call, glim_instruction op) {
    glim_strand *running = call->running;
    glim_term *test = test_of(call, op);
    const int ways[2] = {running->pc + 1, target_of(call, running->pc)};
    running->pc = ways[!op.k];
    glim_strand *passed = glim_flow_branch(call, test, ways[op.k]);
    if (op.opcode < OP_TEST) {
        return;
    }
    const int tested = op.opcode == OP_TEST ? op.a : op.b;
    if (passed) {
        passed->registers[tested] = glim_when_true(call->job, passed->registers[tested]);
    }
    glim_strand *jumped = op.k ? passed : passed == running ? NULL : running;
    if (jumped) {
        jumped->registers[op.a] = jumped->registers[tested];
    }
}

static double constant_of(glim_symbol number) {
    return number.kind == GLIM_SYMBOL_INTEGER ? (double)number.integer : number.number;
}

/* `loop` is the counter, the limit and the step. A limit that varies must have bounds. */
static glim_term *loop_goes_on(glim_job *job, const glim_symbol loop[3]) {
    const bool rising = constant_of(loop[2]) > 0;
    if (loop[1].kind == GLIM_SYMBOL_TERM) {
        const double counter = constant_of(loop[0]);
        const glim_range limit = loop[1].term->range;
        if (rising ? counter > limit.high : counter < limit.low) {
            return glim_constant(job, 0);
        }
        if (rising ? counter <= limit.low : counter >= limit.high) {
            return glim_constant(job, 1);
        }
    }
    return glim_compare(job, LUA_OPLE, loop[!rising], loop[rising]);
}

static void check_loop(glim_job *job, glim_symbol loop[3]) {
    bool fixed = true;
    for (int i = 0; i < 3; i++) {
        if (!glim_symbol_is_number(loop[i])) {
            glim_give_up_on_symbol(job, loop[i], "a number");
        }
        const glim_range range = glim_number_of(job, loop[i])->range;
        fixed &= !range.nan && (i == 1 || glim_symbol_is_known(loop[i]));
    }
    if (!fixed || constant_of(loop[2]) == 0) {
        glim_give_up(job, "a loop has no fixed start, step and range; count from one constant to "
                          "another, and add the offset inside");
    }
    if (loop[0].kind != loop[2].kind) {
        loop[0] = (glim_symbol){GLIM_SYMBOL_FLOAT, .number = constant_of(loop[0])};
    }
}

static void count(glim_call *call, glim_instruction op) {
    glim_strand *running = call->running;
    glim_symbol *loop = &running->registers[op.a];
    int body = running->pc;
    if (op.opcode == OP_FORPREP) {
        check_loop(call->job, loop);
        running->pc += op.bx + 1;
    } else {
        if (!glim_symbol_is_known(loop[0]) || !glim_symbol_is_known(loop[2])) {
            glim_give_up_on_size(call->job); /* Strands from different rounds have met. */
        }
        loop[0] = glim_arithmetic(call->job, LUA_OPADD, loop[0], loop[2]);
        body -= op.bx;
    }
    loop[3] = loop[0];
    glim_flow_branch(call, loop_goes_on(call->job, loop), body);
}

void glim_execute_branch(glim_call *call, glim_instruction op) {
    glim_strand *running = call->running;
    glim_symbol *r = running->registers;
    switch (op.opcode) {
    case OP_JMP:
        running->pc = target_of(call, running->pc - 1);
        break;
    case OP_FORPREP:
    case OP_FORLOOP:
        count(call, op);
        break;
    case OP_TFORPREP:
        if (r[op.a + 3].kind != GLIM_SYMBOL_NIL) {
            glim_give_up(call->job, "a loop has a value to close; use ipairs, or count");
        }
        running->pc += op.bx;
        break;
    case OP_TFORLOOP: {
        r[op.a + 2] = r[op.a + 4];
        glim_term *ended =
            glim_compare(call->job, LUA_OPEQ, r[op.a + 4], (glim_symbol){GLIM_SYMBOL_NIL});
        glim_flow_branch(call, glim_not(call->job, ended), running->pc - op.bx);
        break;
    }
    default:
        test_and_jump(call, op);
    }
}
