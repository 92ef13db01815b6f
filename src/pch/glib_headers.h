/* Precompiled for each library, since parsing it takes longer than most of our files do. */
#include <gio/gio.h>
