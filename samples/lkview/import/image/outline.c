#include "import/image/outline.h"

#include <string.h>

/* Past its end, it reads as zeros. */
typedef struct File {
    const uint8_t *bytes;
    uint64_t size;
} File;

static uint64_t byte(File file, uint64_t at) { return at < file.size ? file.bytes[at] : 0; }
static uint64_t big16(File file, uint64_t at) { return byte(file, at) << 8 | byte(file, at + 1); }
static uint64_t big32(File file, uint64_t at) { return big16(file, at) << 16 | big16(file, at + 2); }
static uint64_t little16(File file, uint64_t at) { return byte(file, at + 1) << 8 | byte(file, at); }
static uint64_t little32(File file, uint64_t at) { return little16(file, at + 2) << 16 | little16(file, at); }

static bool has_text(File file, uint64_t at, const char *text) {
    return at + strlen(text) <= file.size && memcmp(file.bytes + at, text, strlen(text)) == 0;
}

/* ---------- PNG ---------- */

static ImageOutline outline_png(File file) {
    enum { BEST_DEFLATE_RATIO = 1032, HAS_COLOR = 2, HAS_PALETTE = 3, HAS_ALPHA = 4 };
    ImageOutline png = {0};
    uint64_t at = 8, data_size = 0, depth = 0, type = 0;
    bool has_key = false;
    for (; at < file.size && !has_text(file, at + 4, "IEND"); at += 12 + big32(file, at)) {
        if (has_text(file, at + 4, "IDAT")) data_size += big32(file, at);
        if (has_text(file, at + 4, "tRNS")) has_key = true;
        if (!has_text(file, at + 4, "IHDR") || png.has_size) continue;
        png = (ImageOutline){big32(file, at + 8), big32(file, at + 12), .has_size = at + 16 <= file.size};
        depth = byte(file, at + 16);
        type = byte(file, at + 17);
    }
    const uint64_t samples = type == HAS_PALETTE ? 1 : (type & HAS_COLOR ? 3u : 1u) + ((type & HAS_ALPHA) != 0);
    png.is_whole = at < file.size && data_size * BEST_DEFLATE_RATIO >= png.width * png.height * samples * depth / 8;
    png.is_wide_rgba = depth == 16 && samples + has_key >= 4;
    return png;
}

/* ---------- JPEG ---------- */

enum { SOF0 = 0xc0, DHT = 0xc4, JPG = 0xc8, DAC = 0xcc, RST0 = 0xd0, EOI = 0xd9, DHP = 0xde, SOF_LS = 0xf7 };

static bool starts_frame(uint64_t marker) {
    return (marker >> 4 == SOF0 >> 4 && marker != DHT && marker != JPG && marker != DAC) || marker == DHP ||
           marker == SOF_LS;
}

/* Each component's sampling factor, across or down, must divide the largest. */
static bool has_whole_ratios(File file, uint64_t frame, unsigned shift) {
    uint64_t seen = 0;
    for (uint64_t i = 0; i < byte(file, frame + 9); i++) seen |= 1u << (byte(file, frame + 11 + 3 * i) >> shift & 15);
    return !(seen & 1 << 3) || !(seen & (1 << 2 | 1 << 4));
}

static const char *unread_jpeg(File file, uint64_t frame) {
    const uint64_t marker = byte(file, frame + 1), components = byte(file, frame + 9);
    if (marker == SOF_LS) return "JPEG-LS files";
    if (marker == DHP || marker & 4) return "hierarchical JPEG files";
    if (marker % 4 == 3) return "lossless JPEG files";
    if (marker & 8) return "JPEG files with arithmetic coding";
    if (byte(file, frame + 4) == 12) return "JPEG files with 12 bits";
    if (big16(file, frame + 5) == 0) return "JPEG files that give their height at the end";
    if (components == 2 || components > 4) return "JPEG files with two components, or more than four,";
    if (!has_whole_ratios(file, frame, 0) || !has_whole_ratios(file, frame, 4))
        return "JPEG files with fractional subsampling";
    return NULL;
}

