# Not 'library': with the prefix ~/.local, that is the user's own.
install_subdir(meson.current_source_dir(), install_dir: data_dir / 'blocks',
  strip_directory: true, exclude_files: ['meson.build'])
