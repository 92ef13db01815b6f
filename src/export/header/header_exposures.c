#include "analysis/solver/solver.h"
#include "device/word.h"
#include "export/header/c_text.h"
#include "export/header/header_private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A camera's usual speeds, with those that suit 50 Hz and 60 Hz lighting. */
static const CcdSeconds targets[] = {
    {1, 10000}, {1, 8000}, {1, 4000}, {1, 2000}, {1, 1000}, {1, 500}, {1, 250}, {1, 125}, {1, 120},
    {1, 100},   {1, 60},   {1, 50},   {1, 30},   {1, 25},   {1, 15},  {1, 8},   {1, 4},   {1, 2},
    {1, 1},     {2, 1},    {4, 1},    {8, 1},    {15, 1},   {30, 1},  {60, 1},
};

static gboolean holds_shutter(const CcdShutter *shutter, CcdIndex word)
{
    for (CcdIndex i = 0; i < shutter->blank.assignment_count; i++) {
        const CcdSetting *const setting =
            &shutter->device->settings[shutter->blank.assignments[i].setting];
        if (setting->kind == CCD_SETTING_FIELD && setting->word == word)
            return TRUE;
    }
    return FALSE;
}

static void declare_row(CcdHeader *header, const CcdShutter *shutter)
{
    GString *const out = header->text;

    g_string_append(out, "typedef struct {\n    uint64_t wanted_ns, exposure_ns;\n"
                         "    uint32_t frame_rate_millihertz;\n    int assumed;\n");
    for (CcdIndex i = 0; i < shutter->blank.assignment_count; i++) {
        g_autofree char *name =
            g_ascii_strdown(header->setting_names[shutter->blank.assignments[i].setting], -1);
        g_string_append_printf(out, "    uint32_t set_%s;\n", name);
    }
    for (CcdIndex i = 0; i < header->device->word_count; i++) {
        g_autofree char *name = g_ascii_strdown(header->word_names[i], -1);
        if (holds_shutter(shutter, i))
            g_string_append_printf(out,
                                   "    uint64_t word_%s;\n    uint8_t spi_msb_%s[%s_WORD_BYTES], "
                                   "spi_lsb_%s[%s_WORD_BYTES];\n",
                                   name, name, header->macro, name, header->macro);
    }
    g_string_append_printf(out, "} %s_exposure;\n\n", header->symbol);
}

static void append_row(CcdHeader *header, const CcdShutter *shutter, CcdSeconds target,
                       const CcdShutterPoint *point)
{
    const CcdDevice *const device = header->device;
    GString *const out = header->text;
    g_autofree gint32 *values =
        g_memdup2(header->model->setup->values, ccd_device_values_size(device));
    g_autoptr(GArray) assumed = ccd_shutter_point_assumptions(shutter, point);

    g_string_append_printf(out, "    /* %d", (int)target.numerator);
    if (target.denominator > 1)
        g_string_append_printf(out, "/%d", (int)target.denominator);
    g_string_append_printf(out, " s */\n    {%lld, %lld, %lld, %d",
                           (long long)ccd_scale(target.numerator, 1000000000, target.denominator),
                           ccd_header_ns(header, point->exposure_ticks),
                           llround(point->frame_rate_hz * 1000), assumed->len > 0);
    for (CcdIndex i = 0; i < point->assignment_count; i++)
        g_string_append_printf(out, ", %d", point->assignments[i].value);
    ccd_shutter_point_apply(point, values);
    for (CcdIndex i = 0; i < device->word_count; i++) {
        if (!holds_shutter(shutter, i))
            continue;

        const guint64 bits = ccd_word_encode(header->parameters, i, values);
        g_autofree char *hex = ccd_word_hex(&device->words[i], bits);
        g_string_append_printf(out, ",\n     UINT64_C(%s)", hex);
        ccd_header_append_bytes(header, i, bits);
    }
    g_string_append(out, "},\n");
}

void ccd_header_add_exposures(CcdHeader *header)
{
    g_autoptr(CcdShutter) shutter =
        ccd_shutter_new(header->parameters, header->model->setup->values, NULL);
    CcdSolution solutions[G_N_ELEMENTS(targets)];
    gboolean reached[G_N_ELEMENTS(targets)];
    guint count = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        reached[i] = shutter != NULL &&
                     ccd_solver_solve(shutter, targets[i], &solutions[i], NULL) &&
                     solutions[i].reach == CCD_REACH_WITHIN;
        count += (guint)reached[i];
    }
    ccd_c_append_comment(
        header->text,
        count == 0
            ? _("The shutter reaches none of the usual exposures in this drive mode.")
            : _("The nearest setting for each usual exposure that the drive mode at time 0 "
                "can reach. Other fields are as in the words above. “assumed” is 1 where the "
                "exposure rests on an assumed number."));
    g_string_append_printf(header->text, "#define %s_EXPOSURE_COUNT %u\n", header->macro, count);
    if (count == 0)
        return;
    declare_row(header, shutter);
    g_string_append_printf(
        header->text, "static const %s_exposure %s_exposures[%s_EXPOSURE_COUNT] %s_TABLE = {\n",
        header->symbol, header->symbol, header->macro, header->macro);
    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        if (reached[i])
            append_row(header, shutter, targets[i], &solutions[i].nearest);
    }
    g_string_append(header->text, "};\n");
}
