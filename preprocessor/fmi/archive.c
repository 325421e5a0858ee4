#include "fmi/archive.h"

#include "build/cache.h"
#include "workspace/limits.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

enum { MIB = 1 << 20 };

struct SalArchive {
  char *name;
  GBytes *bytes;
  zip_t *zip;
  GPtrArray *entries;
  GHashTable *indices; /* by entry, plus 1 */
  SalDiagnostics *diagnostics;
};

G_GNUC_PRINTF(2, 3) static bool refuse(const SalArchive *archive, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *valid = g_utf8_make_valid(message, -1);
  sal_error(archive->diagnostics, (SalPlace){.file = archive->name}, "%s", valid);
  return false;
}

void sal_archive_close(SalArchive *archive) {
  if (!archive)
    return;
  if (archive->zip)
    zip_discard(archive->zip);
  g_hash_table_unref(archive->indices);
  g_ptr_array_unref(archive->entries);
  g_bytes_unref(archive->bytes);
  g_free(archive->name);
  g_free(archive);
}

static bool stays_inside(const char *path) {
  g_auto(GStrv) parts = g_strsplit(path, "/", -1);
  return *path != '/' && !(g_ascii_isalpha(*path) && path[1] == ':') &&
         !g_strv_contains((const char *const *)parts, "..");
}

/* Tools on Windows have been known to write backslashes, and others a leading "./". Of two
 * entries with one name, the later counts. */
static bool list_entries(SalArchive *archive) {
  const zip_int64_t count = zip_get_num_entries(archive->zip, 0);
  zip_uint64_t room = (zip_uint64_t)SAL_MAX_ARCHIVE_MIB * MIB;
  if (count > SAL_MAX_ARCHIVE_FILES)
    return refuse(archive, _("the archive is too large: it has more than the limit of %d files"),
                  SAL_MAX_ARCHIVE_FILES);
  for (zip_int64_t i = 0; i < count; i++) {
    zip_stat_t status;
    if (zip_stat_index(archive->zip, (zip_uint64_t)i, 0, &status) != 0)
      return refuse(archive, _("the archive is damaged: %s"), zip_strerror(archive->zip));
    g_autofree char *path = g_strdelimit(g_strdup(status.name), "\\", '/');
    if (!stays_inside(path))
      return refuse(archive, _("the path \"%s\" leads out of the archive"), status.name);
    if (status.size > room)
      return refuse(archive,
                    _("the archive is too large: it unpacks to more than the limit of %d MiB"),
                    SAL_MAX_ARCHIVE_MIB);
    room -= status.size;
    if (!*path || g_str_has_suffix(path, "/"))
      continue;
    char *entry = g_strdup(g_str_has_prefix(path, "./") ? path + 2 : path);
    if (g_hash_table_insert(archive->indices, entry, GINT_TO_POINTER((int)i + 1)))
      g_ptr_array_add(archive->entries, entry);
    else
      g_free(entry);
  }
  return true;
}

/* Takes the name and the bytes. */
static SalArchive *open_bytes(char *name, GBytes *bytes, SalDiagnostics *diagnostics) {
  g_autoptr(SalArchive) archive = g_new(SalArchive, 1);
  *archive = (SalArchive){.name = name,
                          .bytes = bytes,
                          .entries = g_ptr_array_new_with_free_func(g_free),
                          .indices = g_hash_table_new(g_str_hash, g_str_equal),
                          .diagnostics = diagnostics};
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t *source =
      zip_source_buffer_create(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), 0, &error);
  archive->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
  if (!archive->zip) {
    zip_source_free(source);
    refuse(archive, _("the archive is damaged, or is not a zip file: %s"),
           zip_error_strerror(&error));
  }
  zip_error_fini(&error);
  return archive->zip && list_entries(archive) ? g_steal_pointer(&archive) : NULL;
}

SalArchive *sal_archive_open(const char *path, SalDiagnostics *diagnostics) {
  GStatBuf status;
  const char *why = g_stat(path, &status) != 0 || g_access(path, R_OK) != 0 ? g_strerror(errno)
                    : S_ISREG(status.st_mode)                               ? NULL
                                                                            : _("it is not a file");
  g_autoptr(GError) error = NULL;
  g_autoptr(GMappedFile) file = why ? NULL : g_mapped_file_new(path, FALSE, &error);
  if (file)
    return open_bytes(g_strdup(path), g_mapped_file_get_bytes(file), diagnostics);
  sal_error(diagnostics, (SalPlace){.file = path}, "cannot read it: %s",
            why ? why : error->message);
  return NULL;
}

SalArchive *sal_archive_open_within(SalArchive *outer, const char *entry) {
  GBytes *bytes = sal_archive_read(outer, entry);
  return bytes ? open_bytes(g_strconcat(outer->name, "/", entry, NULL), bytes, outer->diagnostics)
               : NULL;
}

const char *sal_archive_get_name(const SalArchive *archive) { return archive->name; }
const GPtrArray *sal_archive_get_entries(const SalArchive *archive) { return archive->entries; }

bool sal_archive_has(const SalArchive *archive, const char *entry) {
  return g_hash_table_contains(archive->indices, entry);
}

