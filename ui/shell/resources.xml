<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/shell">
    <file>status_bar.ui</file>
    <file>window.ui</file>
  </gresource>
  <gresource prefix="/org/ccdtiming/Explorer/styles">
    <file>shell.css</file>
  </gresource>
</gresources>
