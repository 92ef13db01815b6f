/* The facts about one part, as its device file gives them. Immutable once read, and counted by
 * reference. Labels, help and sources of built-in parts are already translated; names never are.
 * A string is never NULL unless its comment says so. */
#pragma once

#include "base/diagnostics.h"
#include "trace/trace.h"

/* From most to least certain: a thing that rests on several numbers has the last basis among them.
 */
typedef enum {
    CCD_BASIS_STATED,
    CCD_BASIS_DERIVED,
    CCD_BASIS_USER,
    CCD_BASIS_ASSUMED,
} CcdBasis;

/* "stated", "derived", "user" or "assumed", as files spell it; and the same for people. */
const char *ccd_basis_name(CcdBasis basis);
const char *ccd_basis_label(CcdBasis basis);

typedef struct CcdExpression CcdExpression;

/* A number, a parameter plus a number, or else an expression. */
typedef struct {
    CcdIndex parameter; /* Or CCD_NONE */
    double offset;
    const CcdExpression *expression; /* Or NULL */
} CcdNumber;

#define CCD_NUMBER(constant) ((CcdNumber){CCD_NONE, (constant), NULL})

typedef struct {
    gint32 value;
    const char *name; /* What files and commands accept */
    const char *label;
} CcdChoice;

typedef enum {
    CCD_UNIT_COUNT,
    CCD_UNIT_CLOCKS,
    CCD_UNIT_LINES,
    CCD_UNIT_HERTZ,
    CCD_UNIT_DEGREES,
    CCD_UNIT_NANOSECONDS,
    CCD_UNIT_VOLTS,
    CCD_UNIT_OHMS,
    CCD_UNIT_CHOICE,
} CcdUnit;

/* What follows a number for people; "" for a count. */
const char *ccd_unit_label(CcdUnit unit);

/* What the datasheet allows. A value beyond it is still drawn, and is reported under `code`. Where
 * the two ends are equal, the datasheet gives a nominal value and no tolerance. */
typedef struct {
    const char *code; /* NULL when there is no such limit */
    CcdSeverity severity;
    double minimum;
    double maximum;
    const char *source;
} CcdLimit;

typedef struct {
    const char *name;
    const char *label;
    const char *group; /* The datasheet chart or table that shows it */
    CcdUnit unit;
    double value;
    double minimum; /* A value beyond these is bad input */
    double maximum;
    double step; /* One notch. Where it is a whole number, values must be whole too */
    CcdBasis basis;
    const char *source; /* The section, the working, or why this value was chosen */
    CcdLimit limit;
    const CcdChoice *choices;
    CcdIndex choice_count;
} CcdParameter;

typedef enum {
    CCD_SETTING_FIELD,  /* Bits of a serial word */
    CCD_SETTING_PIN,    /* An input pin, or a camera signal that acts like one */
    CCD_SETTING_OPTION, /* A choice of drive, on a part that has no words */
} CcdSettingKind;

typedef enum {
    CCD_SETTING_COUNT,
    CCD_SETTING_CLOCKS,
    CCD_SETTING_LINES,
    CCD_SETTING_PIXELS,
    CCD_SETTING_TIME, /* Its value counts steps, and it is read and written as a time */
} CcdSettingUnit;

typedef struct {
    const char *name;
    const char *label;
    const char *help;
    CcdSettingKind kind;
    CcdSettingUnit unit;
    CcdSeconds step; /* Of a time */
    gint32 minimum;  /* 0, except for some options */
    gint32 maximum;
    gint32 reset_value;
    CcdIndex word; /* For a field */
    CcdNumber first_bit;
    guint8 bit_count;
    CcdIndex latch; /* CCD_NONE for a setting that acts at once */
    /* Either none, or one for each value in order. Values that act alike share a label. */
    const CcdChoice *choices;
    CcdIndex choice_count;
    gboolean named_only; /* It is written as the choice's name; its number is only read */
} CcdSetting;

/* A moment at which written values take effect. */
typedef struct {
    const char *name;
    const char *label; /* Completes "Takes effect …" */
    CcdBasis basis;
    const char *source;
} CcdLatch;

typedef enum {
    CCD_FIXED_CHIP_ID,  /* Any other value is meant for another chip */
    CCD_FIXED_CATEGORY, /* Tells the part's words apart */
    CCD_FIXED_RESERVED,
    CCD_FIXED_CHECKSUM,
} CcdFixedKind;

/* Bits of a word that no setting holds. Bits that nothing names are reserved, and 0. */
typedef struct {
    const char *name; /* "" for most reserved bits */
    CcdFixedKind kind;
    guint8 first_bit;
    guint8 bit_count;
    guint64 value;
    CcdIndex rule;  /* For a checksum: the choice parameter that says how it is made */
    CcdBasis basis; /* Assumed for reserved bits whose value the datasheet does not fix */
    const char *source;
} CcdFixedBits;

typedef struct {
    const char *name;
    const char *label;
    guint8 bit_count;
    const CcdFixedBits *fixed;
    CcdIndex fixed_count;
} CcdWord;

