/* A compiled shader as C. */
#include "engine/export/writer.h"
#include "engine/lua/layer_shader.h"
#include "engine/shader/op.h"

static void put_operands(glim_writer *writer, const char *field, const glim_operand operands[3]) {
    static const char *const banks[GLIM_BANK_COUNT] = {"",           "NUMBER",    "PLANE", "KEPT",
                                                       "WIDE_PLANE", "WIDE_KEPT", "X",     "Y",
                                                       "RED",        "GREEN",     "BLUE",  "ALPHA"};
    int count = 3;
    while (count > 0 && !operands[count - 1]) {
        count--;
    }
    for (int i = 0; i < count; i++) {
        const glim_bank bank = glim_bank_of(operands[i]);
        if (i == 0) {
            glim_put(writer, ", .%s = {", field);
        }
        glim_put(writer, "%s%s%s", i ? ", " : "", operands[i] ? "GLIM_" : "0", banks[bank]);
        if (operands[i] && bank < GLIM_BANK_X) {
            glim_put(writer, "(%u)", glim_index_of(operands[i]));
        }
    }
    glim_put(writer, "%s", count ? "}" : "");
}

static void define_steps(glim_writer *writer, const char *list, glim_step_list steps,
                         size_t number) {
    for (size_t i = 0; i < steps.count; i++) {
        glim_define_signal(writer, steps.steps[i].signal);
        glim_define_value(writer, GLIM_TYPE_PALETTE,
                          (glim_value){.palette = steps.steps[i].palette});
    }
    glim_put(writer, "static const glim_step %s_steps_%zu[] = {\n", list, number);
    for (const glim_step *step = steps.steps; step < steps.steps + steps.count; step++) {
        glim_put(writer, "    {.op = &%s", glim_op_name(step->op));
        put_operands(writer, "to", step->to);
        put_operands(writer, "from", step->from);
        if (step->signal) {
            glim_put(writer, ", .signal = &signal_%zu", glim_writer_number(writer, step->signal));
        }
        if (step->palette) {
            glim_put(writer, ", .palette = ");
            glim_put_palette(writer, step->palette);
        }
        glim_put(writer, "},\n");
    }
    glim_put(writer, "};\n");
}

static void define_program(glim_writer *writer, const glim_shader *shader, size_t number) {
    static const char *const names[] = {"frame", "place", "pixel"};
    const glim_step_list lists[] = {shader->frame, shader->place, shader->pixel};
    for (int i = 0; i < 3; i++) {
        if (lists[i].count > 0) {
            define_steps(writer, names[i], lists[i], number);
        }
    }
    if (shader->constant_count > 0) {
        glim_put(writer, "static const double constants_%zu[] = {", number);
        for (size_t i = 0; i < shader->constant_count; i++) {
            glim_put_separator(writer, i, 4);
            glim_put_double(writer, shader->constants[i]);
        }
        glim_put(writer, "\n};\n");
    }
    glim_put(writer, "static const glim_shader shader_%zu = {\n", number);
    for (int i = 0; i < 3; i++) {
        if (lists[i].count > 0) {
            glim_put(writer, "    .%s = {%s_steps_%zu, %d},\n", names[i], names[i], number,
                     lists[i].count);
        }
    }
    if (shader->constant_count > 0) {
        glim_put(writer, "    .constants = constants_%zu, .constant_count = %d,\n", number,
                 shader->constant_count);
    }
    glim_put(writer, "    .number_count = %d", shader->number_count);
    glim_put_count_field(writer, "plane_count", shader->plane_count);
    glim_put_count_field(writer, "kept_count", shader->kept_count);
    glim_put_count_field(writer, "has_alpha", shader->has_alpha);
    glim_put(writer, ",\n};\n\n");
}

glim_c_name glim_define_shader(glim_writer *writer, const glim_layer *layer) {
    const glim_shader_report *report = glim_shader_report_of(layer);
    if (!report->program) {
        glim_writer_refuse(writer, layer, report->remark);
    } else if (!glim_writer_number(writer, report->program)) {
        define_program(writer, report->program, glim_writer_enrol(writer, report->program));
    }
    return glim_c_name_of("shader", glim_writer_number(writer, report->program));
}
