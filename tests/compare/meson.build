unit_tests += {'compare/comparison': compare_dep}
