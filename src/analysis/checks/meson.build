analysis_sources += files(
  'charge.c',
  'check.c',
  'holds.c',
  'ranges.c',
  'reading.c',
  'rules.c',
  'still.c',
  'subject.c',
  'trigger_plan.c',
  'verdicts.c',
)
