<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/widgets">
    <file>choice.ui</file>
  </gresource>
  <gresource prefix="/org/ccdtiming/Explorer/styles">
    <file>widgets.css</file>
  </gresource>
</gresources>
