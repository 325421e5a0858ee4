#include "support/language.h"
#include "ui/application.h"

int main(int argc, char **argv) {
  sal_use_language();
  g_autoptr(GApplication) application = ae_application_new();
  return g_application_run(application, argc, argv);
}
