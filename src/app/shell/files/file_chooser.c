#include "app/shell/files/file_chooser.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"
#include "base/paths.h"

typedef struct {
    CcdWindow *window;
    char *extension; /* NULL when opening */
    gboolean is_document;
    gboolean is_part;
    CcdFileChosenFunc chosen;
    gpointer data;
} Question;

char *ccd_file_chooser_local_path(CcdWindow *window, GFile *file)
{
    char *path = g_file_get_path(file);

    if (!path) {
        g_autofree char *name = g_file_get_parse_name(file);
        g_autofree char *detail =
            g_strdup_printf(_("%s is not in a local or mounted folder."), name);
        ccd_alert_show(window, _("That file cannot be used"), detail);
    }
    return path;
}

/* The dialog asked about replacing only the name as it was typed. */
static char *complete_path(const Question *question, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    if (!question->extension || strchr(name, '.') || g_file_test(path, G_FILE_TEST_EXISTS))
        return g_strdup(path);

    g_autofree char *whole = g_strconcat(path, ".", question->extension, NULL);
    if (!g_file_test(whole, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&whole);

    g_autofree char *shown = g_filename_display_name(whole);
    g_autofree char *detail =
        g_strdup_printf(_("%s already exists. To replace it, choose it by its whole name."), shown);
    ccd_alert_show(question->window, _("Nothing was written"), detail);
    return NULL;
}

static gboolean may_write(const Question *question, const char *path)
{
    CcdDocument *document = ccd_window_document(question->window);

    if ((question->is_part || !ccd_path_is_same_file(ccd_document_device(document)->path, path)) &&
        (question->is_document || !ccd_path_is_same_file(ccd_document_path(document), path)))
        return TRUE;
    ccd_alert_show(question->window, _("Nothing was written"),
                   _("The document itself needs that file. Choose another name."));
    return FALSE;
}

static void on_response(GtkNativeDialog *dialog, int response, Question *question)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;
    g_autofree char *typed = file ? ccd_file_chooser_local_path(question->window, file) : NULL;
    g_autofree char *path = typed ? complete_path(question, typed) : NULL;

    g_object_unref(dialog);
    if (path && question->extension && !may_write(question, path))
        g_clear_pointer(&path, g_free);
    question->chosen(question->window, path, question->data);
    g_object_unref(question->window);
    g_free(question->extension);
    g_free(question);
}

static void add_filters(GtkFileChooser *chooser, const CcdFileRequest *request)
{
    g_autoptr(GtkFileFilter) own = gtk_file_filter_new();
    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();

    gtk_file_filter_set_name(own, request->kind);
    gtk_file_filter_add_suffix(own, request->is_document ? "json" : request->extension);
    for (const char *const *other = request->listed_extensions; other && *other; other++)
        gtk_file_filter_add_suffix(own, *other);
    gtk_file_chooser_add_filter(chooser, own);
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, all);
}

static void suggest_place(GtkFileChooser *chooser, CcdDocument *document,
                          const CcdFileRequest *request)
{
    const char *path =
        request->is_part ? ccd_document_device(document)->path : ccd_document_path(document);
    const gboolean is_there = path && (!request->is_part || ccd_document_saved_part_text(document));
    g_autofree char *folder_path = is_there ? g_path_get_dirname(path) : g_get_current_dir();
    g_autoptr(GFile) folder = g_file_new_for_path(folder_path);

    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (!request->saving)
        return;

    /* A user's device file is likely to have the bare ID for its name. */
    const CcdDevice *device = ccd_document_device(document);
    g_autofree char *stem =
        path ? g_filename_display_basename(path)
             : g_strconcat(device->id, device->built_in ? "" : "-settings", NULL);
    char *dot = g_str_has_suffix(stem, "." CCD_DOCUMENT_EXTENSION)
                    ? g_strrstr(stem, "." CCD_DOCUMENT_EXTENSION)
                    : strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    g_autofree char *name = g_strconcat(stem, ".", request->extension, NULL);
    gtk_file_chooser_set_current_name(chooser, name);
}

void ccd_file_chooser_ask(CcdWindow *window, const CcdFileRequest *request,
                          CcdFileChosenFunc chosen, gpointer data)
{
    /* Nothing else holds a native dialog, so this reference lasts until it responds. */
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        request->title, GTK_WINDOW(window),
        request->saving ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    Question *question = g_new(Question, 1);

    *question = (Question){g_object_ref(window),
                           request->saving ? g_strdup(request->extension) : NULL,
                           request->is_document,
                           request->is_part,
                           chosen,
                           data};
    add_filters(GTK_FILE_CHOOSER(dialog), request);
    suggest_place(GTK_FILE_CHOOSER(dialog), ccd_window_document(window), request);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), question);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}
