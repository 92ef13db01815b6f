#include "export/verilog/core/core.h"

const char *const ccd_core_names[] = {"phase",        "tick",         "running",    "step",
                                      "take",         "settings_fit", "next_mode",  "mode",
                                      "field",        "last_line",    "line_ends",  "field_ends",
                                      "line",         "clock",        "elapsed",    "reads_out",
                                      "extra_fields", "pulses_left",  "stage_ends", NULL};

static void add_clock(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    const int width = ccd_hdl_bits(core->steps - 1);
    const char *const zero = ccd_hdl_literal(hdl, width, 0);

    ccd_hdl_enter(hdl, CCD_HDL_CLOCK);
    if (core->steps == 1) {
        ccd_hdl_assign(hdl, "tick", 1, CCD_DEPTH_WIRE, CCD_HDL_TRUE);
        ccd_hdl_assign(hdl, "step", 1, CCD_DEPTH_WIRE, "running");
    } else {
        const char *const nearly =
            ccd_hdl_text(hdl, "phase == %s", ccd_hdl_literal(hdl, width, core->steps - 2));
        ccd_hdl_register(hdl, "phase", width, zero, NULL,
                         ccd_hdl_text(hdl, "tick ? %s : phase + 1'b1", zero));
        ccd_hdl_register(hdl, "tick", 1, CCD_HDL_FALSE, NULL, nearly);
        ccd_hdl_register(hdl, "step", 1, CCD_HDL_FALSE, NULL, ccd_hdl_and(hdl, "running", nearly));
    }
    ccd_hdl_register(hdl, "running", 1, CCD_HDL_FALSE, "tick", CCD_HDL_TRUE);
    ccd_hdl_explain(hdl, "phase",
                    "The period of clk within the pixel clock. Counters move once in each pixel "
                    "clock; registers with no enable only cut the logic between two moves.");
    ccd_hdl_explain(hdl, "tick", "The last period of each pixel clock.");
    ccd_hdl_explain(hdl, "step", "The counters move on.");
    ccd_hdl_explain(hdl, "running", "The first pixel clock after a reset only takes the settings.");
}

gboolean ccd_core_build(CcdDesign *design, GError **error)
{
    const CcdDevice *const device = design->device;
    const CcdSetup *const setup = design->model->setup;
    const CcdState state = {device, setup->parameters, setup->values, NULL};
    g_autoptr(GHashTable) wires = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    CcdCore core = {.design = design,
                    .hdl = design->hdl,
                    .device = device,
                    .table = device->table,
                    .steps = (gint64)design->multiple * device->pixel_divide,
                    .values = ccd_values_start(&state),
                    .wires = wires};

    add_clock(&core);
    ccd_core_add_inputs(&core);
    ccd_core_shape_fields(&core);
    core.whole_stages = ccd_core_whole_stages(&core);
    ccd_core_add_raster(&core);
    ccd_core_add_limits(&core);

    g_autoptr(GArray) layers = ccd_core_add_layers(&core);
    for (guint i = 0; i < design->outputs->len; i++)
        ccd_core_add_output(&core, layers, &g_array_index(design->outputs, CcdOutputPort, i));
    ccd_core_add_framing(&core);

    /* One pixel clock takes the settings, one finds the levels, and the pins have a register. */
    design->latency = 2 * core.steps + 1;

    const gboolean built = core.values.error == NULL;
    if (!built)
        g_propagate_error(error, g_steal_pointer(&core.values.error));
    ccd_values_clear(&core.values);
    g_free(core.fields);
    g_free(core.mode_names);
    return built;
}
