install_subdir(meson.current_source_dir(), install_dir: data_dir / 'library',
  strip_directory: true, exclude_files: ['meson.build'])
