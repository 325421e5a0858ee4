install_subdir('examples', install_dir: data_dir)
install_subdir('schemas', install_dir: data_dir)
