/* Preparing a sky, beside decoding it; and how far a white ball under it is from the full sum. */
#include "base/file.h"
#include "base/memory.h"
#include "bench.h"
#include "import/image/sky_file.h"
#include "import/image/stb.h"
#include "sky_reference.h"

#include <glob.h>
#include <stdlib.h>

typedef struct job {
    uint8_t *bytes;
    size_t size;
    lk_image sky;
} job;

static void decode(void *context) {
    const job *j = context;
    int width = 0, height = 0;
    float *pixels = stbi_loadf_from_memory(j->bytes, (int)j->size, &width, &height, NULL, 3);
    bench_require(pixels != NULL, "the sky is decoded");
    memory_free(pixels);
}

static void prepare(void *context) {
    lk_environment environment;
    bench_require(lk_environment_prepare(&environment, &((const job *)context)->sky, NULL) == LK_OK,
                  "the sky is prepared");
    lk_environment_free(&environment);
}

static lk_image read_sky(const char *path) {
    lk_image sky = {0};
    Report report = {0};
    bench_require(sky_file_read(&sky, path, &report), report.error);
    return sky;
}

static void print_time(const char *path) {
    Report report = {0};
    job j = {.sky = read_sky(path)};
    bench_require(file_read(&j.bytes, &j.size, path, INT32_MAX, &report), report.error);
    contender turns[2] = {{.run = prepare, .context = &j}, {.run = decode, .context = &j}};
    bench_measure(turns, 2, 1);
    printf("| %s | %.1f | %.1f | %.1f |\n", path_name(path), 1e3 * turns[0].seconds, 1e3 * turns[1].seconds,
           turns[0].seconds / turns[1].seconds);
    memory_free(j.bytes);
    memory_free(j.sky.pixels);
}

static void print_row(const char *name, size_t lights, const ball_errors *errors, double scale) {
    printf("| %s | %.*zu |", name, lights > 0, lights);
    for (int i = 0; i < BALL_SURFACES; i++) printf(" %.1f (%.1f) |", errors->ours[i] * scale, errors->usual[i] * scale);
    printf("\n");
}

static void print_errors(ball_errors *total, const char *path, uint32_t block) {
    const lk_image sky = read_sky(path);
    lk_environment environment;
    bench_require(lk_environment_prepare(&environment, &sky, NULL) == LK_OK, "the sky is prepared");
    const ball_errors errors = sky_ball_errors(&sky, &environment, 32, block);
    print_row(path_name(path), environment.light_count, &errors, 1);
    for (int i = 0; i < BALL_SURFACES; i++) total->ours[i] += errors.ours[i], total->usual[i] += errors.usual[i];
    lk_environment_free(&environment);
    memory_free(sky.pixels);
}

/* An argument of 1 sums every texel by itself, which takes minutes. */
int main(int count, char **arguments) {
    const uint32_t block = count > 1 && arguments[1][0] == '1' ? 1 : 4;
    char pattern[PATH_SIZE];
    glob_t skies = {0};
    snprintf(pattern, sizeof pattern, "%s/environments/*.hdr", getenv("CORPUS") ? getenv("CORPUS") : ".");
    if (glob(pattern, 0, NULL, &skies) != 0) {
        puts("There are no skies to time: give CORPUS.");
        return 0;
    }
    puts(
        "\n### Preparing a sky\n\n| sky | lightkit, ms | stb_image's decoding, ms | cost |\n| --- | ---: | ---: | ---: |");
    for (size_t i = 0; i < skies.gl_pathc; i++) print_time(skies.gl_pathv[i]);

    puts("\n### Mean error of 255 on a white ball, and the usual method's\n");
    if (glob("/usr/share/blender/datafiles/studiolights/world/*.exr", GLOB_APPEND, NULL, &skies) != 0)
        puts("The skies of blender-data are left out, since it is not installed.\n");
    puts("| sky | lights | matte | metal 0.3 | metal 0.6 | metal 0.9 |\n| --- | ---: | ---: | ---: | ---: | ---: |");
    ball_errors total = {{0}, {0}};
    for (size_t i = 0; i < skies.gl_pathc; i++) print_errors(&total, skies.gl_pathv[i], block);
    print_row("mean", 0, &total, 1.0 / (double)skies.gl_pathc);
    globfree(&skies);
    return 0;
}
