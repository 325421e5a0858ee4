/* The saltus command. */
#include "command/request.h"
#include "command/sweep.h"
#include "command/verbs.h"
#include "support/config.h"

#include <string.h>

static const struct {
  const char *name, *usage, *meaning;
  SalVerb *act;
} verbs[] = {
    {"edit", "[edit] [MODEL]", N_("open the editor"), sal_verb_edit},
    {"atomic", "atomic [FILE.block]", N_("open the atomic editor"), sal_verb_atomic},
    {"run", "run MODEL [OPTIONS]", N_("build if needed, and simulate"), sal_verb_run},
    {"check", "check MODEL", N_("report errors and warnings"), sal_verb_check},
    {"build", "build MODEL -o DIR", N_("write a standalone simulator and its sources"),
     sal_verb_build},
    {"import", "import MODEL -o FILE", N_("convert to .saltus"), sal_verb_import},
    {"sweep", "sweep MODEL [OPTIONS]", N_("run a grid of values, and measure each run"),
     sal_verb_sweep},
    {"fmu", "fmu MODEL -o FILE", N_("export an FMU; see also --block and --split"), sal_verb_fmu},
};

static int print_help(void) {
  for (size_t i = 0; i < G_N_ELEMENTS(verbs); i++)
    printf("%-6s saltus %-22s %s\n", i ? "" : _("usage:"), verbs[i].usage, _(verbs[i].meaning));
  printf(_("\nMODEL is a .saltus, .pdm, .mo, .fmu or .ssp file.\nOptions of run, which build takes "
           "as defaults:\n%s"
           "  --check-accuracy      estimate each signal's error from a run with finer quanta\n"
           "fmu takes them as build does, and also:\n"
           "  --block PATH          export one block, such as motor/current\n"
           "  --split               write an .ssp file, with an FMU for each top-level block\n"
           "  --atomics DIR         look there for the C++ of a .pdm's own atomics\n"),
         sal_options_help());
  printf(_("sweep takes those that choose how a run is made, and also:\n%s"), sal_sweep_help());
  return SAL_OK;
}

static int refuse_verb(const char *word) {
  const char *names[G_N_ELEMENTS(verbs)];
  for (size_t i = 0; i < G_N_ELEMENTS(verbs); i++)
    names[i] = verbs[i].name;
  g_autofree char *hint = sal_suggestion(word, names, G_N_ELEMENTS(names));
  return sal_complain("\"%s\" is neither a command nor a file%s", word,
                      *hint ? hint : _("; see saltus --help"));
}

int main(int argc, char **argv) {
  sal_use_language();
  const char *const *arguments = (const char *const *)argv + 1;
  if (g_strv_contains(arguments, "--help") || g_strv_contains(arguments, "-h") ||
      g_strcmp0(*arguments, "help") == 0)
    return print_help();
  if (g_strcmp0(*arguments, "--version") == 0) {
    puts("saltus " SAL_VERSION);
    return SAL_OK;
  }
  for (size_t i = 0; *arguments && i < G_N_ELEMENTS(verbs); i++)
    if (g_str_equal(*arguments, verbs[i].name))
      return verbs[i].act(arguments + 1);
  if (*arguments && (**arguments == '-' || !strpbrk(*arguments, "./")) &&
      !g_file_test(*arguments, G_FILE_TEST_IS_REGULAR))
    return refuse_verb(*arguments);
  return sal_verb_edit(arguments);
}
