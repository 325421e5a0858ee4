# A desktop session may not have the prefix on its PATH.
programs = {}
foreach name : ['saltus-editor', 'saltus-atomic-editor']
  path = get_option('prefix') / get_option('bindir') / name
  programs += {name: path.contains(' ') ? '"@0@"'.format(path) : path}
endforeach

foreach name, folder : {
  'org.saltus.Saltus.desktop': 'applications',
  'org.saltus.AtomicEditor.desktop': 'applications',
  'org.saltus.Saltus.metainfo.xml': 'metainfo',
  'org.saltus.Saltus.xml': 'mime/packages',
}
  configure_file(input: name + '.in', output: name, configuration: programs,
    install_dir: get_option('datadir') / folder)
endforeach

# Under DESTDIR these are left to the package manager.
import('gnome').post_install(
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found())
