/* The settings file: a CcdSetup as JSON. docs/files.md describes it. */
#pragma once

#include "base/diagnostics.h"
#include "base/json_build.h"
#include "base/progress.h"
#include "device/setup.h"

#define CCD_SETTINGS_FORMAT "ccd-timing"
#define CCD_SETTINGS_VERSION 1

/* `device`, if not NULL, is used in place of the part that the file names. `warnings`, if not NULL,
 * learns of each thing that was odd but readable. */
CcdSetup *ccd_settings_file_read(const char *path, const CcdDevice *device,
                                 CcdDiagnostics *warnings, GError **error);

/* The same from UTF-8 text. `name` is for messages. Relative paths in the text start from `folder`,
 * or from the working folder if that is NULL. */
CcdSetup *ccd_settings_file_parse(const char *text, const char *name, const char *folder,
                                  const CcdDevice *device, CcdDiagnostics *warnings,
                                  GError **error);

/* The same from an object inside another file, such as a device file's chart. */
CcdSetup *ccd_settings_file_from_json(CcdJson object, const CcdDevice *device, GError **error);

/* Sets in `setup` each parameter that another settings file, for the same part, sets. On failure
 * `setup` is unchanged. */
gboolean ccd_settings_file_take_parameters(CcdSetup *setup, const char *path,
                                           CcdDiagnostics *warnings, GError **error);

/* Refuses a setup that could not be read again. `setup->view` is the text of a JSON object. A
 * device file is named by its absolute path. */
char *ccd_settings_file_to_text(const CcdSetup *setup, GError **error);

/* Also refuses a setup that has no timeline, or whose device file no longer fits it. That file is
 * named relative to `path`. A failed or cancelled write leaves the old file whole. */
gboolean ccd_settings_file_write(const CcdSetup *setup, const char *path, GError **error);

/* Settings as that file has them, for other JSON too. A value is an integer, a choice's name or a
 * time; a NULL `key` is the setting's name. */
void ccd_json_add_setting(json_object *json, const char *key, const CcdSetting *setting,
                          gint32 value);
void ccd_json_add_settings(json_object *json, const CcdDevice *device, const gint32 *values);
void ccd_json_add_assignments(json_object *json, const char *key, const CcdDevice *device,
                              const CcdAssignment *assignments, CcdIndex count);
gboolean ccd_settings_file_save(const CcdSetup *setup, const char *path,
                                const CcdProgress *progress, GError **error);
