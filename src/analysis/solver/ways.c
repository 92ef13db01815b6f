#include "analysis/solver/ways.h"

#include "analysis/checks/serial_rules.h"
#include "analysis/solver/solution_text.h"

#include <glib/gi18n-lib.h>

static gboolean gives_picture(const CcdShutter *shutter, const gint32 *values)
{
    CcdFigures figures;

    return ccd_figures_measure(shutter->parameters, values, &figures, NULL) &&
           figures.exposure_ticks > 0;
}

char *ccd_ways_describe_obstacle(const CcdShutter *shutter, const gint32 *values)
{
    CcdAssignment present[CCD_MAX_SHUTTER_VALUES];
    CcdAssignment needed[CCD_MAX_SHUTTER_VALUES];
    CcdIndex count = 0;

    if (gives_picture(shutter, values))
        return NULL;
    for (const CcdNamedValue *named = shutter->scheme.running; named->setting != NULL; named++) {
        const CcdIndex index = ccd_device_index(shutter->device, CCD_LIST_SETTINGS, named->setting);

        present[count] = (CcdAssignment){index, values[index]};
        needed[count] = (CcdAssignment){index, named->value};
        if (values[index] != named->value)
            count++;
    }
    if (count == 0)
        return NULL;

    g_autofree char *cause = ccd_format_assignments(shutter->device, present, count);
    g_autofree char *cure = ccd_format_assignments(shutter->device, needed, count);
    return g_strdup_printf(_("No picture comes out with %s. Set %s first."), cause, cure);
}

static gint32 *values_with(const CcdShutter *shutter, const gint32 *values,
                           const CcdShutterPoint *point)
{
    gint32 *const copy = g_memdup2(values, ccd_device_values_size(shutter->device));

    ccd_shutter_point_apply(point, copy);
    return copy;
}

/* What the part's own sequencer says of the point, with the part running. */
static void diagnose_point(const CcdShutter *shutter, const CcdShutterPoint *point,
                           CcdDiagnostics *diagnostics)
{
    g_autofree gint32 *values = values_with(shutter, shutter->values, point);
    g_autoptr(CcdTimeline) timeline = ccd_figures_timeline(shutter->parameters, values, NULL);

    if (timeline != NULL) {
        ccd_diagnostics_merge(diagnostics, ccd_timeline_diagnostics(timeline));
        ccd_serial_diagnose(timeline, diagnostics);
    }
}

/* A warning that the present mode has too is no reason to stay in it. */
static gboolean is_allowed(const CcdShutter *shutter, const CcdShutterPoint *point,
                           const CcdDiagnostics *present)
{
    g_autoptr(CcdDiagnostics) found = ccd_diagnostics_new();

    diagnose_point(shutter, point, found);
    for (guint i = 0; i < ccd_diagnostics_length(found); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(found, i);
        if (finding->severity == CCD_SEVERITY_ERROR ||
            (finding->severity == CCD_SEVERITY_WARNING &&
             ccd_diagnostics_find(present, finding->code) == NULL))
            return FALSE;
    }
    return TRUE;
}

static void try_mode(const CcdShutter *present, const CcdDriveMode *mode, CcdSeconds target,
                     CcdWays *ways)
{
    g_autofree gint32 *values = ccd_shutter_values_with(present, mode->settings);
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(present->parameters, values, NULL);
    CcdSolution solution;

    if (shutter == NULL || !ccd_solver_solve(shutter, target, &solution, NULL) ||
        solution.reach != CCD_REACH_WITHIN ||
        !is_allowed(shutter, &solution.nearest, ways->diagnostics))
        return;

    CcdShutterPoint point = solution.nearest;
    point.assignment_count = 0;
    for (const CcdNamedValue *named = mode->settings; named->setting != NULL; named++)
        point.assignments[point.assignment_count++] = (CcdAssignment){
            ccd_device_index(shutter->device, CCD_LIST_SETTINGS, named->setting), named->value};
    for (CcdIndex i = 0; i < solution.nearest.assignment_count; i++)
        point.assignments[point.assignment_count++] = solution.nearest.assignments[i];
    g_array_append_val(ways->other_modes, point);
}

static void find_other_modes(const CcdShutter *shutter, CcdSeconds target, CcdWays *ways)
{
    for (gint32 changes = 1; changes < CCD_MAX_SHUTTER_VALUES; changes++) {
        for (gint32 i = 0; i < shutter->scheme.mode_count; i++) {
            if (ccd_shutter_count_changes(shutter, shutter->scheme.modes[i].settings) == changes)
                try_mode(shutter, &shutter->scheme.modes[i], target, ways);
        }
    }
}

CcdWays *ccd_ways_find(CcdShutter *shutter, const gint32 *values, CcdSeconds target, GError **error)
{
    CcdSolution solution;

    if (!ccd_solver_solve(shutter, target, &solution, error))
        return NULL;

    CcdWays *const ways = g_new0(CcdWays, 1);
    g_autofree gint32 *nearest = values_with(shutter, values, &solution.nearest);
    g_autofree char *obstacle = ccd_ways_describe_obstacle(shutter, nearest);
    const CcdDiagnostic blocked = {.severity = CCD_SEVERITY_ERROR, .code = "setting-in-the-way"};

    ways->solution = solution;
    ways->diagnostics = ccd_diagnostics_new();
    ways->other_modes = g_array_new(FALSE, FALSE, sizeof(CcdShutterPoint));
    diagnose_point(shutter, &solution.nearest, ways->diagnostics);
    ways->is_prohibited = ccd_diagnostics_count(ways->diagnostics, CCD_SEVERITY_ERROR) > 0 ||
                          ccd_diagnostics_find(ways->diagnostics, "mode-prohibited") != NULL;
    ways->is_blocked = obstacle != NULL;
    if (ways->is_blocked)
        ccd_diagnostics_add(ways->diagnostics, &blocked, "%s", obstacle);
    if (solution.reach != CCD_REACH_WITHIN || ways->is_prohibited)
        find_other_modes(shutter, target, ways);
    if (solution.reach == CCD_REACH_TOO_LONG && !ways->is_prohibited)
        ways->hold = ccd_hold_plan_new(shutter, target, NULL);
    return ways;
}

void ccd_ways_free(CcdWays *ways)
{
    ccd_diagnostics_free(ways->diagnostics);
    g_array_unref(ways->other_modes);
    g_clear_pointer(&ways->hold, ccd_hold_plan_free);
    g_free(ways);
}
