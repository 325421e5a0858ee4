install_subdir('examples', install_dir: data_dir)
install_subdir('schemas', install_dir: data_dir)
install_subdir('templates', install_dir: data_dir)
install_subdir('bench', install_dir: data_dir)
install_subdir(meson.project_source_root() / 'docs', install_dir: manual_dir, strip_directory: true)

install_data('icons/org.saltus.Saltus.svg', 'icons/org.saltus.AtomicEditor.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
install_data('icons/application-x-saltus-model.svg', 'icons/application-x-saltus-block.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/mimetypes')

install_man('man/saltus.1', 'man/saltus-editor.1', 'man/saltus-atomic-editor.1', 'man/saltus-mpi.1',
  'man/saltus-expressions.7', 'man/saltus-fmi.7')

install_data('completion/saltus.bash', rename: 'saltus',
  install_dir: get_option('datadir') / 'bash-completion/completions')
install_data('completion/saltus.zsh', rename: '_saltus',
  install_dir: get_option('datadir') / 'zsh/site-functions')
install_data('completion/saltus.fish',
  install_dir: get_option('datadir') / 'fish/vendor_completions.d')

subdir('desktop')
