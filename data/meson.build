install_subdir('examples', install_dir: data_dir)
install_subdir('schemas', install_dir: data_dir)
install_subdir('templates', install_dir: data_dir)
install_subdir('bench', install_dir: data_dir)
