/* The charts' commands, for menus and the list of shortcuts. The canvas puts their actions on its
 * window, in the group "chart", and listens for their keys itself: do not make them accelerators.
 */
#pragma once

#include <gio/gio.h>

typedef enum {
    CCD_COMMANDS_VIEW,
    CCD_COMMANDS_GO,
    CCD_COMMANDS_MEASURE,
    CCD_COMMANDS_UNDERSTAND,
    CCD_COMMANDS_PULSES,
    CCD_COMMANDS_ROWS,
    CCD_COMMAND_SECTION_COUNT,
} CcdCommandSection;

typedef struct {
    CcdCommandSection section;
    const char *action; /* Detailed, as in "chart.copy-figure(0)" */
    const char *label;  /* To be translated; no mnemonic */
    const char *keys;   /* Accelerators with spaces between, as a GtkShortcutsShortcut takes them */
    gboolean anywhere;  /* The keys work wherever no text is typed, and not only on the charts */
} CcdChartCommand;

/* In the order of their sections. */
const CcdChartCommand *ccd_chart_commands(gsize *count);

/* Translated. */
const char *ccd_command_section_title(CcdCommandSection section);

/* Adds the command with that detailed action, and shows its first key. */
void ccd_chart_menu_append(GMenu *menu, const char *action);

/* A submenu for each section. */
GMenuModel *ccd_chart_menu_new(void);
