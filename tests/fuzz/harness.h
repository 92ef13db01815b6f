/* What the fuzzers share. Each accepts a refusal with a message, and aborts on anything worse. */
#pragma once

#include "analysis/model.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size);

/* The input as the readers of text get it, or NULL if it is not text. */
char *fuzz_text(const guint8 *bytes, gsize size);

/* Of CcdDevice. It lasts for ever. */
const GPtrArray *fuzz_parts(void);

/* Gives back `accepted`. A refusal must have a message that can be shown, and is then cleared. */
gboolean fuzz_verdict(gboolean accepted, GError **error);

/* A setup that has a model must also be drawn, saved and read back the same. */
void fuzz_setup(const CcdSetup *setup);
