#define LIGHTKIT_IMPLEMENTATION
#include <lightkit.h>

#include <stdio.h>

int main(void) {
    lk_mesh mesh = {0};
    if (lk_mesh_icosphere(&mesh, 1) != LK_OK) return 1;
    printf("lightkit %s: %zu vertices\n", LK_VERSION_STRING, mesh.vertex_count);
    lk_mesh_free(&mesh);
    return 0;
}