static ImageOutline outline_jpeg(File file) {
    ImageOutline jpeg = {0};
    uint64_t at = 2, data_size = 0;
    while (at < file.size && big16(file, at) != (0xff00 | EOI)) {
        const uint64_t marker = byte(file, at) == 0xff ? byte(file, at + 1) : 0;
        if (marker < SOF0 || marker == 0xff || (marker >= RST0 && marker < EOI)) {
            at++, data_size++;
            continue;
        }
        if (starts_frame(marker) && !jpeg.has_size && at + 10 <= file.size)
            jpeg = (ImageOutline){big16(file, at + 7), big16(file, at + 5), true, .unread = unread_jpeg(file, at)};
        at += 2 + big16(file, at + 2);
    }
    /* A block of 8 by 8 takes at least one bit. */
    jpeg.is_whole = at < file.size && data_size >= jpeg.width * jpeg.height / (64 * 8);
    return jpeg;
}

/* ---------- GIF ---------- */

static uint64_t gif_palette_size(uint64_t flags) { return flags & 0x80 ? 6u << (flags & 7) : 0; }

static uint64_t after_gif_blocks(File file, uint64_t at) {
    while (byte(file, at) != 0) at += 1 + byte(file, at);
    return at + 1;
}

static ImageOutline outline_gif(File file) {
    enum { BEST_LZW_RATIO = 4096 * 8 / 12 + 1, MOST_UNCOVERED = 4096 * 4096 };
    ImageOutline gif = {little16(file, 6), little16(file, 8), .has_size = file.size >= 10};
    uint64_t frame = 13 + gif_palette_size(byte(file, 10));
    while (byte(file, frame) == '!') frame = after_gif_blocks(file, frame + 2);
    const uint64_t covered = little16(file, frame + 5) * little16(file, frame + 7);
    const uint64_t data = frame + 11 + gif_palette_size(byte(file, frame + 9)), end = after_gif_blocks(file, data);
    gif.is_whole = end <= file.size && (end - data) * BEST_LZW_RATIO >= covered;
    if (gif.is_whole && gif.width * gif.height > covered + MOST_UNCOVERED)
        gif.unread = "GIF files whose first frame leaves more than 4096x4096 pixels empty";
    return gif;
}

/* ---------- BMP ---------- */

enum { BMP_FILE_HEADER = 14, BMP_CORE = 12, BMP_INFO = 40, BMP_V3 = 56, BMP_V4 = 108, BMP_V5 = 124, BIT_FIELDS = 3 };

static bool is_wider_than_a_byte(uint64_t mask) { return mask != 0 && mask / (mask & (~mask + 1)) > UINT8_MAX; }

static const char *unread_bmp(File file, uint64_t header, uint64_t bits) {
    const uint64_t compression = header == BMP_CORE ? 0 : little32(file, 30);
    const bool has_masks = compression == BIT_FIELDS;
    if (header != BMP_CORE && header != BMP_INFO && header != BMP_V4 && header != BMP_V5 &&
        (header != BMP_V3 || has_masks))
        return "BMP files with an OS/2 2, V2 or V3 header";
    if (header == BMP_CORE && bits <= 8) return "OS/2 BMP files with a palette"; /* stb loses its last colours */
    if (compression == 1 || compression == 2) return "BMP files with RLE compression";
    if (compression > BIT_FIELDS) return "BMP files with JPEG, PNG, CMYK or alpha bit fields";
    if (bits == 2 || bits == 64) return "BMP files with 2 or 64 bits a pixel";
    for (uint64_t at = BMP_FILE_HEADER + BMP_INFO; has_masks && at < BMP_FILE_HEADER + BMP_INFO + 12; at += 4)
        if (little32(file, at) == 0 || is_wider_than_a_byte(little32(file, at)))
            return "BMP files without 1 to 8 bits of each colour";
    const uint64_t room = bits <= 8 ? 4 * 256 : has_masks && header == BMP_INFO ? 12 : 0;
    return little32(file, 10) > BMP_FILE_HEADER + header + room ? "BMP files with a gap before their pixels" : NULL;
}

