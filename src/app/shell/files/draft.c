#include "app/shell/files/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/output_file.h"
#include "files/settings_file.h"

#define DRAFT_SUFFIX ".json"
#define PART_GROUP "part"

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
    g_free(draft->part_path);
    g_free(draft->origin);
    g_free(draft->stamp);
    g_free(draft);
}

void ccd_draft_delete(CcdDraft *draft)
{
    g_unlink(draft->path);
    g_unlink(draft->part_path);
    g_unlink(draft->lock_path);
    ccd_draft_release(draft);
}

static void set_system_error(const char *path, GError **error)
{
    const char *cause = g_strerror(errno);
    g_autofree char *shown = g_filename_display_name(path);

    ccd_fail(error, CCD_ERROR_IO, "%s: %s", shown, cause);
}

static CcdDraft *lock_draft(const char *name, GError **error)
{
    g_autofree char *folder = drafts_folder();
    CcdDraft *draft = g_new0(CcdDraft, 1);

    g_mkdir_with_parents(folder, 0700);
    draft->path = g_strconcat(folder, "/", name, DRAFT_SUFFIX, NULL);
    draft->lock_path = g_strconcat(folder, "/", name, ".origin", NULL);
    draft->part_path = g_strconcat(folder, "/", name, ".part", NULL);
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

gboolean ccd_draft_write_part(const CcdDraft *draft, CcdDocument *document, GError **error)
{
    if (!ccd_document_part_is_modified(document) && !ccd_document_part_mistakes(document)) {
        g_unlink(draft->part_path);
        return TRUE;
    }

    const CcdDevice *device = ccd_document_device(document);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *uri = g_filename_to_uri(device->path, NULL, NULL);

    g_key_file_set_string(keys, PART_GROUP, "uri", uri);
    g_key_file_set_string(keys, PART_GROUP, "sound", device->text);
    g_key_file_set_string(keys, PART_GROUP, "text", ccd_document_part_text(document));
    if (ccd_document_saved_part_text(document))
        g_key_file_set_string(keys, PART_GROUP, "saved", ccd_document_saved_part_text(document));

    g_autofree char *text = g_key_file_to_data(keys, NULL, NULL);
    return ccd_output_file_save(draft->part_path, text, strlen(text), error);
}

CcdDraftPart ccd_draft_read_part(const CcdDraft *draft)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();

    g_key_file_load_from_file(keys, draft->part_path, G_KEY_FILE_NONE, NULL);

    g_autofree char *uri = g_key_file_get_string(keys, PART_GROUP, "uri", NULL);
    CcdDraftPart part = {uri ? g_filename_from_uri(uri, NULL, NULL) : NULL,
                         g_key_file_get_string(keys, PART_GROUP, "saved", NULL),
                         g_key_file_get_string(keys, PART_GROUP, "sound", NULL),
                         g_key_file_get_string(keys, PART_GROUP, "text", NULL)};

    if (!part.path || !part.sound_text || !part.text)
        ccd_draft_part_clear(&part);
    return part;
}

void ccd_draft_part_clear(CcdDraftPart *part)
{
    g_free(part->path);
    g_free(part->saved_text);
    g_free(part->sound_text);
    g_free(part->text);
    *part = (CcdDraftPart){0};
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
