<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ccd-timing+json">
    <comment>CCD timing settings</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.ccdtiming.Explorer"/>
    <!-- Not *.json: desktops would then offer this program for every JSON file. -->
    <glob pattern="*.ccd.json"/>
    <magic>
      <match type="string" offset="0:256" value="&quot;format&quot;: &quot;ccd-timing&quot;"/>
    </magic>
  </mime-type>
  <!-- Under the names that GTKWave and sigrok give them, so that the definitions merge. -->
  <mime-type type="application/vnd.gtkwave-vcd">
    <comment>Value change dump</comment>
    <glob pattern="*.vcd"/>
  </mime-type>
  <mime-type type="application/vnd.gtkwave-fst">
    <comment>FST dump</comment>
    <glob pattern="*.fst"/>
  </mime-type>
  <mime-type type="application/vnd.sigrok.session">
    <comment>sigrok session</comment>
    <glob pattern="*.sr"/>
  </mime-type>
  <mime-type type="application/x-ccd-timing-capture+gzip">
    <comment>Compressed value change dump</comment>
    <sub-class-of type="application/gzip"/>
    <glob pattern="*.vcd.gz"/>
  </mime-type>
</mime-info>
