<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/shell">
    <file>export_dialog.ui</file>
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
  <gresource prefix="/org/ccdtiming/Explorer/icons/scalable/actions">
    <file alias="ccd-capture-symbolic.svg">icons/ccd-capture-symbolic.svg</file>
    <file alias="ccd-exposure-symbolic.svg">icons/ccd-exposure-symbolic.svg</file>
    <file alias="ccd-pins-symbolic.svg">icons/ccd-pins-symbolic.svg</file>
    <file alias="ccd-registers-symbolic.svg">icons/ccd-registers-symbolic.svg</file>
    <file alias="ccd-sensor-symbolic.svg">icons/ccd-sensor-symbolic.svg</file>
    <file alias="ccd-sequence-symbolic.svg">icons/ccd-sequence-symbolic.svg</file>
    <file alias="ccd-side-panel-symbolic.svg">icons/ccd-side-panel-symbolic.svg</file>
    <file alias="ccd-timing-symbolic.svg">icons/ccd-timing-symbolic.svg</file>
  </gresource>
</gresources>
