/* Runs the instructions of a Lua function on symbols. */
#include "engine/compiler/flow.h"
#include "engine/compiler/watch.h"

static glim_symbol *captured_register(glim_job *job, const glim_cell *cell) {
    if (cell->ended) {
        glim_give_up(job, "a function made inside the shader outlives a variable that it uses; "
                          "define it outside, and pass the variable to it");
    }
    return &cell->call->running->registers[cell->index];
}

static glim_symbol get_upvalue(const glim_call *call, int index) {
    const glim_cell *cell = call->cells[index];
    return cell->call || cell->ended ? *captured_register(call->job, cell)
                                     : glim_watch_upvalue(call->job, cell->function, cell->index);
}

static void set_upvalue(const glim_call *call, int index, glim_symbol value) {
    const glim_cell *cell = call->cells[index];
    if (!cell->call && !cell->ended) {
        glim_give_up_on_assignment(call->job, call->prototype->captures[index].name);
    }
    glim_symbol *slot = captured_register(call->job, cell);
    *slot = glim_choose(call->job, glim_flow_condition(call), value, *slot);
}

static glim_symbol new_closure(glim_call *call, const glim_prototype *prototype) {
    glim_closure *closure = glim_job_take(call->job, 1, sizeof *closure);
    closure->prototype = prototype;
    closure->cells =
        glim_job_take(call->job, (size_t)prototype->capture_count, sizeof(glim_cell *));
    for (int i = 0; i < prototype->capture_count; i++) {
        const glim_capture *capture = &prototype->captures[i];
        if (capture->in_stack) {
            glim_cell *cell = glim_job_take(call->job, 1, sizeof *cell);
            *cell = (glim_cell){call, .index = capture->index, .next = call->captured};
            closure->cells[i] = call->captured = cell;
        } else {
            closure->cells[i] = call->cells[capture->index];
        }
    }
    return (glim_symbol){GLIM_SYMBOL_CLOSURE, .closure = closure};
}

static void end_cells(glim_call *call, int first_register) {
    for (glim_cell **link = &call->captured; *link;) {
        glim_cell *cell = *link;
        glim_job_spend(call->job, 1);
        if (cell->index >= first_register) {
            *link = cell->next;
            *cell = (glim_cell){.ended = true};
        } else {
            link = &cell->next;
        }
    }
}

/* Takes the argument that the next instruction holds for this one. */
static int extra_argument(glim_call *call) {
    return glim_instruction_at(call->prototype, call->running->pc++).ax;
}

static void load(glim_call *call, glim_instruction op) {
    glim_symbol *r = call->running->registers;
    switch (op.opcode) {
    case OP_MOVE:
        r[op.a] = r[op.b];
        break;
    case OP_LOADI:
        r[op.a] = glim_symbol_of_integer(op.signed_bx);
        break;
    case OP_LOADF:
        r[op.a] = (glim_symbol){GLIM_SYMBOL_FLOAT, .number = op.signed_bx};
        break;
    case OP_LOADK:
    case OP_LOADKX:
        r[op.a] = call->prototype->constants[op.opcode == OP_LOADK ? op.bx : extra_argument(call)];
        break;
    case OP_LOADNIL:
        for (int i = 0; i <= op.b; i++) {
            r[op.a + i] = (glim_symbol){GLIM_SYMBOL_NIL};
        }
        break;
    case OP_GETUPVAL:
        r[op.a] = get_upvalue(call, op.b);
        break;
    case OP_SETUPVAL:
        set_upvalue(call, op.b, r[op.a]);
        break;
    default:
        r[op.a] = glim_symbol_of_flag(call->job, op.opcode == OP_LOADTRUE);
        call->running->pc += op.opcode == OP_LFALSESKIP;
    }
}

/* Instructions that get and set come in the same four forms, by how they name table and key. */
static void access_table(glim_call *call, glim_instruction op) {
    glim_symbol *r = call->running->registers;
    const glim_symbol *constants = call->prototype->constants;
    const bool sets = op.opcode >= OP_SETTABUP;
    const glim_opcode form = sets ? op.opcode - (OP_SETTABUP - OP_GETTABUP) : op.opcode;
    const int table_at = sets ? op.a : op.b;
    const int key_at = sets ? op.b : op.c;
    const glim_symbol table = form == OP_GETTABUP ? get_upvalue(call, table_at) : r[table_at];
    const glim_symbol key = form == OP_GETTABLE ? r[key_at]
                            : form == OP_GETI   ? glim_symbol_of_integer(key_at)
                                                : constants[key_at];
    if (sets) {
        glim_table_set(call->job, table, key, op.k ? constants[op.c] : r[op.c],
                       glim_flow_condition(call));
    } else {
        r[op.a] = glim_table_get(call->job, table, key);
    }
}

static void fill_list(glim_call *call, glim_instruction op) {
    const glim_symbol *r = call->running->registers;
    const int count = op.b ? op.b : call->top - op.a - 1;
    const lua_Integer before = op.c + (op.k ? (lua_Integer)extra_argument(call) * 256 : 0);
    for (int i = 1; i <= count; i++) {
        glim_table_set(call->job, r[op.a], glim_symbol_of_integer(before + i), r[op.a + i],
                       glim_flow_condition(call));
    }
}

