/* The options of a texture statement, and the file name among them. */
#include "import/obj/mtl.h"
#include "import/text/number.h"
#include "import/text/words.h"

typedef enum OptionKind {
    OPTION_IGNORED,
    OPTION_SCALE,
    OPTION_OFFSET,
    OPTION_STRENGTH,
    OPTION_CLAMP,
    OPTION_CHANNEL
} OptionKind;

typedef struct Option {
    const char *name;
    OptionKind kind;
    size_t most_numbers; /* 0 for an option that takes one word */
} Option;

static const Option options[] = {
    {"-s", OPTION_SCALE, 3},        {"-o", OPTION_OFFSET, 3},          {"-bm", OPTION_STRENGTH, 1},
    {"-clamp", OPTION_CLAMP, 0},    {"-imfchan", OPTION_CHANNEL, 0},   {"-t", OPTION_IGNORED, 3},
    {"-mm", OPTION_IGNORED, 2},     {"-boost", OPTION_IGNORED, 1},     {"-texres", OPTION_IGNORED, 1},
    {"-blendu", OPTION_IGNORED, 0}, {"-blendv", OPTION_IGNORED, 0},    {"-cc", OPTION_IGNORED, 0},
    {"-type", OPTION_IGNORED, 0},   {"-colorspace", OPTION_IGNORED, 0}};

static const Option *option_at(const char *at) {
    for (size_t i = 0; *at == '-' && i < sizeof options / sizeof *options; i++) {
        if (text_after_word(at, options[i].name)) return &options[i];
    }
    return NULL;
}

static Channel channel_named(const char *word) {
    if (text_after_word(word, "g")) return CHANNEL_GREEN;
    if (text_after_word(word, "b")) return CHANNEL_BLUE;
    return text_after_word(word, "m") ? CHANNEL_ALPHA : CHANNEL_RED;
}

static const char *parse_word_option(Map *settings, OptionKind kind, const char *word) {
    if (kind == OPTION_CHANNEL) settings->channel = channel_named(word);
    if (kind == OPTION_CLAMP) {
        const bool on = text_after_word(word, "on") || text_after_word(word, "1") || text_after_word(word, "true");
        settings->wrap_u = settings->wrap_v = on ? WRAP_CLAMP : WRAP_REPEAT;
    }
    return text_skip_blanks(text_skip_word(word));
}

static const char *parse_number_option(Map *settings, const Option *found, const char *at, TextLog *log) {
    const double missing = found->kind == OPTION_SCALE;
    double numbers[3] = {missing, missing, missing};
    if (number_read(numbers, found->most_numbers, &at) == 0 || !number_all_fit_float(numbers)) {
        text_warning(log, "ignored the texture option %s: it needs a finite number", found->name);
        return at;
    }
    const lk_vec3 value = number_narrow(numbers);
    if (found->kind == OPTION_STRENGTH) settings->strength = value.x;
    if (found->kind == OPTION_OFFSET) settings->offset = lk_vec2_make(value.x, value.y);
    if (found->kind == OPTION_SCALE) {
        settings->axis_u.x = value.x;
        settings->axis_v.y = value.y;
    }
    return at;
}

static const char *parse_options(Map *settings, const char *at, TextLog *log) {
    for (const Option *found; (found = option_at(at));) {
        at = text_after_word(at, found->name);
        at = found->most_numbers ? parse_number_option(settings, found, at, log)
                                 : parse_word_option(settings, found->kind, at);
    }
    return at;
}

/* A name may have blanks in it. It ends at its closing quote, or at an option, which some exporters put last. */
static const char *end_of_name(const char *name) {
    const char *quote = *name == '"' ? strchr(name + 1, '"') : NULL;
    if (quote) return quote + 1;
    if (name[0] == '#' && (unsigned char)name[1] <= ' ') return name;
    for (const char *end = text_skip_word(name);; end = text_skip_word(text_skip_blanks(end))) {
        if (!*end || option_at(text_skip_blanks(end))) return end;
    }
}

const char *mtl_parse_map(Map *settings, size_t *length, const char *at, TextLog *log) {
    *settings = map_default();
    const char *name = parse_options(settings, at, log), *end = end_of_name(name);
    (void)parse_options(settings, text_skip_blanks(end), log);
    *length = (size_t)(end - name);
    /* The file means scale * v + offset with v running up. With V = 1 - v on both sides, only the offset changes. */
    const double flipped = 1.0 - settings->axis_v.y - settings->offset.y;
    settings->offset.y = number_fits_float(flipped) ? (float)flipped : 0;
    return name;
}
