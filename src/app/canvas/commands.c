#include "app/canvas/commands.h"

#include <glib/gi18n-lib.h>

#define VIEW CCD_COMMANDS_VIEW
#define GO CCD_COMMANDS_GO
#define MEASURE CCD_COMMANDS_MEASURE
#define UNDERSTAND CCD_COMMANDS_UNDERSTAND
#define PULSES CCD_COMMANDS_PULSES
#define ROWS CCD_COMMANDS_ROWS

static const CcdChartCommand commands[] = {
    {VIEW, "chart.zoom(1)", N_("Zoom In"), "plus equal KP_Add", TRUE},
    {VIEW, "chart.zoom(-1)", N_("Zoom Out"), "minus KP_Subtract", TRUE},
    {VIEW, "chart.fit", N_("Fit"), "f <Control>0", TRUE},
    {VIEW, "chart.zoom-to-cursors", N_("Zoom to the Cursors"), "z", TRUE},
    {VIEW, "chart.fold", N_("Fold Repeats"), "o", TRUE},
    {VIEW, "chart.volts", N_("Volts at the Pins"), "u", TRUE},
    {VIEW, "chart.driver-pins", N_("Driver Pins"), "<Shift>u", TRUE},
    {VIEW, "chart.switch", N_("Switch Between the Charts"), "c", TRUE},
    {VIEW, "chart.expand", N_("Expand the Chart, or Show Both"), "v", TRUE},
    {VIEW, "chart.move-divider(-1)", N_("Move the Divider Up"), "<Alt>Up", FALSE},
    {VIEW, "chart.move-divider(1)", N_("Move the Divider Down"), "<Alt>Down", FALSE},
    {VIEW, "chart.reset-layout", N_("Reset the Divider"), "<Shift>v", TRUE},
    {VIEW, "chart.page(-1)", N_("Scroll Earlier"), "Page_Up", FALSE},
    {VIEW, "chart.page(1)", N_("Scroll Later"), "Page_Down", FALSE},
    {VIEW, "chart.end(-1)", N_("Scroll to the Start"), "Home", FALSE},
    {VIEW, "chart.end(1)", N_("Scroll to the End"), "End", FALSE},

    {GO, "chart.go-to", N_("Go to Position…"), "g <Control>g", TRUE},
    {GO, "chart.edge(1)", N_("Next Edge"), "Right", FALSE},
    {GO, "chart.edge(-1)", N_("Previous Edge"), "Left", FALSE},
    {GO, "chart.line(1)", N_("Next Line"), "l", TRUE},
    {GO, "chart.line(-1)", N_("Previous Line"), "<Shift>l", TRUE},
    {GO, "chart.readout(1)", N_("Next Readout"), "r", TRUE},
    {GO, "chart.readout(-1)", N_("Previous Readout"), "<Shift>r", TRUE},
    {GO, "chart.shutter-end(1)", N_("Next Shutter End"), "s", TRUE},
    {GO, "chart.shutter-end(-1)", N_("Previous Shutter End"), "<Shift>s", TRUE},
    {GO, "chart.event(1)", N_("Next Event"), "e", TRUE},
    {GO, "chart.event(-1)", N_("Previous Event"), "<Shift>e", TRUE},

    {MEASURE, "chart.extend(1)", N_("Cursor B to the Next Edge"), "<Shift>Right", FALSE},
    {MEASURE, "chart.extend(-1)", N_("Cursor B to the Previous Edge"), "<Shift>Left", FALSE},
    {MEASURE, "chart.drop-cursor", N_("Put Cursor B at A"), "b", TRUE},
    {MEASURE, "chart.swap-cursors", N_("Swap the Cursors"), "x", TRUE},
    {MEASURE, "chart.clear", N_("Clear Cursors and Selection"), "Escape", FALSE},
    {MEASURE, "chart.copy-readout", N_("Copy the Readout"), "<Control>c", FALSE},
    {MEASURE, "chart.keep", N_("Keep or Rename Measurement…"), "m", TRUE},
    {MEASURE, "chart.next-measurement", N_("Next Measurement"), "n", TRUE},
    {MEASURE, "chart.remove-measurement", N_("Remove Measurement"), "<Shift>m", TRUE},

    {UNDERSTAND, "chart.explain", N_("Explain the Selection"), "i", TRUE},
    {UNDERSTAND, "chart.working(0)", N_("Working of the Exposure Time"), "1", FALSE},
    {UNDERSTAND, "chart.working(1)", N_("Working of the Frame Rate"), "2", FALSE},
    {UNDERSTAND, "chart.working(2)", N_("Working of the Line Time"), "3", FALSE},
    {UNDERSTAND, "chart.working(3)", N_("Working of the Picture"), "4", FALSE},
    {UNDERSTAND, "chart.point", N_("Show Figures at Cursor A"), "a", TRUE},
    {UNDERSTAND, "chart.open-parameter", N_("Type the Edge’s Number…"), "Return", FALSE},
    {UNDERSTAND, "chart.move-edge(1)", N_("Move the Edge Later"), "<Control>Right", FALSE},
    {UNDERSTAND, "chart.move-edge(-1)", N_("Move the Edge Earlier"), "<Control>Left", FALSE},
    {UNDERSTAND, "chart.pin-reference", N_("Pin as the Reference"), "p", TRUE},
    {UNDERSTAND, "chart.clear-reference", N_("Clear the Ghost"), "<Shift>p", TRUE},

    {PULSES, "chart.add-pulse", N_("Add a Pulse Here…"), "d", TRUE},
    {PULSES, "chart.edit-pulse", N_("Edit the Pulse…"), "<Shift>Return", FALSE},
    {PULSES, "chart.remove-pulse", N_("Remove the Pulse"), "<Shift>d", TRUE},

    {ROWS, "chart.signal(-1)", N_("Select the Row Above"), "Up", FALSE},
    {ROWS, "chart.signal(1)", N_("Select the Row Below"), "Down", FALSE},
    {ROWS, "chart.move-row(-1)", N_("Move Row Up"), "<Control>Up", FALSE},
    {ROWS, "chart.move-row(1)", N_("Move Row Down"), "<Control>Down", FALSE},
    {ROWS, "chart.grow-row(1)", N_("Make Row Taller"), "t", TRUE},
    {ROWS, "chart.grow-row(-1)", N_("Make Row Shorter"), "<Shift>t", TRUE},
    {ROWS, "chart.hide-row", N_("Hide Row"), "Delete", FALSE},
    {ROWS, "chart.choose-rows", N_("Choose Rows…"), "w Insert", TRUE},
    {ROWS, "chart.reset-rows", N_("Reset Rows"), "<Shift>w", TRUE},
};

