support_dep = formats_dep
