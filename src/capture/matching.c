#include "capture/matching.h"

#include "capture/channel_name.h"
#include "device/serial_port.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMES_LISTED 16

/* A three-level pin has two wires: above the lowest level, and at the highest. */
typedef enum {
    WIRE_MAIN,
    WIRE_HIGHEST,
    WIRE_COUNT
} WireKind;

typedef struct {
    const CcdChannel *channel;
    gboolean inverted;
    gboolean by_hand;
    const CcdChannel *unread; /* It has the name, but volts with no levels */
} Wire;

typedef struct {
    const char *name;
    CcdIndex signal;
    gboolean three_levels;
    gboolean active_low;
    Wire wires[WIRE_COUNT];
} Pin;

typedef enum {
    USE_FREE,
    USE_BY_LIKENESS,
    USE_TAKEN
} Use;

typedef struct {
    const CcdCapture *capture;
    const CcdDevice *device;
    GArray *pins;          /* Of Pin */
    CcdChannelName *names; /* One for each channel */
    Use *uses;             /* Likewise */
    CcdDiagnostics *warnings;
    gboolean leaves_rest_out;
} Matcher;

static Pin *pin_at(const Matcher *matcher, guint index)
{
    return &g_array_index(matcher->pins, Pin, index);
}

static Pin *find_pin(const Matcher *matcher, const char *name, gsize length)
{
    for (guint i = 0; i < matcher->pins->len; i++) {
        Pin *const pin = pin_at(matcher, i);
        if (strlen(pin->name) == length && g_ascii_strncasecmp(pin->name, name, length) == 0)
            return pin;
    }
    return NULL;
}

static void list_pins(Matcher *matcher)
{
    const CcdDevice *const device = matcher->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *const signal = &device->signals[i];
        const Pin pin = {.name = signal->name,
                         .signal = i,
                         .three_levels = signal->level_count > 2,
                         .active_low = signal->active == 0};
        g_array_append_val(matcher->pins, pin);
    }
    for (CcdIndex i = 0; i < device->pin_count; i++) {
        const CcdPin *const other = &device->pins[i];
        const Pin pin = {.name = other->name, .signal = CCD_NONE, .active_low = TRUE};
        if (other->signal == CCD_NONE && other->direction < CCD_PIN_POWER &&
            find_pin(matcher, other->name, strlen(other->name)) == NULL)
            g_array_append_val(matcher->pins, pin);
    }
}

static Wire *find_wire(const Matcher *matcher, const char *name, GError **error)
{
    const char *const suffix = strrchr(name, '_');
    Pin *pin = find_pin(matcher, name, strlen(name));

    if (pin != NULL)
        return &pin->wires[WIRE_MAIN];
    pin = suffix != NULL ? find_pin(matcher, name, (gsize)(suffix - name)) : NULL;
    if (pin != NULL && pin->three_levels && g_ascii_strcasecmp(suffix, "_VH") == 0)
        return &pin->wires[WIRE_HIGHEST];
    if (pin != NULL && pin->three_levels && g_ascii_strcasecmp(suffix, "_V") == 0)
        return &pin->wires[WIRE_MAIN];

    g_autofree const char **known = g_new0(const char *, matcher->pins->len + 1);
    g_autofree char *excerpt = ccd_text_excerpt(name);
    for (guint i = 0; i < matcher->pins->len; i++)
        known[i] = pin_at(matcher, i)->name;
    ccd_error_unknown_name(error, name, known, _("The %s has no pin “%s”"), matcher->device->name,
                           excerpt);
    return NULL;
}

const CcdChannel *ccd_map_find_channel(const CcdCapture *capture, const char *name,
                                       gboolean *inverted, GError **error)
{
    /* A channel's own name may start with the mark. */
    const CcdChannel *const channel =
        ccd_capture_find_channel(capture, name, *name == '!' ? NULL : error);

    *inverted = channel == NULL && *name == '!';
    return *inverted ? ccd_capture_find_channel(capture, name + 1, error) : channel;
}