typedef enum {
    CCD_PIN_INPUT,
    CCD_PIN_OUTPUT,
    CCD_PIN_BOTH,
    CCD_PIN_POWER,
    CCD_PIN_UNUSED,
} CcdPinDirection;

/* The values of these enumerations as files spell them, in order and ending at NULL. */
extern const char *const ccd_unit_names[];
extern const char *const ccd_setting_kind_names[];
extern const char *const ccd_setting_unit_names[];
extern const char *const ccd_fixed_kind_names[];
extern const char *const ccd_pin_direction_names[];

typedef struct {
    gint32 number;
    const char *name;
    CcdPinDirection direction;
    const char *function;
    const char *supply; /* "" where the datasheet gives none */
    const char *delay;  /* Likewise */
    CcdIndex signal;    /* CCD_NONE for a pin with no waveform */
} CcdPin;

/* A set of a part's signals fits in 64 bits. */
#define CCD_MAX_SIGNALS 64
#define CCD_SIGNAL_BIT(signal) (G_GUINT64_CONSTANT(1) << (signal))

/* Signals of a group share a colour. */
typedef enum {
    CCD_GROUP_SYNC,
    CCD_GROUP_VERTICAL,
    CCD_GROUP_HORIZONTAL,
    CCD_GROUP_SHUTTER,
    CCD_GROUP_CLAMP,
    CCD_GROUP_CLOCK,
    CCD_GROUP_INPUT,
} CcdSignalGroup;

/* What the analysis needs to know of a signal. It does its job at its `active` level. */
typedef enum {
    CCD_ROLE_NONE,
    CCD_ROLE_VERTICAL_SYNC,
    CCD_ROLE_HORIZONTAL_SYNC,
    CCD_ROLE_READOUT,
    CCD_ROLE_SHUTTER,
    CCD_ROLE_MECHANICAL_SHUTTER, /* Active while open */
} CcdSignalRole;

/* In a pattern or as an idle level: the signal's pixel-rate clock runs. */
#define CCD_LEVEL_CLOCK ((CcdLevel)0xFF)

/* A pixel-rate waveform. Its phases wrap. */
typedef struct {
    gboolean from_oscillator; /* Its period counts oscillator periods, not pixel clocks */
    gint32 period_numerator;
    gint32 period_denominator;
    double cycle; /* How many units of `rise` and `fall` make one of those clocks; 360 as a rule */
    CcdNumber rise;
    CcdNumber fall;
} CcdClock;

/* How long after an edge of a clock the datasheet says that an output changes. The waveform is
 * drawn without it. */
typedef struct {
    CcdIndex clock; /* A pixel-rate signal, or CCD_NONE where no delay is stated */
    gboolean after_fall;
    double min_ns;
    double max_ns;
} CcdOutputDelay;

typedef struct CcdDriverInput CcdDriverInput;

typedef struct {
    const char *name;
    const char *help; /* What it does to the sensor, in plain words */
    CcdSignalGroup group;
    CcdSignalRole role;
    CcdLevel level_count;
    const char *level_names[CCD_MAX_LEVELS];
    gboolean has_volts; /* Always, with three levels */
    CcdNumber volts[CCD_MAX_LEVELS];
    CcdLevel idle; /* Where no pattern says otherwise; may be CCD_LEVEL_CLOCK */
    CcdLevel active;
    gboolean pixel_rate; /* It has a `clock` */
    CcdClock clock;
    CcdIndex follows; /* The pin setting that it shows, or CCD_NONE */
    double rise_ns;   /* Stated typical edge times, or 0 */
    double fall_ns;
    const CcdDriverInput *input; /* NULL, except as driver_pins.h adds it */
    CcdOutputDelay delay;
} CcdSignal;

/* Clocks count from the start of the line, or of the stage. */
typedef struct {
    CcdIndex signal;
    CcdLevel level;
    CcdNumber from;
    CcdNumber to;
    gboolean to_end; /* It lasts to the end of the line, and `to` is unused */
    CcdNumber
        every; /* At CCD_LEVEL_CLOCK: one cycle in this many runs, and the rest are left out */
} CcdPulse;

/* Pulses that belong together. Later ones lie over earlier ones. */
typedef struct {
    const char *name;
    const char *label;
    CcdBasis basis; /* Of its plain numbers; parameters carry their own */
    const char *source;
    const CcdPulse *pulses;
    CcdIndex pulse_count;
    CcdNumber copies; /* The pulses come this many times, `pitch` clocks apart */
    CcdNumber pitch;
    gboolean may_overrun; /* Copies past the end of the line are cut off, not refused */
    gboolean is_stage;    /* It runs back to back across lines, `length` clocks each time */
    CcdNumber length;
    gboolean delays_driver; /* The vertical driver's XV inputs rise one clock late in it */
} CcdPattern;

typedef struct {
    CcdIndex signal;
    CcdLevel level;
} CcdForcedLevel;

/* A column of the pin-state table. Signals that it leaves out keep running. */
typedef struct {
    const char *name;
    const char *label;
    CcdBasis basis;
    const char *source;
    const CcdForcedLevel *levels;
    CcdIndex level_count;
} CcdPinState;