static ImageOutline outline_bmp(File file) {
    const uint64_t header = little32(file, BMP_FILE_HEADER), bits = little16(file, header == BMP_CORE ? 24 : 28);
    if (file.size < BMP_FILE_HEADER + header || header < BMP_CORE) return (ImageOutline){0};
    ImageOutline bmp = {little32(file, 18), little32(file, 22), true, .unread = unread_bmp(file, header, bits)};
    if (bmp.height > INT32_MAX) bmp.height = ((uint64_t)1 << 32) - bmp.height; /* top row first */
    if (header == BMP_CORE) bmp.width = little16(file, 18), bmp.height = little16(file, 20);
    const uint64_t row = (bmp.width * bits + 7) / 8;
    bmp.is_whole = bits > 0 && little32(file, 10) + (row + 3) / 4 * 4 * (bmp.height - 1) + row <= file.size;
    return bmp;
}

/* ---------- PSD ---------- */

static const char *unread_psd(File file, uint64_t compression) {
    static const char *const modes[] = {"bitmap PSD files", "greyscale PSD files", "indexed PSD files", NULL,
                                        "CMYK PSD files"};
    const uint64_t depth = big16(file, 22), mode = big16(file, 24);
    if (big16(file, 4) == 2) return "PSB files";
    if (mode > 4) return "Lab, duotone and multichannel PSD files";
    if (modes[mode]) return modes[mode];
    if (depth == 32) return "PSD files with 32 bits";
    if (big16(file, 12) > 16) return "PSD files with more than 16 channels";
    if (compression > 1) return "PSD files with ZIP compression";
    return compression == 1 && depth == 16 ? "compressed PSD files with 16 bits" : NULL;
}

static ImageOutline outline_psd(File file) {
    if (file.size < 26) return (ImageOutline){0};
    uint64_t at = 26;
    for (int section = 0; section < 3; section++) at += 4 + big32(file, at);
    const uint64_t compression = big16(file, at), channels = big16(file, 12), depth = big16(file, 22);
    ImageOutline psd = {big32(file, 18), big32(file, 14), true, .unread = unread_psd(file, compression),
                        .is_wide_rgba = depth == 16};
    /* Packed rows follow a table of their sizes, and take at least two bytes for 128 pixels. */
    const uint64_t rows = psd.height * channels, least = 2 * ((psd.width + 127) / 128);
    uint64_t end = at + 2 + rows * (compression ? 2 : psd.width * depth / 8);
    for (uint64_t row = 0; compression && row < rows && end <= file.size; row++) {
        const uint64_t size = big16(file, at + 2 + 2 * row);
        end += size > least ? size : least;
    }
    psd.is_whole = channels > 0 && end <= file.size;
    return psd;
}

/* ---------- Softimage PIC ---------- */

/* One row of one packet: plain pixels, runs, or a mix of both. */
static uint64_t after_pic_row(File file, uint64_t at, uint64_t packet, uint64_t width) {
    const uint64_t packing = byte(file, packet + 2), channels = byte(file, packet + 3);
    const uint64_t size = (channels >> 7) + (channels >> 6 & 1) + (channels >> 5 & 1) + (channels >> 4 & 1);
    if (packing == 0) return at + width * size;
    for (uint64_t x = 0; x < width && at <= file.size;) {
        const uint64_t code = byte(file, at++);
        const bool is_plain = packing != 1 && code < 128, is_long = packing != 1 && code == 128;
        x += packing == 1 ? code : is_plain ? code + 1 : is_long ? big16(file, at) : code - 127;
        at += is_plain ? (code + 1) * size : is_long ? 2 + size : size;
    }
    return at;
}

