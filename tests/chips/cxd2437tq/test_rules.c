/* Each of the CXD2437TQ's diagnostics, tripped and just passed. */
#include "support/rig.h"

#define PART "cxd2437tq"

#define SET(at, pin, level) "{'at': '" at "', 'set': {'" pin "': " #level "}},"
#define LOW(pin, from, to) SET(from, pin, 0) SET(to, pin, 1)

/* With FAST, BUSY rises at 0:11:0, the exposure starts in line 81, and BUSY falls at 1:89:0. */
#define FAST "'SMD2': 1, 'SHUTTER': 10"
#define SLOW "'SMD1': 1, 'SHUTTER': 3"
#define BY_ESG FAST ", 'SMDE': 0"
#define TRIGGER LOW("TRIG", "0:8:0", "0:10:0")
#define ESG LOW("ESG", "0:85:0", "0:87:0")

typedef struct {
    const char *settings;
    const char *events;
} Case;

static const struct {
    const char *code;
    Case trips;
    Case passes;
} rules[] = {
    {"shutter-range", {"'SMD2': 1, 'SHUTTER': 1", ""}, {"'SMD2': 1, 'SHUTTER': 2", ""}},
    {"shutter-range", {"'SMD2': 1, 'SHUTTER': 1043", ""}, {"'SMD2': 1, 'SHUTTER': 1042", ""}},
    {"shutter-range",
     {"'SMD2': 1, 'RM': 0, 'SHUTTER': 521", ""},
     {"'SMD2': 1, 'RM': 0, 'SHUTTER': 520", ""}},
    {"shutter-range", {"'SMD1': 1, 'SHUTTER': 1", ""}, {"'SMD1': 1, 'SHUTTER': 2", ""}},
    {"shutter-range", {"'SMD1': 1, 'SHUTTER': 120", ""}, {"'SMD1': 1, 'SHUTTER': 119", ""}},
    {"trigger-shutter-range", {"'SMD1': 1, 'SHUTTER': 2", TRIGGER}, {SLOW, TRIGGER}},
    {"smde-without-shutter", {"'SMDE': 0", ""}, {BY_ESG, ""}},
    {"trigger-short",
     {FAST, LOW("TRIG", "0:9:1", "0:10:0")},
     {FAST, LOW("TRIG", "0:9:0", "0:10:0")}},
    {"rm-short", {FAST, LOW("RM", "0:9:1", "0:10:0")}, {FAST, LOW("RM", "0:9:0", "0:10:0")}},
    {"trigger-unseen", {SLOW, TRIGGER SET("0:10:65", "TRIG", 0)}, {SLOW, TRIGGER}},
    {"trigger-shutter-off", {"'SMD1': 1, 'SMD2': 1", TRIGGER}, {FAST, TRIGGER}},
    {"trigger-busy",
     {FAST, TRIGGER LOW("TRIG", "1:80:0", "1:88:65")},
     {FAST, TRIGGER LOW("TRIG", "1:89:1", "1:90:1")}},
    {"trigger-early",
     {FAST, TRIGGER LOW("TRIG", "1:88:1615", "1:90:1")},
     {FAST, TRIGGER LOW("TRIG", "1:89:1", "1:90:1")}},
    {"trigger-repeated", {SLOW, TRIGGER LOW("TRIG", "0:20:0", "0:22:0")}, {SLOW, TRIGGER}},
    {"trigger-while-stopped",
     {FAST, TRIGGER LOW("STDBY", "0:1:0", "0:10:66")},
     {FAST, TRIGGER LOW("STDBY", "0:1:0", "0:10:65")}},
    {"trigger-interrupted",
     {FAST, TRIGGER SET("1:88:1615", "STDBY", 0)},
     {FAST, TRIGGER SET("1:89:1", "STDBY", 0)}},
    {"esg-outside-trigger", {BY_ESG, ESG}, {BY_ESG, TRIGGER ESG}},
    {"esg-outside-trigger", {"'ESG': 0", ""}, {"'ESG': 1", ""}},
    {"esg-disabled", {FAST, TRIGGER ESG}, {BY_ESG, TRIGGER ESG}},
    {"esg-early",
     {BY_ESG, TRIGGER LOW("ESG", "0:80:65", "0:83:0")},
     {BY_ESG, TRIGGER LOW("ESG", "0:80:66", "0:83:0")}},
    {"esg-repeated", {BY_ESG, TRIGGER ESG LOW("ESG", "0:90:0", "0:92:0")}, {BY_ESG, TRIGGER ESG}},
    {"esg-short",
     {BY_ESG, TRIGGER LOW("ESG", "0:85:1", "0:86:0")},
     {BY_ESG, TRIGGER LOW("ESG", "0:85:0", "0:86:0")}},
    /* Clock 65 of line 10 is at 801.423 µs. */
    {"input-setup-hold",
     {FAST, LOW("TRIG", "0:8:0", "801.418us")},
     {FAST, LOW("TRIG", "0:8:0", "801.416us")}},
    {"input-setup-hold",
     {FAST, LOW("TRIG", "0:8:0", "801.428us")},
     {FAST, LOW("TRIG", "0:8:0", "801.430us")}},
    {"exposure-awaits-esg", {BY_ESG, TRIGGER}, {FAST, TRIGGER}},
    {"exposure-after-trigger", {FAST, TRIGGER}, {SLOW, TRIGGER}},
    {"write-in-reset",
     {"'XGRST': 0", SET("0:5:0", "SHUTTER", 4) SET("0:5:1", "XGRST", 1)},
     {"'XGRST': 0", SET("0:5:0", "XGRST", 1) SET("0:5:1", "SHUTTER", 4)}},
};

static CcdTimeline *run(Case setup)
{
    return rig_timeline(PART, "'settings': {%s}, 'events': [%s]", setup.settings, setup.events);
}

static void test_rules(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(CcdTimeline) tripped = run(rules[i].trips);
        g_autoptr(CcdTimeline) passed = run(rules[i].passes);
        g_autoptr(CcdDiagnostics) findings = rig_findings(passed);

        g_test_message("%s", rules[i].code);
        g_assert_true(rig_reports(tripped, rules[i].code));
        g_assert_false(rig_reports(passed, rules[i].code));
        g_assert_cmpuint(ccd_diagnostics_count(findings, CCD_SEVERITY_ERROR), ==, 0);
        g_assert_cmpuint(ccd_diagnostics_count(findings, CCD_SEVERITY_WARNING), ==, 0);
    }
}

static void test_ignored_triggers_take_no_picture(void)
{
    static const Case cases[] = {{FAST, LOW("TRIG", "0:9:1", "0:10:0")},
                                 {"'SMD1': 0, 'SMD2': 0", TRIGGER},
                                 {"'SMD1': 1, 'SMD2': 1", TRIGGER},
                                 {FAST, TRIGGER LOW("STDBY", "0:1:0", "0:10:66")}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdTimeline) timeline = run(cases[i]);

        g_assert_cmpstr(rig_state(timeline, "BUSY", rig_fields(timeline, 0, 9)), ==, "L");
        g_assert_nonnull(ccd_timeline_outcome(timeline, 1)->reason);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2437tq/rules", test_rules);
    g_test_add_func("/cxd2437tq/ignored-triggers", test_ignored_triggers_take_no_picture);
    return g_test_run();
}
