<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/registers">
    <file>setting_row.ui</file>
    <file>word_editor.ui</file>
    <file>registers.css</file>
  </gresource>
</gresources>
