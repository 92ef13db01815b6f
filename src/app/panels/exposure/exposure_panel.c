#include "app/panels/exposure/exposure_panel.h"

#include "app/panels/exposure/curve_section.h"
#include "app/panels/exposure/trigger_section.h"
#include "app/panels/exposure/wanted_section.h"
#include "app/panels/registers/moment_bar.h"
#include "app/widgets/form.h"

GtkWidget *ccd_exposure_panel_new(CcdDocument *document, CcdViewState *view)
{
    GtkWidget *panel = ccd_column_new(0, "panel");
    GtkWidget *sections = ccd_column_new(0, NULL);

    ccd_box_add(sections, ccd_panel_new(CCD_TYPE_WANTED_SECTION, document, view));
    ccd_box_add(sections, ccd_panel_new(CCD_TYPE_CURVE_SECTION, document, view));
    ccd_box_add(sections, ccd_panel_new(CCD_TYPE_TRIGGER_SECTION, document, view));
    ccd_box_add(panel, ccd_moment_bar_new(document));
    ccd_box_add(panel, ccd_scroller_new(sections));
    return panel;
}
