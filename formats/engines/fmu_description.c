#include "formats/engines/fmu_description.h"

#include "formats/base/number.h"

#include <stdlib.h>
#include <string.h>

/* XML has no way to write a control character. */
static void add_escaped(Buffer *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"'", *text)) {
            buffer_printf(out, "&#%d;", *text);
        } else {
            buffer_add(out, (unsigned char)*text < ' ' ? " " : text, 1);
        }
    }
}

static void add_head(Buffer *out, const lid_lamp *lamp, const char *guid)
{
    buffer_add_text(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<fmiModelDescription fmiVersion=\"2.0\" modelName=\"");
    add_escaped(out, lid_lamp_name(lamp)[0] ? lid_lamp_name(lamp) : "lamp");
    buffer_printf(out, "\" guid=\"%s\"\n", guid);
    buffer_add_text(
        out,
        "  description=\"A pair of measured headlamps\" generationTool=\"lid " LID_VERSION "\"\n"
        "  variableNamingConvention=\"flat\">\n"
        "<CoSimulation modelIdentifier=\"lid\" canHandleVariableCommunicationStepSize=\"true\"\n"
        "  canNotUseMemoryManagementFunctions=\"true\"/>\n"
        "<UnitDefinitions>\n"
        "  <Unit name=\"m\"><BaseUnit m=\"1\"/></Unit>\n"
        "  <Unit name=\"1/m\"><BaseUnit m=\"-1\"/></Unit>\n"
        "  <Unit name=\"m/s\"><BaseUnit m=\"1\" s=\"-1\"/></Unit>\n"
        "  <Unit name=\"lx\"><BaseUnit cd=\"1\" m=\"-2\" rad=\"2\"/></Unit>\n"
        "  <Unit name=\"deg\"><BaseUnit rad=\"1\" factor=\"0.017453292519943295\"/></Unit>\n"
        "  <Unit name=\"deg/s\"><BaseUnit rad=\"1\" s=\"-1\" "
        "factor=\"0.017453292519943295\"/></Unit>\n"
        "</UnitDefinitions>\n"
        "<LogCategories><Category name=\"logStatusError\"/></LogCategories>\n"
        "<DefaultExperiment startTime=\"0\" stopTime=\"1\" stepSize=\"0.02\"/>\n");
}

static void add_name(Buffer *out, const FmuLayout *layout, size_t variable)
{
    size_t size = (size_t)lid_fmu_name(layout, variable, NULL, 0) + 1;
    char *name = malloc(size);
    out->failed |= !name;
    if (name) {
        lid_fmu_name(layout, variable, name, size);
        add_escaped(out, name);
    }
    free(name);
}

static void add_type(Buffer *out, const FmuField *field, double start)
{
    static const char *const types[] = {
        [FMU_REAL] = "Real", [FMU_INTEGER] = "Integer", [FMU_BOOLEAN] = "Boolean"};
    buffer_printf(out, "<%s", types[field->type]);
    if (field->unit) {
        buffer_printf(out, " unit=\"%s\"", field->unit);
    }
    if (field->type == FMU_BOOLEAN) {
        buffer_printf(out, " start=\"%s\"", start != 0 ? "true" : "false");
    } else if (!field->is_output) {
        buffer_printf(out, " start=\"%s\" min=\"%g\" max=\"%g\"",
                      number_format_float((float)start).text, field->least, field->most);
    }
    buffer_add_text(out, "/>");
}

static void add_variable(Buffer *out, const FmuLayout *layout,
                         const float *const start_weights[SIDE_COUNT], size_t variable)
{
    FmuFieldNumber number = lid_fmu_field_of(layout, variable);
    const FmuField *field = lid_fmu_field(number);
    buffer_add_text(out, "  <ScalarVariable name=\"");
    add_name(out, layout, variable);
    buffer_printf(out, "\" valueReference=\"%zu\" description=\"", variable);
    add_escaped(out, field->description);
    buffer_printf(out, "\" causality=\"%s\"%s>", field->is_output ? "output" : "input",
                  field->type == FMU_REAL ? "" : " variability=\"discrete\"");
    bool is_weight = number == FMU_LEFT_WEIGHT || number == FMU_RIGHT_WEIGHT;
    add_type(out, field,
             is_weight ? start_weights[number - FMU_LEFT_WEIGHT][variable - layout->first[number]]
                       : field->start);
    buffer_add_text(out, "</ScalarVariable>\n");
}

/* Outputs are listed by their index among the variables, from 1. No dependencies are given, which
 * means that each depends on all inputs. */
static void add_outputs(Buffer *out, const FmuLayout *layout, const char *element)
{
    buffer_printf(out, "  <%s>\n", element);
    for (size_t i = 0; i < lid_fmu_variable_count(layout); i++) {
        if (lid_fmu_field(lid_fmu_field_of(layout, i))->is_output) {
            buffer_printf(out, "    <Unknown index=\"%zu\"/>\n", i + 1);
        }
    }
    buffer_printf(out, "  </%s>\n", element);
}

void fmu_describe(Buffer *out, const FmuLayout *layout,
                  const float *const start_weights[SIDE_COUNT], const char *guid)
{
    add_head(out, layout->lamps[SIDE_LEFT], guid);
    buffer_add_text(out, "<ModelVariables>\n");
    for (size_t i = 0; i < lid_fmu_variable_count(layout); i++) {
        add_variable(out, layout, start_weights, i);
    }
    buffer_add_text(out, "</ModelVariables>\n<ModelStructure>\n");
    add_outputs(out, layout, "Outputs");
    add_outputs(out, layout, "InitialUnknowns");
    buffer_add_text(out, "</ModelStructure>\n</fmiModelDescription>\n");
}