static gboolean choose_by_hand(const Matcher *matcher, const char *name, Wire *wire, GError **error)
{
    *wire = (Wire){.by_hand = TRUE, NULL};
    if (*name == '\0')
        return TRUE;

    wire->channel = ccd_map_find_channel(matcher->capture, name, &wire->inverted, error);
    if (wire->channel == NULL)
        return FALSE;
    if (wire->channel->trace != NULL)
        return TRUE;
    return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                    wire->channel->kind == CCD_CHANNEL_VECTOR
                        ? _("%s is a vector; give --split-vectors, and name one of its bits")
                        : _("%s has no clear levels; give them with --threshold"),
                    wire->channel->name);
}

static gboolean apply_map(Matcher *matcher, const char *map, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(map, "=", 2);
    Wire chosen;

    if (g_strv_length(sides) != 2)
        return ccd_fail(error, CCD_ERROR_SYNTAX,
                        _("write PIN=CHANNEL, or PIN=!CHANNEL to invert it"));

    if (g_ascii_strcasecmp(map, CCD_MAP_LEAVE_REST_OUT) == 0) {
        matcher->leaves_rest_out = TRUE;
        return TRUE;
    }

    Wire *const wire = find_wire(matcher, g_strstrip(sides[0]), error);
    if (wire == NULL || !choose_by_hand(matcher, g_strstrip(sides[1]), &chosen, error))
        return FALSE;
    if (wire->by_hand && (wire->channel != chosen.channel || wire->inverted != chosen.inverted))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s already has another channel"), sides[0]);
    *wire = chosen;
    if (chosen.channel != NULL)
        matcher->uses[chosen.channel - matcher->capture->channels] = USE_TAKEN;
    return TRUE;
}

GStrv ccd_map_split(const char *maps)
{
    return *maps == '\0' ? g_strdupv((char *[]){(char *)maps, NULL})
                         : g_regex_split_simple(",(?=[^,=]*=)", maps, G_REGEX_RAW, 0);
}

static gboolean apply_maps(Matcher *matcher, const char *const *maps, GError **error)
{
    for (; maps != NULL && *maps != NULL; maps++) {
        g_auto(GStrv) parts = ccd_map_split(*maps);
        for (GStrv map = parts; *map != NULL; map++) {
            if (!apply_map(matcher, *map, error)) {
                g_autofree char *excerpt = ccd_text_excerpt(*map);
                g_prefix_error(error, "--map %s: ", excerpt);
                return FALSE;
            }
        }
    }
    return TRUE;
}

static guint scope_depth(const CcdChannel *channel)
{
    guint depth = 0;

    for (const char *at = channel->full_name; *at != '\0'; at++)
        depth += *at == '.';
    return depth;
}

/* Of several channels that fit as well, the one in the outermost scope is nearest to the pin. */
static void choose_by_name(Matcher *matcher, const Pin *pin, const char *name, CcdLikeness wanted,
                           Wire *wire)
{
    g_auto(CcdChannelName) parsed = ccd_channel_name_parse(name);
    const CcdChannel *rival = NULL;

    if (wire->channel != NULL || wire->by_hand)
        return;
    for (guint i = 0; i < matcher->capture->channel_count; i++) {
        const CcdChannel *const channel = &matcher->capture->channels[i];
        gboolean inverted = FALSE;
        const CcdLikeness likeness = g_ascii_strcasecmp(channel->short_name, name) == 0
                                         ? CCD_LIKENESS_SAME
                                         : ccd_channel_name_likeness(&matcher->names[i], &parsed,
                                                                     pin->active_low, &inverted);

        if (likeness == wanted && channel->trace == NULL && channel->kind == CCD_CHANNEL_ANALOGUE)
            wire->unread = channel;
        if (likeness != wanted || channel->trace == NULL || matcher->uses[i] == USE_TAKEN)
            continue;
        if (wire->channel == NULL || scope_depth(channel) < scope_depth(wire->channel)) {
            *wire = (Wire){channel, inverted, FALSE, NULL};
            rival = NULL;
        } else if (scope_depth(channel) == scope_depth(wire->channel) &&
                   channel->trace != wire->channel->trace) {
            rival = channel;
        }
    }
    if (wire->channel == NULL)
        return;
    matcher->uses[wire->channel - matcher->capture->channels] =
        wanted == CCD_LIKENESS_SAME ? USE_TAKEN : USE_BY_LIKENESS;
    if (rival != NULL) {
        ccd_diagnostics_warn(matcher->warnings,
                             _("Both %s and %s could be %s. The first is used; --map chooses."),
                             wire->channel->full_name, rival->full_name, name);
    }
}

