/* Precompiled for the window, since parsing it takes longer than most of our files do. */
#include <gtk/gtk.h>
