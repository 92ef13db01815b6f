<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/shell">
    <file>export_dialog.ui</file>
    <file>export_form.ui</file>
    <file>status_bar.ui</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/ccdtiming/Explorer/styles">
    <file>shell.css</file>
  </gresource>
  <gresource prefix="/org/ccdtiming/Explorer/icons/scalable/apps">
    <file alias="org.ccdtiming.Explorer.svg">../../data/icons/scalable/apps/org.ccdtiming.Explorer.svg</file>
    <file alias="org.ccdtiming.Explorer-symbolic.svg">../../data/icons/symbolic/apps/org.ccdtiming.Explorer-symbolic.svg</file>
  </gresource>
</gresources>