const CcdChartCommand *ccd_chart_commands(gsize *count)
{
    *count = G_N_ELEMENTS(commands);
    return commands;
}

const char *ccd_command_section_title(CcdCommandSection section)
{
    static const char *const titles[CCD_COMMAND_SECTION_COUNT] = {
        [VIEW] = N_("View"),
        [GO] = N_("Go"),
        [MEASURE] = N_("Measure"),
        [UNDERSTAND] = N_("Explain and Compare"),
        [PULSES] = N_("Pulses of Your Own Part"),
        [ROWS] = N_("Rows"),
    };

    return _(titles[section]);
}

static void append(GMenu *menu, const CcdChartCommand *command)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), command->action);
    g_auto(GStrv) keys = g_strsplit(command->keys, " ", 2);

    g_menu_item_set_attribute(item, "accel", "s", keys[0]);
    g_menu_append_item(menu, item);
}

void ccd_chart_menu_append(GMenu *menu, const char *action)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(commands[i].action, action)) {
            append(menu, &commands[i]);
            return;
        }
    }
    g_assert_not_reached();
}

GMenuModel *ccd_chart_menu_new(void)
{
    GMenu *menu = g_menu_new();

    for (CcdCommandSection section = 0; section < CCD_COMMAND_SECTION_COUNT; section++) {
        g_autoptr(GMenu) submenu = g_menu_new();

        for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
            if (commands[i].section == section)
                append(submenu, &commands[i]);
        g_menu_append_submenu(menu, ccd_command_section_title(section), G_MENU_MODEL(submenu));
    }
    return G_MENU_MODEL(menu);
}
