#include "base/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#define MAX_LINKS 40
#define OWN_DESCRIPTORS "/proc/self/fd/"

struct CcdOutputFile {
    char *name;
    char *target;             /* What the commit replaces; NULL when writing directly */
    char *temporary;          /* The new file's name, while it has one of its own */
    gboolean has_other_names; /* The target has hard links, which a rename would leave behind */
    FILE *stream;
    int failure; /* The first errno */
};

static gboolean succeeded(const CcdOutputFile *file, GError **error)
{
    if (file->failure != 0)
        ccd_fail(error, CCD_ERROR_IO, _("%s: cannot write the file: %s"), file->name,
                 g_strerror(file->failure));
    return file->failure == 0;
}

static void note_failure(CcdOutputFile *file, gboolean failed)
{
    if (failed && file->failure == 0)
        file->failure = errno != 0 ? errno : EIO;
}

/* The descriptor that a path such as /dev/stdout stands for, or -1. Opening the path afresh would
 * lose the shell's ">>", and replacing the file behind it would cut the shell off. */
static int named_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", OWN_DESCRIPTORS};
    if (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout"))
        return STDOUT_FILENO;
    if (g_str_equal(path, "/dev/stderr"))
        return STDERR_FILENO;
    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        guint64 number;
        if (g_str_has_prefix(path, folders[i]) &&
            g_ascii_string_to_unsigned(path + strlen(folders[i]), 10, 0, G_MAXINT, &number, NULL))
            return (int)number;
    }
    return -1;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *link = g_file_read_link(current, NULL);
        if (link == NULL)
            break;
        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return current;
}

static char *temporary_name(const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *unique = g_uuid_string_random();
    return g_strdup_printf("%s/.ccd-timing-%s", folder, unique);
}

/* Where it can, the new file has no name until it is whole. Even a kill then leaves nothing. */
static int create_temporary(CcdOutputFile *file, mode_t mode)
{
#ifdef O_TMPFILE
    g_autofree char *folder = g_path_get_dirname(file->target);
    int nameless = access(OWN_DESCRIPTORS, X_OK) == 0
                       ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode)
                       : -1;
    if (nameless >= 0)
        return nameless;
#endif
    g_autofree char *name = temporary_name(file->target);
    int descriptor = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    note_failure(file, descriptor < 0);
    if (descriptor >= 0)
        file->temporary = g_steal_pointer(&name);
    return descriptor;
}

