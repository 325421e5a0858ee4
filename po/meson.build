# po/update keeps the catalogues in step with the sources.
catalogues = import('i18n').gettext('saltus')[0]
