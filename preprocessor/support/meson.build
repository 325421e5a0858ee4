# A sanitized engine needs the same flags when a generated simulator links it.
sanitizers = get_option('b_sanitize')
locations = configuration_data()
locations.set_quoted('SAL_VERSION', meson.project_version())
locations.set_quoted('SAL_SOURCE_ROOT', meson.project_source_root())
locations.set_quoted('SAL_BUILD_ROOT', meson.project_build_root())
locations.set_quoted('SAL_DATA_DIR', data_dir)
locations.set_quoted('SAL_LOCALE_DIR', get_option('localedir'))
locations.set_quoted('SAL_MANUAL_DIR', manual_dir)
locations.set_quoted('SAL_LIB_DIR', get_option('libdir'))
locations.set_quoted('SAL_ENGINE_FLAGS', sanitizers == 'none' ? '' : '-fsanitize=' + sanitizers)
configure_file(output: 'config.h', configuration: locations)

preprocessor_sources += files('diagnostics.c', 'files.c', 'language.c', 'names.c', 'paths.c',
  'replace.c', 'text_file.c', 'xml_limits.c')
