#include "app/panels/panels.h"
#include "app/shell/application.h"
#include "base/startup.h"

int main(int argc, char **argv)
{
    ccd_startup();
    return ccd_application_run(argc, argv, ccd_panels_add_all);
}