static zip_stat_t status_of(const SalArchive *archive, const char *entry) {
  zip_stat_t status = {0};
  zip_stat_index(archive->zip, GPOINTER_TO_UINT(g_hash_table_lookup(archive->indices, entry)) - 1,
                 0, &status);
  return status;
}

/* To the file or to the array. No more is taken than the entry was declared to hold. */
static bool extract(SalArchive *archive, const char *entry, FILE *file, GByteArray *array) {
  const zip_stat_t status = status_of(archive, entry);
  zip_file_t *source = zip_fopen_index(archive->zip, status.index, 0);
  if (!source)
    return refuse(archive, _("%s cannot be unpacked: %s"), entry, zip_strerror(archive->zip));
  guint8 buffer[1 << 16];
  zip_uint64_t total = 0;
  zip_int64_t size = 0;
  while ((size = zip_fread(source, buffer, sizeof buffer)) > 0 &&
         (total += (zip_uint64_t)size) <= status.size)
    if (array)
      g_byte_array_append(array, buffer, (guint)size);
    else
      fwrite(buffer, 1, (size_t)size, file);
  const bool is_sound =
      (size == 0 && total == status.size) ||
      refuse(archive, _("the archive is damaged at %s: %s"), entry,
             size < 0 ? zip_file_strerror(source) : _("its size is not as declared"));
  zip_fclose(source);
  return is_sound;
}

GBytes *sal_archive_read(SalArchive *archive, const char *entry) {
  g_autoptr(GByteArray) array = g_byte_array_new();
  if (!sal_archive_has(archive, entry))
    refuse(archive, _("the archive has no %s"), entry);
  else if (status_of(archive, entry).size > (zip_uint64_t)SAL_MAX_ARCHIVE_ENTRY_MIB * MIB)
    refuse(archive, _("%s is too large: it unpacks to more than the limit of %d MiB"), entry,
           SAL_MAX_ARCHIVE_ENTRY_MIB);
  else if (extract(archive, entry, NULL, array))
    return g_byte_array_free_to_bytes(g_steal_pointer(&array));
  return NULL;
}

/* Every entry becomes a plain file, so no link can lead a later one elsewhere. */
static bool unpack_entry(SalArchive *archive, const char *folder, const char *entry) {
  g_autofree char *path = sal_dup_place_within(folder, entry);
  FILE *file = g_fopen(path, "wbe");
  const bool is_read = file && extract(archive, entry, file, NULL);
  const bool is_written = file && !ferror(file) && fchmod(fileno(file), 0700) == 0;
  if (!file || fclose(file) != 0 || !is_written)
    return refuse(archive, _("%s cannot be unpacked: %s"), entry, g_strerror(errno));
  return is_read;
}

char *sal_archive_unpack(SalArchive *archive) {
  g_autoptr(SalCache) cache = sal_cache_open(archive->diagnostics);
  if (!cache)
    return NULL;
  g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, archive->bytes);
  g_autofree char *folder = sal_cache_dup_path(cache, digest);
  if (sal_cache_has(folder))
    return g_steal_pointer(&folder);
  const char *workshop = sal_cache_get_workshop(cache, archive->diagnostics);
  g_autofree char *made = workshop ? g_build_filename(workshop, "unpacked", NULL) : NULL;
  bool ok = made != NULL;
  for (guint i = 0; ok && i < archive->entries->len; i++)
    ok = unpack_entry(archive, made, archive->entries->pdata[i]);
  if (ok && g_rename(made, folder) != 0 && !sal_cache_has(folder))
    ok = refuse(archive, _("it cannot be unpacked to %s: %s"), folder, g_strerror(errno));
  return ok ? g_steal_pointer(&folder) : NULL;
}

static bool pack_file(zip_t *zip, const char *folder, const char *entry) {
  enum { NOON = 12 << 11, FIRST_DAY = 1 << 5 | 1, QUICK_LEVEL = 4, MODE = 0100644 };
  g_autofree char *path = g_build_filename(folder, entry, NULL);
  zip_source_t *source = zip_source_file(zip, path, 0, 0);
  const zip_int64_t added = source ? zip_file_add(zip, entry, source, ZIP_FL_ENC_UTF_8) : -1;
  const zip_uint64_t index = (zip_uint64_t)added;
  if (added < 0)
    zip_source_free(source);
  return added >= 0 && zip_file_set_dostime(zip, index, NOON, FIRST_DAY, 0) == 0 &&
         zip_file_set_external_attributes(zip, index, 0, ZIP_OPSYS_UNIX,
                                          (zip_uint32_t)MODE << 16) == 0 &&
         zip_set_file_compression(zip, index, ZIP_CM_DEFLATE, QUICK_LEVEL) == 0;
}

bool sal_archive_pack(const char *folder, const char *path, SalDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) files = sal_list_files(folder);
  const bool is_special =
      g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
  zip_t *zip = is_special ? NULL : zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
  bool ok = zip != NULL;
  for (guint i = 0; ok && i < files->len; i++)
    ok = pack_file(zip, folder, files->pdata[i]);
  if (ok && zip_close(zip) == 0)
    return true;
  sal_error(diagnostics, (SalPlace){.file = path}, "cannot write it: %s",
            zip          ? zip_strerror(zip)
            : is_special ? _("it is not a file")
                         : g_strerror(errno));
  if (zip)
    zip_discard(zip);
  return false;
}