/* A timing chart that the datasheet names. */
typedef struct {
    const char *id;
    const char *title;
    const char *document; /* The text of a settings file that shows it */
} CcdChartPreset;

typedef struct {
    const CcdIndex *signals;
    CcdIndex count;
} CcdRowList;

typedef struct CcdRule CcdRule;
typedef struct CcdElectrical CcdElectrical;
typedef struct CcdSequencer CcdSequencer;
typedef struct CcdTablePart CcdTablePart;
typedef struct CcdSensor CcdSensor;
typedef struct CcdSensorWiring CcdSensorWiring;
typedef struct CcdSerialPort CcdSerialPort;
typedef struct CcdDeviceStore CcdDeviceStore;

typedef enum {
    CCD_PART_GENERATOR, /* A timing generator, which drives some sensor */
    CCD_PART_SENSOR,    /* A sensor with its drive; another part can be held to its limits */
} CcdPartKind;

typedef struct CcdDevice {
    CcdPartKind kind;
    gboolean built_in; /* It comes with the program, and is not the user's own */
    const char *id;
    const char *name;
    const char *summary; /* What the part is, in a line */
    const char *notice;  /* What to know before trusting it, or "" */
    const char *path;    /* The user's device file; NULL for a built-in part */
    const char *text;    /* All of the file, as it was read */
    const CcdSequencer *sequencer;
    const CcdTablePart *table;        /* What the table sequencer reads; NULL for the others */
    gint32 pixel_divide;              /* Oscillator periods in one pixel clock of a table */
    gboolean has_computed_timing;     /* A number of its patterns or table follows a setting */
    const CcdExpression *expressions; /* The first of those that use no setting; or NULL */
    const CcdSerialPort *serial;      /* NULL for a part whose file describes none */
    gboolean exposure_ends_at_readout_start;
    const CcdSensor *sensor; /* The one that it drives; NULL, with `wiring`, if none is described */
    const CcdSensorWiring *wiring;
    const CcdElectrical *electrical; /* Never NULL, but it may be empty */

    const CcdParameter *parameters;
    const CcdSetting *settings;
    const CcdLatch *latches;
    const CcdWord *words;
    const CcdPin *pins;
    const CcdSignal *signals;
    const CcdPattern *patterns;
    const CcdPinState *states;
    const CcdChartPreset *charts;
    const CcdRule *rules;
    CcdIndex parameter_count;
    CcdIndex setting_count;
    CcdIndex latch_count;
    CcdIndex word_count;
    CcdIndex pin_count;
    CcdIndex signal_count;
    CcdIndex pattern_count;
    CcdIndex state_count;
    CcdIndex chart_count;
    CcdIndex rule_count;

    CcdRowList vertical_rows; /* What each chart shows until the user chooses */
    CcdRowList horizontal_rows;

    const struct CcdDevice *without_driver_pins; /* NULL, except as driver_pins.h sets it */

    CcdDeviceStore *store;
} CcdDevice;

/* The bytes in a list of one value for each setting. A part with no settings has a spare 0, so that
 * such a list is never NULL. */
static inline gsize ccd_device_values_size(const CcdDevice *device)
{
    return (gsize)MAX(device->setting_count, 1) * sizeof(gint32);
}

/* Each list has names of its own. */
typedef enum {
    CCD_LIST_PARAMETERS,
    CCD_LIST_SETTINGS,
    CCD_LIST_LATCHES,
    CCD_LIST_WORDS,
    CCD_LIST_SIGNALS,
    CCD_LIST_PATTERNS,
    CCD_LIST_STATES,
    CCD_LIST_CHARTS,
    CCD_LIST_COUNT,
} CcdDeviceList;

const CcdDevice *ccd_device_ref(const CcdDevice *device);
void ccd_device_unref(const CcdDevice *device);

/* For g_autoptr(CcdDeviceRef). */
typedef const CcdDevice CcdDeviceRef;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdDeviceRef, ccd_device_unref)

/* Looks up a name that a user gave, in any letter case. CCD_NONE, with an error that suggests the
 * nearest name, when there is none. */
CcdIndex ccd_device_find(const CcdDevice *device, CcdDeviceList list, const char *name,
                         GError **error);

/* Looks up a name that code relies on; its absence is our own mistake. */
CcdIndex ccd_device_index(const CcdDevice *device, CcdDeviceList list, const char *name);

/* For readers of device files. Memory from these lives as long as the device. */
CcdDevice *ccd_device_new(void);
gpointer ccd_device_allocate(CcdDevice *device, gsize count, gsize size);
const char *ccd_device_keep_text(CcdDevice *device, const char *text);

/* A copy that shares all the facts of `device`, and to which signals can be added. */
CcdDevice *ccd_device_derive(const CcdDevice *device);

/* Gives `name` the next index of its list. FALSE when the list already has that name. */
gboolean ccd_device_add_name(CcdDevice *device, CcdDeviceList list, const char *name);

/* Forgets the names past each list's count, which an item that could not be read has left. */
void ccd_device_trim_names(CcdDevice *device);
