<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/ccdtiming/Explorer/styles">
    <file>panels.css</file>
  </gresource>
</gresources>
