# A desktop session may not have the prefix on its PATH.
programs = {}
foreach name : ['saltus-editor', 'saltus-atomic-editor']
  path = get_option('prefix') / get_option('bindir') / name
  programs += {name: path.contains(' ') ? '"@0@"'.format(path) : path}
endforeach

msgfmt = find_program('msgfmt')
desktop_files = []
foreach name, folder : {
  'org.saltus.Saltus.desktop': 'applications',
  'org.saltus.AtomicEditor.desktop': 'applications',
  'org.saltus.Saltus.metainfo.xml': 'metainfo',
  'org.saltus.Saltus.xml': 'mime/packages',
}
  is_entry = name.endswith('.desktop')
  source = name + '.in'
  if is_entry
    source = configure_file(input: source, output: source, configuration: programs)
  endif
  # i18n.merge_file would not run again when a translation changes.
  desktop_files += custom_target(input: source, output: name, depends: catalogues,
    command: [msgfmt, is_entry ? '--desktop' : '--xml', '--template=@INPUT@', '-o', '@OUTPUT@',
      '-d', meson.project_source_root() / 'po'],
    install: true, install_dir: get_option('datadir') / folder)
endforeach

# Under DESTDIR these are left to the package manager.
import('gnome').post_install(
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found())
