#include "fmi/description.h"

#include <string.h>

void sal_fmi_description_free(SalFmiDescription *description) {
  if (!description)
    return;
  g_hash_table_unref(description->by_name);
  g_ptr_array_unref(description->clocks);
  g_ptr_array_unref(description->variables);
  g_free(description->interfaces[0].library);
  g_free(description->interfaces[1].library);
  g_free(description->name);
  g_free(description->description);
  g_free(description->token);
  g_free(description);
}

static double positive(const xmlNode *element, const char *attribute) {
  const double number = sal_markup_number(element, attribute, 0);
  return number > 0 && isfinite(number) ? number : 0;
}

static SalFmiInterface read_interface(const xmlNode *element, int version, bool is_exchange) {
  const char *identifier = sal_markup_get(element, "modelIdentifier");
  const bool steps = version == 3 && !is_exchange;
  SalFmiInterface interface = {
      .library = identifier
                     ? g_strdup_printf("binaries/%s/%s.so",
                                       version == 2 ? "linux64" : SAL_FMI_PLATFORM, identifier)
                     : NULL,
      .has_event_mode = steps && sal_markup_flag(element, "hasEventMode"),
      .has_variable_step =
          is_exchange || sal_markup_flag(element, "canHandleVariableCommunicationStepSize"),
      .can_save = steps && sal_markup_flag(element, "canGetAndSetFMUState"),
      .is_unique = sal_markup_flag(element, "canBeInstantiatedOnlyOncePerProcess"),
      .derivative_order =
          steps ? (int)fmin(positive(element, "maxOutputDerivativeOrder"), SAL_SEGMENT_TERMS) : 0,
      .internal_step = positive(element, "fixedInternalStepSize")};
  interface.returns_early = steps && interface.has_variable_step &&
                            sal_markup_flag(element, "mightReturnEarlyFromDoStep");
  return interface;
}

static char *dup_missing_binary(const SalArchive *archive, const char *library) {
  const GPtrArray *entries = sal_archive_get_entries(archive);
  g_autoptr(GHashTable) seen = sal_name_set_new();
  g_autoptr(GString) platforms = g_string_new(NULL);
  for (guint i = 0; i < entries->len; i++) {
    g_auto(GStrv) parts = g_strsplit(entries->pdata[i], "/", 3);
    if (g_strv_length(parts) == 3 && g_str_equal(parts[0], "binaries") &&
        g_hash_table_add(seen, g_strdup(parts[1])))
      g_string_append_printf(platforms, "%s%s", platforms->len ? ", " : "", parts[1]);
  }
  if (platforms->len == 0)
    return g_strdup_printf(_("it has no binary for this machine: %s is missing"), library);
  return g_strdup_printf(
      _("it has no binary for this machine: %s is missing; it has binaries for %s"), library,
      platforms->str);
}

/* An interface with no binary counts as absent, if the other has one. */
static char *read_interfaces(SalFmiDescription *description, const SalArchive *archive,
                             const xmlNode *root) {
  g_autofree char *missing = NULL;
  for (int is_exchange = 1; is_exchange >= 0; is_exchange--) {
    SalFmiInterface *interface = &description->interfaces[is_exchange];
    *interface =
        read_interface(sal_markup_child(root, is_exchange ? "ModelExchange" : "CoSimulation"),
                       description->version, is_exchange);
    if (interface->library && !sal_archive_has(archive, interface->library)) {
      g_free(missing);
      missing = g_steal_pointer(&interface->library);
    }
  }
  if (description->interfaces[0].library || description->interfaces[1].library)
    return NULL;
  if (missing)
    return dup_missing_binary(archive, missing);
  return g_strdup(sal_markup_child(root, "ScheduledExecution")
                      ? _("it is for Scheduled Execution, which Saltus does not support")
                      : _("it offers neither Co-Simulation nor Model Exchange"));
}

static void count_states(SalFmiDescription *description, const xmlNode *root) {
  const xmlNode *structure = sal_markup_child(root, "ModelStructure");
  SAL_MARKUP_EACH (unknown, sal_markup_child(structure, "Derivatives"), "Unknown")
    description->state_count++;
  description->indicator_count = (int)fmin(positive(root, "numberOfEventIndicators"), G_MAXINT);
}

static char *read_root(SalFmiDescription *description, const SalArchive *archive,
                       const xmlNode *root) {
  const char *version = sal_markup_get(root, "fmiVersion");
  if (!version || !(g_str_has_prefix(version, "2.") || g_str_has_prefix(version, "3.")))
    return g_strdup_printf(_("it is for FMI %s, and Saltus supports 2.0 and 3.0"),
                           version ? version : _("of no stated version"));
  description->version = *version - '0';
  const char *token_name = description->version == 2 ? "guid" : "instantiationToken";
  const xmlNode *experiment = sal_markup_child(root, "DefaultExperiment");
  description->name = g_strdup(sal_markup_get(root, "modelName"));
  description->description = g_strdup(sal_markup_get(root, "description"));
  description->token = g_strdup(sal_markup_get(root, token_name));
  description->start = sal_markup_number(experiment, "startTime", NAN);
  description->stop = sal_markup_number(experiment, "stopTime", NAN);
  description->step = positive(experiment, "stepSize");
  description->tolerance = positive(experiment, "tolerance");
  count_states(description, root);
  if (!description->name || !description->token)
    return g_strdup_printf(_("its description lacks the %s"),
                           description->name ? token_name : "modelName");
  char *fault = read_interfaces(description, archive, root);
  return fault ? fault : sal_fmi_read_variables(description, root);
}

SalFmiDescription *sal_fmi_description_read(SalArchive *archive, SalDiagnostics *diagnostics) {
  g_autoptr(xmlDoc) document =
      sal_markup_read(archive, "modelDescription.xml", "fmiModelDescription", diagnostics);
  if (!document)
    return NULL;
  g_autoptr(SalFmiDescription) description = g_new0(SalFmiDescription, 1);
  description->variables = g_ptr_array_new_with_free_func(sal_fmi_variable_free);
  description->clocks = g_ptr_array_new();
  description->by_name = sal_name_set_new();
  g_autofree char *fault = read_root(description, archive, xmlDocGetRootElement(document));
  if (!fault)
    return g_steal_pointer(&description);
  sal_error(diagnostics, (SalPlace){.file = sal_archive_get_name(archive)}, "%s", fault);
  return NULL;
}
