/* The example settings files that are compiled in. */
#pragma once

#include "device/setup.h"

/* The one that the window opens when it is given no file. */
#define CCD_FIRST_EXAMPLE "cxd2492r-preview"

typedef struct {
    char *name; /* The file's, without ".json" */
    char *device_id;
    char *title;
} CcdExample;

/* Of CcdExample, by name. The array owns them. */
GPtrArray *ccd_examples_list(void);

CcdSetup *ccd_examples_open(const char *name, GError **error);
