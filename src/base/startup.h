/* What both programs do first. */
#pragma once

/* Takes the user's locale, and finds the translations: those of the build tree for a program that
 * runs from there, and the installed ones otherwise. In the C locale, text is taken as UTF-8. */
void ccd_startup(void);
