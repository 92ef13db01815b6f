#include "analysis/basis.h"
#include "device/serial_port.h"
#include "device/word.h"
#include "export/header/c_text.h"
#include "export/header/header_private.h"
#include "serial/writes.h"

#include <glib/gi18n-lib.h>

#define FLUSH_BYTES 65536

static void explain_writes(CcdHeader *header)
{
    const CcdSerialPort *const port = header->device->serial;
    g_autoptr(GString) text = g_string_new(_(
        "The events, in order. Time 0 is where field 0 begins, as the vertical sync "
        "falls. For a word, “at” is the strobe’s rise. A step with a deadline has the same effect "
        "if "
        "it comes later than “opens_ns” and by “deadline”; any other acts at once, or never. Times "
        "rest on the model’s line and field lengths and latch points, assumed ones included."));

    for (CcdIndex i = 0; port != NULL && i < port->quiet_rule_count; i++) {
        const char *const strobe = header->device->signals[port->wires[CCD_WIRE_STROBE]].name;
        g_string_append_c(text, '\n');
        if (port->quiet_rules[i].place == CCD_QUIET_FIELD_START)
            g_string_append_printf(text, _("%s must rest for %d ns from the start of each field."),
                                   strobe, port->quiet_rules[i].hold_ns);
        else
            g_string_append_printf(text, _("%s must rest throughout each readout line."), strobe);
    }
    ccd_c_append_comment(header->text, text->str);
}

static void declare_writes(CcdHeader *header)
{
    GString *const out = header->text;

    g_string_append_printf(out, "typedef enum {\n    %s_SEND_WORD", header->macro);
    for (CcdIndex i = 0; i < header->device->setting_count; i++) {
        if (header->device->settings[i].kind != CCD_SETTING_FIELD)
            g_string_append_printf(out, ",\n    %s_SET_%s", header->macro,
                                   header->setting_names[i]);
    }
    g_string_append_printf(out,
                           "\n} %s_action;\n\n"
                           "typedef struct {\n    int64_t ns;\n    int32_t field, line, clock;\n"
                           "} %s_moment;\n\n"
                           "typedef struct {\n    %s_action action;\n    uint64_t value;\n"
                           "    %s_moment at;\n    int has_deadline;\n    int64_t opens_ns;\n"
                           "    %s_moment deadline;\n    int deadline_is_assumed;\n",
                           header->symbol, header->symbol, header->symbol, header->symbol,
                           header->symbol);
    if (header->device->word_count > 0)
        g_string_append_printf(out, "    uint8_t spi_msb[%s_WORD_BYTES], spi_lsb[%s_WORD_BYTES];\n",
                               header->macro, header->macro);
    g_string_append_printf(out, "} %s_step;\n\n", header->symbol);
}

static void append_moment(CcdHeader *header, CcdTicks time)
{
    const CcdRasterPoint point = ccd_timeline_locate(header->model->timeline, time).point;

    g_string_append_printf(header->text, "{%lld, %lld, %lld, %lld}", ccd_header_ns(header, time),
                           (long long)point.field, (long long)point.line, (long long)point.clock);
}

static void append_remark(CcdHeader *header, const CcdWrite *write)
{
    const CcdEvent *const event = header->model->setup->events->pdata[write->event];
    const CcdOutcome *const outcome = ccd_timeline_outcome(header->model->timeline, write->event);
    g_autoptr(GString) remark = g_string_new(event->label);

    for (CcdIndex i = 0; write->setting == CCD_NONE && i < event->assignment_count; i++) {
        const CcdSetting *const field = &header->device->settings[event->assignments[i].setting];
        if (field->kind == CCD_SETTING_FIELD && field->word == write->word)
            g_string_append_printf(remark, " %s=%d", field->name, event->assignments[i].value);
    }
    if (outcome->fate == CCD_FATE_IGNORED)
        g_string_append_printf(remark, " %s %s", _("Ignored:"), outcome->reason);
    else if (outcome->fate != CCD_FATE_APPLIED)
        g_string_append_printf(remark, " %s",
                               outcome->fate == CCD_FATE_PENDING
                                   ? _("Never latched.")
                                   : _("Overwritten before it acts."));

    g_autofree char *safe = ccd_c_comment_text(remark->str);
    if (g_strstrip(safe)[0] != '\0' && !write->is_release)
        g_string_append_printf(header->text, "    /* %s */\n", safe);
}

static void append_write(CcdHeader *header, const CcdWrite *write)
{
    const CcdDevice *const device = header->device;
    GString *const out = header->text;
    const gboolean is_word = write->setting == CCD_NONE;
    CcdSpan window;

    append_remark(header, write);
    if (is_word) {
        g_autofree char *hex = ccd_word_hex(&device->words[MAX(write->word, 0)], write->value);
        g_string_append_printf(out, "    {%s_SEND_WORD, UINT64_C(%s), ", header->macro, hex);
    } else {
        g_string_append_printf(out, "    {%s_SET_%s, %d, ", header->macro,
                               header->setting_names[write->setting], (int)write->value);
    }
    append_moment(header, write->at);
    if (ccd_write_window(header->model, write, &window)) {
        g_string_append_printf(out, ",\n     1, %lld, ", ccd_header_ns(header, window.start));
        append_moment(header, window.end);
        g_string_append_printf(out, ", %d",
                               ccd_latch_is_assumed(header->model, write->event, window.end));
    } else {
        g_string_append(out, ",\n     0, 0, {0, 0, 0, 0}, 0");
    }
    if (is_word)
        ccd_header_append_bytes(header, write->word, write->value);
    else if (device->word_count > 0)
        g_string_append(out, ", {0}, {0}");
    g_string_append(out, "},\n");
}

gboolean ccd_header_add_writes(CcdHeader *header, const CcdProgress *progress, GError **error)
{
    g_autoptr(GArray) writes = ccd_writes_of_events(header->model);
    GString *const out = header->text;

    if (writes->len == 0) {
        ccd_c_append_comment(out, _("There are no events."));
        g_string_append_printf(out, "#define %s_STEP_COUNT 0\n", header->macro);
        return TRUE;
    }
    explain_writes(header);
    declare_writes(header);
    g_string_append_printf(out,
                           "#define %s_STEP_COUNT %u\n"
                           "static const %s_step %s_steps[%s_STEP_COUNT] %s_TABLE = {\n",
                           header->macro, writes->len, header->symbol, header->symbol,
                           header->macro, header->macro);
    for (guint i = 0; i < writes->len; i++) {
        if (out->len > FLUSH_BYTES) {
            if (!ccd_progress_update(progress, (double)i / writes->len, error) ||
                !ccd_output_file_write(header->file, out->str, out->len, error))
                return FALSE;
            g_string_truncate(out, 0);
        }
        append_write(header, &g_array_index(writes, CcdWrite, i));
    }
    g_string_append(out, "};\n");
    return TRUE;
}
