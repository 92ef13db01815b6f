#include "document/event_edits.h"
#include "support/rig.h"

#define PREVIEW "'settings': {'SMD': 1, 'SHD': 200}"

static CcdDocument *open_document(const char *members)
{
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "%s", members);
    CcdDocument *document = ccd_document_new(setup, NULL);

    g_assert_nonnull(document);
    return document;
}

static CcdIndex index_of(CcdDocument *document, CcdDeviceList list, const char *name)
{
    return ccd_device_find(ccd_document_device(document), list, name, NULL);
}

static void set_shd(CcdDocument *document, gint64 value)
{
    g_assert_true(
        ccd_document_set(document, index_of(document, CCD_LIST_SETTINGS, "SHD"), value, NULL));
}

static gint32 shd(CcdDocument *document)
{
    return ccd_document_values(document)[index_of(document, CCD_LIST_SETTINGS, "SHD")];
}

/* Against a plain list of the values so far, and a place in that list. */
static void test_history_is_a_line(void)
{
    g_autoptr(CcdDocument) document = open_document(PREVIEW);
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    gint32 history[128] = {200};
    int place = 0;
    int last = 0;

    for (gsize step = 1; step < G_N_ELEMENTS(history); step++) {
        const gint32 choice = g_rand_int_range(random, 197, 203);

        if (choice == 197) {
            ccd_document_undo(document);
            place = MAX(place - 1, 0);
        } else if (choice == 198) {
            ccd_document_redo(document);
            place = MIN(place + 1, last);
        } else {
            set_shd(document, choice);
            if (choice != history[place]) {
                last = ++place;
                history[place] = choice;
            }
        }
        g_assert_cmpint(shd(document), ==, history[place]);
        g_assert_cmpint(ccd_document_can_undo(document), ==, place > 0);
        g_assert_cmpint(ccd_document_can_redo(document), ==, place < last);
        g_assert_cmpint(ccd_document_is_modified(document), ==, history[place] != 200);
    }
}

static void test_a_refused_edit_changes_nothing(void)
{
    g_autoptr(CcdDocument) document = open_document(PREVIEW);
    g_autoptr(GError) error = NULL;
    const CcdModel *before = ccd_document_model(document);

    /* SHD has twelve bits. */
    ccd_document_set(document, index_of(document, CCD_LIST_SETTINGS, "SHD"), 4096, &error);
    g_assert_nonnull(error);
    g_assert_true(ccd_document_model(document) == before);
    g_assert_false(ccd_document_can_undo(document));
}

static void test_a_drag_is_one_step(void)
{
    g_autoptr(CcdDocument) document = open_document(PREVIEW);

    ccd_document_begin_drag(document);
    set_shd(document, 201);
    set_shd(document, 200);
    ccd_document_end_drag(document);
    g_assert_false(ccd_document_can_undo(document));

    ccd_document_begin_drag(document);
    set_shd(document, 201);
    set_shd(document, 202);
    ccd_document_end_drag(document);
    ccd_document_undo(document);
    g_assert_cmpint(shd(document), ==, 200);
    g_assert_false(ccd_document_can_undo(document));
}

static void test_saving_moves_the_unmodified_state(void)
{
    g_autoptr(CcdDocument) document = open_document(PREVIEW);

    set_shd(document, 100);
    ccd_document_mark_saved(document, "camera/still.json");
    g_assert_false(ccd_document_is_modified(document));
    ccd_document_undo(document);
    g_assert_true(ccd_document_is_modified(document));

    g_autofree char *name = ccd_document_name(document);
    g_assert_cmpstr(name, ==, "still.json");
}

static void test_an_edit_goes_to_the_event_pointed_at(void)
{
    g_autoptr(CcdDocument) document =
        open_document(PREVIEW ", 'events': [{'at': '1:100:0', 'set': {'SHD': 50}}]");

    ccd_document_point_at_event(document, 0);
    g_assert_cmpint(shd(document), ==, 50);
    set_shd(document, 60);
    g_assert_cmpint(rig_value_at(ccd_document_model(document)->timeline, "SHD", 0), ==, 200);
    g_assert_cmpuint(ccd_document_setup(document)->events->len, ==, 1);
    g_assert_cmpint(shd(document), ==, 60);

    g_assert_true(ccd_document_remove_event(document, 0, NULL));
    g_assert_cmpint(ccd_document_pointed_event(document), ==, -1);
    g_assert_cmpint(shd(document), ==, 200);
}

typedef struct {
    GCancellable *cancellable;
    double cancel_at;
    double reached;
} Runner;

static void follow_progress(double fraction, gpointer data)
{
    Runner *runner = data;

    g_assert_cmpfloat(fraction, >=, runner->reached);
    runner->reached = fraction;
    if (fraction >= runner->cancel_at)
        g_cancellable_cancel(runner->cancellable);
}

static gboolean run(gpointer runner_data, CcdWorkFunc work, gpointer data, GError **error)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Runner *runner = runner_data;

    runner->cancellable = cancellable;
    runner->reached = 0;
    return work(data, &(CcdProgress){follow_progress, runner, cancellable}, error);
}

static void test_a_cancelled_change_leaves_all_as_it_was(void)
{
    static const double never = 2;
    g_autoptr(GString) members = g_string_new(PREVIEW ", 'events': [");
    Runner runner = {.cancel_at = never};

    for (int i = 0; i < CCD_LONG_SEQUENCE_EVENTS; i++)
        g_string_append_printf(members, "{'at': '%d:20:0', 'set': {'SHD': %d}},", i, i % 3);

    g_autoptr(CcdDocument) document = open_document(g_string_append_c(members, ']')->str);
    ccd_document_set_runner(document, run, &runner);
    set_shd(document, 100);
    g_assert_cmpfloat(runner.reached, ==, 1);

    const CcdModel *before = ccd_document_model(document);
    for (int tenths = 1; tenths <= 10; tenths += 3) {
        g_autoptr(GError) error = NULL;

        runner.cancel_at = tenths / 10.0;
        ccd_document_set(document, index_of(document, CCD_LIST_SETTINGS, "SHD"), 50, &error);
        g_assert_error(error, CCD_ERROR, CCD_ERROR_CANCELLED);
        ccd_document_undo(document);
        g_assert_true(ccd_document_model(document) == before);
        g_assert_false(ccd_document_can_redo(document));
    }
    runner.cancel_at = never;
    ccd_document_undo(document);
    g_assert_cmpint(shd(document), ==, 200);
    g_assert_false(ccd_document_can_undo(document));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/document/history", test_history_is_a_line);
    g_test_add_func("/document/refused-edit", test_a_refused_edit_changes_nothing);
    g_test_add_func("/document/drag", test_a_drag_is_one_step);
    g_test_add_func("/document/saving", test_saving_moves_the_unmodified_state);
    g_test_add_func("/document/pointed-event", test_an_edit_goes_to_the_event_pointed_at);
    g_test_add_func("/document/cancelled", test_a_cancelled_change_leaves_all_as_it_was);
    return g_test_run();
}