static void name_temporary(CcdOutputFile *file)
{
    g_autofree char *handle = g_strdup_printf(OWN_DESCRIPTORS "%d", fileno(file->stream));
    g_autofree char *name = temporary_name(file->target);
    note_failure(file, linkat(AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0);
    if (file->failure == 0)
        file->temporary = g_steal_pointer(&name);
}

/* Access control lists are among them. Those that we may not set are left, as ownership is. */
static void copy_attributes(G_GNUC_UNUSED const char *path, G_GNUC_UNUSED int descriptor)
{
#ifdef __linux__
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    const ssize_t length = listxattr(path, names, XATTR_LIST_MAX);

    for (const char *name = names; name - names < length; name += strlen(name) + 1) {
        const ssize_t size = getxattr(path, name, value, XATTR_SIZE_MAX);
        if (size >= 0)
            (void)fsetxattr(descriptor, name, value, (size_t)size, 0);
    }
#endif
}

/* `old` is the file to be replaced, if there is one. */
static int open_temporary(CcdOutputFile *file, const char *path, const struct stat *old)
{
    file->target = follow_links(path);
    int descriptor = create_temporary(file, old != NULL ? 0600 : 0666);
    if (descriptor >= 0 && old != NULL) {
        /* Only root may keep another's ownership, and some file systems have no modes at all. */
        G_GNUC_UNUSED gboolean kept = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                                      fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
        copy_attributes(path, descriptor);
        (void)fchmod(descriptor, old->st_mode & 0777);
        file->has_other_names = old->st_nlink > 1;
    }
    return descriptor;
}

/* Gives -1, with errno set, on failure. */
static int open_target(CcdOutputFile *file, const char *path)
{
    int named = named_descriptor(path);
    if (named >= 0) {
        (void)fflush(stdout);
        return fcntl(named, F_DUPFD_CLOEXEC, 0);
    }
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && *path != '\0' ? open_temporary(file, path, NULL) : -1;
    if (!S_ISREG(status.st_mode))
        return open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    /* A rename would replace a read-only file, and access() lets root write anything. */
    if ((status.st_mode & 0222) == 0) {
        errno = EACCES;
        return -1;
    }
    return access(path, W_OK) == 0 ? open_temporary(file, path, &status) : -1;
}

CcdOutputFile *ccd_output_file_open(const char *path, GError **error)
{
    g_autoptr(CcdOutputFile) file = g_new0(CcdOutputFile, 1);
    file->name = g_filename_display_name(path);
    int descriptor = open_target(file, path);
    file->stream = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    note_failure(file, file->stream == NULL);
    if (file->stream == NULL && descriptor >= 0)
        close(descriptor);
    return succeeded(file, error) ? g_steal_pointer(&file) : NULL;
}

gboolean ccd_output_file_write(CcdOutputFile *file, const void *bytes, gsize length, GError **error)
{
    g_assert(file->stream != NULL);
    if (file->failure == 0 && length > 0)
        note_failure(file, fwrite(bytes, 1, length, file->stream) != length);
    return succeeded(file, error);
}

/* Makes the rename last through a power cut. Not every file system can, and the file is whole. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        close(descriptor);
    }
}

/* The room is reserved first, so that a full disk leaves the old bytes alone. */
static void copy_over_target(CcdOutputFile *file)
{
    g_autoptr(GMappedFile) whole = g_mapped_file_new(file->temporary, FALSE, NULL);
    FILE *const target = whole != NULL ? fopen(file->target, "r+be") : NULL;

    note_failure(file, target == NULL);
    if (target == NULL)
        return;

    const gsize length = g_mapped_file_get_length(whole);
    const int descriptor = fileno(target);
    file->failure = length > 0 ? posix_fallocate(descriptor, 0, (off_t)length) : 0;
    if (file->failure == 0)
        note_failure(file, (length > 0 &&
                            fwrite(g_mapped_file_get_contents(whole), length, 1, target) != 1) ||
                               fflush(target) != 0 || ftruncate(descriptor, (off_t)length) != 0 ||
                               fsync(descriptor) != 0);
    note_failure(file, fclose(target) != 0);
}

gboolean ccd_output_file_commit(CcdOutputFile *file, GError **error)
{
    g_assert(file->stream != NULL);
    note_failure(file, fflush(file->stream) != 0);
    if (file->failure == 0 && file->target != NULL)
        note_failure(file, fsync(fileno(file->stream)) != 0 && errno != EINVAL);
    if (file->failure == 0 && file->target != NULL && file->temporary == NULL)
        name_temporary(file);
    note_failure(file, fclose(g_steal_pointer(&file->stream)) != 0);
    if (file->failure == 0 && file->has_other_names) {
        copy_over_target(file);
    } else if (file->failure == 0 && file->temporary != NULL) {
        note_failure(file, rename(file->temporary, file->target) != 0);
        if (file->failure == 0) {
            g_clear_pointer(&file->temporary, g_free);
            sync_folder(file->target);
        }
    }
    return succeeded(file, error);
}

void ccd_output_file_free(CcdOutputFile *file)
{
    if (file == NULL)
        return;
    if (file->stream != NULL)
        (void)fclose(file->stream);
    if (file->temporary != NULL)
        unlink(file->temporary);
    g_free(file->name);
    g_free(file->target);
    g_free(file->temporary);
    g_free(file);
}

gboolean ccd_output_file_save(const char *path, const void *bytes, gsize length, GError **error)
{
    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);
    return file != NULL && ccd_output_file_write(file, bytes, length, error) &&
           ccd_output_file_commit(file, error);
}
