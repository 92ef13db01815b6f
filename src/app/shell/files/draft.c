#include "app/shell/files/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/output_file.h"
#include "files/settings_file.h"

#define DRAFT_SUFFIX ".json"

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "ccd-timing-explorer", "recovery", NULL);
}

void ccd_draft_release(CcdDraft *draft)
{
    if (draft->lock >= 0)
        close(draft->lock);
    g_free(draft->path);
    g_free(draft->lock_path);
    g_free(draft->origin);
    g_free(draft->stamp);
    g_free(draft);
}

void ccd_draft_delete(CcdDraft *draft)
{
    g_unlink(draft->path);
    g_unlink(draft->lock_path);
    ccd_draft_release(draft);
}

static void set_system_error(const char *path, GError **error)
{
    const char *cause = g_strerror(errno);
    g_autofree char *shown = g_filename_display_name(path);

    g_set_error(error, CCD_ERROR, CCD_ERROR_IO, "%s: %s", shown, cause);
}

static CcdDraft *lock_draft(const char *name, GError **error)
{
    g_autofree char *folder = drafts_folder();
    CcdDraft *draft = g_new0(CcdDraft, 1);

    g_mkdir_with_parents(folder, 0700);
    draft->path = g_strconcat(folder, "/", name, DRAFT_SUFFIX, NULL);
    draft->lock_path = g_strconcat(folder, "/", name, ".origin", NULL);
    draft->lock = g_open(draft->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (draft->lock >= 0 && flock(draft->lock, LOCK_EX | LOCK_NB) == 0)
        return draft;
    set_system_error(folder, error);
    ccd_draft_release(draft);
    return NULL;
}

CcdDraft *ccd_draft_new(const char *origin, const char *stamp, GError **error)
{
    g_autofree char *name = g_uuid_string_random();
    g_autofree char *text = g_strconcat(stamp, "\n", origin, NULL);
    CcdDraft *draft = lock_draft(name, error);

    if (!draft)
        return NULL;
    draft->origin = g_strdup(origin);
    draft->stamp = g_strdup(stamp);

    /* In place, since a file put in its stead would not be the locked one. */
    if (write(draft->lock, text, strlen(text)) == (gssize)strlen(text))
        return draft;
    set_system_error(draft->lock_path, error);
    ccd_draft_delete(draft);
    return NULL;
}

gboolean ccd_draft_write(const CcdDraft *draft, const CcdSetup *setup, GError **error)
{
    g_autofree char *text = ccd_settings_file_to_text(setup, error);

    return text && ccd_output_file_save(draft->path, text, strlen(text), error);
}

static void read_origin(CcdDraft *draft)
{
    g_autofree char *text = NULL;
    const char *end =
        g_file_get_contents(draft->lock_path, &text, NULL, NULL) ? strchr(text, '\n') : NULL;

    draft->stamp = end ? g_strndup(text, (gsize)(end - text)) : g_strdup("");
    draft->origin = end && end[1] ? g_strdup(end + 1) : NULL;
}

CcdDraft *ccd_draft_claim(void)
{
    g_autofree char *folder = drafts_folder();
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    const char *entry = NULL;

    while (entries && (entry = g_dir_read_name(entries))) {
        if (entry[0] == '.' || !g_str_has_suffix(entry, DRAFT_SUFFIX))
            continue;

        g_autofree char *name = g_strndup(entry, strlen(entry) - strlen(DRAFT_SUFFIX));
        CcdDraft *draft = lock_draft(name, NULL);
        if (draft && g_file_test(draft->path, G_FILE_TEST_IS_REGULAR)) {
            read_origin(draft);
            return draft;
        }
        if (draft) /* Its owner has just finished with it. */
            ccd_draft_delete(draft);
    }
    return NULL;
}