static void choose_for_pin(Matcher *matcher, Pin *pin, CcdLikeness wanted)
{
    Wire *const main_wire = &pin->wires[WIRE_MAIN];
    const gboolean left_out = main_wire->by_hand && main_wire->channel == NULL;

    choose_by_name(matcher, pin, pin->name, wanted, main_wire);
    if (!pin->three_levels || left_out)
        return;

    g_autofree char *volts = g_strconcat(pin->name, "_V", NULL);
    g_autofree char *highest = g_strconcat(pin->name, "_VH", NULL);
    choose_by_name(matcher, pin, volts, wanted, main_wire);
    choose_by_name(matcher, pin, highest, wanted, &pin->wires[WIRE_HIGHEST]);
}

/* A vertical driver makes V1A from XV1, which V1B shares, and XSG1A or VH1AX. */
static void choose_driver_inputs(Matcher *matcher, Pin *pin)
{
    const gsize length = strlen(pin->name);
    const Wire *const main_wire = &pin->wires[WIRE_MAIN];

    if (!pin->three_levels || pin->name[0] != 'V' ||
        (main_wire->by_hand && main_wire->channel == NULL))
        return;

    g_autofree char *phase = g_strndup(pin->name, length - g_ascii_isalpha(pin->name[length - 1]));
    g_autofree char *gate = g_strconcat("SG", pin->name + 1, NULL);
    g_autofree char *high = g_strconcat("VH", pin->name + 1, NULL);
    for (CcdLikeness wanted = CCD_LIKENESS_SAME; wanted > CCD_LIKENESS_NONE; wanted--) {
        choose_by_name(matcher, pin, gate, wanted, &pin->wires[WIRE_HIGHEST]);
        choose_by_name(matcher, pin, high, wanted, &pin->wires[WIRE_HIGHEST]);
    }
    choose_by_name(matcher, pin, phase, CCD_LIKENESS_OTHER_MARK, &pin->wires[WIRE_MAIN]);
}

static gboolean choose_spi_wire(Matcher *matcher, CcdWire which)
{
    static const char *const names[CCD_WIRE_COUNT][7] = {
        [CCD_WIRE_STROBE] = {"CS", "CSN", "SS", "NSS", "SPI_CS", "SPI_CSN"},
        [CCD_WIRE_CLOCK] = {"SCLK", "SCK", "SPI_SCLK", "SPI_SCK", "SPI_CLK", "CLK"},
        [CCD_WIRE_DATA] = {"MOSI", "SPI_MOSI", "COPI"},
    };
    Pin *const pin = pin_at(matcher, (guint)matcher->device->serial->wires[which]);
    Wire *const wire = &pin->wires[WIRE_MAIN];

    if (wire->channel != NULL)
        return FALSE;
    for (const char *const *name = names[which]; *name != NULL; name++) {
        for (CcdLikeness wanted = CCD_LIKENESS_SAME; wanted > CCD_LIKENESS_NONE; wanted--)
            choose_by_name(matcher, pin, *name, wanted, wire);
    }
    if (wire->channel == NULL)
        return FALSE;

    ccd_diagnostics_warn(matcher->warnings, _("%s is taken as %s; --map chooses."),
                         wire->channel->name, pin->name);
    wire->inverted = FALSE;
    return TRUE;
}

/* "CLK" alone could be any clock, but beside "MOSI" it is the serial one. */
static void choose_spi_wires(Matcher *matcher)
{
    if (matcher->device->serial == NULL || !choose_spi_wire(matcher, CCD_WIRE_DATA))
        return;
    choose_spi_wire(matcher, CCD_WIRE_CLOCK);
    choose_spi_wire(matcher, CCD_WIRE_STROBE);
}

static char *describe_source(const Pin *pin)
{
    GString *const text = g_string_new(NULL);

    for (const Wire *wire = pin->wires; wire < pin->wires + WIRE_COUNT; wire++) {
        if (wire->channel != NULL)
            g_string_append_printf(text, "%s%s%s", text->len > 0 ? " + " : "",
                                   wire->inverted ? "!" : "", wire->channel->name);
    }
    return g_string_free(text, FALSE);
}

