#include "app/shell/application.h"
#include "export/startup.h"

int main(int argc, char **argv)
{
    ccd_startup();
    return ccd_application_run(argc, argv);
}
