#include "scene/info.h"

#include "base/memory.h"
#include "scene/survey.h"

#include <errno.h>
#include <stdlib.h>

/* Prints the shortest number, in the file's coordinates, that a reader would store as `relative`. So survey
 * coordinates keep their millimetres, and ordinary ones show no digits that a float does not have. */
static void print_coordinate(FILE *stream, double origin, float relative) {
    char text[32];
    for (int digits = 7; digits <= 15; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, origin + (double)relative);
        if ((float)(strtod(text, NULL) - origin) == relative) break;
    }
    (void)fprintf(stream, " %s", text);
}

static void print_point(FILE *stream, DVec3 origin, lk_vec3 relative) {
    print_coordinate(stream, origin.x, relative.x);
    print_coordinate(stream, origin.y, relative.y);
    print_coordinate(stream, origin.z, relative.z);
}

static void print_name(FILE *stream, const char *name) {
    char escaped[REPORT_LINE_SIZE];
    escape_text(escaped, sizeof escaped, name);
    (void)fputs(escaped, stream);
}

/* The file's materials that faces use. Meshes are sorted by material. */
static size_t count_materials(const Model *model, const Scene *scene) {
    size_t count = 0;
    for (size_t i = 0; i < scene->mesh_count; i++) {
        const uint32_t index = scene->meshes[i].material;
        if (!model->materials[index].is_default && (i == 0 || index != scene->meshes[i - 1].material)) count++;
    }
    return count;
}

static void print_measures(FILE *stream, const Model *model, const Scene *scene, const Survey *facts) {
    (void)fprintf(stream, "triangles: %zu\nvertices: %zu\nmaterials: %zu\nbounds:", scene->triangle_count,
                  facts->position_count, count_materials(model, scene));
    print_point(stream, model->origin, scene->bounds.lower);
    print_point(stream, model->origin, scene->bounds.upper);
    (void)fprintf(stream, "\narea: %.7g\ndrawn-vertices: %zu\ndraws: %zu\n", facts->area, facts->vertex_count,
                  scene->mesh_count);
}

/* `printed` has a flag for each texture, since many materials may share one. */
static void print_normal_maps(FILE *stream, const Model *model, bool *printed) {
    for (size_t i = 0; i < model->material_count; i++) {
        const int32_t index = model->materials[i].maps[MAP_NORMAL].texture;
        if (index == NO_TEXTURE || printed[index]) continue;
        printed[index] = true;
        (void)fprintf(stream, "normal-map: %s ", lk_map_kind_name(model->textures[index].kind));
        print_name(stream, model->textures[index].name);
        (void)fputc('\n', stream);
    }
}

static void print_missing_uvs(FILE *stream, size_t without, size_t total) {
    if (without == total) {
        (void)fputs("uvs: none, so no map can be applied\n", stream);
    } else if (without > 0) {
        (void)fprintf(stream, "uvs: missing on %zu of %zu triangles, which are drawn without maps\n", without, total);
    }
}

static void print_finding(FILE *stream, const Model *model, lk_fault fault, const Finding *found) {
    (void)fprintf(stream, "%s: %zu (first: triangle %zu", lk_fault_name(fault), found->count, found->triangle);
    if (!model->materials[found->material].is_default) {
        (void)fputs(" of material \"", stream);
        print_name(stream, model->materials[found->material].name);
        (void)fputc('"', stream);
    }
    (void)fputs(", at", stream);
    print_point(stream, model->origin, found->position);
    (void)fprintf(stream, "). %s\n", lk_fault_remedy(fault));
}

bool info_print(FILE *stream, const Model *model, const Scene *scene, Report *report) {
    Survey facts;
    const lk_result result = survey_scene(&facts, model, scene);
    if (result != LK_OK) return report_error(report, "checking the model: %s", lk_result_string(result));
    bool *printed = memory_allocate_zeroed(model->texture_count, sizeof *printed);
    if (!printed) return report_out_of_memory(report, "checking the model");

    print_measures(stream, model, scene, &facts);
    print_normal_maps(stream, model, printed);
    memory_free(printed);
    print_missing_uvs(stream, facts.triangles_without_uvs, scene->triangle_count);
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT; fault++)
        if (facts.findings[fault].count > 0) print_finding(stream, model, fault, &facts.findings[fault]);
    return (fflush(stream) == 0 && !ferror(stream)) ||
           report_error(report, "cannot write the facts: %s", strerror(errno));
}
