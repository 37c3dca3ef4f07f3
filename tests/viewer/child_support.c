#include "child_support.h"

#include "base/memory.h"
#include "base/system.h"
#include "check.h"
#include "import/assimp/import.h"
#include "import/assimp/isolated.h"
#include "import/text/words.h"
#include "system_support.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static bool read_triangle(Model *model, const char *name, Report *report) {
    static const lk_vec3 corners[3] = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}};
    static const uint32_t indices[3] = {2, 0, 1};
    report_warning(report, "first");
    report_warning(report, "second \x1b");
    (void)puts("Assimp, too, may print, which must not reach the pipe.");
    (void)fflush(stdout);
    ModelMesh *triangle = model_add_mesh(model, 0);
    Texture *dot = model_add_texture(model, "dot", NULL);
    *triangle = (ModelMesh){.positions = memory_copy(corners, 3, sizeof *corners),
                            .vertex_count = 3,
                            .indices = memory_copy(indices, 3, sizeof *indices),
                            .index_count = 3};
    dot->image = (Image){memory_copy("\r\n\x1a\n", 4, 1), 1, 1};
    model->origin.y = 5123456.37;
    PartNames names = {0};
    return names_add(&names.outer, &model->names, "sail", 4) && mesh_name_placements(triangle, 1, names) &&
           model_add_placement(model, 0) && model_add_material(model, "paint") && model_add_file(model, name);
}

static bool read_for_tests(Model *model, const char *path, Report *report) {
    const char *name = text_after_prefix(path, READS_A_TRIANGLE),
               *number = text_after_prefix(path, LOOKS_FOR_OPEN_FILE);
    if (name) return read_triangle(model, name, report);
    if (number) return report_error(report, "%s", is_open_file(strtol(number, NULL, 10)) ? "open" : "closed");
    if (strcmp(path, FAILS) == 0) return report_error(report, "%s: out of memory, it says", path);
    if (strcmp(path, RUNS_OUT_OF_MEMORY) == 0) return report_out_of_memory(report, path);
    if (strcmp(path, ABORTS) == 0) abort();
#ifdef SIGKILL
    if (strcmp(path, IS_KILLED) == 0) (void)raise(SIGKILL);
#endif
    for (volatile bool spins = text_after_prefix(path, SPINS) != NULL; spins;) continue;
    return assimp_import(model, path, report);
}

static void start_as_lkview_does(int *count, char ***arguments) {
    if (!system_start(count, arguments)) abort();
    isolated_serve(*count, *arguments, read_for_tests);
    if (*count == 3 && strcmp((*arguments)[1], "--read") == 0)
        exit(!isolated_read(&(Model){0}, (*arguments)[2], 60, &(Report){0}));
}

__attribute__((constructor)) static void prepare(void) { check_prepare = start_as_lkview_does; }
