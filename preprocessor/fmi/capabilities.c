/* What the blocks' code allows, from the symbols of its object files: its own variables, and what
 * it calls. Any call that is not known to be harmless may keep state out of reach. */
#define _GNU_SOURCE
#include "fmi/face.h"
#include "support/paths.h"

#include <dlfcn.h>
#include <elf.h>
#include <string.h>

static bool is_mathematics(const char *name) {
  Dl_info found;
  const void *address = dlsym(RTLD_DEFAULT, name);
  return address && dladdr(address, &found) && strstr(found.dli_fname, "/libm.");
}

/* `interface` is the text of <saltus/block.h>. */
static bool is_harmless(const char *name, const char *interface) {
  static const char known[] =
      "^(malloc|calloc|realloc|aligned_alloc|free|qsort|bsearch|abort|l*abs|ato[fil]|mem[a-z]+|"
      "str(?!tok)[a-z]+|(__)?v?snprintf(_chk)?|(__isoc\\d+_)?(sscanf|strto[a-z]+)|__ctype_\\w+|"
      "sal_translate(_plural)?|"
      "__errno_location|__stack_chk_fail|__assert_fail|__(a|ub)san_\\w+|_GLOBAL_OFFSET_TABLE_)$";
  return (g_str_has_prefix(name, "sal_") && sal_mentions(interface, name)) ||
         g_regex_match_simple(known, name, 0, 0) || is_mathematics(name);
}

/* The loader alone writes to .data.rel.ro. The sanitizers' own variables start with "__". */
static bool is_variable(const Elf64_Sym *symbol, const char *name, const Elf64_Shdr *section,
                        const char *section_names) {
  const int type = ELF64_ST_TYPE(symbol->st_info);
  return (type == STT_OBJECT || type == STT_TLS) && !g_str_has_prefix(name, "__") &&
         (!section || (section->sh_flags & SHF_WRITE &&
                       !g_str_has_prefix(section_names + section->sh_name, ".data.rel.ro")));
}

/* The object is the compiler's own work. False if it is not in a form that is known here. */
static bool read_symbols(const char *path, GHashTable *defined, GHashTable *needed,
                         bool *has_variables) {
  g_autofree char *bytes = NULL;
  gsize size = 0;
  if (!g_file_get_contents(path, &bytes, &size, NULL) || size < sizeof(Elf64_Ehdr) ||
      memcmp(bytes, ELFMAG, SELFMAG) != 0 || bytes[EI_CLASS] != ELFCLASS64)
    return false;
  const Elf64_Ehdr *header = (const void *)bytes;
  const Elf64_Shdr *sections = (const void *)(bytes + header->e_shoff);
  const char *section_names = bytes + sections[header->e_shstrndx].sh_offset;
  for (const Elf64_Shdr *table = sections; table < sections + header->e_shnum; table++) {
    const Elf64_Sym *symbols = (const void *)(bytes + table->sh_offset);
    for (size_t i = 1; table->sh_type == SHT_SYMTAB && i < table->sh_size / sizeof *symbols; i++) {
      const char *name = bytes + sections[table->sh_link].sh_offset + symbols[i].st_name;
      const unsigned index = symbols[i].st_shndx;
      if (g_str_has_prefix(name, "__gnu_lto"))
        return false;
      if (ELF64_ST_BIND(symbols[i].st_info) != STB_LOCAL)
        g_hash_table_add(index == SHN_UNDEF ? needed : defined, g_strdup(name));
      *has_variables |=
          index != SHN_UNDEF &&
          is_variable(&symbols[i], name, index < header->e_shnum ? &sections[index] : NULL,
                      section_names);
    }
  }
  return true;
}

SalCapabilities sal_find_capabilities(const GPtrArray *objects) {
  static const char *const shared_state[] = {"rand", "random", "drand48", "lrand48", NULL};
  g_autoptr(GHashTable) defined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) needed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *engine = sal_dup_path(SAL_PATH_ENGINE_SOURCES), *interface = NULL;
  g_autofree char *header = g_build_filename(engine, "include", "saltus", "block.h", NULL);
  g_file_get_contents(header, &interface, NULL, NULL);
  bool has_variables = false, calls_out = false;
  for (guint i = 0; i < objects->len; i++)
    if (!read_symbols(objects->pdata[i], defined, needed, &has_variables))
      has_variables = true;
  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, needed);
  for (gpointer name; g_hash_table_iter_next(&iterator, &name, NULL);) {
    has_variables |= g_strv_contains(shared_state, name);
    calls_out |= !g_hash_table_contains(defined, name) && !is_harmless(name, interface);
  }
  return (SalCapabilities){has_variables, !has_variables && !calls_out};
}
