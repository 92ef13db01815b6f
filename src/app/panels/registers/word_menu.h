/* The menu beside each word: it copies that word or all of them, and opens the paste dialog. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

void ccd_word_menu_attach(GtkMenuButton *button, CcdDocument *document, CcdIndex word);
