#include "base/quantity.h"
#include "compare/comparison.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Ordinary crystals are within 100 ppm, so this much is worth a warning. */
#define ODD_CRYSTAL_PPM 500

CcdRasterPoint ccd_comparison_point(const CcdComparison *comparison, CcdTicks time,
                                    gboolean captured)
{
    const CcdRaster *const raster = ccd_timeline_raster(comparison->timeline);
    const CcdRasterPlace place = ccd_raster_locate(raster, time);

    return captured && comparison->alignment != NULL
               ? ccd_raster_locate(raster, time + place.shape->ticks_per_clock / 2).point
               : place.point;
}

CcdRasterPoint ccd_comparison_place(const CcdComparison *comparison,
                                    const CcdDifference *difference)
{
    return ccd_comparison_point(comparison, difference->time,
                                difference->kind == CCD_DIFFERENCE_EXTRA ||
                                    difference->time == comparison->span.start);
}

char *ccd_comparison_verdict(const CcdComparison *comparison)
{
    const guint count = comparison->difference_count;
    const guint assumed = comparison->assumed_count;

    if (count == 0)
        return g_strdup(_("No differences"));

    g_autofree char *causes = g_strdup_printf(
        ngettext("%u cause", "%u causes", comparison->cause_count), comparison->cause_count);
    if (comparison->cut)
        return g_strdup_printf(_("%s, over %u differences, and the list stops there: %u at known "
                                 "edges, %u at assumed edges"),
                               causes, count, count - assumed, assumed);
    return g_strdup_printf(ngettext("%s, %u difference: %u at known edges, %u at assumed edges",
                                    "%s, %u differences: %u at known edges, %u at assumed edges",
                                    count),
                           causes, count, count - assumed, assumed);
}

static char *format_ticks(const CcdComparison *comparison, CcdTicks ticks, int digits)
{
    return ccd_format_duration(ccd_timeline_seconds(comparison->timeline, ticks), digits);
}

gboolean ccd_comparison_shows_delay(const CcdComparison *comparison,
                                    const CcdComparedSignal *signal)
{
    return signal->has_delay && ABS(signal->delay) > comparison->alignment->resolution;
}

char *ccd_comparison_describe_delay(const CcdComparison *comparison,
                                    const CcdComparedSignal *signal)
{
    if (!ccd_comparison_shows_delay(comparison, signal))
        return NULL;

    g_autofree char *time = format_ticks(comparison, ABS(signal->delay), 3);
    return g_strdup_printf(signal->delay > 0 ? _("%s late") : _("%s early"), time);
}

char *ccd_comparison_describe_coverage(const CcdComparison *comparison)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    g_autofree char *length =
        format_ticks(comparison, comparison->span.end - comparison->span.start, 4);
    g_autoptr(GString) names = g_string_new(NULL);
    int count = 0;

    for (guint i = 0; i < comparison->signal_count; i++) {
        if (comparison->signals[i].method <= CCD_METHOD_COUNTS)
            g_string_append_printf(names, "%s%s", count++ > 0 ? ", " : "",
                                   device->signals[comparison->signals[i].signal].name);
    }
    return count == device->signal_count
               ? g_strdup_printf(_("Every signal, for %s"), length)
               : g_strdup_printf(_("%s (%d of %d signals), for %s"), names->str, count,
                                 device->signal_count, length);
}

const char *ccd_method_label(CcdMethod method)
{
    static const char *const labels[] = {
        N_("Edge by edge"),
        N_("Pulses in each line"),
        N_("Not compared: too fast"),
        N_("Not compared: serial"),
    };

    return _(labels[method]);
}

static char *describe_place(const CcdAlignment *alignment, CcdTicks time)
{
    const CcdRaster *const raster = ccd_timeline_raster(alignment->timeline);
    const CcdTicks clock = ccd_raster_locate(raster, time).shape->ticks_per_clock;

    return ccd_format_raster_point(ccd_raster_locate(raster, time + clock / 2).point);
}

char *ccd_alignment_describe_start(const CcdAlignment *alignment)
{
    static const char *const ways[] = {
        N_("assumed, for want of any edge to go by"),
        N_("found by the field sync"),
        N_("found by the readout pulse"),
        N_("found by the pattern of its lines"),
    };
    g_autofree char *place = describe_place(alignment, alignment->span.start);

    return g_strdup_printf(alignment->rivals > 0 ? _("%s, %s, but ambiguous") : "%s, %s", place,
                           _(ways[alignment->landmark]));
}

char *ccd_alignment_describe_crystal(const CcdAlignment *alignment)
{
    const double ppm = round(alignment->crystal_ppm * 10) / 10;
    g_autofree char *error = ccd_format_number(fabs(ppm), 3);
    g_autofree char *uncertainty =
        ccd_format_number(MAX(alignment->crystal_uncertainty_ppm, 0.1), 1);

    if (!alignment->has_crystal)
        return g_strdup(_("The capture does not show it"));
    if (fabs(ppm) <= MAX(alignment->crystal_uncertainty_ppm, 0.1))
        return g_strdup_printf(_("No error, to within %s ppm"), uncertainty);
    return g_strdup_printf(ppm > 0 ? _("%s ppm fast, to within %s")
                                   : _("%s ppm slow, to within %s"),
                           error, uncertainty);
}

void ccd_alignment_warn(const CcdAlignment *alignment, CcdDiagnostics *warnings)
{
    g_autofree char *start = describe_place(alignment, alignment->span.start);

    if (alignment->landmark == CCD_ALIGNED_ON_NOTHING) {
        ccd_diagnostics_warn(
            warnings,
            _("The alignment is ambiguous: no line-rate edge places the capture, so it is taken to "
              "start at %s. Capture the sync pulses too, or give --start."),
            start);
    } else if (alignment->rivals > 0) {
        g_autofree char *rival = describe_place(alignment, alignment->rival_start);
        ccd_diagnostics_warn(
            warnings,
            _("The alignment is ambiguous: the capture fits %u places equally well. It is taken to "
              "start at %s, and the next is %s. Give --start to choose."),
            alignment->rivals + 1, start, rival);
    }
    if (fabs(alignment->crystal_ppm) > ODD_CRYSTAL_PPM + alignment->crystal_uncertainty_ppm) {
        const double hertz =
            (double)ccd_parameters_oscillator_hz(ccd_timeline_parameters(alignment->timeline));
        g_autofree char *real = ccd_format_frequency(hertz * (1 + alignment->crystal_ppm / 1e6), 6);
        ccd_diagnostics_warn(
            warnings,
            _("The lines come as if oscillator_hz were %s, which is more than a crystal's error. "
              "Check it, and the length of a line; a captured pixel clock tells the two apart."),
            real);
    }
}