/* A map of "V2=" leaves out a channel called V2 too. */
static gboolean is_left_out(const Matcher *matcher, const CcdChannel *channel)
{
    const char *const name = channel->short_name;
    const char *const suffix = strrchr(name, '_');
    const Pin *pin = find_pin(matcher, name, strlen(name));

    if (pin == NULL && suffix != NULL)
        pin = find_pin(matcher, name, (gsize)(suffix - name));
    return matcher->leaves_rest_out ||
           (pin != NULL && pin->wires[WIRE_MAIN].by_hand && pin->wires[WIRE_MAIN].channel == NULL);
}

/* Another name for a signal in use is not unused, nor are the volts of a pin whose wires are. */
static GStrv list_unused(const Matcher *matcher, gboolean only_left_over)
{
    const CcdCapture *const capture = matcher->capture;
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (guint i = 0; i < capture->channel_count; i++) {
        if (matcher->uses[i] != USE_FREE)
            g_hash_table_add(used, capture->channels[i].trace);
    }
    for (guint i = 0; i < capture->channel_count; i++) {
        const CcdChannel *const channel = &capture->channels[i];
        const Pin *const pin =
            g_str_has_suffix(channel->short_name, "_V")
                ? find_pin(matcher, channel->short_name, strlen(channel->short_name) - 2)
                : NULL;
        if ((pin == NULL || pin->wires[WIRE_MAIN].channel == NULL) &&
            (channel->trace == NULL || g_hash_table_add(used, channel->trace)) &&
            !(only_left_over && is_left_out(matcher, channel)))
            g_strv_builder_add(names, channel->name);
    }
    return g_strv_builder_end(names);
}

static CcdMatching *finish(const Matcher *matcher, CcdSpan span)
{
    CcdMatching *const matching = g_atomic_rc_box_new0(CcdMatching);

    matching->capture = ccd_capture_ref(matcher->capture);
    matching->span = span;
    matching->device = ccd_device_ref(matcher->device);
    matching->matches = g_new0(CcdMatch, matcher->pins->len);
    matching->unread = g_new0(const CcdChannel *, (gsize)matcher->device->signal_count);
    for (guint i = 0; i < matcher->pins->len; i++) {
        const Pin *const pin = pin_at(matcher, i);
        const Wire *const wire = &pin->wires[WIRE_MAIN];
        if (wire->channel == NULL && pin->signal != CCD_NONE)
            matching->unread[pin->signal] = wire->unread;
        if (wire->channel == NULL && pin->wires[WIRE_HIGHEST].channel == NULL)
            continue;

        CcdMatch *const match = &matching->matches[matching->match_count++];
        *match = (CcdMatch){
            .pin = pin->name,
            .signal = pin->signal,
            .definition = pin->signal != CCD_NONE ? &matcher->device->signals[pin->signal] : NULL,
            .seen_as = {0, 1, 2},
            .source = describe_source(pin),
            .channel = wire->channel,
            .inverted = wire->inverted,
            .high_channel = pin->wires[WIRE_HIGHEST].channel,
            .high_inverted = pin->wires[WIRE_HIGHEST].inverted};
        match->inverted_by_name = (match->inverted && !wire->by_hand) ||
                                  (match->high_inverted && !pin->wires[WIRE_HIGHEST].by_hand);
        ccd_match_make_trace(match, matching);
    }
    matching->unused = list_unused(matcher, FALSE);
    matching->left_over = list_unused(matcher, TRUE);
    matching->warnings = ccd_diagnostics_new();
    ccd_diagnostics_merge(matching->warnings, matcher->warnings);
    return matching;
}

static void choose_for_all_pins(Matcher *matcher)
{
    for (CcdLikeness wanted = CCD_LIKENESS_SAME; wanted > CCD_LIKENESS_NONE; wanted--) {
        for (guint i = 0; i < matcher->pins->len; i++)
            choose_for_pin(matcher, pin_at(matcher, i), wanted);
    }
    for (guint i = 0; i < matcher->pins->len; i++)
        choose_driver_inputs(matcher, pin_at(matcher, i));
}

/* Takes a word off the name of each channel that is still free. FALSE once none has one to lose. */
static gboolean shorten_names(const Matcher *matcher)
{
    gboolean any = FALSE;

    for (guint i = 0; i < matcher->capture->channel_count; i++)
        any |= matcher->uses[i] == USE_FREE && ccd_channel_name_drop_word(&matcher->names[i]);
    return any;
}

