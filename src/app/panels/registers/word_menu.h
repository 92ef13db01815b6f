/* The menu beside each word: it copies that word or all of them, and opens the paste dialog. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"
#include "serial/spelling.h"

void ccd_word_menu_attach(GtkMenuButton *button, CcdIndex word);

/* Copies every word and pin change of the document in `widget`'s window, and says so. */
void ccd_words_copy_sequence(GtkWidget *widget, CcdSpelling spelling);
