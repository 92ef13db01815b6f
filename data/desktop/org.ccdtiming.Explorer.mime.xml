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
</mime-info>