/* Whole names come first, and then ever shorter ends of them. */
static void choose_all(Matcher *matcher)
{
    const CcdCapture *const capture = matcher->capture;

    matcher->names = g_new(CcdChannelName, capture->channel_count);
    for (guint i = 0; i < capture->channel_count; i++)
        matcher->names[i] = ccd_channel_name_parse(capture->channels[i].short_name);
    choose_for_all_pins(matcher);
    choose_spi_wires(matcher);
    while (shorten_names(matcher))
        choose_for_all_pins(matcher);
    for (guint i = 0; i < capture->channel_count; i++)
        ccd_channel_name_clear(&matcher->names[i]);
    g_clear_pointer(&matcher->names, g_free);
}

/* A channel with three levels shows the readout pulse itself, so a second wire would go unread. */
static gboolean drop_needless_wires(const Matcher *matcher, GError **error)
{
    for (guint i = 0; i < matcher->pins->len; i++) {
        Pin *const pin = pin_at(matcher, i);
        const CcdChannel *const channel = pin->wires[WIRE_MAIN].channel;
        Wire *const highest = &pin->wires[WIRE_HIGHEST];

        if (channel == NULL || channel->level_count < CCD_MAX_LEVELS || highest->channel == NULL)
            continue;
        if (highest->by_hand)
            return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                            _("--map %s_VH=%s: %s already shows all three levels of %s"), pin->name,
                            highest->channel->name, channel->name, pin->name);
        *highest = (Wire){0};
    }
    return TRUE;
}

CcdMatching *ccd_matching_new(const CcdCapture *capture, CcdSpan span, const CcdDevice *device,
                              const char *const *maps, GError **error)
{
    g_autoptr(GArray) pins = g_array_new(FALSE, FALSE, sizeof(Pin));
    g_autofree Use *uses = g_new0(Use, capture->channel_count);
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    Matcher matcher = {capture, device, pins, NULL, uses, warnings, FALSE};

    list_pins(&matcher);
    if (!apply_maps(&matcher, maps, error))
        return NULL;
    choose_all(&matcher);
    if (!drop_needless_wires(&matcher, error))
        return NULL;
    return finish(&matcher, span);
}

static void clear_matching(gpointer data)
{
    CcdMatching *const matching = data;

    for (guint i = 0; i < matching->match_count; i++) {
        ccd_recorded_trace_unref(matching->matches[i].trace);
        g_free(matching->matches[i].source);
    }
    g_free(matching->matches);
    g_strfreev(matching->unused);
    g_strfreev(matching->left_over);
    g_free(matching->unread);
    ccd_diagnostics_free(matching->warnings);
    ccd_capture_unref(matching->capture);
    ccd_device_unref(matching->device);
}

CcdMatching *ccd_matching_ref(const CcdMatching *matching)
{
    return g_atomic_rc_box_acquire((CcdMatching *)matching);
}

void ccd_matching_unref(CcdMatching *matching)
{
    g_atomic_rc_box_release_full(matching, clear_matching);
}

const CcdMatch *ccd_matching_signal(const CcdMatching *matching, CcdIndex signal)
{
    for (guint i = 0; signal != CCD_NONE && i < matching->match_count; i++) {
        if (matching->matches[i].signal == signal)
            return &matching->matches[i];
    }
    return NULL;
}

char *ccd_channel_names_excerpt(const char *const *names)
{
    GString *const text = g_string_new(NULL);

    for (guint i = 0; i <= MAX_NAMES_LISTED && names[i] != NULL; i++) {
        g_autofree char *excerpt = ccd_text_excerpt(i < MAX_NAMES_LISTED ? names[i] : "…");
        ccd_list_append(text, "%s", excerpt);
    }
    return g_string_free(text, FALSE);
}

gboolean ccd_matching_fail(const CcdMatching *matching, const char *problem, const char *pin,
                           GError **error)
{
    const CcdCapture *const capture = matching->capture;
    g_autofree const char **all = g_new0(const char *, capture->channel_count + 1);

    for (guint i = 0; i < capture->channel_count; i++)
        all[i] = capture->channels[i].name;

    g_autofree char *names = ccd_channel_names_excerpt(all);
    return ccd_fail(error, CCD_ERROR_UNKNOWN_NAME,
                    _("%s\n%s has %s. Say which is which, as in --map %s=CHANNEL."), problem,
                    capture->name, names, pin);
}