static void calculate(glim_call *call, glim_instruction op) {
    glim_job *job = call->job;
    glim_symbol *r = call->running->registers;
    const glim_symbol immediate = glim_symbol_of_integer(op.signed_c);
    if (op.opcode == OP_ADDI || op.opcode == OP_SHRI) {
        r[op.a] =
            glim_arithmetic(job, op.opcode == OP_ADDI ? LUA_OPADD : LUA_OPSHR, r[op.b], immediate);
    } else if (op.opcode == OP_SHLI) {
        r[op.a] = glim_arithmetic(job, LUA_OPSHL, immediate, r[op.b]);
    } else if (op.opcode <= OP_BXORK) {
        r[op.a] = glim_arithmetic(job, LUA_OPADD + (int)(op.opcode - OP_ADDK), r[op.b],
                                  call->prototype->constants[op.c]);
    } else if (op.opcode <= OP_SHR) {
        r[op.a] = glim_arithmetic(job, LUA_OPADD + (int)(op.opcode - OP_ADD), r[op.b], r[op.c]);
    } else if (op.opcode >= OP_UNM) { /* Those in between call metamethods. */
        r[op.a] = glim_arithmetic(job, LUA_OPUNM + (int)(op.opcode - OP_UNM), r[op.b], r[op.b]);
    }
}

/* Instructions hold a count plus one, or 0 for all up to the top. */
static void gather(glim_call *call, int first, int count_code, glim_symbols *list) {
    const int end = count_code ? first + count_code - 1 : call->top;
    for (int i = first; i < end; i++) {
        glim_symbols_add(call->job, list, call->running->registers[i]);
    }
}

static void spread(glim_call *call, int first, int count_code, const glim_symbol *items,
                   int count) {
    const int wanted = count_code ? count_code - 1 : count;
    for (int i = 0; i < wanted; i++) {
        call->running->registers[first + i] = i < count ? items[i] : (glim_symbol){GLIM_SYMBOL_NIL};
    }
    call->top = first + wanted;
}

/* A tail call is an ordinary one here, as a return of all its results follows it. */
static void call_function(glim_call *call, glim_instruction op) {
    const bool iterates = op.opcode == OP_TFORCALL;
    glim_symbols arguments = {0};
    glim_symbols results = {0};
    gather(call, op.a + 1, iterates ? 3 : op.b, &arguments);
    glim_call_symbol(call->job, call->running->registers[op.a], &arguments,
                     glim_flow_condition(call), &results);
    const int count_code = op.opcode == OP_TAILCALL ? 0 : op.c + iterates;
    spread(call, iterates ? op.a + 4 : op.a, count_code, results.items, results.count);
}

static void give_back(glim_call *call, glim_instruction op) {
    glim_strand *running = call->running;
    running->results = glim_job_take(call->job, 1, sizeof(glim_symbols));
    gather(call, op.a, op.opcode == OP_RETURN ? op.b : 1 + (op.opcode == OP_RETURN1),
           running->results);
    running->pc = call->prototype->code_size;
}

static void execute_other(glim_call *call, glim_instruction op) {
    glim_job *job = call->job;
    glim_symbol *r = call->running->registers;
    switch (op.opcode) {
    case OP_NEWTABLE:
        r[op.a] = glim_table_new(job, glim_flow_condition(call));
        break;
    case OP_SETLIST:
        fill_list(call, op);
        break;
    case OP_SELF: {
        const glim_symbol key = op.k ? call->prototype->constants[op.c] : r[op.c];
        r[op.a + 1] = r[op.b];
        r[op.a] = glim_table_get(job, r[op.a + 1], key);
        break;
    }
    case OP_NOT:
        r[op.a] = glim_symbol_of_truth(glim_not(job, glim_truth_of(job, r[op.b])));
        break;
    case OP_LEN:
        r[op.a] = glim_table_length(job, r[op.b]);
        break;
    case OP_CLOSURE:
        r[op.a] = new_closure(call, &call->prototype->children[op.bx]);
        break;
    case OP_CLOSE:
        end_cells(call, op.a);
        break;
    case OP_VARARG: {
        const int named = call->prototype->parameter_count;
        const int extra = call->arguments->count > named ? call->arguments->count - named : 0;
        spread(call, op.a, op.c, call->arguments->items + (extra ? named : 0), extra);
        break;
    }
    case OP_CONCAT:
        glim_give_up(job, "it joins text; do that before the shader");
    case OP_TBC:
        glim_give_up(job, "it has a <close> variable; make that an ordinary local");
    default: /* OP_VARARGPREP and OP_EXTRAARG */
        break;
    }
}

static void execute_one(glim_call *call, glim_instruction op) {
    const glim_opcode code = op.opcode;
    if (code <= OP_SETUPVAL) {
        load(call, op);
    } else if (code <= OP_SETFIELD) {
        access_table(call, op);
    } else if (code >= OP_ADDI && code <= OP_BNOT) {
        calculate(call, op);
    } else if (code == OP_CALL || code == OP_TAILCALL || code == OP_TFORCALL) {
        call_function(call, op);
    } else if (code >= OP_RETURN && code <= OP_RETURN1) {
        give_back(call, op);
    } else if (code >= OP_JMP && code <= OP_TFORLOOP) {
        glim_execute_branch(call, op);
    } else {
        execute_other(call, op);
    }
}

void glim_execute(glim_job *job, const glim_closure *closure, const glim_symbols *arguments,
                  glim_term *when, glim_symbols *results) {
    const glim_prototype *prototype = closure->prototype;
    glim_call call = {job, prototype, closure->cells, arguments, when};
    glim_flow_start(&call);
    while (call.running->pc < prototype->code_size) {
        const int pc = call.running->pc++;
        job->site = (glim_site){prototype->file, prototype->lines[pc]};
        glim_job_spend(job, 4);
        execute_one(&call, glim_instruction_at(prototype, pc));
        glim_flow_settle(&call);
    }
    end_cells(&call, 0);
    *results = *call.running->results;
}