static ImageOutline outline_pic(File file) {
    enum { FIRST_PACKET = 104, PACKET_SIZE = 4, MOST_PACKETS = 10 };
    /* Asked for fewer channels, stb follows a null pointer if the file is damaged. */
    ImageOutline pic = {big16(file, 92), big16(file, 94), file.size >= 96, .needs_alpha = true};
    uint64_t data = FIRST_PACKET;
    do {
        if (byte(file, data + 1) > 8) pic.unread = "PIC files with more than 8 bits";
        data += PACKET_SIZE;
    } while (byte(file, data - PACKET_SIZE) != 0 && data < FIRST_PACKET + MOST_PACKETS * PACKET_SIZE);
    uint64_t at = data;
    for (uint64_t y = 0; y < pic.height; y++)
        for (uint64_t packet = FIRST_PACKET; packet < data; packet += PACKET_SIZE)
            at = after_pic_row(file, at, packet, pic.width);
    pic.is_whole = at <= file.size && at >= data + pic.height;
    return pic;
}

/* ---------- TGA ---------- */

enum { TGA_HEADER = 18, TGA_INDEXED = 1, TGA_GREY = 3, TGA_RUNS = 8 };

/* It has no signature. */
static bool looks_like_tga(File file) {
    const uint64_t type = byte(file, 2) & ~(uint64_t)TGA_RUNS, bits = byte(file, 16);
    return file.size >= TGA_HEADER && byte(file, 1) <= 1 && type >= TGA_INDEXED && type <= TGA_GREY &&
           (bits == 1 || bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32);
}

static const char *unread_tga(File file) {
    const bool has_palette = byte(file, 1) == 1;
    if (byte(file, 16) == 1) return "TGA files with 1 bit a pixel";
    if (has_palette && byte(file, 2) % TGA_RUNS != TGA_INDEXED) return "TGA files with a palette that they do not use";
    return has_palette && little16(file, 3) != 0 ? "TGA files whose palette does not start at 0" : NULL;
}

/* A footer may point to an extension area, whose last byte says what alpha means. */
static bool is_premultiplied_tga(File file) {
    const uint64_t footer = file.size - 26;
    return file.size >= 26 && has_text(file, footer + 8, "TRUEVISION-XFILE") && little32(file, footer) != 0 &&
           byte(file, little32(file, footer) + 494) == 4;
}

static ImageOutline outline_tga(File file) {
    ImageOutline tga = {little16(file, 12),
                        little16(file, 14),
                        true,
                        .unread = unread_tga(file),
                        .is_mirrored = (byte(file, 17) & 0x10) != 0,
                        .is_premultiplied = is_premultiplied_tga(file)};
    const uint64_t count = tga.width * tga.height, size = (byte(file, 16) + 7) / 8;
    const bool has_runs = byte(file, 2) & TGA_RUNS;
    uint64_t at = TGA_HEADER + byte(file, 0) + byte(file, 1) * little16(file, 5) * ((byte(file, 7) + 7) / 8);
    if (!has_runs) at += count * size;
    for (uint64_t left = count; has_runs && left > 0 && at <= file.size;) {
        const uint64_t code = byte(file, at), length = code % 128 < left ? code % 128 + 1 : left;
        at += 1 + size * (code < 128 ? length : 1);
        left -= length;
    }
    tga.is_whole = at <= file.size;
    return tga;
}

bool image_outline(ImageOutline *outline, const uint8_t *bytes, size_t size) {
    static const struct {
        const char *signature;
        ImageOutline (*read)(File file);
    } formats[] = {{"\x89PNG", outline_png}, {"\xff\xd8", outline_jpeg}, {"GIF8", outline_gif},
                   {"BM", outline_bmp},      {"8BPS", outline_psd},      {"\x53\x80\xf6\x34", outline_pic}};
    const File file = {bytes, size};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (has_text(file, 0, formats[i].signature)) return *outline = formats[i].read(file), true;
    if (looks_like_tga(file)) *outline = outline_tga(file);
    return looks_like_tga(file);
}
