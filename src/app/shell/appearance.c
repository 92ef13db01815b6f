#include "app/shell/appearance.h"

#include "app/shell/preferences.h"

#define PORTAL_NAME "org.freedesktop.portal.Desktop"
#define PORTAL_PATH "/org/freedesktop/portal/desktop"
#define PORTAL_INTERFACE "org.freedesktop.portal.Settings"
#define SCHEME_NAMESPACE "org.freedesktop.appearance"
#define SCHEME_KEY "color-scheme"
#define DARK_SUFFIX "-dark"

/* Numbered as the portal does. */
typedef enum {
    SCHEME_NONE,
    SCHEME_DARK,
    SCHEME_LIGHT,
    SCHEME_COUNT,
} Scheme;

static const char *const scheme_names[SCHEME_COUNT] = {"desktop", "dark", "light"};

/* One for the process, as GTK's settings are. */
static struct {
    Scheme chosen;
    Scheme desktop;
    gboolean theme_prefers_dark;
    char *dark_theme; /* The theme that was set aside because it has no light form */
} appearance;

static Scheme scheme_named(const char *name)
{
    for (Scheme scheme = SCHEME_NONE; scheme < SCHEME_COUNT; scheme++) {
        if (g_strcmp0(name, scheme_names[scheme]) == 0)
            return scheme;
    }
    return SCHEME_NONE;
}

static void leave_dark_theme(GtkSettings *settings)
{
    g_autofree char *theme = NULL;

    g_object_get(settings, "gtk-theme-name", &theme, NULL);
    g_autofree char *lower = g_ascii_strdown(theme ? theme : "", -1);
    if (appearance.dark_theme || !g_str_has_suffix(lower, DARK_SUFFIX))
        return;

    g_autofree char *light = g_strndup(theme, strlen(lower) - strlen(DARK_SUFFIX));
    appearance.dark_theme = g_steal_pointer(&theme);
    g_object_set(settings, "gtk-theme-name", light, NULL);
}

static void apply(void)
{
    GtkSettings *settings = gtk_settings_get_default();
    const Scheme scheme = appearance.chosen != SCHEME_NONE ? appearance.chosen : appearance.desktop;
    const gboolean dark =
        scheme == SCHEME_NONE ? appearance.theme_prefers_dark : scheme == SCHEME_DARK;
    gboolean was_dark = FALSE;

    if (scheme == SCHEME_LIGHT) {
        leave_dark_theme(settings);
    } else if (appearance.dark_theme) {
        g_object_set(settings, "gtk-theme-name", appearance.dark_theme, NULL);
        g_clear_pointer(&appearance.dark_theme, g_free);
    }

    /* Setting it reloads the theme, even with the same value. */
    g_object_get(settings, "gtk-application-prefer-dark-theme", &was_dark, NULL);
    if (dark != was_dark)
        g_object_set(settings, "gtk-application-prefer-dark-theme", dark, NULL);
}

/* The portal wraps the number once in a signal, and twice in a reply. */
static void take_desktop_scheme(GVariant *wrapped)
{
    g_autoptr(GVariant) value = g_variant_ref(wrapped);

    while (g_variant_is_of_type(value, G_VARIANT_TYPE_VARIANT)) {
        g_autoptr(GVariant) outer = value;
        value = g_variant_get_variant(outer);
    }

    const guint32 number =
        g_variant_is_of_type(value, G_VARIANT_TYPE_UINT32) ? g_variant_get_uint32(value) : 0;
    appearance.desktop = number < SCHEME_COUNT ? (Scheme)number : SCHEME_NONE;
    apply();
}

static void on_read(GObject *bus, GAsyncResult *result, G_GNUC_UNUSED gpointer data)
{
    g_autoptr(GVariant) reply = g_dbus_connection_call_finish(G_DBUS_CONNECTION(bus), result, NULL);
    g_autoptr(GVariant) value = reply ? g_variant_get_child_value(reply, 0) : NULL;

    if (value)
        take_desktop_scheme(value);
}

static void on_setting_changed(G_GNUC_UNUSED GDBusConnection *bus, G_GNUC_UNUSED const char *sender,
                               G_GNUC_UNUSED const char *path, G_GNUC_UNUSED const char *interface,
                               G_GNUC_UNUSED const char *signal, GVariant *arguments,
                               G_GNUC_UNUSED gpointer data)
{
    const char *key = NULL;
    g_autoptr(GVariant) value = NULL;

    if (!g_variant_is_of_type(arguments, G_VARIANT_TYPE("(ssv)")))
        return;
    g_variant_get(arguments, "(&s&sv)", NULL, &key, &value);
    if (g_str_equal(key, SCHEME_KEY))
        take_desktop_scheme(value);
}

static void follow_portal(GDBusConnection *bus)
{
    g_dbus_connection_signal_subscribe(bus, PORTAL_NAME, PORTAL_INTERFACE, "SettingChanged",
                                       PORTAL_PATH, SCHEME_NAMESPACE, G_DBUS_SIGNAL_FLAGS_NONE,
                                       on_setting_changed, NULL, NULL);
    g_dbus_connection_call(bus, PORTAL_NAME, PORTAL_PATH, PORTAL_INTERFACE, "Read",
                           g_variant_new("(ss)", SCHEME_NAMESPACE, SCHEME_KEY),
                           G_VARIANT_TYPE("(v)"), G_DBUS_CALL_FLAGS_NONE, -1, NULL, on_read, NULL);
}

static void on_chosen(GSimpleAction *action, GVariant *name)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();

    appearance.chosen = scheme_named(g_variant_get_string(name, NULL));
    g_simple_action_set_state(action, g_variant_new_string(scheme_names[appearance.chosen]));
    apply();
    g_key_file_set_string(preferences, "window", "appearance", scheme_names[appearance.chosen]);
    ccd_preferences_store(preferences);
}

void ccd_appearance_start(GtkApplication *application)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    g_autofree char *name = g_key_file_get_string(preferences, "window", "appearance", NULL);
    GDBusConnection *bus = g_application_get_dbus_connection(G_APPLICATION(application));

    appearance.chosen = scheme_named(name);
    g_object_get(gtk_settings_get_default(), "gtk-application-prefer-dark-theme",
                 &appearance.theme_prefers_dark, NULL);
    apply();
    if (bus)
        follow_portal(bus);

    g_autoptr(GSimpleAction) action = g_simple_action_new_stateful(
        "appearance", G_VARIANT_TYPE_STRING, g_variant_new_string(scheme_names[appearance.chosen]));
    g_signal_connect(action, "change-state", G_CALLBACK(on_chosen), NULL);
    g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
}
