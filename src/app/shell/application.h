/* The program as a whole: its options, its styles, its keys and its windows. */
#pragma once

/* Returns the exit status. */
int ccd_application_run(int argc, char **argv);
