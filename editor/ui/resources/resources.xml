<gresources>
  <gresource prefix="/org/saltus/Saltus">
    <file>widgets.css</file>
    <file alias="icons/scalable/apps/saltus.svg">../../../data/icons/org.saltus.Saltus.svg</file>
    <file alias="icons/scalable/actions/results-symbolic.svg">results-symbolic.svg</file>
  </gresource>
</gresources>
