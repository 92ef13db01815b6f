#include "app/panels/panels.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/registers_panel.h"

/* In the order of their tabs. */
static const struct {
    const char *name;
    const char *title;
    CcdPanelFunc create;
} panels[] = {
    {"registers", N_("Registers"), ccd_registers_panel_new},
};

void ccd_panels_add_all(GtkStack *stack, CcdDocument *document, CcdViewState *view)
{
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++)
        gtk_stack_add_titled(stack, panels[i].create(document, view), panels[i].name,
                             _(panels[i].title));
}
